//! Which items can run: facts that pass from a definition to everything that needs it.

use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::infer::{type_file, typed};
use super::order::{place, running_order, uses};
use super::outline::{Item, Key};
use super::resolve::resolved;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Flags {
    has_error: bool,
    has_effect: bool,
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
        || !typed(db, item).errors.is_empty();
    Flags { has_error, has_effect: resolved.effect.is_some() }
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

/// Each map takes an item to the nearest one, itself perhaps, that is the cause.
#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Standing<'db> {
    pub(crate) broken: FxHashMap<Item<'db>, Item<'db>>,
    pub(crate) effectful: FxHashMap<Item<'db>, Item<'db>>,
}

#[salsa::tracked]
pub(crate) fn standing<'db>(db: &'db dyn Db, file: FileId) -> Standing<'db> {
    type_file(db, file);
    let mut users: FxHashMap<Item<'db>, Vec<Item<'db>>> = FxHashMap::default();
    let (mut broken, mut effectful) = (Vec::new(), Vec::new());
    for item in running_order(db, file).items.iter().copied() {
        let Flags { has_error, has_effect } = flags(db, item);
        broken.extend(has_error.then_some((item, item)));
        effectful.extend(has_effect.then_some((item, item)));
        for used in uses(db, item).iter().map(|usage| usage.item) {
            if used.file(db) == file {
                users.entry(used).or_default().push(item);
                continue;
            }
            let theirs = pfun_semantics::stack::deep(|| standing(db, used.file(db)));
            broken.extend(theirs.broken.get(&used).map(|cause| (item, *cause)));
            effectful.extend(theirs.effectful.get(&used).map(|cause| (item, *cause)));
        }
    }
    let spread = |seeds: Vec<(Item<'db>, Item<'db>)>| {
        let (mut causes, mut pending) = (FxHashMap::default(), std::collections::VecDeque::from(seeds));
        while let Some((item, cause)) = pending.pop_front() {
            if let std::collections::hash_map::Entry::Vacant(entry) = causes.entry(item) {
                entry.insert(cause);
                pending.extend(users.get(&item).into_iter().flatten().map(|user| (*user, cause)));
            }
        }
        causes
    };
    Standing { broken: spread(broken), effectful: spread(effectful) }
}

/// The item whose error keeps `item` from running: itself, or one that it needs.
pub(crate) fn obstacle<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Item<'db>> {
    let cause = standing(db, item.file(db)).broken.get(&item).copied();
    // A name that is declared twice is broken here even if the first declaration, in another file, is sound.
    cause.or_else(|| resolved(db, item).references.iter().find(|(_, declared)| declared.is_ambiguous)?.1.item())
}
