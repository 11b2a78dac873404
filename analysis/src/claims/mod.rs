//! `#assert` and `#steps`: verdicts, and the words for them. The decisions themselves are `pfun_semantics::claims`.

mod actions;
mod assertion;
mod lines;
mod readiness;
mod steps;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use actions::actions;
use pfun_semantics::NodeId;
use pfun_semantics::claims::Doubt;
use pfun_semantics::typing::TypeError;
pub(crate) use readiness::{Hindrance, hindrance};

use self::wording::Words;
use crate::body::Body;
use crate::diagnostics::{Code, Draft, Severity, Spot, typing};
use crate::ide::inlays::{HintKind, InlayHint};
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::run::with_program;
use crate::text::{Block, value_style};

/// The steps that one claim may spend on explaining itself, beside its budget.
const EXPLANATION_BUDGET: u64 = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Held,
    Failed,
    Undecided,
}

pub(crate) struct Judgement<'db> {
    pub(crate) verdict: Verdict,
    /// Whether a larger budget would say the same.
    pub(crate) is_final: bool,
    pub(crate) diagnostics: Vec<Draft<'db>>,
}

/// Something that keeps a claim from holding. It has no position, so that layout leaves it valid.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Remark {
    code: Code,
    /// [`NodeId::NONE`] for the whole claim.
    at: NodeId,
    message: String,
    /// A larger budget might remove it.
    is_provisional: bool,
    type_error: Option<TypeError>,
}

impl Remark {
    fn new(code: Code, at: NodeId, message: impl Into<String>) -> Remark {
        Remark { code, at, message: message.into(), is_provisional: false, type_error: None }
    }

    fn of_doubt(at: NodeId, subject: &str, doubt: &Doubt) -> Remark {
        let is_provisional = matches!(doubt, Doubt::Budget(_) | Doubt::NoProof);
        Remark { is_provisional, ..Remark::new(Code::Undecided, at, wording::doubt(subject, doubt)) }
    }

    fn draft<'db>(&self, db: &'db dyn Db, item: Item<'db>) -> Draft<'db> {
        let at = Spot::of(db, item, self.at);
        let severity = if self.code == Code::Undecided { Severity::Warning } else { Severity::Error };
        let mut draft = Draft::error(self.code, at, &self.message).with_severity(severity);
        if let Some(error) = &self.type_error {
            let cause = typing::draft(db, item, error);
            draft = draft.with_related(cause.at, cause.message.lines().next().unwrap_or_default());
        }
        draft
    }
}

pub(crate) fn judge<'db>(db: &'db dyn Db, item: Item<'db>, budget: u64) -> Judgement<'db> {
    let hindrance = hindrance(db, item);
    // The lines of a reduction that are written can be checked while others are still holes.
    let is_judged = match hindrance {
        Some(Hindrance::Hole(holder)) => holder == item && matches!(resolved(db, item).body, Body::Steps { .. }),
        other => other.is_none(),
    };
    let remarks = if is_judged { remarks(db, item, budget).as_slice() } else { &[] };
    let verdict = match remarks {
        _ if remarks.iter().any(|remark| matches!(remark.code, Code::AssertionFailed | Code::BadStep)) => {
            Verdict::Failed
        }
        [] if hindrance.is_none() => Verdict::Held,
        _ => Verdict::Undecided,
    };
    let mut diagnostics: Vec<_> = remarks.iter().map(|remark| remark.draft(db, item)).collect();
    diagnostics.extend(hindrance.filter(|_| verdict == Verdict::Undecided).and_then(|why| why.draft(db, item)));
    Judgement { verdict, is_final: remarks.iter().all(|remark| !remark.is_provisional), diagnostics }
}

/// Empty if the claim holds.
#[salsa::tracked]
fn remarks<'db>(db: &'db dyn Db, item: Item<'db>, budget: u64) -> Vec<Remark> {
    let words = Words::of(db, item);
    with_program(db, item, item.strategy(db), budget, |program, fuel| match &resolved(db, item).body {
        Body::Assert { negated, claim } => {
            let assertion = assertion::Assertion { db, item, program, words, negated: *negated };
            assertion.check(claim, fuel).err().map(|remark| *remark).into_iter().collect()
        }
        Body::Steps { start, steps } => match lines::Reduction::read(db, item, program, start, steps) {
            Ok(reduction) => steps::check(program, &reduction, words, fuel),
            Err(remark) => vec![*remark],
        },
        _ => Vec::new(),
    })
}

pub(crate) fn hints<'db>(db: &'db dyn Db, item: Item<'db>, judgement: &Judgement<'db>) -> Vec<InlayHint> {
    let is_reduction = matches!(resolved(db, item).body, Body::Steps { .. });
    let tick = || InlayHint {
        offset: item.range(db).end(),
        kind: HintKind::Result,
        label: value_style(db, item).charset.pick("✓", "ok").to_owned(),
        tooltip: vec![Block::Text(if is_reduction { "Every step is right." } else { "This claim holds." }.to_owned())],
    };
    (judgement.verdict == Verdict::Held).then(tick).into_iter().collect()
}
