//! Proofs of divergence. As a run grows long, the stepper gets a few short tries at meeting a state twice.

use super::Halt;
use crate::program::{Fuel, Outcome, Program};
use crate::step::{Configuration, run};
use crate::term::Term;

/// After this many of the machine's steps, the stepper gets that many of its own. They are not charged to the item.
const TRIES: [(u64, u64); 3] = [(5_000, 30_000), (400_000, 200_000), (20_000_000, 2_000_000)];

pub struct Prover<'p> {
    program: Program<'p>,
    term: &'p Term,
    steps: u64,
    tries: &'static [(u64, u64)],
}

impl<'p> Prover<'p> {
    pub fn new(program: Program<'p>, term: &'p Term) -> Prover<'p> {
        Prover { program, term, steps: 0, tries: &TRIES }
    }

    /// For when the term is known to have a value.
    pub fn retire(&mut self) {
        self.tries = &[];
    }

    /// Hears that the machine has taken `steps` more.
    pub fn after(&mut self, steps: u64, fuel: &Fuel<'_>) -> Result<(), Halt> {
        self.steps += steps;
        let [(due, allowance), later @ ..] = self.tries else { return Ok(()) };
        if self.steps < *due {
            return Ok(());
        }
        self.tries = later;
        let start = Configuration::start(self.program, self.term.clone());
        match run(self.program, start, &mut fuel.beside(*allowance)).0 {
            Outcome::Diverges => return Err(Halt::Diverges),
            Outcome::Budget(_) => {}
            _ => self.retire(),
        }
        Ok(())
    }
}
