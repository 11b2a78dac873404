//! Diagnostics and results for people to read. What these return is styled: print it with `Output::print`.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use pfun_analysis::{Diagnostic, ItemReport, Severity, TextRange, TextSize, Verdict};

use super::outcome::{Outcome, Source};
use super::output::{BAD, BOLD, DIM, DOUBTFUL, GOOD, cut, harmless, harmless_name, plural};
use crate::text::Unit;

const MOST_DIAGNOSTICS: usize = 50;
const MOST_LABELS: usize = 8;
const LONGEST_MESSAGE: usize = 2000;
/// In bytes. Whole lines are quoted up to this much, and beyond it just the start of the range.
const LONGEST_QUOTATION: u32 = 2000;
const CLIPPED_CONTEXT: u32 = 40;

pub fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "info",
        Severity::Hint => "hint",
    }
}

pub fn diagnostics(outcome: &Outcome) -> String {
    let mut shown: Vec<_> = outcome.diagnostics.iter().collect();
    if shown.len() > MOST_DIAGNOSTICS {
        // Warnings must not crowd out the errors.
        shown.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        shown.truncate(MOST_DIAGNOSTICS);
    }
    let mut text: String = shown.iter().map(|shown| diagnostic(outcome, shown) + "\n\n").collect();
    if shown.len() < outcome.diagnostics.len() {
        let (name, rest) = (harmless_name(&outcome.source.name), outcome.diagnostics.len() - shown.len());
        text += &format!("{name} has {}; `--json` lists them all.\n\n", plural(rest, "more diagnostic"));
    }
    text
}

struct Label<'a> {
    kind: AnnotationKind,
    range: TextRange,
    message: &'a str,
}

fn diagnostic(outcome: &Outcome, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information | Severity::Hint => Level::INFO,
    };
    let (title, details) = diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
    let mut group = Group::with_title(level.primary_title(message(title)).id(diagnostic.code.name()));

    let primary = Label { kind: AnnotationKind::Primary, range: diagnostic.range, message: "" };
    let mut quotations = vec![(&outcome.source, diagnostic.range, vec![primary])];
    for related in diagnostic.related.iter().take(MOST_LABELS) {
        let source = outcome.source_of(related.file);
        let label = Label { kind: AnnotationKind::Context, range: related.range, message: &related.message };
        let near = quotations.iter_mut().find(|(quoted, extent, _)| {
            std::ptr::eq(*quoted, source) && whole_lines(source, extent.cover(related.range)).is_some()
        });
        match near {
            Some((_, extent, labels)) => {
                *extent = extent.cover(related.range);
                labels.push(label);
            }
            None => quotations.push((source, related.range, vec![label])),
        }
    }
    for (source, extent, labels) in quotations {
        group = quote(group, source, extent, &labels);
    }

    if !details.trim().is_empty() {
        group = group.element(Level::NOTE.no_name().message(message(details.trim_matches('\n'))));
    }
    let fixes = diagnostic.fixes.iter().take(MOST_LABELS).map(|fix| Level::HELP.message(message(&fix.title)));
    let rendered = Renderer::styled().render(&[group.elements(fixes)]);
    // A clipped quotation has its true place on the line above, and annotate-snippets adds an empty one of its own.
    let is_empty_place = |line: &str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
    rendered.lines().filter(|line| !is_empty_place(line)).collect::<Vec<_>>().join("\n")
}

fn message(text: &str) -> String {
    harmless(&cut(text, LONGEST_MESSAGE))
}

fn whole_lines(source: &Source, range: TextRange) -> Option<TextRange> {
    let lines = source.text.line_around(range.start()).cover(source.text.line_around(range.end()));
    (lines.len() <= LONGEST_QUOTATION.into()).then_some(lines)
}

fn quote<'a>(group: Group<'a>, source: &Source, extent: TextRange, labels: &[Label]) -> Group<'a> {
    let (text, name) = (source.text.as_str(), harmless_name(&source.name));
    let start = source.text.line_column(extent.start(), Unit::Character);
    let line = start.line as usize + 1;
    let origin = Origin::path(name.clone()).line(line).char_column(start.column as usize + 1);
    if text.is_empty() {
        return group.element(origin);
    }
    let snippet = |window: TextRange, before: &str, after: &str| {
        let place = |offset: TextSize| {
            let offset = offset.clamp(window.start(), window.end());
            before.len() + harmless(&text[TextRange::new(window.start(), offset)]).len()
        };
        let annotations = labels.iter().map(|label| {
            let span = label.kind.span(place(label.range.start())..place(label.range.end()));
            span.label((!label.message.is_empty()).then(|| message(label.message)))
        });
        Snippet::source(format!("{before}{}{after}", harmless(&text[window]))).line_start(line).annotations(annotations)
    };
    if let Some(lines) = whole_lines(source, extent) {
        return group.element(snippet(lines, "", "").path(name));
    }
    let whole = source.text.line_around(extent.start());
    let boundary = |offset: u32| TextSize::new(text.floor_char_boundary(offset as usize) as u32);
    let from = boundary(u32::from(extent.start()).saturating_sub(CLIPPED_CONTEXT)).clamp(whole.start(), whole.end());
    let to = boundary(u32::from(extent.start()) + 2 * CLIPPED_CONTEXT).min(whole.end());
    let dots = |is_clipped: bool| if is_clipped { "..." } else { "" };
    group.element(origin).element(snippet(TextRange::new(from, to), dots(from > whole.start()), dots(to < whole.end())))
}

/// ` :: int`, or nothing where there are no types.
pub fn item_type(item: &ItemReport) -> String {
    item.ty.as_ref().map(|ty| format!(" {DIM}::{DIM:#} {}", harmless(ty))).unwrap_or_default()
}

pub fn item_result(item: &ItemReport) -> Option<String> {
    let result = item.result.as_ref()?;
    let style = if result.outcome == "value" { GOOD } else { DOUBTFUL };
    let summary = if result.summary.is_empty() { result.outcome } else { &result.summary };
    Some(format!("{style}{}{style:#}", harmless(summary)))
}

/// A file's closing line, after its name.
pub fn tally(outcome: &Outcome) -> String {
    if let Some(cause) = &outcome.trouble {
        return format!("{BAD}not checked{BAD:#}: {}", harmless_name(cause));
    }
    let mut tally = match outcome.count(Severity::Error) {
        0 => format!("{GOOD}no errors{GOOD:#}"),
        errors => format!("{BAD}{}{BAD:#}", plural(errors, "error")),
    };
    if let warnings @ 1.. = outcome.count(Severity::Warning) {
        tally += &format!(", {DOUBTFUL}{}{DOUBTFUL:#}", plural(warnings, "warning"));
    }
    if !outcome.claims.is_empty() {
        tally += &format!("; {}", claims(outcome));
    }
    tally
}

pub fn file_name(outcome: &Outcome) -> String {
    format!("{BOLD}{}{BOLD:#}", harmless_name(&outcome.source.name))
}

pub fn claims(outcome: &Outcome) -> String {
    let [held, failed, undecided] =
        [Verdict::Held, Verdict::Failed, Verdict::Undecided].map(|verdict| outcome.count_claims(verdict));
    format!("claims: {held} held, {failed} failed, {undecided} undecided")
}
