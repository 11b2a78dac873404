//! Generated programs: every view agrees with the evaluator and with the type checker.

use std::ops::ControlFlow;

use pfun_semantics::alpha::{same_term, same_type};
use pfun_semantics::free::Sort;
use pfun_semantics::generate::{Sample, sample, settings};
use pfun_semantics::machines::Machine;
use pfun_semantics::print::Style;
use pfun_semantics::program::{Fuel, Outcome};
use pfun_semantics::step::{Configuration, run};
use pfun_semantics::typing::{Detail, canonical, check_term, quantify};
use pfun_semantics::unfold::Unfolder;
use pfun_semantics::working::evaluation::Semantics;
use pfun_semantics::working::inference::Algorithm;
use pfun_semantics::working::typing::Declared;
use pfun_semantics::working::{Pen, Sink, Window};
use pfun_semantics::{Kind, Term};

use super::*;
use crate::Strategy;

const WINDOW: Window<'_> = Window { path: &[], nodes: 10, depth: 3 };

fn samples(count: u64) -> impl Iterator<Item = Sample> {
    let count = count * std::env::var("PFUN_PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    settings().flat_map(move |(language, strategy)| (0..count).map(move |seed| sample(language, strategy, seed)))
}

fn pen(sample: &Sample) -> Pen<'static> {
    Pen::new(Style::new(sample.language, Charset::Unicode), 8)
}

/// The sample's term and its first closed parts, which lie within a machine's fragment more often.
fn programs(sample: &Sample) -> Vec<Term> {
    let is_program = |term: &&Term| {
        term.nodes() > 3
            && !term.is_abstraction()
            && !term.free().has_any(Sort::Variable)
            && !term.free().has_any(Sort::TypeVariable)
    };
    sample.runnable().subterms().filter(is_program).take(4).cloned().collect()
}

/// `outcome` is `None` for a program outside the rules. At least `least` programs must be inside.
fn agrees_with_the_evaluator(
    least: usize,
    samples: &[Sample],
    outcome: impl Fn(&Sample, &Term, &mut Fuel<'_>) -> Option<Outcome>,
) {
    let mut compared = 0;
    for (sample, term) in samples.iter().flat_map(|sample| programs(sample).into_iter().map(move |term| (sample, term)))
    {
        let (program, fuel) = (sample.program(), || Fuel::new(200_000, &|| ()));
        let Some(found @ (Outcome::Value(_) | Outcome::Stuck(_))) = outcome(sample, &term, &mut fuel()) else {
            continue;
        };
        let expected = match sample.strategy {
            // The evaluator would force the data that these rules leave alone.
            Strategy::Lazy => run(program, Configuration::start(program, term.clone()), &mut fuel()).0,
            _ => pfun_semantics::eval::evaluate(program, &term, &mut fuel()).outcome,
        };
        // A machine has a closure where the evaluator names a definition or unrolls a fixed point.
        let is_plain = |term: &Term| !term.subterms().any(|part| matches!(part.kind(), Kind::Global(_) | Kind::Rec(_)));
        let unfolded = |term| Unfolder::new(sample.language, sample, 10_000).unfold(term);
        let agrees = match (&found, &expected) {
            (Outcome::Value(a), Outcome::Value(b)) if is_plain(a) && is_plain(b) => same_term(a, b),
            (Outcome::Value(a), Outcome::Value(b)) if sample.language == Language::Lambda => {
                unfolded(a).zip(unfolded(b)).is_none_or(|(a, b)| same_term(&a, &b))
            }
            (_, Outcome::Budget(_)) => continue,
            _ => found.name() == expected.name(),
        };
        assert!(agrees, "{}{term:?}\n{found:?}\n{expected:?}", sample.source(Charset::Unicode));
        compared += 1;
    }
    assert!(compared >= least, "only {compared} programs were compared");
}

#[test]
fn each_machine_agrees_with_the_evaluator() {
    let eager: Vec<Sample> = samples(30).filter(|sample| sample.strategy == Strategy::Eager).collect();
    for machine in [Machine::Secd, Machine::Css, Machine::C, Machine::E] {
        agrees_with_the_evaluator(20, &eager, |sample, term, fuel| {
            let sink = Sink { from: usize::MAX, take: &mut |_| ControlFlow::Continue(()) };
            machine.run(pen(sample), sample.program(), term, fuel, sink).ok()?
        });
    }
}

#[test]
fn big_steps_agree_with_the_evaluator() {
    let samples: Vec<Sample> = samples(20).collect();
    for semantics in [Semantics::Substitution, Semantics::Closures] {
        agrees_with_the_evaluator(40, &samples, |sample, term, fuel| {
            Some(semantics.derive(pen(sample), sample.program(), term, WINDOW, fuel).ok()?.shown.1)
        });
    }
}

#[test]
fn phi_and_w_reach_the_checkers_type() {
    let mut compared = 0;
    for (sample, algorithm) in samples(30).flat_map(|sample| [(sample.clone(), Algorithm::Phi), (sample, Algorithm::W)])
    {
        let declare = |item: &pfun_semantics::generate::Item| Declared {
            name: item.name.clone(),
            ty: item.ty.clone(),
            is_assumption: false,
        };
        let declared: Vec<Declared> = sample.items.iter().map(declare).collect();
        let Ok(run) = algorithm.run(pen(&sample), None, &sample.term, &declared, WINDOW, &Fuel::new(0, &|| ())) else {
            continue;
        };
        let source = sample.source(Charset::Unicode);
        let found = canonical(&quantify(run.shown.ty.unwrap_or_else(|| panic!("{algorithm:?} fails on {source}"))));
        let expected = canonical(&quantify(check_term(sample.language, &sample.term, &sample, Detail::Summary).ty));
        assert!(same_type(&found, &expected), "{source}{algorithm:?}: {found:?}, not {expected:?}");
        compared += 1;
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn every_view_of_a_sound_program_is_whole() {
    for sample in samples(3) {
        let source = sample.source(Charset::Unicode);
        let (analysis, file, offset) =
            open(&source, Settings { budget: 50_000, charset: Charset::Ascii, ..Settings::default() });
        for view in analysis.views(file, offset).unwrap().unwrap().views {
            let working =
                analysis.working(file, offset, &Query { count: Some(60), ..Query::new(view, Extent::Screen) });
            let working = working.unwrap().unwrap();
            if view == View::Typing {
                let is_derived =
                    |node: &Tree| node.failure.is_none() && !node.rule.is_empty() && !node.conclusion.contains('?');
                assert!(
                    tree(working.content.clone()).nodes().all(is_derived),
                    "{source}{:?}",
                    working.render(Format::Text)
                );
            }
            assert!(working.render(Format::Latex).unwrap().is_ascii(), "{source}");
            // Only the user's own names may be outside ASCII.
            let text = working.render(Format::Text).unwrap();
            let is_allowed = |symbol: char| symbol.is_ascii() || symbol.is_alphabetic() || view == View::Denotation;
            assert!(text.chars().all(is_allowed), "{source}{text}");
        }
    }
}
