//! What is legal but worth a quiet word.

use pfun_language::{Construct, Numerals};
use pfun_semantics::NodeId;
use rustc_hash::FxHashSet;

use super::{Change, Code, Draft, Severity, Spot};
use crate::body::Body;
use crate::occurrences::{Namespace, occurrences};
use crate::queries::db::{Db, FileId, Workspace};
use crate::queries::outline::{Item, outline};
use crate::text::quote;

/// More hints than this in one item are noise.
const MOST_HINTS: usize = 20;

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let body = &item.lowered(db).body;
    // The terms of a claim are an exercise's, which may shadow on purpose.
    if !matches!(body, Body::Definition { .. } | Body::Expression(_)) {
        return Vec::new();
    }
    if item.language(db).has(Construct::Commands) {
        return misleading_indentation(db, item);
    }
    if !Workspace::get(db).lints(db) {
        return Vec::new();
    }
    // Encodings such as `λt. λf. t` leave variables unused as a matter of course.
    let expects_use =
        item.language(db).spec().numerals != Numerals::Church && !item.language(db).has(Construct::TypeAbstraction);
    let occurrences = occurrences(body);
    let used: FxHashSet<NodeId> =
        occurrences.iter().filter(|found| !found.is_binder).filter_map(|found| found.binder).collect();
    let binders = occurrences
        .iter()
        .filter(|found| found.is_binder && found.binder.is_some() && found.namespace == Namespace::Value);
    let hints = binders.filter_map(|binder| {
        let at = || Spot::of(db, item, binder.id);
        let draft = match binder.shadows {
            Some(outer) => Draft::error(
                Code::ShadowedVariable,
                at(),
                format!("This {} hides an outer one of the same name.", quote(binder.name)),
            )
            .with_related(Spot::of(db, item, outer), "The hidden one is bound here."),
            None if expects_use && !used.contains(&binder.id) && !binder.name.starts_with('_') => {
                Draft::error(Code::UnusedVariable, at(), format!("{} is never used.", quote(binder.name)))
                    .with_fix("Write `_`", [Change::Replace(at(), "_".to_owned())])
            }
            None => return None,
        };
        Some(draft.with_severity(Severity::Hint))
    });
    hints.take(MOST_HINTS).collect()
}

fn misleading_indentation<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let language = item.language(db);
    let tree = pfun_syntax::parse_item(language, item.text(db)).syntax();
    let warnings = pfun_syntax::misleading_indentation(language, &tree, margin(db, item.file(db)));
    let draft = |warning| Draft {
        code: Code::MisleadingIndentation,
        severity: Severity::Warning,
        ..Draft::of_syntax(item, warning)
    };
    warnings.iter().map(draft).collect()
}

#[salsa::tracked(returns(copy))]
fn margin(db: &dyn Db, file: FileId) -> u32 {
    outline(db, file).margin
}
