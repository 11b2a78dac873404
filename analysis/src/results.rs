//! Putting an item's result into words.

use pfun_language::Construct;
use pfun_semantics::Kind;
use pfun_semantics::print::Style;
use pfun_semantics::program::{Exhausted, Outcome};

use crate::body::Body;
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::run::{ItemResult, is_location};
use crate::readings::readings;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ResultReport {
    /// `value`, `stuck`, `exception`, `diverges`, `budget` or `skipped`.
    pub outcome: &'static str,
    pub value: Option<String>,
    /// Why there is no value.
    pub reason: Option<String>,
    /// The numeral and the definitions that the value is α-equal to.
    pub reads_as: Vec<String>,
    pub state: Option<Vec<(String, String)>>,
    /// All of it on one line, such as `⇓ 24`.
    pub summary: String,
}

/// Expressions and constants run. A function waits for its arguments, and a named command for its use.
pub(crate) fn has_result<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    match resolved(db, item).body {
        Body::Definition { parameters: 0, .. } => !item.language(db).has(Construct::Commands) || is_location(db, item),
        Body::Expression(_) => true,
        _ => false,
    }
}

pub(crate) fn skipped<'db>(db: &'db dyn Db, item: Item<'db>, obstacle: Item<'db>) -> ResultReport {
    let reason = match obstacle.name(db) {
        Some(name) if obstacle != item => format!("it needs {name}, which has an error"),
        _ => "it has an error".to_owned(),
    };
    ResultReport {
        outcome: "skipped",
        summary: format!("not run: {reason}"),
        reason: Some(reason),
        ..ResultReport::default()
    }
}

pub(crate) fn describe<'db>(db: &'db dyn Db, item: Item<'db>, result: &ItemResult, style: Style<'_>) -> ResultReport {
    let evaluation = &result.evaluation;
    let mut report = ResultReport { outcome: evaluation.outcome.name(), ..ResultReport::default() };
    let shows_state = style.language.has(Construct::Commands) && item.name(db).is_none();
    if shows_state && !matches!(evaluation.outcome, Outcome::Budget(_) | Outcome::Diverges) {
        let assigned = evaluation
            .state
            .iter()
            .filter_map(|(name, contents)| Some((name.to_string(), style.term(contents.as_ref()?))));
        report.state = Some(assigned.collect());
    }
    let (prefix, reason) = match &evaluation.outcome {
        Outcome::Value(value) => {
            let printed = style.term(value);
            let state = matches!(value.kind(), Kind::Skip).then(|| style.state(&evaluation.state));
            report.reads_as = readings(db, item, value, result.numeral);
            report.summary = format!("{} {}", style.charset.pick("⇓", "=>"), state.as_ref().unwrap_or(&printed));
            report.summary.push_str(&readings_suffix(&report.reads_as));
            report.value = Some(printed);
            return report;
        }
        Outcome::Stuck(why) => ("stuck: ", why.to_string()),
        Outcome::Exception => ("", "raises an exception that nothing handles".to_owned()),
        Outcome::Diverges => ("diverges: ", "it comes back to an earlier state".to_owned()),
        Outcome::Budget(Exhausted::Steps) => ("", "no result within the budget".to_owned()),
        Outcome::Budget(Exhausted::Memory) => ("", "no result within the budget of memory".to_owned()),
    };
    ResultReport { summary: format!("{prefix}{reason}"), reason: Some(reason), ..report }
}

pub(crate) fn readings_suffix(readings: &[String]) -> String {
    let listed: String = readings.iter().map(|reading| format!(" = {reading}")).collect();
    if listed.is_empty() { listed } else { format!(" {listed}") }
}
