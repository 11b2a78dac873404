//! Which items can run: facts that pass from a definition to everything that needs it.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use pfun_language::Typing;
use pfun_semantics::{Kind, NodeId};
use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::infer::{type_file, typed};
use super::order::{place, running_order, uses};
use super::outline::{Item, Key};
use super::resolve::{Resolved, resolved};
use crate::body::{Body, Claim};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Flags {
    has_error: bool,
    has_effect: bool,
    has_hole: bool,
}

#[salsa::tracked(returns(copy))]
fn flags<'db>(db: &'db dyn Db, item: Item<'db>) -> Flags {
    let resolved = resolved(db, item);
    let has_error = resolved.has_syntax_error
        || resolved.is_duplicate
        || resolved.has_broken_type
        || !resolved.problems.is_empty()
        || resolved.effect_barred_by(item.strategy(db)).is_some()
        || lacks_signature(db, item)
        || is_recursive_abbreviation(db, item)
        || is_foreign_subtype_claim(db, item, resolved)
        || !typed(db, item).errors.is_empty();
    Flags { has_error, has_effect: resolved.effect.is_some(), has_hole: first_hole(resolved).is_some() }
}

pub(crate) fn lacks_signature<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    item.language(db).spec().signatures_required
        && matches!(item.key(db), Key::Definition(_))
        && resolved(db, item).signature.is_none()
        && !resolved(db, item).is_duplicate
}

pub(crate) fn is_recursive_abbreviation<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    !item.language(db).spec().recursive_definitions && place(db, item).is_recursive
}

/// `#assert A <: B` in a language without subtyping.
pub(crate) fn is_foreign_subtype_claim<'db>(db: &'db dyn Db, item: Item<'db>, resolved: &Resolved<'db>) -> bool {
    matches!(resolved.body, Body::Assert { claim: Claim::Subtype(..), .. })
        && item.language(db).spec().typing != Typing::Subtyping
}

pub(crate) fn first_hole(resolved: &Resolved<'_>) -> Option<NodeId> {
    let mut subterms = resolved.body.terms().into_iter().flat_map(|term| term.subterms());
    subterms.find(|term| matches!(term.kind(), Kind::Hole(_))).map(|hole| hole.id())
}

/// Takes an item to the nearest one, itself perhaps, that is the cause.
type Causes<'db> = FxHashMap<Item<'db>, Item<'db>>;
/// Takes an item to those of its file that use it.
type Users<'db> = FxHashMap<Item<'db>, Vec<Item<'db>>>;

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Standing<'db> {
    pub(crate) broken: Causes<'db>,
    pub(crate) effectful: Causes<'db>,
    /// The cause has a hole.
    pub(crate) unfinished: Causes<'db>,
}

#[salsa::tracked]
pub(crate) fn standing<'db>(db: &'db dyn Db, file: FileId) -> Standing<'db> {
    type_file(db, file);
    let (mut broken, mut effectful, mut unfinished) = (VecDeque::new(), VecDeque::new(), VecDeque::new());
    let mut edges = Vec::new();
    for item in running_order(db, file).items.iter().copied() {
        let Flags { has_error, has_effect, has_hole } = flags(db, item);
        broken.extend(has_error.then_some((item, item)));
        effectful.extend(has_effect.then_some((item, item)));
        unfinished.extend(has_hole.then_some((item, item)));
        for used in uses(db, item).iter().map(|usage| usage.item) {
            if used.file(db) == file {
                edges.push((used, item));
                continue;
            }
            let theirs = pfun_semantics::stack::deep(|| standing(db, used.file(db)));
            let inherited = |causes: &Causes<'db>| causes.get(&used).map(|cause| (item, *cause));
            broken.extend(inherited(&theirs.broken));
            effectful.extend(inherited(&theirs.effectful));
            unfinished.extend(inherited(&theirs.unfinished));
        }
    }
    // Most files have nothing to spread.
    let users = LazyCell::new(|| {
        let mut users = Users::default();
        edges.into_iter().for_each(|(used, user)| users.entry(used).or_default().push(user));
        users
    });
    let spread = |mut pending: VecDeque<(Item<'db>, Item<'db>)>| {
        let mut causes = Causes::default();
        while let Some((item, cause)) = pending.pop_front() {
            if let Entry::Vacant(entry) = causes.entry(item) {
                entry.insert(cause);
                pending.extend(users.get(&item).into_iter().flatten().map(|user| (*user, cause)));
            }
        }
        causes
    };
    Standing { broken: spread(broken), effectful: spread(effectful), unfinished: spread(unfinished) }
}

/// The item whose error keeps `item` from running: itself, or one that it needs.
pub(crate) fn obstacle<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Item<'db>> {
    let cause = standing(db, item.file(db)).broken.get(&item).copied();
    // A name that is declared twice is broken here even if the first declaration, in another file, is sound.
    cause.or_else(|| resolved(db, item).references.iter().find(|(_, declared)| declared.is_ambiguous)?.1.item())
}
