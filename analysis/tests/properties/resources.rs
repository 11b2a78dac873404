//! What the evaluator may use: memory, time between polls, and definitions.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use pfun_analysis::body::Body;
use pfun_analysis::{Language, Strategy};
use pfun_semantics::eval::{Evaluation, evaluate, evaluate_cramped};
use pfun_semantics::program::{Definitions, Exhausted, Fuel, Meaning, Outcome, Program};
use pfun_semantics::{Name, Term};

use crate::lowered;

/// Far less than any of the loops below would take if it kept a word for each round.
const WORDS: usize = 4_000;

/// Definitions that use no predefined names, and so need no resolving.
struct Recording {
    meanings: HashMap<Name, Meaning>,
    asked: RefCell<Vec<Name>>,
}

impl Definitions for Recording {
    fn lookup(&self, name: &Name) -> Meaning {
        self.asked.borrow_mut().push(name.clone());
        self.meanings.lookup(name)
    }

    fn known_outcome(&self, name: &Name) -> Option<Outcome> {
        (name == "known").then(|| Outcome::Value(Term::int(42)))
    }
}

const DEFINITIONS: [&str; 11] = [
    "count n total = if n = 0 then total else count (n - 1) (total + n)",
    "choose c a b = if c then a else b",
    "down n = choose (n = 0) 0 (down (n - 1))",
    "from n = (n, from (n + 1))",
    "nth n (first, rest) = if first = n then first else nth n rest",
    "deep n = 1 + deep n",
    "grow l = grow (1 : l)",
    "double n x = if n = 0 then x else double (n - 1) (x, x)",
    "known = deep 0",
    "costly = count 1000 0",
    "later x = deep x",
];

fn run(
    strategy: Strategy,
    item: &str,
    evaluator: impl FnOnce(Program<'_>, &Term) -> Evaluation,
) -> (Outcome, Vec<Name>) {
    let define = |text| match lowered(Language::Ue, text) {
        Body::Definition { name, parameters, term } => (name.name, Meaning::Defined { arity: parameters, body: term }),
        other => panic!("{other:?}"),
    };
    let definitions = Recording { meanings: DEFINITIONS.into_iter().map(define).collect(), asked: RefCell::default() };
    let Body::Expression(term) = lowered(Language::Ue, item) else { panic!("{item}") };
    let language = if strategy == Strategy::Eager { Language::Ue } else { Language::Ul };
    let outcome =
        evaluator(Program { language, strategy, definitions: &definitions, state: &Vec::new() }, &term).outcome;
    (outcome, definitions.asked.into_inner())
}

fn cramped(strategy: Strategy, item: &str) -> Outcome {
    run(strategy, item, |program, term| evaluate_cramped(WORDS, program, term, &mut Fuel::new(0, &|| ()))).0
}

#[test]
fn loops_take_constant_space() {
    let value = |n: i64| Outcome::Value(Term::int(n));
    assert_eq!(cramped(Strategy::Eager, "count 20000 0"), value(200_010_000));
    assert_eq!(cramped(Strategy::Lazy, "count 20000 0"), value(200_010_000));
    assert_eq!(cramped(Strategy::Lazy, "down 20000"), value(0));
    assert_eq!(cramped(Strategy::Lazy, "1 + nth 20000 (from 0)"), value(20_001));
}

#[test]
fn memory_runs_out_even_with_no_limit_on_steps() {
    for strategy in [Strategy::Eager, Strategy::Lazy] {
        for item in ["deep 0", "grow nil"] {
            assert_eq!(cramped(strategy, item), Outcome::Budget(Exhausted::Memory), "{item}");
        }
    }
}

#[test]
fn a_small_value_can_be_too_large_as_a_term() {
    assert_eq!(cramped(Strategy::Eager, "double 100 1"), Outcome::Budget(Exhausted::Memory));
}

#[test]
fn a_long_run_polls_often() {
    const STEPS: u64 = 1_000_000;
    for (strategy, item) in [(Strategy::Eager, "grow nil"), (Strategy::Eager, "deep 0"), (Strategy::Lazy, "from 0")] {
        let polls = Cell::new(0);
        let poll = || polls.set(polls.get() + 1);
        run(strategy, item, |program, term| evaluate(program, term, &mut Fuel::new(STEPS, &poll)));
        assert!(polls.get() >= STEPS / Fuel::POLL_INTERVAL / 2, "{item}: {}", polls.get());
    }
}

#[test]
fn only_what_runs_is_looked_into_and_a_known_constant_does_not_run() {
    for strategy in [Strategy::Eager, Strategy::Lazy] {
        let item = "(fn f. fn g. known) later (fn x. grow x)";
        let (outcome, mut asked) =
            run(strategy, item, |program, term| evaluate(program, term, &mut Fuel::new(0, &|| ())));
        asked.sort();
        assert_eq!((outcome, asked), (Outcome::Value(Term::int(42)), vec!["known".into(), "later".into()]));
    }
}

#[test]
fn a_constant_runs_once() {
    for strategy in [Strategy::Eager, Strategy::Lazy] {
        let steps = |item| {
            let mut fuel = Fuel::new(1_000_000, &|| ());
            run(strategy, item, |program, term| evaluate(program, term, &mut fuel));
            1_000_000 - fuel.left()
        };
        let (once, thrice) = (steps("costly"), steps("costly + costly + costly"));
        assert!(once > 1_000 && thrice < once + 100, "{once}, {thrice}");
    }
}
