//! When a constant's own result may stand in for running it again. Each item runs alone, so without this the results
//! of a chain of constants would take quadratic time.

use std::cell::Cell;

use pfun_language::Strategy;
use pfun_semantics::eval::evaluate;
use pfun_semantics::program::{Definitions, Meaning, Outcome, Program};
use pfun_semantics::stack::deep;
use pfun_semantics::{Constructor, Kind, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::db::{Db, FileId};
use super::infer::exported_type;
use super::order::{running_order, uses};
use super::outline::Item;
use super::run::{item_named, meaning, result, runnable, with_program};
use super::standing::standing;

/// A value read back as a term has lost its sharing, and may cost more to use than its definition. So a compound value
/// is reused only at the end of a chain of more definitions than this.
const LONG_CHAIN: u32 = 50;
/// A larger value is not worth keeping for reuse.
const MOST_NODES: u32 = 500;
/// For finding a value that may turn out to be endless.
const TRIAL_BUDGET: u64 = 200_000;

pub(super) fn known_outcome<'db>(db: &'db dyn Db, item: Item<'db>, strategy: Strategy, budget: u64) -> Option<Outcome> {
    if is_scalar(db, item, strategy) {
        let outcome = &deep(|| result(db, item, strategy, budget)).evaluation.outcome;
        if !matches!(outcome, Outcome::Value(value) if !matches!(value.kind(), Kind::Int(_) | Kind::Bool(_))) {
            return Some(outcome.clone());
        }
    }
    ends_long_chain(db, item).then(|| deep(|| small_outcome(db, item, strategy, budget)).clone()).flatten()
}

/// A constant that is a plain number or Boolean, whoever asks and however often.
pub(crate) fn is_scalar<'db>(db: &'db dyn Db, item: Item<'db>, strategy: Strategy) -> bool {
    !strategy.reduces_under_binders() && has_scalar_form(db, item) && is_pure_constant(db, item)
}

#[salsa::tracked(returns(copy))]
fn has_scalar_form<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    [Constructor::Int, Constructor::Bool, Constructor::Nat].iter().any(|base| exported_type(db, item).is(*base))
        || matches!(meaning(db, item), Meaning::Defined { body, .. } if matches!(body.kind(), Kind::Op(..)))
}

#[salsa::tracked(returns(copy))]
fn is_pure_constant<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    matches!(meaning(db, item), Meaning::Defined { arity: 0, .. })
        && !running_order(db, item.file(db)).recursive.contains(&item)
        && !standing(db, item.file(db)).effectful.contains_key(&item)
}

#[salsa::tracked(returns(copy))]
fn ends_long_chain<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    ends_of_long_chains(db, item.file(db)).contains(&item) && is_pure_constant(db, item)
}

#[salsa::tracked]
fn ends_of_long_chains<'db>(db: &'db dyn Db, file: FileId) -> FxHashSet<Item<'db>> {
    let mut lengths: FxHashMap<Item<'db>, u32> = FxHashMap::default();
    for item in &running_order(db, file).items {
        let longest = uses(db, *item).iter().filter_map(|usage| lengths.get(&usage.item)).max();
        lengths.insert(*item, longest.map_or(1, |length| length + 1));
    }
    lengths.into_iter().filter(|(_, length)| *length > LONG_CHAIN).map(|(item, _)| item).collect()
}

#[salsa::tracked]
fn small_outcome<'db>(db: &'db dyn Db, item: Item<'db>, strategy: Strategy, budget: u64) -> Option<Outcome> {
    let budget = match strategy {
        // Only an eager user needs all of a value. Another may need just the start of an endless one.
        Strategy::Eager => budget,
        // It runs by substitution, which costs more.
        Strategy::Applicative => 10 * TRIAL_BUDGET,
        _ => TRIAL_BUDGET,
    };
    let (term, met_unknown) = (runnable(db, item).as_ref()?, &Cell::new(false));
    let found = with_program(db, item, strategy, budget, |program, fuel| {
        let definitions = &Trial { db, file: item.file(db), definitions: program.definitions, met_unknown };
        evaluate(Program { definitions, ..program }, term, fuel)
    });
    let is_usable = match &found.outcome {
        _ if met_unknown.get() => false,
        Outcome::Value(value) => value.size() <= MOST_NODES && !found.is_cut,
        Outcome::Budget(_) => strategy == Strategy::Eager,
        // A term without a normal form can still be part of one that has.
        _ => !strategy.reduces_under_binders(),
    };
    is_usable.then_some(found.outcome)
}

/// Cuts a run short at a link of the chain that cannot be reused. Otherwise each link would run the whole chain below
/// it, only to find that it cannot be reused either.
struct Trial<'t> {
    db: &'t dyn Db,
    file: FileId,
    definitions: &'t dyn Definitions,
    met_unknown: &'t Cell<bool>,
}

impl Definitions for Trial<'_> {
    fn lookup(&self, name: &Name) -> Meaning {
        if self.met_unknown.get() { Meaning::Assumed } else { self.definitions.lookup(name) }
    }

    fn known_outcome(&self, name: &Name) -> Option<Outcome> {
        let outcome = self.definitions.known_outcome(name);
        let is_link =
            || item_named(self.db, self.file, name.clone()).is_some_and(|item| ends_long_chain(self.db, item));
        if outcome.is_none() && is_link() {
            self.met_unknown.set(true);
        }
        outcome
    }
}
