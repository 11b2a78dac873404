//! The redexes of a term, wherever they stand.

use std::ops::ControlFlow;

use super::names::try_map_children;
use super::{BUILD_COST, Doubt, Judge, VISIT_COST};
use crate::free::Sort;
use crate::program::{Exhausted, Fuel, Program};
use crate::stack::deep;
use crate::step::{Configuration, Rule, Step, step_at};
use crate::subst::Renaming;
use crate::term::{Kind, Path, Prefix, Scope, Term};
use crate::types::TypeKind;

/// Which redexes are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    /// Every rule without an effect, other than the unfolding of a name.
    Beta,
    Eta,
    /// A defined function with all its arguments.
    Call,
}

pub(super) struct Contraction {
    pub(super) path: Path,
    pub(super) reduct: Term,
    pub(super) renamings: Vec<Renaming>,
}

/// Contracts `term` itself, if it is a redex.
pub(super) fn contract(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Step>, Exhausted> {
    fuel.spend(VISIT_COST)?;
    match step_at(program, &Configuration::start(program, term.clone()), &[], fuel) {
        None if fuel.left() == 0 => Err(Exhausted::Steps),
        None if must_contract(program, term) => Err(Exhausted::Memory),
        step => Ok(step),
    }
}

/// The redexes whose reduct can be too large to build, which the stepper then declines.
fn must_contract(program: Program<'_>, term: &Term) -> bool {
    let accepts = |scope: &Scope, argument: &Term| scope.pattern.matching(argument).is_some();
    match term.kind() {
        Kind::App(function, argument) => match function.kind() {
            Kind::Lam(scope) => accepts(scope, argument),
            Kind::Fun(itself) => matches!(itself.body.kind(), Kind::Lam(scope) if accepts(scope, argument)),
            _ => false,
        },
        Kind::Let(bound, scope) => accepts(scope, bound),
        Kind::Case(subject, branches) => match subject.kind() {
            Kind::Prefix(side @ (Prefix::Inl | Prefix::Inr), _, payload) => {
                accepts(&branches[usize::from(*side == Prefix::Inr)], payload)
            }
            _ => false,
        },
        Kind::TyApp(function, _) => matches!(function.kind(), Kind::TyLam(..)),
        Kind::Int(_) => program.language.spec().numerals == pfun_language::Numerals::Church,
        kind => matches!(kind, Kind::Rec(_) | Kind::Prefix(Prefix::Rec, ..)),
    }
}

/// `e`, if `term` is `λx. e x` or `Λα. e [α]` and the variable is not free in `e`.
fn eta_reduct(term: &Term) -> Option<&Term> {
    match term.kind() {
        Kind::TyLam(binder, body) => {
            let Kind::TyApp(function, argument) = body.kind() else { return None };
            let is_passed_on = matches!(argument.shape(), TypeKind::Var(name) if *name == binder.name);
            (is_passed_on && !function.free().contains(Sort::TypeVariable, &binder.name)).then_some(function)
        }
        _ => crate::normal_form::eta_reduct(term),
    }
}

pub(super) fn eta_normal_form(term: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
    fuel.spend(VISIT_COST)?;
    let inside = try_map_children(term, |child| eta_normal_form(child, fuel))?;
    Ok(eta_reduct(&inside).unwrap_or(&inside).clone())
}

impl Judge<'_> {
    /// The leftmost redex of `term` with its definitions written out; `None` if it is in normal form.
    pub fn redex(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Term>, Doubt> {
        let first = |term: &Term, fuel: &mut Fuel<'_>| {
            self.find_contraction(term, Family::Beta, fuel, |found, _| Ok(term.at(&found.path).cloned()))
        };
        match first(term, fuel)? {
            None if self.has_effects => Err(Doubt::Effects),
            None => Ok(first(&self.inline(term, fuel)?, fuel)?),
            found => Ok(found),
        }
    }

    /// Offers `accept` each contraction in `term` from left to right, until it answers.
    pub(super) fn find_contraction<'f, R>(
        &self,
        term: &Term,
        family: Family,
        fuel: &mut Fuel<'f>,
        mut accept: impl FnMut(Contraction, &mut Fuel<'f>) -> Result<Option<R>, Exhausted>,
    ) -> Result<Option<R>, Exhausted> {
        let mut visit = |subterm: &Term, path: &Path| {
            let Some((reduct, renamings)) = self.contracted(subterm, family, fuel)? else { return Ok(None) };
            fuel.spend(BUILD_COST * path.len() as u64)?;
            accept(Contraction { path: path.clone(), reduct, renamings }, fuel)
        };
        let mut stop_at_answer = |subterm: &Term, path: &Path| match visit(subterm, path).transpose() {
            Some(answer) => ControlFlow::Break(answer),
            None => ControlFlow::Continue(()),
        };
        walk(term, &mut Path::new(), &mut stop_at_answer).break_value().transpose()
    }

    fn contracted(
        &self,
        term: &Term,
        family: Family,
        fuel: &mut Fuel<'_>,
    ) -> Result<Option<(Term, Vec<Renaming>)>, Exhausted> {
        fuel.spend(VISIT_COST)?;
        if family == Family::Eta {
            return Ok(eta_reduct(term).map(|reduct| (reduct.clone(), Vec::new())));
        }
        if matches!(term.kind(), Kind::Global(_) | Kind::Int(_) | Kind::Constant(..)) {
            return Ok(None);
        }
        let step = contract(self.program, term, fuel)?;
        let wanted = step.filter(|step| family == Family::Beta || step.rule == Rule::Function);
        Ok(wanted.map(|step| (step.next.term, step.renamings)))
    }
}

fn walk<B>(term: &Term, path: &mut Path, visit: &mut impl FnMut(&Term, &Path) -> ControlFlow<B>) -> ControlFlow<B> {
    visit(term, path)?;
    for (index, child) in term.children().into_iter().enumerate() {
        path.push(index);
        deep(|| walk(child, path, visit))?;
        path.pop();
    }
    ControlFlow::Continue(())
}
