//! Deciding what `#assert` and `#steps` claim. Every `Ok` here is a proof; what cannot be proved either way is a [`Doubt`].

mod compare;
mod conversion;
mod equivalence;
mod evaluation;
mod mistake;
mod names;
mod redex;
mod steps;
mod typing;

pub use equivalence::{Comparison, NormalForm};
pub use evaluation::Evaluated;
pub use mistake::Mistake;
pub use names::inline;
use pfun_language::Construct;
pub use steps::{Line, Move};
pub use typing::{Typability, typability};

use crate::name::Name;
use crate::program::{Exhausted, Fuel, Program};
use crate::step::{BUILD_COST, VISIT_COST};
use crate::term::Term;

/// Why a claim is neither proved nor refuted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Budget(Exhausted),
    /// Evaluation needs the value of an assumption.
    NoValue(Name),
    /// The rules of β do not cover effects.
    Effects,
    /// No common reduct was found, and no difference that rules one out.
    NoProof,
    /// The answer depends on a type that is not written and cannot be inferred.
    Annotation,
}

impl From<Exhausted> for Doubt {
    fn from(exhausted: Exhausted) -> Doubt {
        Doubt::Budget(exhausted)
    }
}

/// Judges claims about some terms. They are resolved, and carry no ascriptions, errors or holes.
#[derive(Clone, Copy)]
pub struct Judge<'p> {
    program: Program<'p>,
    /// In the terms, or in a definition that they need.
    has_effects: bool,
}

impl<'p> Judge<'p> {
    pub fn new(program: Program<'p>, terms: &[&Term], fuel: &mut Fuel<'_>) -> Result<Judge<'p>, Exhausted> {
        let has_effects = program.language.has(Construct::References)
            && names::find(program, terms, fuel, |term| term.kind().effect().is_some())?.is_some();
        Ok(Judge { program, has_effects })
    }

    /// Whether definitions only abbreviate, so that unfolding one is no work of the program's.
    fn has_abbreviations(&self) -> bool {
        !self.program.language.spec().recursive_definitions
    }
}

/// Runs `work` on one of `parts` equal shares of what is left.
fn share<'f, R>(fuel: &mut Fuel<'f>, parts: u64, work: impl FnOnce(&mut Fuel<'f>) -> R) -> R {
    // Without a limit, one endless attempt would keep the others from ever starting.
    let whole = if fuel.left() > u64::MAX / 2 && parts > 1 { 100 * Fuel::DEFAULT_STEPS } else { fuel.left() };
    fuel.within(whole / parts, work)
}
