//! What keeps a claim from being judged at all: an error or a hole, in it or in anything that it needs.

use pfun_language::Typing;
use pfun_semantics::{Kind, NodeId};
use rustc_hash::FxHashMap;

use crate::body::{Body, Claim};
use crate::diagnostics::{Code, Draft, Severity, Spot};
use crate::queries::db::{Db, FileId};
use crate::queries::order::{running_order, uses};
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::standing::obstacle;
use crate::text::quote;

/// With the item that has it.
#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
pub(crate) enum Hindrance<'db> {
    Error(Item<'db>),
    Hole(Item<'db>),
}

#[salsa::tracked(returns(copy))]
pub(crate) fn hindrance<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Hindrance<'db>> {
    let holes = || holes(db, item.file(db));
    let needed = || uses(db, item).iter().find_map(|usage| holes_at(db, usage.item, item.file(db), holes()));
    let hole = || needed().or_else(|| has_hole(db, item).then_some(item));
    let is_foreign = matches!(resolved(db, item).body, Body::Assert { claim: Claim::Subtype(..), .. })
        && item.language(db).spec().typing != Typing::Subtyping;
    obstacle(db, item).or(is_foreign.then_some(item)).map(Hindrance::Error).or_else(|| hole().map(Hindrance::Hole))
}

#[salsa::tracked(returns(copy))]
fn has_hole<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    first_hole(db, item).is_some()
}

fn first_hole<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<NodeId> {
    let mut subterms = resolved(db, item).body.terms().into_iter().flat_map(|term| term.subterms());
    subterms.find(|term| matches!(term.kind(), Kind::Hole(_))).map(|hole| hole.id())
}

/// Takes an item to one with a hole: itself, or one that it needs.
#[derive(Default, PartialEq, salsa::SalsaValue)]
struct Holes<'db>(FxHashMap<Item<'db>, Item<'db>>);

fn holes_at<'db>(db: &'db dyn Db, item: Item<'db>, file: FileId, known: &Holes<'db>) -> Option<Item<'db>> {
    let own = item.file(db);
    if own == file { known } else { pfun_semantics::stack::deep(|| holes(db, own)) }.0.get(&item).copied()
}

#[salsa::tracked]
fn holes<'db>(db: &'db dyn Db, file: FileId) -> Holes<'db> {
    let (mut found, mut pending) = (Holes::default(), Vec::new());
    let mut users: FxHashMap<Item<'db>, Vec<Item<'db>>> = FxHashMap::default();
    for item in running_order(db, file).items.iter().copied() {
        for usage in uses(db, item) {
            users.entry(usage.item).or_default().push(item);
            pending.extend(holes_at(db, usage.item, file, &found).map(|holder| (item, holder)));
        }
        pending.extend(has_hole(db, item).then_some((item, item)));
    }
    while let Some((item, holder)) = pending.pop() {
        found.0.entry(item).or_insert(holder);
        pending.extend(users.remove(&item).into_iter().flatten().map(|user| (user, holder)));
    }
    found
}

impl<'db> Hindrance<'db> {
    /// Completes "it …".
    pub(crate) fn reason(self, db: &'db dyn Db, item: Item<'db>) -> String {
        let (cause, fault) = match self {
            Hindrance::Error(cause) => (cause, "has an error"),
            Hindrance::Hole(cause) => (cause, "still has a hole"),
        };
        match cause.name(db).filter(|_| cause != item) {
            Some(name) => format!("needs {}, which {fault}", quote(name)),
            None => fault.to_owned(),
        }
    }

    /// `None` for the claim's own error, which is underlined already.
    pub(super) fn draft(self, db: &'db dyn Db, item: Item<'db>) -> Option<Draft<'db>> {
        let message = format!("This claim is undecided: it {}.", self.reason(db, item));
        let draft = Draft::error(Code::Undecided, Spot::of(db, item, NodeId::NONE), message);
        let draft = match self {
            Hindrance::Error(cause) if cause == item && !resolved(db, item).has_broken_type => return None,
            Hindrance::Error(cause) if cause == item => Draft {
                message: "This claim is undecided: it needs a type abbreviation that has an error.".to_owned(),
                ..draft
            },
            Hindrance::Error(cause) => draft.with_related(Spot::of_name(db, cause), "The error is in this item."),
            Hindrance::Hole(cause) => {
                let hole = Spot::of(db, cause, first_hole(db, cause).unwrap_or(NodeId::NONE));
                if cause == item { Draft { at: hole, ..draft } } else { draft.with_related(hole, "Fill this hole.") }
            }
        };
        Some(draft.with_severity(Severity::Warning))
    }
}
