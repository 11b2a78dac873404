//! The output of `--json`.

use pfun_analysis::{ClaimReport, Diagnostic, ItemReport, Related, TextRange, TextSize, Verdict};
use serde::Serialize;
use serde_json::{Map, Value};

use super::outcome::Outcome;
use super::output::steers_terminals;
use super::render::severity_name;
use crate::text::{Text, Unit};

/// One line of JSON, which is safe to show on a terminal.
pub fn line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).unwrap_or_default();
    let mut line = String::with_capacity(json.len() + 1);
    let mut copied = 0;
    for (at, found) in json.match_indices(steers_terminals) {
        line += &json[copied..at];
        line.extend(found.encode_utf16().map(|unit| format!("\\u{unit:04x}")));
        copied = at + found.len();
    }
    line + &json[copied..] + "\n"
}

pub fn outcome(outcome: &Outcome) -> String {
    let text = &outcome.source.text;
    line(&File {
        file: &outcome.source.name,
        lang: outcome.language.map(|language| language.name()),
        error: outcome.trouble.as_deref(),
        diagnostics: outcome.diagnostics.iter().map(|diagnostic| Message::new(outcome, diagnostic)).collect(),
        items: outcome.items.iter().map(|item| Item::new(text, item)).collect(),
        claims: outcome.claims.iter().map(|claim| Claim::new(text, claim)).collect(),
    })
}

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    lang: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    diagnostics: Vec<Message<'a>>,
    items: Vec<Item<'a>>,
    claims: Vec<Claim>,
}

#[derive(Serialize)]
struct Place {
    line: u32,
    column: u32,
}

#[derive(Serialize)]
pub struct Range {
    start: Place,
    end: Place,
}

impl Range {
    pub fn new(text: &Text, range: TextRange) -> Range {
        let place = |offset: TextSize| {
            let place = text.line_column(offset, Unit::Character);
            Place { line: place.line + 1, column: place.column + 1 }
        };
        Range { start: place(range.start()), end: place(range.end()) }
    }
}

#[derive(Serialize)]
struct Message<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    range: Range,
    related: Vec<Note<'a>>,
}

#[derive(Serialize)]
struct Note<'a> {
    file: &'a str,
    message: &'a str,
    range: Range,
}

impl<'a> Message<'a> {
    fn new(outcome: &'a Outcome, diagnostic: &'a Diagnostic) -> Message<'a> {
        let note = |related: &'a Related| {
            let source = outcome.source_of(related.file);
            Note { file: &source.name, message: &related.message, range: Range::new(&source.text, related.range) }
        };
        Message {
            severity: severity_name(diagnostic.severity),
            code: diagnostic.code.name(),
            message: &diagnostic.message,
            range: Range::new(&outcome.source.text, diagnostic.range),
            related: diagnostic.related.iter().map(note).collect(),
        }
    }
}

#[derive(Serialize)]
struct Item<'a> {
    line: u32,
    name: Option<&'a str>,
    #[serde(rename = "type")]
    ty: Option<&'a str>,
    #[serde(flatten)]
    result: Option<ItemResult<'a>>,
    free: &'a [String],
}

#[derive(Serialize)]
struct ItemResult<'a> {
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    reads_as: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<Map<String, Value>>,
}

impl<'a> Item<'a> {
    fn new(text: &Text, item: &'a ItemReport) -> Item<'a> {
        let state =
            |state: &[(String, String)]| state.iter().map(|(l, value)| (l.clone(), value.clone().into())).collect();
        Item {
            line: text.line_of(item.range.start()) + 1,
            name: item.name.as_deref(),
            ty: item.ty.as_deref(),
            result: item.result.as_ref().map(|result| ItemResult {
                outcome: result.outcome,
                value: result.value.as_deref(),
                reason: result.reason.as_deref(),
                reads_as: &result.reads_as,
                state: result.state.as_deref().map(state),
            }),
            free: &item.free,
        }
    }
}

#[derive(Serialize)]
struct Claim {
    line: u32,
    range: Range,
    verdict: &'static str,
}

impl Claim {
    fn new(text: &Text, claim: &ClaimReport) -> Claim {
        let verdict = match claim.verdict {
            Verdict::Held => "held",
            Verdict::Failed => "failed",
            Verdict::Undecided => "undecided",
        };
        let range = Range::new(text, claim.range);
        Claim { line: range.start.line, range, verdict }
    }
}
