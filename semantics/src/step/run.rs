//! Stepping to the end.

use super::{Configuration, Progress, VISIT_COST, step};
use crate::program::{Fuel, Outcome, Program};

/// Notices that a run has come back to an earlier state, in constant memory (Brent's method).
pub struct Cycle {
    landmark: Configuration,
    since_landmark: u64,
    patience: u64,
}

impl Cycle {
    pub fn new(start: &Configuration) -> Cycle {
        Cycle { landmark: start.clone(), since_landmark: 0, patience: 1 }
    }

    /// Call with each configuration in turn.
    pub fn is_closed_by(&mut self, configuration: &Configuration) -> bool {
        if self.landmark.is_same(configuration) {
            return true;
        }
        self.since_landmark += 1;
        if self.since_landmark == self.patience {
            *self = Cycle { patience: self.patience * 2, ..Cycle::new(configuration) };
        }
        false
    }

    /// The most nodes that the next comparison can visit.
    pub(crate) fn effort(&self, configuration: &Configuration) -> u64 {
        let nodes = configuration.term.nodes();
        if nodes == self.landmark.term.nodes() { u64::from(nodes) + self.landmark.store.cells.len() as u64 } else { 0 }
    }
}

/// How the run ends, and its last configuration. Lazy data is left as the rules leave it.
pub fn run(program: Program<'_>, start: Configuration, fuel: &mut Fuel<'_>) -> (Outcome, Configuration) {
    let mut cycle = Cycle::new(&start);
    let mut current = start;
    loop {
        match step(program, &current, fuel) {
            Progress::Step(step) => current = step.next,
            Progress::End(outcome) => return (outcome, current),
        }
        if let Err(exhausted) = fuel.spend(VISIT_COST * cycle.effort(&current)) {
            return (Outcome::Budget(exhausted), current);
        }
        if cycle.is_closed_by(&current) {
            return (Outcome::Diverges, current);
        }
    }
}
