//! When two terms count as the same: up to α, omitted annotations and, if asked, the names of definitions.

use std::mem::discriminant;

use dashu_int::IBig;
use pfun_language::{Construct, Numerals};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{body_of, with_children};
use super::{BUILD_COST, Judge, VISIT_COST};
use crate::alpha::same_term;
use crate::name::Name;
use crate::program::{Exhausted, Fuel};
use crate::stack::deep;
use crate::step::church;
use crate::term::{Kind, Prefix, Term};
use crate::types::Type;
use crate::typing::is_value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    AsWritten,
    /// A definition or Church numeral is the same as what it stands for.
    Transparent,
}

impl Judge<'_> {
    /// α-equivalence, where a name is the same as its definition.
    pub fn alpha_equivalent(&self, a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Exhausted> {
        self.alike(a, b, Names::Transparent, fuel)
    }

    pub(super) fn alike(&self, a: &Term, b: &Term, names: Names, fuel: &mut Fuel<'_>) -> Result<bool, Exhausted> {
        if identical(a, b, fuel)? {
            return Ok(true);
        }
        let mut aligner = Aligner { judge: self, names, bodies: FxHashMap::default(), open: FxHashSet::default() };
        Ok(aligner.align(a, b, fuel)?.is_some_and(|(a, b)| same_term(&a, &b)))
    }

    /// What `name` may be replaced by. A constant with effects is evaluated once, so its name and its body differ.
    pub(super) fn unfolded(&self, name: &Name) -> Option<Term> {
        body_of(self.program, name).filter(|body| !self.has_effects || is_value(body))
    }
}

/// Plain α-equivalence, paid for.
pub(super) fn identical(a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Exhausted> {
    fuel.spend(if a.nodes() == b.nodes() { VISIT_COST * u64::from(a.nodes()) } else { 1 })?;
    Ok(same_term(a, b))
}

/// Unfolds each of two terms just where the other is written out further.
struct Aligner<'a> {
    judge: &'a Judge<'a>,
    names: Names,
    bodies: FxHashMap<Name, Option<Term>>,
    /// The pairs of nodes being unfolded. Recursive definitions that meet one again never line up.
    open: FxHashSet<(*const Kind, *const Kind)>,
}

/// `None` if the shapes differ.
type Aligned = Result<Option<(Term, Term)>, Exhausted>;

impl Aligner<'_> {
    fn align(&mut self, a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Aligned {
        fuel.spend(BUILD_COST)?;
        deep(|| match (a.kind(), b.kind()) {
            (Kind::Constant(_, inner), _) => self.align(inner, b, fuel),
            (_, Kind::Constant(_, inner)) => self.align(a, inner, fuel),
            (Kind::Var(_), Kind::Var(_)) => Ok(Some((a.clone(), b.clone()))),
            (x, y) if a.nodes() == 1 && x == y => Ok(Some((a.clone(), b.clone()))),
            _ if let Some(body) = self.body(a) => self.unfolding((a, b), (&body, b), fuel),
            _ if let Some(body) = self.body(b) => self.unfolding((a, b), (a, &body), fuel),
            (Kind::Int(n), _) => self.numeral(n, b, fuel),
            (_, Kind::Int(n)) => Ok(self.numeral(n, a, fuel)?.map(|(b, a)| (a, b))),
            _ => self.children(a, b, fuel),
        })
    }

    fn body(&mut self, term: &Term) -> Option<Term> {
        let (Kind::Global(name), Names::Transparent) = (term.kind(), self.names) else { return None };
        self.bodies.entry(name.clone()).or_insert_with(|| self.judge.unfolded(name)).clone()
    }

    fn unfolding(&mut self, before: (&Term, &Term), after: (&Term, &Term), fuel: &mut Fuel<'_>) -> Aligned {
        let key = (std::ptr::from_ref(before.0.kind()), std::ptr::from_ref(before.1.kind()));
        if !self.open.insert(key) {
            return Ok(None);
        }
        let aligned = self.align(after.0, after.1, fuel);
        self.open.remove(&key);
        aligned
    }

    /// Digits against something else.
    fn numeral(&mut self, n: &IBig, other: &Term, fuel: &mut Fuel<'_>) -> Aligned {
        let is_church = self.judge.program.language.spec().numerals == Numerals::Church;
        match other.kind() {
            Kind::Prefix(Prefix::Succ, _, operand) if *n > IBig::ZERO => {
                self.align(&Term::int(n - IBig::ONE), operand, fuel)
            }
            Kind::Lam(_) if is_church && self.names == Names::Transparent => {
                fuel.spend(u64::from(other.nodes()))?;
                match other.as_church() {
                    Some(m) => Ok((IBig::from(m) == *n).then(|| (Term::int(m), Term::int(m)))),
                    // Only zero, whose body is closed, has a part that a name could stand for.
                    None if n.is_zero() => self.align(&church(n, fuel)?, other, fuel),
                    None => Ok(None),
                }
            }
            _ => Ok(None),
        }
    }

    fn children(&mut self, a: &Term, b: &Term, fuel: &mut Fuel<'_>) -> Aligned {
        let (left, right) = (a.children(), b.children());
        if discriminant(a.kind()) != discriminant(b.kind()) || left.len() != right.len() || left.is_empty() {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        for (a, b) in left.into_iter().zip(right) {
            let Some(pair) = self.align(a, b, fuel)? else { return Ok(None) };
            pairs.push(pair);
        }
        let (left, right) = pairs.into_iter().unzip();
        Ok(Some((self.loosened(with_children(a, left)), self.loosened(with_children(b, right)))))
    }

    /// Puts the error type, which equals every type, for an annotation that is left out or that names no one type.
    fn loosened(&self, term: Term) -> Term {
        let language = self.judge.program.language;
        let loosen = |annotation: &mut Option<Type>| {
            let is_open = |ty: &Type| language.has(Construct::TypeVariables) && !ty.free_variables().is_empty();
            if annotation.as_ref().is_none_or(is_open) {
                *annotation = Some(Type::error());
            }
        };
        if !language.has(Construct::Types) {
            return term;
        }
        let mut kind = term.kind().clone();
        if let Kind::Prefix(_, annotation, _) = &mut kind {
            loosen(annotation);
        }
        kind.visit_parts_mut(|part| {
            if let crate::term::PartMut::Scope(scope) = part {
                loosen(&mut scope.annotation);
            }
        });
        Term::new(kind)
    }
}
