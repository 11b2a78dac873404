//! Splitting a tree that is too wide or tall into named figures, as the notes do: "where D1 is …".

use std::cell::Cell;

use pfun_language::Charset;
use pfun_semantics::stack::deep;
use unicode_width::UnicodeWidthStr;

use crate::working::Tree;

/// Between two premises, in columns.
pub(super) const GAP: usize = 3;
const NAME_WIDTH: usize = 4;
const TALLEST: usize = 16;

pub(super) struct Piece<'t> {
    pub(super) node: &'t Tree,
    /// The rule, its condition, and the mark of a failure.
    pub(super) label: String,
    pub(super) premises: Vec<Piece<'t>>,
    /// The number of its own figure, if it has one.
    pub(super) figure: Cell<Option<usize>>,
    width: usize,
    height: usize,
}

impl<'t> Piece<'t> {
    pub(super) fn new(node: &'t Tree, widest: usize, charset: Charset) -> Piece<'t> {
        let premises: Vec<Piece> =
            deep(|| node.premises.iter().map(|premise| Piece::new(premise, widest, charset)).collect());
        let condition = node.condition.as_ref().map(|condition| format!("[{condition}]"));
        let words =
            [Some(node.rule.as_str()), condition.as_deref(), node.failure.as_ref().map(|_| super::cross(charset))];
        let label = words.into_iter().flatten().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        let own = node.conclusion.width() + 1 + label.width();
        let mut above: usize = premises.iter().map(|premise| premise.width + GAP).sum::<usize>() + node.rule.width();
        let mut widest_first: Vec<&Piece> = premises.iter().collect();
        widest_first.sort_by_key(|premise| std::cmp::Reverse(premise.width));
        for premise in widest_first {
            // A lone axiom gains nothing by moving.
            let is_worth_moving = premises.len() > 1 || premise.height > 1;
            if premise.height >= TALLEST || (above > widest.max(own + own / 4) && is_worth_moving) {
                premise.figure.set(Some(0));
                above = above.saturating_sub(premise.width.saturating_sub(NAME_WIDTH));
            }
        }
        let height = 1 + premises
            .iter()
            .filter(|premise| premise.figure.get().is_none())
            .map(|premise| premise.height)
            .max()
            .unwrap_or(0);
        Piece { node, label, premises, figure: Cell::new(None), width: own.max(above), height }
    }

    /// This piece, and then each figure in the order in which it is first mentioned.
    pub(super) fn figures(&self) -> Vec<&Piece<'t>> {
        let (mut figures, mut done) = (vec![self], 0);
        while let Some(figure) = figures.get(done) {
            let mut pending: Vec<&Piece> = figure.premises.iter().rev().collect();
            while let Some(piece) = pending.pop() {
                if piece.figure.get().is_some() {
                    piece.figure.set(Some(figures.len()));
                    figures.push(piece);
                } else {
                    pending.extend(piece.premises.iter().rev());
                }
            }
            done += 1;
        }
        figures
    }

    /// A goal that was never reached stands without a line above it.
    pub(super) fn has_line(&self) -> bool {
        !self.label.is_empty() || !self.premises.is_empty() || self.node.is_cut
    }
}
