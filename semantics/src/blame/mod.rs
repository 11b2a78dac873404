//! Which part of an ill-typed program is the mistake. A checker reports a clash wherever it happens to meet it, so
//! this tries the small edits that would end the clash, and blames the place of the likeliest.

mod oddness;
mod search;
mod shapes;
mod slips;
mod trial;

use std::ops::Range;

use pfun_language::Language;
pub use shapes::{Infix, arity};
pub use slips::Slip;

use crate::name::{Name, NodeId};
use crate::term::{Kind, Term};
use crate::types::Type;
use crate::typing::{Environment, Problem, TypeError};

const MOST_MISTAKES: usize = 20;

/// A definition or an expression.
#[derive(Clone, Debug)]
pub struct Unit {
    pub name: Option<Name>,
    pub term: Term,
    pub signature: Option<Type>,
    /// May be blamed. The others only bear witness: an edit should leave them well typed.
    pub is_suspect: bool,
}

/// A group that fails to check, among the definitions it uses and the items that use them.
pub struct Case<'c> {
    pub language: Language,
    pub units: Vec<Unit>,
    /// The units that are typed together, each group after those it needs.
    pub groups: Vec<Range<usize>>,
    pub failing: usize,
    /// For the names that no unit defines.
    pub environment: &'c dyn Environment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub unit: usize,
    pub node: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub unit: usize,
    pub error: TypeError,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub at: Place,
    /// The clash to tell of. It lies at `at`, unless the mistake shows only somewhere else.
    pub fault: Fault,
    /// The unit in which the checker met it.
    pub origin: usize,
    /// Edits that end the clash, the likeliest first.
    pub repairs: Vec<Repair>,
    /// How the same clash looks from the other terms that take part in it.
    pub others: Vec<Fault>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub slip: Slip,
    pub at: Place,
    /// What takes the place of the term `at`. Its parts that are written are the student's own, unchanged.
    pub replacement: Term,
    /// The unit's type after the edit.
    pub ty: Type,
    /// This is the edit for which the place was blamed.
    pub is_likeliest: bool,
    /// The group types after it, once its other mistakes are mended too, and nothing that typed before fails.
    pub is_cure: bool,
}

impl Fault {
    pub fn place(&self) -> Place {
        Place { unit: self.unit, node: self.error.at }
    }
}

impl Mistake {
    fn as_reported(fault: Fault) -> Mistake {
        Mistake { at: fault.place(), origin: fault.unit, fault, repairs: Vec::new(), others: Vec::new() }
    }
}

/// The mistakes behind the `faults` that the checker found in the failing group. The search does about `effort` of
/// the checker's work at most, and what is left then is blamed where it was found. `poll` cancels by unwinding.
pub fn mistakes(case: &Case<'_>, faults: Vec<Fault>, effort: u64, poll: &dyn Fn()) -> Vec<Mistake> {
    // Where generalising a `let` would do, the rule that forbids it is the thing to explain.
    let is_explained = faults.iter().any(|fault| fault.error.withheld.is_some());
    let (clashes, others): (Vec<_>, Vec<_>) = faults.into_iter().partition(|fault| fault.error.problem.is_clash());
    let searched = if is_explained || clashes.is_empty() { None } else { search::mistakes(case, effort, poll) };
    let found = searched.unwrap_or_else(|| clashes.into_iter().map(Mistake::as_reported).collect());
    let mut distinct: Vec<Mistake> = Vec::new();
    for mistake in found.into_iter().chain(others.into_iter().map(Mistake::as_reported)) {
        if distinct.len() < MOST_MISTAKES && !distinct.iter().any(|earlier| repeats(case, earlier, &mistake)) {
            distinct.push(mistake);
        }
    }
    distinct
}

fn repeats(case: &Case<'_>, earlier: &Mistake, later: &Mistake) -> bool {
    let (first, second) = (&earlier.fault.error, &later.fault.error);
    let name = |Place { unit, node }| match case.units[unit].term.subterms().find(|term| term.id() == node)?.kind() {
        Kind::Var(name) | Kind::Global(name) => Some(name),
        _ => None,
    };
    let is_same_misuse = || {
        first.problem.types().is_some()
            && first.problem.types() == second.problem.types()
            && name(earlier.at).is_some_and(|misused| Some(misused) == name(later.at))
    };
    let is_same_cause = (first.withheld.is_some() && first.withheld == second.withheld)
        || (matches!(first.problem, Problem::Impredicative { .. } | Problem::TooLarge)
            && first.problem == second.problem);
    earlier.at == later.at || (earlier.at.unit == later.at.unit && (is_same_cause || is_same_misuse()))
}
