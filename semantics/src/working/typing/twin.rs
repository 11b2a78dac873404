//! The copy of a term that the type checker is asked about. Every node in it has an identity of its own, so that the
//! checker records its type; identities rise in preorder.

use crate::name::NodeId;
use crate::stack::deep;
use crate::subst::Substitution;
use crate::term::{Kind, PartMut, Pattern, Scope, Term};

/// Above every identity that an annotation may have kept.
const FIRST_ID: u32 = 1 << 30;
/// How much substitution may add to a term.
const MOST_GROWTH: u64 = 100_000;
/// How many nodes it may rebuild on the way: each `let` of a chain can rebuild all that follows it.
const MOST_REBUILT: u64 = 300_000;

/// The second premise of FUN's rule LET: the body, with the bound term for its variable.
/// Also says how much had to be rebuilt.
pub(in crate::working) fn let_body(bound: &Term, scope: &Scope) -> Option<(Term, u64)> {
    let is_plain = scope.annotation.is_none() && !matches!(scope.pattern, Pattern::Tuple(..));
    let bindings = scope.pattern.matching(bound).filter(|_| is_plain)?;
    Some(Substitution::of_terms(bindings).apply_noting(&scope.body, &mut Vec::new()))
}

/// If it `substitutes`, the body of each `let` is its [`let_body`]. `None` if that makes it too large.
pub(super) fn twin(term: &Term, substitutes: bool) -> Option<Term> {
    let mut copier = Copier { next: FIRST_ID, room: u64::from(term.nodes()) + MOST_GROWTH, rebuilt: 0, substitutes };
    let twin = copier.copy(term);
    (copier.room > 0).then_some(twin)
}

struct Copier {
    next: u32,
    room: u64,
    rebuilt: u64,
    substitutes: bool,
}

impl Copier {
    fn fresh(&mut self) -> NodeId {
        self.next += 1;
        NodeId(self.next)
    }

    fn copy(&mut self, term: &Term) -> Term {
        self.room = self.room.saturating_sub(1);
        // The checker knows `&&` and `||` by their unwritten Boolean.
        if self.room == 0 || (matches!(term.kind(), Kind::Bool(_)) && !term.id().is_written()) {
            return term.clone();
        }
        let (id, mut kind) = (self.fresh(), term.kind().clone());
        if let (Kind::Let(bound, scope), true) = (&mut kind, self.substitutes)
            && let Some((body, rebuilt)) = let_body(bound, scope)
        {
            scope.body = body;
            self.rebuilt += rebuilt;
            if self.rebuilt > MOST_REBUILT {
                self.room = 0;
            }
        }
        deep(|| {
            kind.visit_parts_mut(|part| match part {
                PartMut::Term(child) | PartMut::TypeScope(_, child) => *child = self.copy(child),
                PartMut::Scope(scope) => {
                    self.number(&mut scope.pattern);
                    scope.body = self.copy(&scope.body);
                }
                PartMut::Type(_) => {}
            })
        });
        Term::written(kind, id)
    }

    fn number(&mut self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Wild(id) => *id = self.fresh(),
            Pattern::Name(binder) => binder.id = self.fresh(),
            Pattern::Tuple(id, parts) => {
                *id = self.fresh();
                deep(|| parts.iter_mut().for_each(|part| self.number(part)));
            }
        }
    }
}
