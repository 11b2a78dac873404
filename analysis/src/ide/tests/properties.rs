//! On generated programs of every language, renaming and rewriting keep the meaning.

use std::collections::BTreeMap;

use pfun_language::Charset;
use pfun_semantics::alpha::same_term;
use pfun_semantics::generate::{sample, settings};

use crate::body::Body;
use crate::ide::fixture::Fixture;
use crate::{ActionKind, Report, Severity, TextRange, apply_edits};

fn programs(seeds: u64) -> impl Iterator<Item = (String, fastrand::Rng)> {
    let seeds = seeds * std::env::var("PFUN_PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let sources = settings()
        .flat_map(move |(language, strategy)| (0..seeds).map(move |seed| (sample(language, strategy, seed), seed)));
    sources.map(|(sample, seed)| (sample.source(Charset::Unicode), fastrand::Rng::with_seed(seed)))
}

/// Each item's body, with the range of each of its nodes.
fn lowered(text: &str) -> Vec<(Body, Vec<TextRange>)> {
    let layout = pfun_syntax::split(text);
    let lower = |span: &pfun_syntax::ItemSpan| {
        let (body, map) = crate::lower::lower(&pfun_syntax::parse_item(layout.language, &text[span.range]));
        (body, map.nodes.iter().map(|source| source.range + span.range.start()).collect())
    };
    layout.items.iter().map(lower).collect()
}

fn is_alpha_equivalent(a: &str, b: &str) -> bool {
    let terms = |text| lowered(text).iter().flat_map(|(body, _)| body.terms()).cloned().collect::<Vec<_>>();
    let (a, b) = (terms(a), terms(b));
    a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| same_term(a, b))
}

#[test]
fn renaming_a_binder_is_refused_or_gives_an_alpha_equivalent_program() {
    let (mut accepted, mut refused) = (0, 0);
    for (text, mut random) in programs(8) {
        let Fixture { analysis, file, .. } = Fixture::new(&text);
        let highlights = analysis.highlights(file).unwrap();
        let is_local = |kind| matches!(kind, crate::HighlightKind::Parameter | crate::HighlightKind::TypeParameter);
        let locals: Vec<_> = highlights.iter().filter(|found| is_local(found.kind) && found.is_declaration).collect();
        let names: Vec<_> = highlights
            .iter()
            .map(|found| &text[found.range])
            .filter(|word| word.starts_with(char::is_alphabetic))
            .collect();
        for _ in 0..locals.len().min(6) {
            let (binder, name) = (random.choice(&locals).unwrap(), random.choice(&names).unwrap());
            let Ok(files) = analysis.rename(file, binder.range.start(), name).unwrap() else {
                refused += 1;
                continue;
            };
            let renamed = apply_edits(&text, &files[0].edits);
            assert!(is_alpha_equivalent(&text, &renamed), "{text}\nbecame\n{renamed}");
            accepted += usize::from(renamed != text);
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}

/// The last item's type and outcome, with its value unless that holds a function, which a rewrite may respell.
fn meaning(report: &Report) -> (Option<String>, &'static str, Option<String>) {
    let item = report.items.last().unwrap();
    let result = item.result.as_ref().unwrap();
    // Substitution may prime a bound type variable.
    let ty = item.ty.as_ref().map(|ty| ty.replace('\'', ""));
    let is_data = |value: &&String| {
        !value.contains(['λ', 'Λ', '.', '⟨', '…', 'ℓ']) && item.ty.as_ref().is_none_or(|ty| !ty.contains('→'))
    };
    let value = result.value.as_ref().filter(is_data).filter(|value| item.ty.is_some() || value.parse::<i64>().is_ok());
    let outcome = if result.outcome == "diverges" { "budget" } else { result.outcome };
    (ty, outcome, value.map(|value| format!("{value} {:?}", result.state)))
}

fn run(text: &str) -> Report {
    let mut fixture = Fixture::new(text);
    fixture.analysis.settings.budget = 200_000;
    fixture.report()
}

#[test]
fn every_rewrite_keeps_the_type_and_the_result() {
    let mut applied: BTreeMap<String, usize> = BTreeMap::new();
    for (text, mut random) in programs(5) {
        let (fixture, before) = (Fixture::new(&text), run(&text));
        let ranges: Vec<TextRange> = lowered(&text).into_iter().flat_map(|(_, ranges)| ranges).collect();
        for _ in 0..6 {
            let range = *random.choice(&ranges).unwrap();
            let actions = fixture.analysis.code_actions(fixture.file, range).unwrap();
            let is_first = usize::from(range.start()) < text.len() / 4;
            for action in actions
                .iter()
                .filter(|action| !action.title.starts_with("Erase") && (is_first || action.kind != ActionKind::Source))
            {
                let edited = apply_edits(&text, &action.edits);
                let (after, context) = (run(&edited), format!("{}\n{text}\nbecame\n{edited}", action.title));
                assert!(
                    after.diagnostics.iter().all(|found| found.severity != Severity::Error),
                    "{context}\n{:?}",
                    after.diagnostics
                );
                if action.title.starts_with("Rename") || action.title.starts_with("Make all") {
                    assert!(is_alpha_equivalent(&text, &edited), "{context}");
                } else {
                    assert_eq!(meaning(&before), meaning(&after), "{context}");
                }
                *applied.entry(action.title.split('`').next().unwrap().trim().to_owned()).or_default() += 1;
            }
        }
    }
    let expected = [
        "Convert the file to ASCII",
        "Evaluate the selection to",
        "Extract to a",
        "Extract to a definition",
        "Inline",
        "Insert the signature",
    ];
    for title in expected.into_iter().chain([
        "Make all bound variables distinct",
        "Reduce this redex",
        "Rename",
        "η-expand",
        "η-reduce",
    ]) {
        assert!(applied.contains_key(title), "{title} was never offered: {applied:?}");
    }
}
