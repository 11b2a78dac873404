//! α-renaming.

use pfun_semantics::{Name, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ActionKind, CodeAction};
use crate::ide::cursor::{Cursor, Target, target_of};
use crate::ide::rename::rename;
use crate::occurrences::{Namespace, Occurrence, occurrences};
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::scope::{FileScope, scope};
use crate::text::TextEdit;

pub(super) fn actions<'db>(db: &'db dyn Db, cursor: Cursor<'db>) -> impl Iterator<Item = CodeAction> {
    [rename_binder(db, cursor), make_distinct(db, cursor)].into_iter().flatten()
}

/// Names that nothing in an item uses, and nothing in its file declares.
pub(super) struct FreshNames<'db> {
    scope: &'db FileScope<'db>,
    taken: FxHashSet<Name>,
    tried: FxHashMap<Name, usize>,
}

impl<'db> FreshNames<'db> {
    pub(super) fn new(db: &'db dyn Db, item: Item<'db>) -> Self {
        // Tokens, not occurrences: a broken item may hold names that the parser stepped over.
        let text = item.text(db);
        let words = pfun_syntax::tokens(item.language(db), text).map(|token| Name::new(&text[token.range]));
        let names = occurrences(&item.lowered(db).body).into_iter().map(|found| found.name.clone());
        FreshNames { scope: scope(db, item.file(db)), taken: words.chain(names).collect(), tried: FxHashMap::default() }
    }

    /// The first free one of `x`, `x'`, `x''`, `x3`, `x4` and so on.
    pub(super) fn like(&mut self, name: &str) -> Name {
        let stem = name.trim_end_matches(['\'', '′']);
        let count = self.tried.entry(Name::new(stem)).or_default();
        loop {
            let candidate =
                Name::from(if *count < 3 { format!("{stem}{}", "'".repeat(*count)) } else { format!("{stem}{count}") });
            *count += 1;
            let is_declared = self.scope.values.contains_key(&candidate) || self.scope.types.contains_key(&candidate);
            if !is_declared
                && pfun_language::constructs_of_word(&candidate).is_empty()
                && self.taken.insert(candidate.clone())
            {
                return candidate;
            }
        }
    }
}

fn rename_binder<'db>(db: &'db dyn Db, cursor: Cursor<'db>) -> Option<CodeAction> {
    let (item, found) = (cursor.item, cursor.occurrence(db)?);
    let binder = occurrences(&item.lowered(db).body).into_iter().find(|other| Some(other.id) == found.binder)?;
    let fresh = FreshNames::new(db, item).like(binder.name);
    let edits = rename(db, item, &binder, &fresh).ok()?.pop()?.edits;
    let outside = target_of(db, item, &Occurrence { binder: None, ..binder });
    let shadows =
        binder.shadows.is_some() || matches!(outside, Target::Value(_) | Target::Abbreviation(_) | Target::Predefined);
    let title = format!(
        "Rename `{}` to `{fresh}` (a fresh name{})",
        binder.name,
        if shadows { ", as it shadows another" } else { "" }
    );
    let fixes = binder.shadows.map(|_| item.range_of(db, binder.id)).filter(|_| found.is_binder);
    Some(CodeAction {
        fixes,
        ..CodeAction::new(title, if fixes.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite }, edits)
    })
}

/// Afterwards no two binders share a name, and none shares one with a name that is free in the item.
fn make_distinct<'db>(db: &'db dyn Db, cursor: Cursor<'db>) -> Option<CodeAction> {
    let item = Some(cursor.item).filter(|item| item.lowered(db).error.is_none())?;
    let occurrences = occurrences(&item.lowered(db).body);
    let is_local = |found: &&Occurrence<'_>| matches!(target_of(db, item, found), Target::Local(..));
    let mut claimed: FxHashSet<(Namespace, &Name)> =
        occurrences.iter().filter(|found| !is_local(found)).map(|found| (found.namespace, found.name)).collect();
    let mut fresh = FreshNames::new(db, item);
    let repeated = occurrences
        .iter()
        .filter(is_local)
        .filter(|found| found.is_binder && !claimed.insert((found.namespace, found.name)));
    let renamed: FxHashMap<NodeId, Name> = repeated.map(|binder| (binder.id, fresh.like(binder.name))).collect();
    let edit = |found: &Occurrence<'_>| {
        Some(TextEdit::replace(item.range_within(db, found.id) + cursor.start, renamed.get(&found.binder?)?.as_str()))
    };
    let edits: Vec<TextEdit> = occurrences.iter().filter_map(edit).collect();
    (!edits.is_empty()).then(|| CodeAction::new("Make all bound variables distinct", ActionKind::Rewrite, edits))
}
