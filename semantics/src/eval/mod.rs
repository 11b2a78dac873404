//! The fast evaluator.

use crate::program::{Fuel, Outcome, Program, State};
use crate::step::{Configuration, run};
use crate::term::Term;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    pub outcome: Outcome,
    /// IMP's last state; empty elsewhere.
    pub state: State,
    /// The value holds `…` where forcing lazy data for display ran out of budget.
    pub is_cut: bool,
}

/// The result of `term`, with lazy data forced for display.
pub fn evaluate(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Evaluation {
    let (outcome, last) = run(program, Configuration::start(program, term.clone()), fuel);
    Evaluation { outcome, state: last.store.state, is_cut: false }
}
