//! Everything about one file at once, for the command line.

use pfun_language::Language;
use pfun_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::body::Body;
use crate::claims::{self, Verdict};
use crate::diagnostics::{self, Diagnostic};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::shown_type;
use crate::queries::order::running_order;
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolved;
use crate::queries::reuse::is_scalar;
use crate::queries::run::{result, run};
use crate::queries::scope::scope;
use crate::queries::standing::obstacle;
use crate::results::{ResultReport, describe, has_result, skipped};
use crate::tasks::is_claim;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluate {
    /// Judges the claims, and says nothing of the other items.
    ClaimsAlone,
    /// Judges the claims, and gives each item's type.
    ClaimsOnly,
    /// Judges the claims and runs the items that start at or after this offset.
    From(TextSize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub language: Language,
    pub diagnostics: Vec<Diagnostic>,
    /// Every definition, assumption and expression, in source order.
    pub items: Vec<ItemReport>,
    pub claims: Vec<ClaimReport>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemReport {
    pub range: TextRange,
    pub name: Option<String>,
    pub ty: Option<String>,
    pub free: Vec<String>,
    pub result: Option<ResultReport>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClaimReport {
    pub range: TextRange,
    pub verdict: Verdict,
}

pub(crate) fn report(db: &dyn Db, file: FileId, evaluate: Evaluate, budget: u64) -> Report {
    let outline = outline(db, file);
    let mut diagnostics = diagnostics::of_file(db, file);
    let (mut results, mut claims) = (FxHashMap::default(), Vec::new());
    let (from, runs_items) =
        if let Evaluate::From(offset) = evaluate { (offset, true) } else { (TextSize::default(), false) };
    let has_work = runs_items || outline.items.iter().any(|item| is_claim(db, *item));
    let order = if has_work { running_order(db, file).items.as_slice() } else { &[] };
    for item in order.iter().copied().filter(|item| item.range(db).start() >= from) {
        if is_claim(db, item) {
            let judgement = claims::judge(db, item, budget);
            diagnostics.extend(judgement.diagnostics.iter().map(|draft| draft.placed(db)));
            claims.push(ClaimReport { range: item.range(db), verdict: judgement.verdict });
        } else if runs_items && has_result(db, item) {
            results.insert(item, whole_result(db, item, budget));
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    claims.sort_by_key(|claim| claim.range.start());
    let listed = outline.placed().filter(|(item, _)| evaluate != Evaluate::ClaimsAlone && is_listed(db, *item));
    let items = listed.map(|(item, range)| ItemReport {
        range,
        name: item.name(db).map(ToString::to_string),
        ty: shown_type(db, item).map(|ty| text::value_style(db, item).ty(&ty.without_aliases())),
        free: free_variables(db, item),
        result: results.remove(&item),
    });
    Report { language: outline.language, diagnostics, items: items.collect(), claims }
}

fn is_listed<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    match &resolved(db, item).body {
        Body::Signature { name, .. } => {
            scope(db, item.file(db)).values.get(&name.name).is_some_and(|declared| declared.definition.is_none())
        }
        body => matches!(body, Body::Definition { .. } | Body::Expression(_)),
    }
}

fn free_variables<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<String> {
    let resolved = resolved(db, item);
    let subterms = resolved.body.terms().into_iter().flat_map(|term| term.subterms());
    let mut names: Vec<String> = subterms
        .filter_map(
            |term| if let pfun_semantics::Kind::Free(name) = term.kind() { Some(name.to_string()) } else { None },
        )
        .collect();
    names.sort();
    names.dedup();
    names
}

fn whole_result<'db>(db: &'db dyn Db, item: Item<'db>, budget: u64) -> ResultReport {
    let (strategy, style) = (item.strategy(db), text::value_style(db, item));
    match obstacle(db, item) {
        Some(obstacle) => skipped(db, item, obstacle),
        None if is_scalar(db, item, strategy) => describe(db, item, result(db, item, strategy, budget), style),
        None => describe(db, item, &run(db, item, strategy, budget), style),
    }
}
