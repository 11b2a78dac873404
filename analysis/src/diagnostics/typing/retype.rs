//! Trying an edit to an item before it is offered.

use pfun_semantics::typing::{Checked, Detail, TypeError};

use crate::diagnostics::Change;
use crate::lower::lower;
use crate::queries::db::Db;
use crate::queries::infer::{check_group, typed};
use crate::queries::order::group_of;
use crate::queries::outline::Item;
use crate::queries::resolve::{Resolved, resolve, resolved};
use crate::text::{TextEdit, apply_edits};

/// Reading and typing one byte, in the checker's measure of work.
const WORK_PER_BYTE: u64 = 8;

pub(in crate::diagnostics) struct Retyped<'db> {
    pub(in crate::diagnostics) resolved: Resolved<'db>,
    /// Of the item's whole group.
    pub(in crate::diagnostics) errors: Vec<TypeError>,
}

/// The item after the changes to its text, unless it then fails to parse.
pub(super) fn reread<'db>(db: &'db dyn Db, item: Item<'db>, changes: &[Change<'db>]) -> Option<Resolved<'db>> {
    db.unwind_if_revision_cancelled();
    let edit = |change: &Change<'db>| match change {
        Change::Replace(spot, text) if spot.item == item => Some(TextEdit::replace(spot.range, text)),
        _ => None,
    };
    let edits: Vec<TextEdit> = changes.iter().map(edit).collect::<Option<_>>()?;
    let parsed = pfun_syntax::parse_item(item.language(db), &apply_edits(item.text(db), &edits));
    parsed.error.is_none().then(|| resolve(db, item, &lower(&parsed).0, false))
}

pub(in crate::diagnostics) fn retyped<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    changes: &[Change<'db>],
) -> Option<Retyped<'db>> {
    let edited = reread(db, item, changes)?;
    let errors =
        check_with(db, item, &edited, Detail::Summary).into_iter().flat_map(|checked| checked.errors).collect();
    Some(Retyped { resolved: edited, errors })
}

/// Types the item's group with `edited` in the item's place. One result for each member.
pub(crate) fn check_with<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    edited: &Resolved<'db>,
    detail: Detail,
) -> Vec<Checked> {
    let version = |member| (member, if member == item { edited } else { resolved(db, member) });
    check_group(db, &Vec::from_iter(group_of(db, item).into_iter().map(version)), detail)
}

/// About how much work [`retyped`] takes.
pub(in crate::diagnostics) fn cost<'db>(db: &'db dyn Db, item: Item<'db>) -> u64 {
    group_of(db, item).into_iter().map(|member| member.text(db).len() as u64 * WORK_PER_BYTE).sum()
}

/// How many type errors the item's group has now.
pub(in crate::diagnostics) fn errors<'db>(db: &'db dyn Db, item: Item<'db>) -> usize {
    group_of(db, item).into_iter().map(|member| typed(db, member).errors.len()).sum()
}
