//! Proofs of divergence. As a run grows long, the stepper gets a few short tries at meeting a state twice.

use super::Halt;
use crate::program::{Fuel, Outcome, Program};
use crate::step::{Configuration, is_data, run};
use crate::term::Term;

/// After this many of the machine's steps, the stepper gets that many of its own. They are not charged to the item.
const TRIES: [(u64, u64); 3] = [(5_000, 30_000), (400_000, 200_000), (20_000_000, 2_000_000)];
/// Later components of lazy data get no tries, which bounds the uncharged work.
const MAX_COMPONENTS: u32 = 32;

pub struct Prover<'p> {
    program: Program<'p>,
    item: &'p Term,
    /// What the machine is evaluating: the item is 0, and the components of lazy data follow in preorder.
    component: u32,
    steps: u64,
    tries: &'static [(u64, u64)],
}

impl<'p> Prover<'p> {
    pub fn new(program: Program<'p>, item: &'p Term) -> Prover<'p> {
        Prover { program, item, component: 0, steps: 0, tries: &TRIES }
    }

    pub fn turn_to(&mut self, component: u32) {
        (self.component, self.steps) = (component, 0);
        self.tries = if component < MAX_COMPONENTS { &TRIES } else { &[] };
    }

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
        match self.outcome(&mut fuel.beside(*allowance)) {
            Some(Outcome::Diverges) => return Err(Halt::Diverges),
            Some(_) => self.retire(),
            None => {}
        }
        Ok(())
    }

    /// How the stepper ends on the current component, if `fuel` takes it that far.
    fn outcome(&self, fuel: &mut Fuel<'_>) -> Option<Outcome> {
        let (mut pending, mut last) = (vec![self.item.clone()], None);
        for _ in 0..=self.component {
            let (outcome, _) = run(self.program, Configuration::start(self.program, pending.pop()?), fuel);
            match &outcome {
                Outcome::Budget(_) => return None,
                Outcome::Value(data) if is_data(data) => pending.extend(data.children().into_iter().rev().cloned()),
                _ => {}
            }
            last = Some(outcome);
        }
        last
    }
}
