//! The fast evaluator gives the stepper's answers.

use pfun_language::Strategy;
use pfun_semantics::alpha::same_term;
use pfun_semantics::eval::{Evaluation, evaluate, evaluate_cramped};
use pfun_semantics::generate::{Sample, settings};
use pfun_semantics::program::{Fuel, Outcome, Program};
use pfun_semantics::step::{Configuration, run};
use pfun_semantics::{Kind, Prefix, Term};

use crate::{samples, source};

const STEPPER_BUDGET: u64 = 60_000;

/// The stepper's answer with lazy data forced; `None` if it has none within its budget.
fn expected(sample: &Sample) -> Option<Evaluation> {
    let (program, fuel) = (sample.program(), &mut Fuel::new(STEPPER_BUDGET, &|| ()));
    let (outcome, last) = run(program, Configuration::start(program, sample.runnable()), fuel);
    let outcome = match outcome {
        Outcome::Budget(_) => return None,
        Outcome::Value(value) if sample.strategy == Strategy::Lazy => Outcome::Value(forced(program, &value, fuel)?),
        outcome => outcome,
    };
    Some(Evaluation { outcome, state: last.store.state, is_cut: false })
}

fn forced(program: Program<'_>, value: &Term, fuel: &mut Fuel<'_>) -> Option<Term> {
    if !matches!(
        value.kind(),
        Kind::Cons(..) | Kind::Tuple(_) | Kind::Prefix(Prefix::Inl | Prefix::Inr | Prefix::Fold, ..)
    ) {
        return Some(value.clone());
    }
    fuel.spend(200).ok()?;
    value.children().into_iter().enumerate().try_fold(value.clone(), |value, (index, component)| {
        let shown = match run(program, Configuration::start(program, component.clone()), fuel).0 {
            Outcome::Value(component) => pfun_semantics::stack::deep(|| forced(program, &component, fuel))?,
            Outcome::Stuck(_) => component.clone(),
            _ => return None,
        };
        Some(value.with_child(index, &shown))
    })
}

fn agrees(found: &Evaluation, expected: &Evaluation) -> bool {
    match (&found.outcome, &expected.outcome) {
        (Outcome::Value(a), Outcome::Value(b)) => same_term(a, b) && !found.is_cut && found.state == expected.state,
        // The machine's proofs are shorter than the stepper's budget here, and may come at any point of the cycle.
        (Outcome::Diverges | Outcome::Budget(_), Outcome::Diverges) => true,
        _ => found == expected,
    }
}

fn check(count: u64, evaluator: impl Fn(&Sample, &mut Fuel<'_>) -> Evaluation) {
    for (language, strategy) in settings() {
        let (mut all, mut values) = (0, 0);
        for sample in samples(language, strategy, count) {
            all += 1;
            let Some(expected) = expected(&sample) else { continue };
            let budget = if expected.outcome == Outcome::Diverges { 20_000 } else { 10_000_000 };
            let found = evaluator(&sample, &mut Fuel::new(budget, &|| ()));
            assert!(agrees(&found, &expected), "{}machine: {found:?}\nstepper: {expected:?}", source(&sample));
            values += usize::from(matches!(expected.outcome, Outcome::Value(_)));
        }
        assert!(values * 2 > all, "{language} {strategy}: only {values} of {all} programs have a value");
    }
}

#[test]
fn the_two_evaluators_agree() {
    check(250, |sample, fuel| evaluate(sample.program(), &sample.runnable(), fuel));
}

#[test]
fn they_agree_when_the_machine_collects_all_the_time() {
    check(100, |sample, fuel| evaluate_cramped(1 << 20, sample.program(), &sample.runnable(), fuel));
}

/// Where the stepper has no answer there is nothing to compare, but the machine must still stop, and be repeatable.
#[test]
fn a_small_budget_is_spent_the_same_way_each_time() {
    let mut exhausted = 0;
    for sample in settings().flat_map(|(language, strategy)| samples(language, strategy, 60)) {
        let attempt = |budget| {
            let mut fuel = Fuel::new(budget, &|| ());
            (evaluate(sample.program(), &sample.runnable(), &mut fuel), fuel.left())
        };
        for budget in [30, 3_000] {
            let first = attempt(budget);
            assert_eq!(first, attempt(budget), "{}", source(&sample));
            exhausted += usize::from(matches!(first.0.outcome, Outcome::Budget(_)));
        }
    }
    assert!(exhausted > 100, "{exhausted}");
}
