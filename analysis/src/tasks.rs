//! The slow work on a file, in pieces that a worker can take one at a time: results and claims.

use pfun_semantics::Kind;
use pfun_semantics::program::Outcome;

use crate::body::Body;
use crate::diagnostics::{Diagnostic, Draft};
use crate::ide::inlays::{self, InlayHint};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::type_file;
use crate::queries::order::running_order;
use crate::queries::outline::{Item, listing};
use crate::queries::resolve::resolved;
use crate::queries::run::{QUICK_BUDGET, result, runnable};
use crate::queries::standing::obstacle;
use crate::results::{describe, has_result, skipped};
use crate::{Settings, claims, text};

/// Valid for the snapshot that listed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Task(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// About a millisecond at most.
    Quick,
    Full,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Finding {
    /// Otherwise the task has found nothing yet, and needs [`Effort::Full`].
    pub is_final: bool,
    pub hints: Vec<InlayHint>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Each comes after those it needs.
pub(crate) fn tasks(db: &dyn Db, file: FileId, settings: &Settings) -> Vec<Task> {
    type_file(db, file);
    let is_wanted = |item: &&Item<'_>| is_claim(db, **item) || (settings.result_hints && has_result(db, **item));
    let index = &listing(db, file).index;
    running_order(db, file)
        .items
        .iter()
        .filter(is_wanted)
        .filter_map(|item| index.get(item).copied().map(Task))
        .collect()
}

pub(crate) fn is_claim<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    matches!(resolved(db, item).body, Body::Assert { .. } | Body::Steps { .. })
}

pub(crate) fn run_task(db: &dyn Db, file: FileId, task: Task, effort: Effort, settings: &Settings) -> Finding {
    type_file(db, file);
    let Some(item) = listing(db, file).items.get(task.0).copied() else {
        return Finding { is_final: true, ..Finding::default() };
    };
    let is_short = effort == Effort::Quick && (settings.budget == 0 || settings.budget > QUICK_BUDGET);
    let budget = if is_short { QUICK_BUDGET } else { settings.budget };
    let found = if is_claim(db, item) { judge(db, item, budget, settings) } else { evaluate(db, item, budget) };
    if is_short && !found.is_final { Finding::default() } else { Finding { is_final: true, ..found } }
}

fn evaluate<'db>(db: &'db dyn Db, item: Item<'db>, budget: u64) -> Finding {
    let (is_final, report) = match obstacle(db, item) {
        // An item's own error is already underlined.
        Some(obstacle) => (true, (obstacle != item).then(|| skipped(db, item, obstacle))),
        None => {
            let result = result(db, item, item.strategy(db), budget);
            let is_as_written = matches!((&result.evaluation.outcome, runnable(db, item)), (Outcome::Value(value), Some(term))
                if item.name(db).is_some() && term.is_abstraction() && pfun_semantics::alpha::same_term(value, term));
            // A question that is still to be answered is no fault.
            let is_blank = runnable(db, item).as_ref().is_some_and(|term| matches!(term.kind(), Kind::Hole(_)));
            let style = text::value_style(db, item).cut_at(inlays::TOOLTIP_BYTES);
            (result.is_final(), (!is_as_written && !is_blank).then(|| describe(db, item, result, style)))
        }
    };
    let hints = report.iter().map(|report| inlays::result_hint(db, item, report, budget)).collect();
    Finding { is_final, hints, diagnostics: Vec::new() }
}

fn judge<'db>(db: &'db dyn Db, item: Item<'db>, budget: u64, settings: &Settings) -> Finding {
    let judgement = claims::judge(db, item, budget);
    let hints = if settings.claim_hints { claims::hints(db, item, &judgement) } else { Vec::new() };
    let diagnostics = judgement.diagnostics.iter().map(|draft| Draft::placed(draft, db)).collect();
    Finding { is_final: judgement.is_final, hints, diagnostics }
}
