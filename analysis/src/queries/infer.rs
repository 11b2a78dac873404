//! Typing, one group of items at a time.

use pfun_language::Construct;
use pfun_semantics::typing::{self, Checked, Detail, Environment, Member, TypeError, TypeTable};
use pfun_semantics::{Name, Type};
use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::imports::imported_files;
use super::order::{group_of, place, typing_order};
use super::outline::Item;
use super::resolve::{Resolved, resolved};
use super::scope::{Declared, NameKey};
use crate::body::Body;

/// Types every item that `file` can see, each after those it needs. Call it before asking about any one of them.
#[salsa::tracked(returns(copy))]
pub(crate) fn type_file(db: &dyn Db, file: FileId) {
    imported_files(db, file).for_each(|imported| pfun_semantics::stack::deep(|| type_file(db, imported)));
    for item in &typing_order(db, file).items {
        exported_type(db, *item);
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Typed {
    /// Of the item's first term; the error type if it has none.
    pub(crate) ty: Type,
    pub(crate) errors: Vec<TypeError>,
}

#[salsa::tracked]
fn infer_group<'db>(db: &'db dyn Db, leader: Item<'db>) -> Vec<Typed> {
    let group: Vec<_> = group_of(db, leader).into_iter().map(|item| (item, resolved(db, item))).collect();
    check_group(db, &group, Detail::Summary)
        .into_iter()
        .map(|Checked { ty, errors, .. }| Typed { ty, errors })
        .collect()
}

pub(crate) fn typed<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db Typed {
    let place = place(db, item);
    &infer_group(db, place.leader)[place.index]
}

/// Types items together; one result each. The bodies need not be the items' own, so an edit can be tried first.
pub(crate) fn check_group<'db>(db: &'db dyn Db, group: &[(Item<'db>, &Resolved<'db>)], detail: Detail) -> Vec<Checked> {
    let Some(language) = group.first().map(|(item, _)| item.language(db)).filter(|language| language.is_typed()) else {
        return group.iter().map(|_| Checked::unknown()).collect();
    };
    let (mut members, mut counts) = (Vec::new(), Vec::new());
    for (_, resolved) in group {
        let terms = if detail == Detail::Table { resolved.body.terms() } else { resolved.body.terms_to_type() };
        let name = resolved.body.name().filter(|_| !resolved.is_duplicate);
        let signature = resolved.signature.map(|signature| exported_type(db, signature));
        counts.push(terms.len());
        members.extend(terms.into_iter().map(|term| Member { name, term, signature }));
    }
    let mut results = typing::check(language, &members, &GroupEnvironment::new(db, group), detail).into_iter();
    let merge = |mut all: Checked, next: Checked| {
        all.errors.extend(next.errors);
        all.table.types.extend(next.table.types);
        all.table.expected.extend(next.table.expected);
        all
    };
    counts
        .into_iter()
        .map(|count| results.by_ref().take(count).reduce(merge).unwrap_or_else(Checked::unknown))
        .collect()
}

/// The types of the names that some items use.
pub(crate) struct GroupEnvironment<'db> {
    db: &'db dyn Db,
    declared: FxHashMap<NameKey, Declared<'db>>,
}

impl<'db> GroupEnvironment<'db> {
    pub(crate) fn new(db: &'db dyn Db, group: &[(Item<'db>, &Resolved<'db>)]) -> Self {
        let mut declared: FxHashMap<_, _> =
            group.iter().flat_map(|(_, resolved)| resolved.references.iter().cloned()).collect();
        // A member's type is what is being worked out, unless a signature gives it.
        for name in group.iter().filter_map(|(item, _)| item.name(db)) {
            declared.get_mut(name).into_iter().for_each(|member| member.definition = None);
        }
        GroupEnvironment { db, declared }
    }
}

impl Environment for GroupEnvironment<'_> {
    fn type_of(&self, name: &Name) -> Type {
        self.declared.get(name).map_or_else(Type::error, |declared| declared_type(self.db, *declared))
    }
}

pub(crate) fn declared_type<'db>(db: &'db dyn Db, declared: Declared<'db>) -> Type {
    let source = declared.signature.or(declared.definition).filter(|_| !declared.is_ambiguous);
    source.map_or_else(Type::error, |item| exported_type(db, item).clone())
}

/// What other items may rely on. Nothing is known of a broken definition, so that its error does not spread.
#[salsa::tracked]
pub(crate) fn exported_type<'db>(db: &'db dyn Db, item: Item<'db>) -> Type {
    let resolved = resolved(db, item);
    match (&resolved.body, resolved.signature) {
        (Body::Signature { .. }, _) if resolved.has_syntax_error => Type::error(),
        (Body::Signature { ty, .. }, _) if item.language(db).has(Construct::TypeVariables) => {
            typing::quantify(ty.clone())
        }
        (Body::Signature { ty, .. }, _) => ty.clone(),
        (_, Some(signature)) => exported_type(db, signature).clone(),
        _ => {
            let typed = typed(db, item);
            let is_sound = typed.errors.is_empty() && !resolved.has_syntax_error && resolved.problems.is_empty();
            if is_sound { typed.ty.clone() } else { Type::error() }
        }
    }
}

/// An item's type as it is shown, if it is wholly known.
pub(crate) fn shown_type<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Type> {
    let ty = Some(exported_type(db, item)).filter(|ty| !ty.has_error())?;
    let is_polytype = item.language(db).has(Construct::TypeVariables) && !ty.prenex().0.is_empty();
    Some(if is_polytype { typing::canonical(ty) } else { ty.clone() })
}

/// The type of every node of an item. It is large, and cheap to find again, so it is not kept.
pub(crate) fn type_table<'db>(db: &'db dyn Db, item: Item<'db>) -> TypeTable {
    let group: Vec<_> = group_of(db, item).into_iter().map(|member| (member, resolved(db, member))).collect();
    check_group(db, &group, Detail::Table).swap_remove(place(db, item).index).table
}
