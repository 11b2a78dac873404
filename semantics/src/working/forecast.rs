//! Telling a long run from an endless one, before spending much on either.

use crate::eval::evaluate;
use crate::program::{Fuel, Outcome, Program};
use crate::term::Term;

/// How the fast evaluator says that the run ends, on a tenth of `fuel`. It spends none of it.
pub fn forecast(program: Program<'_>, term: &Term, fuel: &Fuel<'_>) -> Outcome {
    evaluate(program, term, &mut fuel.beside((fuel.left() / 10).clamp(1, Fuel::DEFAULT_STEPS))).outcome
}
