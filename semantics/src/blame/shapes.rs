//! Terms as a student sees them: infix operations, parameters, and the names in scope.

use pfun_language::Construct;

use crate::name::{Name, NodeId};
use crate::term::{Kind, Op, Part, Pattern, Term};
use crate::types::{Constructor, Type};
use crate::typing::logic_operand;

/// What can be written between two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Op(Op),
    Cons,
    And,
    Or,
}

impl Infix {
    pub fn of(term: &Term) -> Option<(Infix, &Term, &Term)> {
        match term.kind() {
            Kind::Op(op, left, right) => Some((Infix::Op(*op), left, right)),
            // The rest of `[a, b]` is not written.
            Kind::Cons(left, right)
                if right.id().is_written() || !matches!(right.kind(), Kind::Nil | Kind::Cons(..)) =>
            {
                Some((Infix::Cons, left, right))
            }
            Kind::If(left, yes, no) => {
                let right = logic_operand(yes, no)?;
                Some((if right.is_same_node(yes) { Infix::And } else { Infix::Or }, left, right))
            }
            _ => None,
        }
    }

    pub(super) fn construct(self) -> Construct {
        match self {
            Infix::Op(_) => Construct::Integers,
            Infix::Cons => Construct::Lists,
            Infix::And | Infix::Or => Construct::Logic,
        }
    }

    pub(super) fn between(self, left: &Term, right: &Term) -> Term {
        let (left, right) = (left.clone(), right.clone());
        Term::new(match self {
            Infix::Op(op) => Kind::Op(op, left, right),
            Infix::Cons => Kind::Cons(left, right),
            Infix::And => Kind::If(left, right, Term::bool(false)),
            Infix::Or => Kind::If(left, Term::bool(true), right),
        })
    }
}

/// The variables that the binders on the way down `path` bring into scope, innermost first.
pub(super) fn bound_along<'t>(mut term: &'t Term, path: &[usize]) -> Vec<&'t Name> {
    let mut patterns: Vec<&Pattern> = Vec::new();
    for index in path {
        let Some(part) = term.parts().into_iter().filter(|part| part.term().is_some()).nth(*index) else { break };
        if let Part::Scope(scope) = part {
            patterns.push(&scope.pattern);
        }
        term = part.term().unwrap_or(term);
    }
    patterns.into_iter().rev().flat_map(Pattern::binders).map(|binder| &binder.name).collect()
}

/// How many arguments a function of this type takes.
pub fn arity(ty: &Type) -> usize {
    std::iter::successors(Some(ty.prenex().1), |ty| ty.arguments_of(Constructor::Arrow)?.last()).count() - 1
}

/// The patterns of the abstractions that open a term, and what follows them.
pub(super) fn parameters(mut term: &Term) -> (Vec<&Pattern>, &Term) {
    let mut patterns = Vec::new();
    while let Kind::Lam(scope) = term.kind() {
        patterns.push(&scope.pattern);
        term = &scope.body;
    }
    (patterns, term)
}

/// Whether `node` is a subterm of `term`, or the whole annotation or pattern of one.
pub(super) fn holds(term: &Term, node: NodeId) -> bool {
    let is_here = |term: &Term| {
        term.id() == node
            || term.parts().into_iter().any(|part| {
                part.ty().is_some_and(|ty| ty.id() == node)
                    || matches!(part, Part::Scope(scope) if scope.pattern.id() == node)
            })
    };
    term.subterms().any(is_here)
}
