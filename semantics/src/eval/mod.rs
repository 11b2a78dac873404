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
use self::machine::Machine;
use crate::program::{Exhausted, Fuel, Outcome, Program, State, Stuck};
use crate::step::{Configuration, run};
use crate::term::Term;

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
    answer.unwrap_or_else(|| {
        let (outcome, last) = run(program, Configuration::start(program, term.clone()), fuel);
        Evaluation { outcome, state: last.store.state, is_cut: false }
    })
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
