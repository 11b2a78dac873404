//! Comparing terms that need not have normal forms, from the outside in.
//!
//! Both terms take head steps. If they meet, they are equal. If both come to a form that no reduction can change at
//! the root, then by confluence they are equal just when the forms agree and their parts are equal. If only one does,
//! and the other goes round in a circle, they differ.

use super::compare::{Names, identical};
use super::names::with_children;
use super::redex::contract;
use super::{BUILD_COST, Judge, VISIT_COST, share};
use crate::program::{Exhausted, Fuel};
use crate::stack::deep;
use crate::step::{Configuration, Cycle};
use crate::subst::Substitution;
use crate::term::{Kind, MAX_TERM_SIZE, Part, Pattern, Prefix, Term};
use crate::types::{Type, TypeKind};

/// Two fixed points can agree at every depth and still never meet.
const MAX_DEPTH: u32 = 200;
/// How many terms of each head reduction are kept for the other to meet.
const KEPT: usize = 32;

pub(super) struct Conversion<'c> {
    /// Its definitions unfold without their arguments.
    pub(super) judge: Judge<'c>,
    pub(super) has_eta: bool,
}

struct HeadRun {
    early: Vec<Term>,
    end: End,
}

enum End {
    Stable(Term),
    Circles,
    Unknown,
}

impl Conversion<'_> {
    /// `None` if nothing was proved.
    pub(super) fn equal(&self, a: &Term, b: &Term, depth: u32, fuel: &mut Fuel<'_>) -> Option<bool> {
        if share(fuel, 2, |fuel| self.judge.alike(a, b, Names::Transparent, fuel)) == Ok(true) {
            return Some(true);
        }
        if depth == MAX_DEPTH || fuel.spend(BUILD_COST).is_err() {
            return None;
        }
        let left = share(fuel, 3, |fuel| self.head_run(a, fuel));
        let right = share(fuel, 2, |fuel| self.head_run(b, fuel));
        if left.early.iter().any(|a| right.early.iter().any(|b| identical(a, b, fuel) == Ok(true))) {
            return Some(true);
        }
        let is_function = |end: &End| matches!(end, End::Stable(term) if matches!(term.kind(), Kind::Lam(_)));
        deep(|| match (&left.end, &right.end) {
            (x, y) if self.has_eta && is_function(x) != is_function(y) => {
                let applied = |term: &Term| Term::app(term.clone(), fresh(depth, 0));
                self.equal(&applied(a), &applied(b), depth + 1, fuel)
            }
            (End::Stable(a), End::Stable(b)) => self.equal_parts(a, b, depth, fuel),
            (End::Stable(_), End::Circles) | (End::Circles, End::Stable(_)) => Some(false),
            _ => self.equal_parts(a, b, depth, fuel).filter(|is_equal| *is_equal),
        })
    }

    fn equal_parts(&self, a: &Term, b: &Term, depth: u32, fuel: &mut Fuel<'_>) -> Option<bool> {
        let outline = |term: &Term| with_children(term, vec![Term::unit(); term.children().len()]);
        if !self.judge.alike(&outline(a), &outline(b), Names::AsWritten, fuel).ok()? {
            return Some(false);
        }
        let pairs: Vec<_> = opened(a, depth, fuel)?.into_iter().zip(opened(b, depth, fuel)?).collect();
        let mut answer = Some(true);
        for (index, (a, b)) in pairs.iter().enumerate() {
            match share(fuel, (pairs.len() - index) as u64, |fuel| self.equal(a, b, depth + 1, fuel)) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => answer = None,
            }
        }
        answer
    }

    fn head_run(&self, term: &Term, fuel: &mut Fuel<'_>) -> HeadRun {
        let mut current = Configuration::start(self.judge.program, term.clone());
        let (mut early, mut cycle) = (vec![term.clone()], Cycle::new(&current));
        let end = loop {
            current.term = match self.head_step(&current.term, fuel) {
                Ok(Some(next)) if next.size() <= MAX_TERM_SIZE => next,
                Ok(None) => break End::Stable(current.term),
                _ => break End::Unknown,
            };
            if early.len() < KEPT {
                early.push(current.term.clone());
            }
            if fuel.spend(VISIT_COST * u64::from(current.term.nodes())).is_err() {
                break End::Unknown;
            }
            if cycle.is_closed_by(&current) {
                break End::Circles;
            }
        };
        HeadRun { early, end }
    }

    /// Contracts the root, or else steps in an operand that could make the root a redex.
    fn head_step(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Term>, Exhausted> {
        if let Some(step) = contract(self.judge.program, term, fuel)? {
            return Ok(Some(step.next.term));
        }
        let needed = match term.kind() {
            Kind::App(function, _) if matches!(function.kind(), Kind::Builtin(_) | Kind::Lam(_) | Kind::Fun(_)) => 2,
            Kind::Op(..) => 2,
            Kind::App(..) | Kind::TyApp(..) | Kind::Let(..) | Kind::Seq(..) => 1,
            Kind::If(..) | Kind::Ifz(..) | Kind::Case(..) => 1,
            Kind::Prefix(Prefix::Proj(_) | Prefix::Unfold | Prefix::Succ | Prefix::Pred, ..) => 1,
            _ => 0,
        };
        for (index, child) in term.children().into_iter().enumerate().take(needed) {
            if let Some(next) = deep(|| self.head_step(child, fuel))? {
                fuel.spend(BUILD_COST)?;
                return Ok(Some(term.with_child(index, &next)));
            }
        }
        Ok(None)
    }
}

/// A variable that no program can spell.
fn fresh(depth: u32, index: usize) -> Term {
    Term::new(Kind::Free(smol_str::format_smolstr!("#{depth}.{index}")))
}

/// The children of `term`, with the variables that it binds named by their place alone.
fn opened(term: &Term, depth: u32, fuel: &mut Fuel<'_>) -> Option<Vec<Term>> {
    let mut children = Vec::new();
    for part in term.parts() {
        let substitution = match part {
            Part::Scope(scope) => {
                let named = leaves(&scope.pattern)
                    .into_iter()
                    .enumerate()
                    .filter_map(|(index, leaf)| Some((leaf.binders().first()?.name.clone(), fresh(depth, index))));
                Substitution::of_terms(named.collect())
            }
            Part::TypeScope(binder, _) => {
                let opaque = Type::new(TypeKind::Opaque(smol_str::format_smolstr!("#{depth}")));
                Substitution::of_type(binder.name.clone(), opaque)
            }
            Part::Term(_) | Part::Type(_) => Substitution::default(),
        };
        if let Some(child) = part.term() {
            let (child, rebuilt) = substitution.apply_noting(child, &mut Vec::new());
            fuel.spend(BUILD_COST * rebuilt).ok()?;
            children.push(child);
        }
    }
    Some(children)
}

fn leaves(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Tuple(_, parts) => deep(|| parts.iter().flat_map(leaves).collect()),
        leaf => vec![leaf],
    }
}
