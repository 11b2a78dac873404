//! Γ ⊢ e ⇓ A: finding a term's type from its parts (Park 7.2, 11.2, 13.1, 13.4 and 13.5; CO3008 Table 3.1).

use dashu_int::IBig;
use pfun_language::Typing;

use super::Checker;
use crate::name::{Binder, NodeId, primed};
use crate::stack::deep;
use crate::term::{Builtin, Kind, Op, Prefix, Scope, Term};
use crate::types::Constructor::*;
use crate::types::{Quantifier, Type, TypeKind};
use crate::typing::subtype::{extreme, join};
use crate::typing::{Problem, Reason, logic_operand, type_of_builtin};

impl Checker<'_> {
    pub(super) fn synthesise(&mut self, term: &Term) -> Type {
        if self.is_exhausted() {
            return Type::error();
        }
        let ty = if self.typing == Typing::Bidirectional && is_introduction(term) {
            self.check(term, &Type::error(), Reason::Recursion);
            self.report(term.id(), Problem::MissingAnnotation)
        } else {
            deep(|| self.synthesis_rule(term))
        };
        let ty = self.charged(ty);
        self.note(term.id(), &ty);
        ty
    }

    fn synthesis_rule(&mut self, term: &Term) -> Type {
        match term.kind() {
            // Var, INTLOC, BOOLLOC
            Kind::Var(name) => self.locals.get(name).cloned().unwrap_or_else(Type::error),
            Kind::Global(name) => self.environment.type_of(name),
            Kind::Builtin(Builtin::Not) => type_of_builtin(Builtin::Not),
            Kind::Int(n) => Type::base(if self.has_subtyping() && *n >= IBig::ZERO { Nat } else { Int }),
            Kind::Bool(_) => Type::base(Bool),
            // IOP, BOP
            Kind::Op(op, left, right) => self.operation(*op, left, right),
            Kind::If(left, yes, no) if let Some(right) = logic_operand(yes, no) => {
                [left, right].into_iter().for_each(|operand| self.check_base(operand, Bool, Reason::Logic));
                Type::base(Bool)
            }
            Kind::Skip | Kind::Assign(..) | Kind::Seq(..) | Kind::If(..) | Kind::While(..)
                if self.typing == Typing::Commands =>
            {
                self.command(term);
                Type::base(Cmd)
            }
            Kind::If(condition, yes, no) => {
                self.check_base(condition, Bool, Reason::Condition);
                let types = [self.synthesise_monotype(yes), self.synthesise_monotype(no)];
                self.branches(yes, no, types)
            }
            // →I
            Kind::Lam(scope) => {
                let from = match &scope.annotation {
                    Some(annotation) => self.written_monotype(annotation),
                    None => self.shape_of(scope.pattern.id()),
                };
                let to = self.within(scope, &from, Self::synthesise_monotype);
                Type::arrow(from, to)
            }
            // ×E1, ×E2
            Kind::App(function, pair) if let Kind::Builtin(side @ (Builtin::Fst | Builtin::Snd)) = function.kind() => {
                let actual = self.synthesise(pair);
                let component = self
                    .eliminate(pair.id(), actual.clone(), Product, 2, "a pair")
                    .swap_remove(usize::from(*side == Builtin::Snd));
                self.note(function.id(), &Type::arrow(actual, component.clone()));
                component
            }
            // →E
            Kind::App(..) => self.application(term),
            // ∀I
            Kind::TyLam(binder, body) => self.type_abstraction(binder, body),
            // ∀E
            Kind::TyApp(function, argument) => {
                let (actual, argument) = (self.synthesise(function), self.written_monotype(argument));
                match actual.shape() {
                    TypeKind::Bind(Quantifier::Forall, binder, body) => {
                        body.substitute(&[(binder.name.clone(), argument)])
                    }
                    TypeKind::Error => actual,
                    _ => self.report(function.id(), Problem::WrongForm { actual, needed: "a polymorphic type" }),
                }
            }
            // Let
            Kind::Let(bound, scope) => {
                let ty = self.let_binding(bound, scope);
                self.within(scope, &ty, Self::synthesise_monotype)
            }
            // ⇑⇓b
            Kind::Ascribe(inner, annotation) => self.annotated(inner, annotation),
            // ×I, Unit
            Kind::Tuple(parts) => Type::product(parts.iter().map(|part| self.synthesise_monotype(part)).collect()),
            // +E
            Kind::Case(subject, branches) => {
                let sides = self.sides_of(subject);
                let types = [0, 1].map(|side| self.within(&branches[side], &sides[side], Self::synthesise));
                self.branches(&branches[0].body, &branches[1].body, types)
            }
            Kind::Try(body, handler) => {
                let types = [self.synthesise(body), self.synthesise(handler)];
                self.branches(body, handler, types)
            }
            Kind::Prefix(prefix, annotation, operand) => self.prefixed(term, *prefix, annotation.as_ref(), operand),
            // Fix
            Kind::Rec(scope) if let Some(annotation) = &scope.annotation => {
                self.check(term, annotation, Reason::Recursion);
                annotation.clone()
            }
            Kind::Rec(scope) | Kind::Fun(scope) | Kind::Callcc(scope) => self.self_referring(term, scope),
            // Assign
            Kind::Assign(target, value) => {
                let contents = self.contents_of(target);
                self.check(value, &contents, Reason::Keyword(":="));
                Type::base(Unit)
            }
            Kind::Seq(first, rest) => {
                self.check_base(first, Unit, Reason::Keyword(";"));
                self.synthesise(rest)
            }
            // Throw
            Kind::Throw(value, target) => {
                self.throw(value, target);
                self.least_shape(term)
            }
            Kind::Exn => self.least_shape(term),
            Kind::Constant(_, inner) => self.synthesise(inner),
            // Holes, what has been reported already, and what only evaluation makes.
            _ => {
                let pieces =
                    if matches!(term.kind(), Kind::Continuation(_)) { Default::default() } else { term.children() };
                pieces.into_iter().for_each(|piece| self.check(piece, &Type::error(), Reason::Recursion));
                Type::error()
            }
        }
    }

    fn prefixed(&mut self, term: &Term, prefix: Prefix, annotation: Option<&Type>, operand: &Term) -> Type {
        match prefix {
            // +IL, +IR
            Prefix::Inl | Prefix::Inr => {
                let (own, other_side) = (self.synthesise(operand), usize::from(prefix == Prefix::Inl));
                let other = annotation.cloned().unwrap_or_else(|| {
                    self.least_shape(term).arguments_of(Sum).map_or_else(Type::error, |sides| sides[other_side].clone())
                });
                Type::con(Sum, if prefix == Prefix::Inl { [own, other] } else { [other, own] })
            }
            // ×Ei
            Prefix::Proj(index) => {
                let actual = self.synthesise(operand);
                match actual
                    .arguments_of(Product)
                    .and_then(|components| components.get((index as usize).wrapping_sub(1)))
                {
                    Some(component) => component.clone(),
                    None if actual.is_error() => actual,
                    None => self.report(operand.id(), Problem::NoSuchComponent { actual, index }),
                }
            }
            // Ref, Deref
            Prefix::Ref => Type::con(Ref, [self.synthesise(operand)]),
            Prefix::Deref => self.contents_of(operand),
            // Abort, Fold
            Prefix::Abort | Prefix::Fold => {
                let ty = annotation.cloned().unwrap_or_else(|| self.least_shape(term));
                self.check(term, &ty, Reason::Recursion);
                ty
            }
            // Unfold
            Prefix::Unfold => {
                let recursive = match annotation {
                    Some(annotation) => self.annotated(operand, annotation),
                    None => self.synthesise(operand),
                };
                self.unroll(annotation.map_or(operand.id(), Type::id), &recursive)
            }
            Prefix::Succ | Prefix::Pred | Prefix::Rec => Type::error(),
        }
    }

    /// SKIP, ASS, SEQ, COND and LOOP.
    fn command(&mut self, term: &Term) {
        match term.kind() {
            Kind::Assign(target, value) => {
                let mut ty = self.synthesise(target);
                if !ty.is_error() && (ty.is(Cmd) || !matches!(target.kind(), Kind::Global(_))) {
                    ty = self.report(target.id(), Problem::NotALocation);
                }
                self.check(value, &ty, Reason::Keyword(":="));
            }
            Kind::Seq(first, rest) => {
                [first, rest].into_iter().for_each(|part| self.check_base(part, Cmd, Reason::Keyword(";")))
            }
            Kind::If(condition, yes, no) => {
                self.check_base(condition, Bool, Reason::Condition);
                [yes, no].into_iter().for_each(|branch| self.check_base(branch, Cmd, Reason::Keyword("if")));
            }
            Kind::While(condition, body) => {
                self.check_base(condition, Bool, Reason::Condition);
                self.check_base(body, Cmd, Reason::Keyword("while"));
            }
            _ => {}
        }
    }

    /// In `sub`, `+` and `*` keep `nat`.
    fn operation(&mut self, op: Op, left: &Term, right: &Term) -> Type {
        let int = Type::base(Int);
        let mut keeps_nat = self.has_subtyping() && matches!(op, Op::Add | Op::Mul);
        for operand in [left, right] {
            if keeps_nat && !matches!(operand.kind(), Kind::Hole(_)) {
                let actual = self.synthesise(operand);
                self.expect(operand.id(), &actual, &int, Reason::Operand(op));
                keeps_nat = !actual.is(Int);
            } else {
                self.check(operand, &int, Reason::Operand(op));
            }
        }
        if op.is_comparison() { Type::base(Bool) } else { Type::base(if keeps_nat { Nat } else { Int }) }
    }

    fn application(&mut self, term: &Term) -> Type {
        let (mut head, mut applications) = (term, Vec::new());
        while let Kind::App(function, argument) = head.kind()
            && !matches!(function.kind(), Kind::Builtin(Builtin::Fst | Builtin::Snd))
        {
            applications.push((function, argument));
            head = function;
        }
        let mut ty = self.synthesise(head);
        for (index, (function, argument)) in applications.into_iter().rev().enumerate() {
            self.note(function.id(), &ty);
            let (from, to) = match ty.arguments_of(Arrow) {
                Some([from, to]) => (from.clone(), to.clone()),
                _ if ty.is_error() => (Type::error(), ty),
                _ => {
                    let problem = Problem::NotAFunction { actual: ty, head: head.id(), argument: argument.id() };
                    (self.report(function.id(), problem), Type::error())
                }
            };
            self.check(argument, &from, Reason::Argument { function: head.id(), index });
            ty = to;
        }
        ty
    }

    fn type_abstraction(&mut self, binder: &Binder, body: &Term) -> Type {
        let is_taken = |name: &crate::Name| self.type_variables.iter().any(|(_, stand_in)| stand_in == name);
        let stand_in = if is_taken(&binder.name) { primed(&binder.name, is_taken) } else { binder.name.clone() };
        self.type_variables.push((binder.name.clone(), stand_in.clone()));
        let ty = self.synthesise(body);
        self.type_variables.pop();
        if stand_in == binder.name || ty.mentions(&binder.name) {
            return Type::forall(stand_in, ty);
        }
        Type::forall(binder.name.clone(), ty.substitute(&[(stand_in, Type::var(binder.name.clone()))]))
    }

    /// `fix`, `fun` and `callcc` without an annotation need their type before their body is read.
    fn self_referring(&mut self, term: &Term, scope: &Scope) -> Type {
        let wide = self.shape_of(term.id());
        let (mut parameters, mut result, mut body) = (Vec::new(), &wide, &scope.body);
        while let (Kind::Lam(inner), Some([from, to])) = (body.kind(), result.arguments_of(Arrow)) {
            parameters.push(inner.annotation.as_ref().unwrap_or(from).clone());
            (result, body) = (to, &inner.body);
        }
        let returning = |result| parameters.iter().rev().fold(result, |to, from| Type::arrow(from.clone(), to));
        self.narrowest(term, returning(extreme(result, true)), returning(result.clone()))
    }

    fn branches(&mut self, first: &Term, second: &Term, [expected, actual]: [Type; 2]) -> Type {
        let joined = if self.has_subtyping() {
            join(&expected, &actual)
        } else {
            self.agrees(&actual, &expected).then(|| expected.clone())
        };
        joined.unwrap_or_else(|| {
            self.report(
                second.id(),
                Problem::Mismatch { actual, expected, reason: Reason::Branch { other: first.id() } },
            )
        })
    }

    pub(super) fn let_binding(&mut self, bound: &Term, scope: &Scope) -> Type {
        match &scope.annotation {
            Some(annotation) => self.annotated(bound, annotation),
            None => self.synthesise(bound),
        }
    }

    fn annotated(&mut self, term: &Term, annotation: &Type) -> Type {
        let ty = self.written(annotation);
        self.require_prenex(annotation.id(), &ty);
        self.check(term, &ty, Reason::Annotation(annotation.id()));
        ty
    }

    pub(super) fn throw(&mut self, value: &Term, target: &Term) {
        let actual = self.synthesise(target);
        let awaited = self.eliminate(target.id(), actual, Cont, 1, "a continuation");
        self.check(value, &awaited[0], Reason::Keyword("throw"));
    }

    pub(super) fn sides_of(&mut self, subject: &Term) -> Vec<Type> {
        let actual = self.synthesise(subject);
        self.eliminate(subject.id(), actual, Sum, 2, "a sum")
    }

    fn contents_of(&mut self, reference: &Term) -> Type {
        let actual = self.synthesise(reference);
        self.eliminate(reference.id(), actual, Ref, 1, "a reference").swap_remove(0)
    }

    pub(super) fn unroll(&mut self, at: NodeId, recursive: &Type) -> Type {
        match recursive.unrolled() {
            Some(unrolled) => self.charged(unrolled),
            None if recursive.is_error() => Type::error(),
            None => self.report(at, Problem::WrongForm { actual: recursive.clone(), needed: "a recursive type" }),
        }
    }

    fn least_shape(&mut self, term: &Term) -> Type {
        extreme(&self.shape_of(term.id()), true)
    }

    fn synthesise_monotype(&mut self, term: &Term) -> Type {
        let ty = self.synthesise(term);
        self.monotype(term.id(), ty)
    }

    fn written_monotype(&mut self, annotation: &Type) -> Type {
        let ty = self.written(annotation);
        self.monotype(annotation.id(), ty)
    }
}

/// The forms that bidirectional typing can only check. A numeral is a constant, whose type is known as a variable's is.
pub fn is_introduction(term: &Term) -> bool {
    match term.kind() {
        Kind::If(_, yes, no) => logic_operand(yes, no).is_none(),
        Kind::Prefix(prefix, ..) => {
            matches!(prefix, Prefix::Inl | Prefix::Inr | Prefix::Abort | Prefix::Ref | Prefix::Fold)
        }
        Kind::Lam(_) | Kind::Tuple(_) | Kind::Bool(_) | Kind::Case(..) | Kind::Rec(_) | Kind::Fun(_) => true,
        Kind::Exn | Kind::Try(..) | Kind::Callcc(_) | Kind::Throw(..) => true,
        _ => false,
    }
}
