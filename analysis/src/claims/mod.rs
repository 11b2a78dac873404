//! `#assert` and `#steps`.

use crate::diagnostics::Draft;
use crate::ide::inlays::InlayHint;
use crate::queries::db::Db;
use crate::queries::outline::Item;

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

pub(crate) fn judge<'db>(_db: &'db dyn Db, _item: Item<'db>, _budget: u64) -> Judgement<'db> {
    Judgement { verdict: Verdict::Undecided, is_final: true, diagnostics: Vec::new() }
}

pub(crate) fn hints<'db>(_db: &'db dyn Db, _item: Item<'db>, _judgement: &Judgement<'db>) -> Vec<InlayHint> {
    Vec::new()
}
