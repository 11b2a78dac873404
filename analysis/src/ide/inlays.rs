//! Inlay hints: the types of definitions, and the results of expressions and constants.

use pfun_syntax::{TextRange, TextSize};

use crate::body::Body;
use crate::queries::db::{Db, FileId};
use crate::queries::infer::shown_type;
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolved;
use crate::results::{ResultReport, readings_suffix};
use crate::text::{Block, cut_to_width, line_end, type_style, value_style};
use crate::{Analysis, Cancellable};

pub(crate) const TOOLTIP_BYTES: usize = 4_000;
const LABEL_WIDTH: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
    pub tooltip: Vec<Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Type,
    Result,
}

impl Analysis {
    /// For each definition without a signature that touches `range`.
    pub fn type_hints(&self, file: FileId, range: TextRange) -> Cancellable<Vec<InlayHint>> {
        self.with_types(file, |db| {
            let visible = outline(db, file)
                .placed()
                .filter(|(_, place)| self.settings.type_hints && place.intersect(range).is_some());
            visible.filter_map(|(item, place)| type_hint(db, item, place.start())).collect()
        })
    }
}

fn type_hint<'db>(db: &'db dyn Db, item: Item<'db>, start: TextSize) -> Option<InlayHint> {
    let resolved = resolved(db, item);
    let Body::Definition { name, .. } = &resolved.body else { return None };
    let style = type_style(db, item);
    let ty = style.ty(&shown_type(db, item).filter(|_| resolved.signature.is_none())?);
    let (text, label) = (item.text(db), format!(":: {ty}"));
    // After the last token of the first line, so that a comment there does not push it out of sight.
    let first_line = &text[TextRange::up_to(line_end(text, 0.into()))];
    let last_token = pfun_syntax::tokens(style.language, first_line).filter(|token| !token.kind.is_trivia()).last()?;
    Some(InlayHint {
        offset: start + last_token.range.end(),
        kind: HintKind::Type,
        label: cut_to_width(&label, LABEL_WIDTH, style.charset.pick("…", "...")),
        tooltip: vec![Block::Code(format!("{} {label}", name.name))],
    })
}

pub(crate) fn result_hint<'db>(db: &'db dyn Db, item: Item<'db>, report: &ResultReport, budget: u64) -> InlayHint {
    // The readings are the most telling part, so the term is cut and they stay.
    let readings = readings_suffix(&report.reads_as);
    let rest = report.summary.strip_suffix(&readings).unwrap_or(&report.summary);
    let ellipsis = value_style(db, item).charset.pick("…", "...");
    let width = if report.value.is_some() { LABEL_WIDTH } else { 2 * LABEL_WIDTH };
    let label = cut_to_width(rest, width, ellipsis) + &cut_to_width(&readings, LABEL_WIDTH, ellipsis);
    let mut tooltip = vec![if report.value.is_some() {
        Block::Code(report.summary.clone())
    } else {
        Block::Comment(report.summary.clone())
    }];
    if report.outcome == "budget" {
        let limit = if budget == 0 {
            "memory".to_owned()
        } else {
            format!("{budget} steps (the setting `pfun.budget`) and by memory")
        };
        tooltip.push(Block::Text(format!("It may run forever, or only need longer. Each item is limited by {limit}.")));
    }
    if !item.language(db).spec().strategies.is_empty() && report.outcome != "skipped" {
        let strategy = item.strategy(db);
        tooltip.push(Block::Text(format!("Strategy `{strategy}`: {}.", strategy.summary())));
    }
    InlayHint { offset: item.range(db).end(), kind: HintKind::Result, label, tooltip }
}
