//! The fast evaluator. It gives the stepper's answers, by other means.
//!
//! - `compile` turns each function into register bytecode (`code`) when it is first called.
//! - `machine` runs that on an explicit stack, over one-word `value`s and a collected `heap`.
//! - `result` turns the value back into a term: by substitution under the weak strategies, and by applying functions to
//!   fresh variables under the strong ones.
//! - `divergence` asks the stepper for a proof when a run grows long.
//!
//! What the machine cannot answer exactly goes to the stepper whole: applicative order, a result that holds a
//! continuation, and a normal form with a `fun` or with an eliminator other than application that cannot reduce.

mod code;
mod compile;
mod divergence;
mod heap;
mod machine;
mod result;
mod value;

use pfun_language::Strategy;

use self::compile::Passing;
use self::divergence::Prover;
use self::machine::{Machine, TICKS_PER_STEP};
use crate::arithmetic;
use crate::name::Name;
use crate::program::{Definitions, Exhausted, Fuel, Meaning, Outcome, Program, State, Stuck};
use crate::step::{Configuration, run};
use crate::term::{Kind, Op, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    pub outcome: Outcome,
    /// IMP's last state; empty elsewhere.
    pub state: State,
    /// The value holds `…`, for lazy data that is endless or that the budget did not reach.
    pub is_cut: bool,
}

/// The result of `term`, with lazy data forced for display.
pub fn evaluate(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Evaluation {
    evaluate_within(Limits::STANDARD, program, term, fuel)
}

/// [`evaluate`] with no more than `words` of live memory, collecting at almost every call.
#[cfg(any(test, feature = "generate"))]
pub fn evaluate_cramped(words: usize, program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Evaluation {
    evaluate_within(Limits { nursery: 0, live: words, batch: 1 }, program, term, fuel)
}

/// Sizes are in words.
#[derive(Clone, Copy)]
struct Limits {
    /// The least that is allocated between two collections.
    nursery: usize,
    /// The most that the heap, the stacks and the code may hold after a collection.
    live: usize,
    /// The steps between two pauses.
    batch: u64,
}

/// Why the machine gave no value.
#[derive(Clone, Debug)]
enum Halt {
    Stuck(Stuck),
    Exception,
    Diverges,
    Exhausted(Exhausted),
    /// The result shows a thunk as it was written, and this run has not kept that.
    NeedsThunks,
    /// Only the stepper can answer.
    Unsupported,
}

impl From<Stuck> for Halt {
    fn from(why: Stuck) -> Halt {
        Halt::Stuck(why)
    }
}

impl From<Exhausted> for Halt {
    fn from(exhausted: Exhausted) -> Halt {
        Halt::Exhausted(exhausted)
    }
}

fn evaluate_within(limits: Limits, program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Evaluation {
    let answer = match program.strategy {
        Strategy::Applicative => None,
        Strategy::Eager => by_machine(limits, Passing::ByValue, program, term, fuel),
        _ => by_machine(limits, Passing::ByNeed, program, term, fuel),
    };
    let answer = answer.unwrap_or_else(|| by_stepper(program, term, fuel));
    let value = match &answer.outcome {
        Outcome::Value(value) => Some(value),
        Outcome::Diverges | Outcome::Budget(_) => return answer,
        Outcome::Stuck(_) | Outcome::Exception => None,
    };
    let shown = value.into_iter().chain(answer.state.iter().filter_map(|(_, contents)| contents.as_ref()));
    match fuel.spend(shown.map(cost_of_digits).sum()) {
        Ok(()) => answer,
        Err(exhausted) => Evaluation { outcome: Outcome::Budget(exhausted), is_cut: false, ..answer },
    }
}

/// In steps. Writing a long integer in decimal takes longer than the multiplication that made it.
fn cost_of_digits(term: &Term) -> u64 {
    if term.size() == term.nodes() {
        return 0;
    }
    let cost = |part: &Term| match part.kind() {
        Kind::Int(n) => arithmetic::cost(Op::Div, n, n) / TICKS_PER_STEP,
        _ => 0,
    };
    term.subterms().map(cost).sum()
}

fn by_stepper(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Evaluation {
    let normalised = Normalised(program.definitions);
    let definitions = if program.strategy.reduces_under_binders() { &normalised } else { program.definitions };
    let program = Program { definitions, ..program };
    let (outcome, last) = run(program, Configuration::start(program, term.clone()), fuel);
    Evaluation { outcome, state: last.store.state, is_cut: false }
}

/// Definitions in which a constant whose normal form is known stands for that.
struct Normalised<'d>(&'d dyn Definitions);

impl Definitions for Normalised<'_> {
    fn lookup(&self, name: &Name) -> Meaning {
        match self.0.known_outcome(name) {
            Some(Outcome::Value(body)) => Meaning::Defined { arity: 0, body },
            _ => self.0.lookup(name),
        }
    }
}

/// `None` if only the stepper can answer.
fn by_machine(
    limits: Limits,
    passing: Passing,
    program: Program<'_>,
    term: &Term,
    fuel: &mut Fuel<'_>,
) -> Option<Evaluation> {
    let mut machine = Machine::new(program, passing, Prover::new(program, term), limits);
    let shown = machine.evaluate(term, fuel).and_then(|value| result::show(&mut machine, value, fuel));
    let is_cut = shown.as_ref().is_ok_and(|shown| shown.is_cut);
    let outcome = match shown {
        Ok(shown) => Outcome::Value(shown.term),
        // A strong strategy goes on reducing around what is stuck.
        Err(Halt::Stuck(_)) if program.strategy.reduces_under_binders() => return None,
        Err(Halt::Stuck(why)) => Outcome::Stuck(why),
        Err(Halt::Exception) => Outcome::Exception,
        Err(Halt::Diverges) => Outcome::Diverges,
        Err(Halt::Exhausted(exhausted)) => Outcome::Budget(exhausted),
        Err(Halt::NeedsThunks) if passing == Passing::ByNeed => {
            drop(machine);
            return by_machine(limits, Passing::AsWritten, program, term, fuel);
        }
        Err(Halt::NeedsThunks | Halt::Unsupported) => return None,
    };
    Some(Evaluation { outcome, state: machine.state(), is_cut })
}
