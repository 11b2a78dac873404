//! Gathers what blame needs for a failing group: the definitions it uses, and the items that use any of them.

use pfun_semantics::blame::{Case, Fault, Mistake, Unit, mistakes};
use pfun_semantics::typing::Environment;
use pfun_semantics::{Name, Type};
use rustc_hash::FxHashMap;

use super::holes::has_hole;
use crate::body::Body;
use crate::queries::db::{Db, FileId};
use crate::queries::infer::{declared_type, exported_type, typed};
use crate::queries::order::{group_of, place};
use crate::queries::outline::{Item, listing};
use crate::queries::resolve::resolved;
use crate::queries::scope::scope;

/// The checker's work that a file's failing items and holes share, and the most that one of them gets.
const EFFORT_FOR_FILE: u64 = 8_000_000;
const EFFORT_FOR_ITEM: u64 = 1_000_000;
/// Less than this finds nothing.
const LEAST_EFFORT: u64 = 10_000;

const MOST_SUSPECTS: usize = 8;
const MOST_GROUPS: usize = 32;

/// Knows no positions, so layout and comments never repeat the search.
#[derive(PartialEq, salsa::SalsaValue)]
pub(super) struct Blame<'db> {
    /// For each unit.
    items: Vec<Item<'db>>,
    pub(super) mistakes: Vec<Mistake>,
}

impl<'db> Blame<'db> {
    pub(super) fn item(&self, unit: usize) -> Item<'db> {
        self.items[unit]
    }
}

/// One item's share. It goes in steps, so that one more error seldom changes it.
#[salsa::tracked(returns(copy))]
pub(super) fn effort(db: &dyn Db, file: FileId) -> u64 {
    let takes_a_share = |item: &&Item<'_>| !typed(db, **item).errors.is_empty() || has_hole(db, **item);
    let sharers = listing(db, file).items.iter().filter(takes_a_share).count() as u64;
    Some((EFFORT_FOR_FILE / sharers.next_power_of_two()).min(EFFORT_FOR_ITEM))
        .filter(|share| *share >= LEAST_EFFORT)
        .unwrap_or(0)
}

#[salsa::tracked]
pub(super) fn blame<'db>(db: &'db dyn Db, leader: Item<'db>) -> Blame<'db> {
    let (file, language) = (leader.file(db), leader.language(db));
    let effort = effort(db, file);
    let (suspects, leaders) = if effort == 0 { (vec![leader], vec![leader]) } else { neighbourhood(db, leader) };
    let environment = FileEnvironment { db, file };
    let mut case = Case { language, units: Vec::new(), groups: Vec::new(), failing: 0, environment: &environment };
    let (mut items, mut faults) = (Vec::new(), Vec::new());
    for other in leaders {
        let start = items.len();
        for item in group_of(db, other) {
            let (resolved, first) = (resolved(db, item), items.len());
            let terms = resolved.body.terms_to_type();
            for term in &terms {
                items.push(item);
                case.units.push(Unit {
                    name: resolved.body.name().filter(|_| !resolved.is_duplicate).cloned(),
                    term: (*term).clone(),
                    signature: resolved.signature.map(|signature| exported_type(db, signature).clone()),
                    is_suspect: suspects.contains(&other) && !resolved.has_syntax_error,
                });
            }
            if other == leader {
                case.failing = case.groups.len();
                faults.extend(typed(db, item).errors.iter().map(|error| Fault { unit: first, error: error.clone() }));
            }
        }
        case.groups.push(start..items.len());
    }
    Blame { items, mistakes: mistakes(&case, faults, effort, &|| db.unwind_if_revision_cancelled()) }
}

/// The leaders of the groups that may be blamed, and of all the groups in the case, each after those it needs.
fn neighbourhood<'db>(db: &'db dyn Db, leader: Item<'db>) -> (Vec<Item<'db>>, Vec<Item<'db>>) {
    let is_whole = |item: &Item<'db>| !exported_type(db, *item).has_error();
    let used = |item| needs(db, item).into_iter().filter(|used| group_of(db, *used).iter().all(is_whole)).collect();
    let mut suspects = reach(vec![leader], MOST_SUSPECTS, used);
    let mut all = reach(suspects.clone(), MOST_GROUPS, |item| users(db, item).clone());
    // A definition is blamed only if every use of it can be heard.
    if all.len() == MOST_GROUPS {
        suspects.truncate(1);
        all = reach(vec![leader], MOST_GROUPS, |item| users(db, item).clone());
    }
    let mut waiting: Vec<_> = all.iter().map(|item| (*item, needs(db, *item))).collect();
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |needs: &[Item<'db>]| waiting.iter().all(|(other, _)| !needs.contains(other));
        let next = waiting.iter().position(|(_, needs)| is_ready(needs)).unwrap_or(0);
        ordered.push(waiting.remove(next).0);
    }
    (suspects, ordered)
}

/// The first `most` items that `next` leads to, nearest first.
pub(super) fn reach<'db>(
    mut found: Vec<Item<'db>>,
    most: usize,
    next: impl Fn(Item<'db>) -> Vec<Item<'db>>,
) -> Vec<Item<'db>> {
    let mut index = 0;
    while index < found.len() && found.len() < most {
        for item in next(found[index]) {
            if found.len() < most && !found.contains(&item) {
                found.push(item);
            }
        }
        index += 1;
    }
    found
}

/// The other groups of the file whose inferred types this group relies on.
fn needs<'db>(db: &'db dyn Db, leader: Item<'db>) -> Vec<Item<'db>> {
    let references = group_of(db, leader).into_iter().flat_map(|item| &resolved(db, item).references);
    let inferred = references.filter(|(_, declared)| declared.signature.is_none() && !declared.is_ambiguous);
    let definitions = inferred.filter_map(|(_, declared)| declared.definition);
    let own = definitions.filter(|used| used.file(db) == leader.file(db)).map(|used| place(db, used).leader);
    own.filter(|used| *used != leader).collect()
}

/// The other groups that refer to this one, as many as a case can hold.
#[salsa::tracked]
pub(super) fn users<'db>(db: &'db dyn Db, leader: Item<'db>) -> Vec<Item<'db>> {
    users_in_file(db, leader.file(db)).get(&leader).cloned().unwrap_or_default()
}

#[salsa::tracked]
fn users_in_file<'db>(db: &'db dyn Db, file: FileId) -> FxHashMap<Item<'db>, Vec<Item<'db>>> {
    let mut users: FxHashMap<Item<'db>, Vec<Item<'db>>> = FxHashMap::default();
    for item in
        listing(db, file).items.iter().filter(|item| !matches!(resolved(db, **item).body, Body::Signature { .. }))
    {
        let user = place(db, *item).leader;
        for used in resolved(db, *item).references.iter().filter_map(|(_, declared)| declared.definition) {
            let used = place(db, used).leader;
            let known = users.entry(used).or_default();
            if used != user && known.len() < MOST_GROUPS && !known.contains(&user) {
                known.push(user);
            }
        }
    }
    users
}

/// The types of all the names that a file can see.
pub(crate) struct FileEnvironment<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) file: FileId,
}

impl Environment for FileEnvironment<'_> {
    fn type_of(&self, name: &Name) -> Type {
        scope(self.db, self.file)
            .values
            .get(name)
            .map_or_else(Type::error, |declared| declared_type(self.db, *declared))
    }
}
