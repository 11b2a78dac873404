//! Equality up to the names of bound variables.

use std::mem::discriminant;

use crate::name::Name;
use crate::stack::deep;
use crate::term::{Kind, Part, Pattern, Term};
use crate::types::{Type, TypeKind};

pub fn same_term(a: &Term, b: &Term) -> bool {
    Comparison::default().terms(a, b)
}

/// Looks through abbreviations. The error type equals every type.
pub fn same_type(a: &Type, b: &Type) -> bool {
    Comparison::default().types(a, b)
}

/// The binders passed on the way down, paired. A wildcard has no name.
#[derive(Default)]
struct Binders<'t> {
    pairs: Vec<(Option<&'t Name>, Option<&'t Name>)>,
}

impl Binders<'_> {
    fn correspond(&self, a: &Name, b: &Name) -> bool {
        match self.pairs.iter().rev().find(|(left, right)| *left == Some(a) || *right == Some(b)) {
            Some(pair) => *pair == (Some(a), Some(b)),
            None => a == b,
        }
    }
}

#[derive(Default)]
struct Comparison<'t> {
    variables: Binders<'t>,
    type_variables: Binders<'t>,
}

impl<'t> Comparison<'t> {
    fn terms(&mut self, a: &'t Term, b: &'t Term) -> bool {
        if a.nodes() != b.nodes() {
            return false;
        }
        if a.is_same_node(b) && a.free().is_empty() {
            return true;
        }
        match (a.kind(), b.kind()) {
            (Kind::Var(x), Kind::Var(y)) => self.variables.correspond(x, y),
            (x, y) if a.nodes() == 1 => x == y,
            (Kind::Op(x, ..), Kind::Op(y, ..)) if x != y => false,
            (Kind::Prefix(x, ..), Kind::Prefix(y, ..)) if x != y => false,
            (Kind::Constant(x, _), Kind::Constant(y, _)) if x != y => false,
            (x, y) => {
                let (left, right) = (a.parts(), b.parts());
                discriminant(x) == discriminant(y)
                    && left.len() == right.len()
                    && deep(|| left.into_iter().zip(right).all(|(a, b)| self.parts(a, b)))
            }
        }
    }

    fn parts(&mut self, a: Part<'t>, b: Part<'t>) -> bool {
        match (a, b) {
            (Part::Term(a), Part::Term(b)) => self.terms(a, b),
            (Part::Type(a), Part::Type(b)) => self.types(a, b),
            (Part::Scope(a), Part::Scope(b)) => {
                let outer = self.variables.pairs.len();
                let annotations_agree = match (&a.annotation, &b.annotation) {
                    (Some(a), Some(b)) => self.types(a, b),
                    (a, b) => a.is_none() && b.is_none(),
                };
                let same = annotations_agree && self.bind(&a.pattern, &b.pattern) && self.terms(&a.body, &b.body);
                self.variables.pairs.truncate(outer);
                same
            }
            (Part::TypeScope(x, a), Part::TypeScope(y, b)) => self.under(&x.name, &y.name, |this| this.terms(a, b)),
            _ => false,
        }
    }

    fn bind(&mut self, a: &'t Pattern, b: &'t Pattern) -> bool {
        let name = |pattern: &'t Pattern| pattern.binders().first().map(|binder| &binder.name);
        match (a, b) {
            (Pattern::Tuple(_, a), Pattern::Tuple(_, b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.bind(a, b))
            }
            (Pattern::Tuple(..), _) | (_, Pattern::Tuple(..)) => false,
            _ => {
                self.variables.pairs.push((name(a), name(b)));
                true
            }
        }
    }

    fn types(&mut self, a: &'t Type, b: &'t Type) -> bool {
        deep(|| match (a.shape(), b.shape()) {
            (TypeKind::Error, _) | (_, TypeKind::Error) => true,
            (TypeKind::Var(x), TypeKind::Var(y)) => self.type_variables.correspond(x, y),
            (TypeKind::Opaque(x), TypeKind::Opaque(y)) => x == y,
            (TypeKind::Con(c, xs), TypeKind::Con(d, ys)) => {
                c == d && xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| self.types(x, y))
            }
            (TypeKind::Bind(p, x, a), TypeKind::Bind(q, y, b)) => {
                p == q && self.under(&x.name, &y.name, |this| this.types(a, b))
            }
            _ => false,
        })
    }

    fn under(&mut self, x: &'t Name, y: &'t Name, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        self.type_variables.pairs.push((Some(x), Some(y)));
        let same = compare(self);
        self.type_variables.pairs.pop();
        same
    }
}
