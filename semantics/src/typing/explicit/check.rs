//! Γ ⊢ e ⇑ A: checking a term against a given type (Park Figure 7.1).

use pfun_language::Typing;

use super::Checker;
use crate::stack::deep;
use crate::term::{Kind, Prefix, Scope, Term};
use crate::types::Constructor::{self, *};
use crate::types::Type;
use crate::typing::{Problem, Reason, logic_operand};

impl Checker<'_> {
    pub(super) fn check(&mut self, term: &Term, expected: &Type, reason: Reason) {
        self.work += 1;
        if self.is_exhausted() {
            return;
        }
        if let Some(table) = self.table.as_mut().filter(|_| term.id().is_written()) {
            table.expected.insert(term.id(), expected.clone());
        }
        self.note(term.id(), expected);
        if deep(|| self.checking_rule(term, expected, reason)).is_none() {
            // ⇓⇑b, Sub
            let actual = self.synthesise(term);
            self.expect(term.id(), &actual, expected, reason);
        }
    }

    pub(super) fn check_base(&mut self, term: &Term, constructor: Constructor, reason: Reason) {
        self.check(term, &Type::base(constructor), reason);
    }

    /// `None` if no rule checks this term, so that its type has to be synthesised.
    fn checking_rule(&mut self, term: &Term, expected: &Type, reason: Reason) -> Option<()> {
        let is_bidirectional = self.typing == Typing::Bidirectional;
        match term.kind() {
            Kind::Hole(_) | Kind::Exn | Kind::Free(_) => {}
            // Commands are synthesised. The forms below must stay here, since synthesis hands some of them back.
            Kind::If(..) | Kind::Seq(..) if self.typing == Typing::Commands => return None,
            Kind::Bool(_) if is_bidirectional => self.expect(term.id(), &Type::base(Bool), expected, reason),
            // Unitb
            Kind::Tuple(parts) if parts.is_empty() => self.expect(term.id(), &Type::base(Unit), expected, reason),
            // →Ib
            Kind::Lam(scope)
                if is_bidirectional
                    || self.has_subtyping()
                    || scope.annotation.is_some()
                    || expected.is_error()
                    || self.is_parameter(term) =>
            {
                let sides = self.introduce(term, "a function", expected, Arrow, 2, reason)?;
                let from = self.parameter(scope, &sides[0], reason);
                self.within(scope, &from, |this, body| this.check(body, &sides[1], reason));
            }
            // ×Ib
            Kind::Tuple(parts) => {
                let types = self.introduce(term, "a tuple", expected, Product, parts.len(), reason)?;
                parts.iter().zip(&types).for_each(|(part, ty)| self.check(part, ty, reason));
            }
            // +ILb, +IRb
            Kind::Prefix(side @ (Prefix::Inl | Prefix::Inr), annotation, operand) => {
                let sides = self.introduce(term, "an injection", expected, Sum, 2, reason)?;
                let own = usize::from(*side == Prefix::Inr);
                self.check(operand, &sides[own], reason);
                annotation.iter().for_each(|ty| self.expect(ty.id(), ty, &sides[1 - own], reason));
            }
            Kind::Prefix(Prefix::Ref, _, operand) => {
                let contents = self.introduce(term, "a reference", expected, Ref, 1, reason)?;
                self.check(operand, &contents[0], reason);
            }
            Kind::Prefix(Prefix::Fold, annotation, operand) => {
                let recursive = annotation.as_ref().unwrap_or(expected);
                self.expect(term.id(), recursive, expected, reason);
                let unrolled = self.unroll(annotation.as_ref().map_or(term.id(), Type::id), recursive);
                self.check(operand, &unrolled, Reason::Keyword("fold"));
            }
            // Abortb
            Kind::Prefix(Prefix::Abort, annotation, operand) => {
                self.check_base(operand, Void, Reason::Keyword("abort"));
                annotation.iter().for_each(|ty| self.expect(term.id(), ty, expected, reason));
            }
            // +Eb
            Kind::Case(subject, branches) => {
                for (branch, side) in branches.iter().zip(self.sides_of(subject)) {
                    self.within(branch, &side, |this, body| this.check(body, expected, reason));
                }
            }
            Kind::If(condition, yes, no) if logic_operand(yes, no).is_none() && !self.is_predicative() => {
                self.check_base(condition, Bool, Reason::Condition);
                self.check(yes, expected, reason);
                self.check(no, expected, reason);
            }
            Kind::Try(body, handler) => {
                [body, handler].into_iter().for_each(|branch| self.check(branch, expected, reason))
            }
            // Fixb
            Kind::Rec(scope) | Kind::Fun(scope) => {
                let own =
                    &scope.annotation.clone().unwrap_or_else(|| self.with_written_parameters(&scope.body, expected));
                self.expect(term.id(), own, expected, reason);
                let reason = scope.annotation.as_ref().map_or(reason, |ty| Reason::Annotation(ty.id()));
                self.within(scope, own, |this, body| this.check(body, own, reason));
            }
            Kind::Callcc(scope) => {
                self.within(scope, &Type::con(Cont, [expected.clone()]), |this, body| {
                    this.check(body, expected, reason)
                });
            }
            Kind::Throw(value, target) => self.throw(value, target),
            Kind::Let(bound, scope) if !self.is_predicative() => {
                let ty = self.let_binding(bound, scope);
                self.within(scope, &ty, |this, body| this.check(body, expected, reason));
            }
            Kind::Seq(first, rest) => {
                self.check_base(first, Unit, Reason::Keyword(";"));
                self.check(rest, expected, reason);
            }
            _ => return None,
        }
        Some(())
    }

    /// Under subtyping, a recursive function may accept more than is asked of it.
    fn with_written_parameters(&self, function: &Term, ty: &Type) -> Type {
        match (function.kind(), ty.arguments_of(Arrow)) {
            (Kind::Lam(scope), Some([from, to])) if self.has_subtyping() => {
                let to = deep(|| self.with_written_parameters(&scope.body, to));
                Type::arrow(scope.annotation.as_ref().unwrap_or(from).clone(), to)
            }
            _ => ty.clone(),
        }
    }

    /// Whether this is one of the abstractions that open a definition, whose types its signature gives.
    fn is_parameter(&self, term: &Term) -> bool {
        let mut opening = std::iter::successors(Some(self.member.term), |term| match term.kind() {
            Kind::Lam(scope) => Some(&scope.body),
            _ => None,
        });
        opening.any(|candidate| candidate.is_same_node(term))
    }

    /// The parts of `expected` for an introduction form. `None` leaves a clash to be found by synthesis.
    fn introduce(
        &mut self,
        term: &Term,
        form: &'static str,
        expected: &Type,
        constructor: Constructor,
        arity: usize,
        reason: Reason,
    ) -> Option<Vec<Type>> {
        match expected.arguments_of(constructor) {
            Some(arguments) if arguments.len() == arity => return Some(arguments.to_vec()),
            _ if expected.is_error() => {}
            _ if self.typing != Typing::Bidirectional => return None,
            _ => drop(self.report(term.id(), Problem::CannotHave { form, expected: expected.clone(), reason })),
        }
        Some(vec![Type::error(); arity])
    }

    /// An annotated parameter must accept whatever the expected function would.
    fn parameter(&mut self, scope: &Scope, given: &Type, reason: Reason) -> Type {
        let Some(annotation) = &scope.annotation else { return given.clone() };
        let written = self.written(annotation);
        let written = self.monotype(annotation.id(), written);
        if !self.agrees(given, &written) {
            self.report(
                annotation.id(),
                Problem::Mismatch { actual: written.clone(), expected: given.clone(), reason },
            );
        }
        written
    }
}
