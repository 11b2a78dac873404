//! Generated programs as text, and the evaluator's promises on written ones.
//! `PFUN_PROPERTY_SCALE` multiplies the number of programs.

mod evaluation;
mod limits;
mod resources;
mod round_trip;
mod whole_files;

use std::path::Path;

use pfun_analysis::body::Body;
use pfun_analysis::lower::lower;
use pfun_analysis::{Contents, Evaluate, Host, Language, Report, ResultReport, Settings};
use pfun_semantics::generate::{Sample, sample, settings};

/// `count` programs for each language and strategy.
fn samples(count: u64) -> impl Iterator<Item = Sample> {
    let count = count * std::env::var("PFUN_PROPERTY_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"));
    settings().flat_map(move |(language, strategy)| (0..count).map(move |seed| sample(language, strategy, seed)))
}

fn lowered(language: Language, item: &str) -> Body {
    let parsed = pfun_syntax::parse_item(language, item);
    assert!(parsed.error.is_none(), "{language}: {item}\n{:?}", parsed.error);
    lower(&parsed).0
}

/// Checks `source`, and runs its last line.
fn report(source: &str, budget: u64) -> Report {
    let mut host = Host::new();
    host.set_settings(Settings { budget, ..Settings::default() });
    let file = host.set_file(Path::new("test.pfun"), Contents::Text(source.into()));
    let last_line = source.trim_end().rfind('\n').map_or(0, |end| end as u32 + 1);
    host.snapshot().report(file, Evaluate::From(last_line.into())).expect("nothing cancels")
}

/// `source` must have no errors.
fn last_result(source: &str, budget: u64) -> ResultReport {
    let Report { diagnostics, mut items, .. } = report(source, budget);
    let errors: Vec<_> =
        diagnostics.iter().filter(|diagnostic| diagnostic.severity == pfun_analysis::Severity::Error).collect();
    assert!(errors.is_empty(), "{source}\n{errors:#?}");
    items.pop().and_then(|item| item.result).expect("the last line is an expression")
}
