//! Evaluation of items. A run depends only on the definitions it reaches.

use std::cell::RefCell;

use pfun_language::{Construct, Strategy};
use pfun_semantics::eval::{self, Evaluation};
use pfun_semantics::program::{Definitions, Exhausted, Fuel, Meaning, Outcome, Program, State};
use pfun_semantics::{Constructor, Kind, Name, Term};
use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::imports::imported_files;
use super::infer::exported_type;
use super::order::running_order;
use super::outline::{Item, listing};
use super::resolve::resolved;
use super::reuse::known_outcome;
use super::scope::scope;
use super::standing::obstacle;
use crate::body::Body;

/// What the editor tries on every item before it spends the whole budget on any.
pub(crate) const QUICK_BUDGET: u64 = 50_000;

/// The most nodes of a value that the database keeps.
const KEPT_NODES: u32 = 5_000;

/// A definition's or expression's term, ready to run.
#[salsa::tracked]
pub(crate) fn runnable<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Term> {
    match &resolved(db, item).body {
        Body::Definition { term, .. } | Body::Expression(term) => Some(term.without_ascriptions()),
        _ => None,
    }
}

#[salsa::tracked]
pub(super) fn meaning<'db>(db: &'db dyn Db, item: Item<'db>) -> Meaning {
    match (&resolved(db, item).body, runnable(db, item)) {
        _ if is_location(db, item) => Meaning::Location,
        (Body::Definition { parameters, .. }, Some(body)) => {
            let arity = if item.language(db).spec().recursive_definitions { *parameters } else { 0 };
            Meaning::Defined { arity, body: body.clone() }
        }
        _ => Meaning::Assumed,
    }
}

pub(crate) fn is_location<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    item.language(db).has(Construct::Commands)
        && item.name(db).is_some()
        && !exported_type(db, item).is(Constructor::Cmd)
}

#[salsa::tracked(returns(copy))]
pub(super) fn item_named<'db>(db: &'db dyn Db, file: FileId, name: Name) -> Option<Item<'db>> {
    scope(db, file).values.get(&name)?.item()
}

/// The definitions that a file can see.
pub(crate) struct FileDefinitions<'db> {
    db: &'db dyn Db,
    file: FileId,
    /// The strategy and budget under which constants' own results may be reused.
    reuse: Option<(Strategy, u64)>,
    meanings: RefCell<FxHashMap<Name, &'db Meaning>>,
}

impl<'db> FileDefinitions<'db> {
    pub(crate) fn new(db: &'db dyn Db, file: FileId) -> Self {
        FileDefinitions { db, file, reuse: None, meanings: RefCell::default() }
    }
}

impl Definitions for FileDefinitions<'_> {
    fn lookup(&self, name: &Name) -> Meaning {
        let find =
            || item_named(self.db, self.file, name.clone()).map_or(&Meaning::Assumed, |item| meaning(self.db, item));
        (*self.meanings.borrow_mut().entry(name.clone()).or_insert_with(find)).clone()
    }

    fn known_outcome(&self, name: &Name) -> Option<Outcome> {
        let (strategy, budget) = self.reuse?;
        known_outcome(self.db, item_named(self.db, self.file, name.clone())?, strategy, budget)
    }
}

/// Gives `work` the surroundings of `item`, and fuel that stops when the analysis is cancelled.
pub(crate) fn with_program<'db, R>(
    db: &'db dyn Db,
    item: Item<'db>,
    strategy: Strategy,
    budget: u64,
    work: impl FnOnce(Program<'_>, &mut Fuel<'_>) -> R,
) -> R {
    let (file, language) = (item.file(db), item.language(db));
    let definitions = FileDefinitions { reuse: Some((strategy, budget)), ..FileDefinitions::new(db, file) };
    let state = if language.has(Construct::Commands) { initial_state(db, file) } else { &State::new() };
    let poll = || db.unwind_if_revision_cancelled();
    work(Program { language, strategy, definitions: &definitions, state }, &mut Fuel::new(budget, &poll))
}

/// IMP's locations with their initial values. A location whose value cannot be found starts unassigned.
#[salsa::tracked]
fn initial_state(db: &dyn Db, file: FileId) -> State {
    let mut values: FxHashMap<Name, Option<Term>> = FxHashMap::default();
    imported_files(db, file).for_each(|imported| {
        values.extend(pfun_semantics::stack::deep(|| initial_state(db, imported)).iter().cloned())
    });
    let (definitions, poll) = (FileDefinitions::new(db, file), || db.unwind_if_revision_cancelled());
    let fuel = &mut Fuel::new(Fuel::DEFAULT_STEPS, &poll);
    for item in
        running_order(db, file).items.iter().filter(|item| is_location(db, **item) && obstacle(db, **item).is_none())
    {
        let (Some(name), Some(term)) = (item.name(db), runnable(db, *item)) else { continue };
        let used = resolved(db, *item).references.iter();
        let state = &used.map(|(name, _)| (name.0.clone(), values.get(&name.0).cloned().flatten())).collect();
        let program = Program {
            language: listing(db, file).language,
            strategy: item.strategy(db),
            definitions: &definitions,
            state,
        };
        if let Outcome::Value(value) = eval::evaluate(program, term, fuel).outcome {
            values.insert(name.clone(), Some(value));
        }
    }
    let locations = scope(db, file).names.iter().filter(|name| definitions.lookup(name) == Meaning::Location);
    locations.map(|name| (name.clone(), values.get(name).cloned().flatten())).collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ItemResult {
    pub(crate) evaluation: Evaluation,
    /// The number whose Church numeral the whole value is.
    pub(crate) numeral: Option<u64>,
}

impl ItemResult {
    /// Whether a larger budget would say the same.
    pub(crate) fn is_final(&self) -> bool {
        !self.evaluation.is_cut && self.evaluation.outcome != Outcome::Budget(Exhausted::Steps)
    }
}

/// Runs an item that nothing keeps from running. Its value is whole, and may be huge.
pub(crate) fn run<'db>(db: &'db dyn Db, item: Item<'db>, strategy: Strategy, budget: u64) -> ItemResult {
    let term = runnable(db, item).clone().unwrap_or_else(|| Term::new(Kind::Hole(None)));
    let evaluation = with_program(db, item, strategy, budget, |program, fuel| {
        if !is_location(db, item) {
            return eval::evaluate(program, &term, fuel);
        }
        // Giving each location the whole state would take quadratic time.
        let used = resolved(db, item).references.iter();
        let state =
            &used.filter_map(|(name, _)| program.state.iter().find(|(known, _)| *known == name.0).cloned()).collect();
        eval::evaluate(Program { state, ..program }, &term, fuel)
    });
    let numeral = if let Outcome::Value(value) = &evaluation.outcome { value.as_church() } else { None };
    ItemResult { evaluation, numeral }
}

/// Like [`run`], but remembered, and so with no more of the value than an editor shows.
#[salsa::tracked]
pub(crate) fn result<'db>(db: &'db dyn Db, item: Item<'db>, strategy: Strategy, budget: u64) -> ItemResult {
    let mut result = run(db, item, strategy, budget);
    if let Outcome::Value(value) = &mut result.evaluation.outcome {
        *value = value.pruned(KEPT_NODES);
    }
    result
}
