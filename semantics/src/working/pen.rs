//! Printing for working, where a term may be far too large to show whole.

use pfun_language::{Construct, Language, RuleBook};

use super::ascii::{spelled, spelled_rule};
use crate::print::Style;
use crate::stack::deep;
use crate::step::Store;
use crate::term::{Kind, Term};
use crate::types::Type;

const BYTES_PER_NODE: usize = 12;
/// In a term that is too large: how many levels above the redex are shown, and how much of each of their other parts.
const LEVELS_AROUND_FOCUS: usize = 24;
const NODES_BESIDE_FOCUS: u32 = 16;
/// In words. Finding even the first digits of a longer one is too slow to do in every row.
const LONGEST_INTEGER: u32 = 2_000;

#[derive(Clone, Copy)]
pub struct Pen<'s> {
    pub style: Style<'s>,
    /// About the most nodes of one term that are shown.
    nodes: u32,
}

impl<'s> Pen<'s> {
    pub fn new(style: Style<'s>, nodes: u32) -> Pen<'s> {
        Pen { style: style.cut_at(nodes as usize * BYTES_PER_NODE), nodes }
    }

    pub(crate) fn language(self) -> Language {
        self.style.language
    }

    pub(crate) fn book(self) -> RuleBook {
        self.language().spec().rules
    }

    pub(crate) fn fits(self, term: &Term) -> bool {
        term.nodes() <= self.nodes
    }

    pub(crate) fn term(self, term: &Term) -> String {
        self.style.term(&shortened(term, self.nodes))
    }

    pub(crate) fn ty(self, ty: &Type) -> String {
        self.style.ty(ty)
    }

    pub(crate) fn spelled(self, text: &str) -> String {
        spelled(self.style.charset, text)
    }

    pub(crate) fn rule(self, name: &str) -> String {
        spelled_rule(self.style.charset, name)
    }

    /// What stands between two terms of a trace.
    pub fn step_arrow(self, is_strong: bool) -> String {
        self.spelled(match self.book() {
            RuleBook::Fun | RuleBook::Imp => "⇝",
            RuleBook::Park if !is_strong => "↦",
            RuleBook::Park | RuleBook::Pcf => "→",
        })
    }

    /// The part of a large term around `path`, and how many levels above it are left out.
    pub(crate) fn around(self, term: &Term, path: &[usize]) -> (Term, usize) {
        if self.fits(term) {
            return (term.clone(), 0);
        }
        let skipped = path.len().saturating_sub(LEVELS_AROUND_FOCUS);
        (self.along(term.at(&path[..skipped]).unwrap_or(term), &path[skipped..]), skipped)
    }

    fn along(self, term: &Term, path: &[usize]) -> Term {
        let Some((focus, rest)) = path.split_first() else { return shortened(term, self.nodes / 2) };
        let mut indices = 0..;
        term.map_children(|child| match indices.next() == Some(*focus) {
            true => self.along(child, rest),
            false => shortened(child, NODES_BESIDE_FOCUS),
        })
    }

    /// IMP's state, or Park's ψ once it has a cell.
    pub(crate) fn store(self, store: &Store) -> Option<String> {
        if self.language().has(Construct::Commands) {
            return Some(self.style.state(&store.state));
        }
        let cell =
            |(contents, index)| format!("{} ↦ {}", self.term(&Term::new(Kind::Location(index))), self.term(contents));
        (!store.cells.is_empty()).then(|| self.spelled(&self.list(store.cells.iter().zip(0..).map(cell), ", ")))
    }

    /// Joins the items until they fill the room.
    pub(crate) fn list(self, items: impl Iterator<Item = String>, separator: &str) -> String {
        self.fitting(items).join(separator)
    }

    /// Like [`Pen::list`] for what grows to the right, given from the right: the far left is what is left out.
    pub(crate) fn list_backwards(self, items: impl Iterator<Item = String>, separator: &str) -> String {
        let mut items = self.fitting(items);
        items.reverse();
        items.join(separator)
    }

    fn fitting(self, mut items: impl Iterator<Item = String>) -> Vec<String> {
        let (mut shown, mut length) = (Vec::new(), 0);
        while let Some(item) = deep(|| items.next()) {
            if length > self.style.limit {
                shown.push("…".to_owned());
                break;
            }
            length += item.len() + 2;
            shown.push(item);
        }
        shown
    }
}

/// About `nodes` nodes of the term, with `…` for the rest. Small parts stay whole, so a long chain shows its near end.
fn shortened(term: &Term, nodes: u32) -> Term {
    if term.nodes() <= nodes.max(1) && term.size() - term.nodes() < LONGEST_INTEGER {
        return term.clone();
    }
    if nodes <= 1 || matches!(term.kind(), Kind::Int(_)) {
        return Term::new(Kind::Elided);
    }
    let sizes: Vec<u32> = term.children().iter().map(|child| child.nodes()).collect();
    let mut smallest_first: Vec<usize> = (0..sizes.len()).collect();
    smallest_first.sort_by_key(|index| sizes[*index]);
    let (mut shares, mut left) = (vec![0; sizes.len()], nodes - 1);
    for (served, index) in smallest_first.into_iter().enumerate() {
        shares[index] = sizes[index].min(left / (sizes.len() - served) as u32);
        left -= shares[index];
    }
    let mut shares = shares.into_iter();
    term.map_children(|child| shortened(child, shares.next().unwrap_or(0)))
}
