//! Big-step derivations, by substitution or with closures.

mod closures;
mod pass;
mod substitution;

use std::cell::RefCell;

use pfun_language::{Construct, Strategy};
use rustc_hash::FxHashMap;

use self::pass::derive;
use super::{Derivation, Noted, Pen, Refusal, Window, ending, forecast, fragment};
use crate::machines::environment;
use crate::name::Name;
use crate::program::{Definitions, Fuel, Meaning, Outcome, Program};
use crate::term::Term;

/// Enough levels to see an endless derivation repeat itself.
const ENDLESS_DEPTH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Substitution,
    Closures,
}

impl Semantics {
    pub fn accepts(self, program: Program<'_>, term: &Term) -> Result<(), Refusal> {
        let strategy = program.strategy;
        match self {
            Semantics::Substitution if strategy.reduces_under_binders() => Err(format!(
                "There are big-step rules for `eager` and `lazy`, and this item's strategy is `{strategy}`. \
                 Put `#strategy eager` or `#strategy lazy` above it."
            )),
            Semantics::Substitution => fragment::require(program, term, "Big-step evaluation", |term| {
                term.kind().effect().is_none() || program.language.has(Construct::Commands)
            }),
            Semantics::Closures if !program.language.has(Construct::Functions) => {
                Err(format!("`{}` has no functions, so it has no closures.", program.language))
            }
            Semantics::Closures if strategy != Strategy::Eager => {
                Err(format!("Evaluation with closures is call by value, and this item's strategy is `{strategy}`."))
            }
            Semantics::Closures => fragment::require(program, term, "Evaluation with closures", environment::has_rule),
        }
    }

    /// The derivation, and how the evaluation ends.
    pub fn derive(
        self,
        pen: Pen<'_>,
        program: Program<'_>,
        term: &Term,
        window: Window<'_>,
        fuel: &Fuel<'_>,
    ) -> Result<Noted<(Derivation, Outcome)>, Refusal> {
        self.accepts(program, term)?;
        let forecast = forecast(program, term, fuel);
        // An endless derivation only needs a beginning, while these rules cost more than the fast evaluator's.
        let is_endless = matches!(forecast, Outcome::Diverges | Outcome::Budget(_));
        let fuel = &mut fuel.beside(if is_endless {
            (fuel.left() / 200).clamp(1, 500_000)
        } else {
            fuel.left().saturating_mul(4)
        });
        let window =
            Window { depth: if is_endless { window.depth.min(ENDLESS_DEPTH) } else { window.depth }, ..window };
        let definitions = Placeless { definitions: program.definitions, known: RefCell::default() };
        let program = Program { definitions: &definitions, ..program };
        let (root, outcome) = match self {
            Semantics::Substitution => derive(&substitution::BySubstitution { pen, program }, term, pen, window, fuel),
            Semantics::Closures => derive(&closures::ByClosures { pen, program }, term, pen, window, fuel),
        }?;
        let outcome = if forecast == Outcome::Diverges { forecast } else { outcome };
        let note = match &outcome {
            Outcome::Value(_) => None,
            Outcome::Diverges => {
                Some("No derivation exists: the evaluation comes back to an earlier state.".to_owned())
            }
            Outcome::Budget(_) => Some("No value was found within the budget, so this is only a beginning.".to_owned()),
            _ => Some(format!("No derivation exists, as the evaluation is {}.", ending(&outcome))),
        };
        Ok(Noted { shown: (root, outcome), notes: Vec::from_iter(note) })
    }
}

/// Definitions without the identities of their nodes, which mean nothing in the item that is shown.
struct Placeless<'p> {
    definitions: &'p dyn Definitions,
    known: RefCell<FxHashMap<Name, Meaning>>,
}

impl Definitions for Placeless<'_> {
    fn lookup(&self, name: &Name) -> Meaning {
        fn placeless(term: &Term) -> Term {
            Term::new(term.map_children(placeless).kind().clone())
        }
        let find = || match self.definitions.lookup(name) {
            Meaning::Defined { arity, body } => Meaning::Defined { arity, body: placeless(&body) },
            meaning => meaning,
        };
        self.known.borrow_mut().entry(name.clone()).or_insert_with(find).clone()
    }
}
