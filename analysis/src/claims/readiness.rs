//! What keeps a claim from being judged at all: an error or a hole, in it or in anything that it needs.

use pfun_semantics::NodeId;

use crate::diagnostics::{Code, Draft, Severity, Spot};
use crate::queries::db::Db;
use crate::queries::order::uses;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::standing::{first_hole, obstacle, standing};
use crate::text::quote;

/// With the item that has it.
#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
pub(crate) enum Hindrance<'db> {
    Error(Item<'db>),
    Hole(Item<'db>),
}

#[salsa::tracked(returns(copy))]
pub(crate) fn hindrance<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Hindrance<'db>> {
    let holder = |item: Item<'db>| standing(db, item.file(db)).unfinished.get(&item).copied();
    // A hole in what the claim needs comes first: a `#steps` is still judged if its only holes are its own.
    let hole = || uses(db, item).iter().find_map(|usage| holder(usage.item)).or_else(|| holder(item));
    obstacle(db, item).map(Hindrance::Error).or_else(|| hole().map(Hindrance::Hole))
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
                let hole = Spot::of(db, cause, first_hole(resolved(db, cause)).unwrap_or(NodeId::NONE));
                if cause == item { Draft { at: hole, ..draft } } else { draft.with_related(hole, "Fill this hole.") }
            }
        };
        Some(draft.with_severity(Severity::Warning))
    }
}
