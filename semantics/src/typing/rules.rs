//! The typing rules under unification (CO3008 Tables 6.1 and 7.3; Park 4-6, 10, 12 and 13.6; COMP31311 3.2).
//!
//! The expected type is passed down, so that a clash is met at the smallest term that causes it.

mod bindings;

use pfun_language::Numerals;

use super::infer::{Binding, Inference, Meeting};
use super::unify::Ty;
use super::{Problem, Reason};
use crate::name::NodeId;
use crate::stack::deep;
use crate::term::{Builtin, Kind, Prefix, Scope, Term};
use crate::types::Constructor::{self, *};

impl Inference<'_> {
    pub(super) fn check(&mut self, term: &Term, expected: Ty, reason: Reason) {
        if self.unifier.is_exhausted() {
            return;
        }
        self.note_expected(term.id(), expected);
        if self.postponed.contains(&(self.member, term.id())) {
            let own = self.unifier.fresh();
            let actual = deep(|| self.rule(term, own, Reason::Use)).unwrap_or(own);
            return self.meetings.push(Meeting { member: self.member, at: term.id(), actual, expected, reason });
        }
        let Some(actual) = deep(|| self.rule(term, expected, reason)) else { return };
        if !self.expect(term.id(), actual, expected, reason)
            && let Kind::Var(name) = term.kind()
            && let Some(binding) = self.locals.get_mut(name)
        {
            *binding = Binding::Blamed;
        }
    }

    pub(super) fn infer(&mut self, term: &Term) -> Ty {
        let ty = self.unifier.fresh();
        self.check(term, ty, Reason::Use);
        ty
    }

    /// The term's type, or `None` if the rule has already made it the expected one.
    fn rule(&mut self, term: &Term, expected: Ty, reason: Reason) -> Option<Ty> {
        match term.kind() {
            // VAR, IDR
            Kind::Var(name) => self.variable(name),
            Kind::Global(name) => Some(self.global(name)),
            Kind::Free(name) => Some(self.undeclared(name)),
            // HD, TL, ELIST, FST, SND
            Kind::Builtin(builtin) => Some(self.builtin(*builtin)),
            // INT, TRUE, FALSE, NIL
            Kind::Int(n) => Some(self.numeral(n)),
            Kind::Bool(_) => Some(self.base(Bool)),
            Kind::Nil => {
                let element = self.unifier.fresh();
                Some(self.unifier.con(List, &[element]))
            }
            // OP1, OP2
            Kind::Op(op, left, right) => {
                let int = self.base(Int);
                self.check(left, int, Reason::Operand(*op));
                self.check(right, int, Reason::Operand(*op));
                Some(if op.is_comparison() { self.base(Bool) } else { int })
            }
            Kind::If(left, yes, no) if let Some(right) = super::logic_operand(yes, no) => {
                let boolean = self.base(Bool);
                self.check(left, boolean, Reason::Logic);
                self.check(right, boolean, Reason::Logic);
                Some(boolean)
            }
            // COND
            Kind::If(condition, yes, no) => {
                self.check_base(condition, Bool, Reason::Condition);
                let [first, second] = self.reasons_for_branches(expected, reason, [yes, no]);
                self.check(yes, expected, first);
                self.check(no, expected, second);
                None
            }
            // ABS, →I
            Kind::Lam(scope) => self.abstraction(term, scope, expected, reason),
            // AP, →E
            Kind::App(..) => Some(self.application(term)),
            // LET, Gen
            Kind::Let(bound, scope) => {
                let outer = self.locals.mark();
                self.let_binding(bound, scope);
                self.check(&scope.body, expected, reason);
                self.locals.restore(outer);
                None
            }
            // REC, Fix, Fun
            Kind::Rec(scope) | Kind::Fun(scope) => Some(self.with_annotation(scope.annotation.as_ref(), |this, ty| {
                let reason = scope.annotation.as_ref().map_or(Reason::Recursion, |ty| Reason::Annotation(ty.id()));
                this.check_scope(scope, ty, ty, reason);
                ty
            })),
            // PAIR, ×I, Unit
            Kind::Tuple(parts) if parts.is_empty() => Some(self.base(Unit)),
            Kind::Tuple(parts) => self.introduce(term, expected, Product, parts.len(), |this, types| {
                parts.iter().zip(types).for_each(|(part, ty)| this.check(part, *ty, reason));
            }),
            // CONS
            Kind::Cons(..) => {
                self.introduce(term, expected, List, 1, |this, element| this.list(term, expected, element[0], reason))
            }
            // +E
            Kind::Case(subject, branches) => {
                let sides = [self.unifier.fresh(), self.unifier.fresh()];
                let sum = self.unifier.con(Sum, &sides);
                self.check(subject, sum, Reason::Keyword("case"));
                let [first, second] =
                    self.reasons_for_branches(expected, reason, branches.each_ref().map(|arm| &arm.body));
                self.check_scope(&branches[0], sides[0], expected, first);
                self.check_scope(&branches[1], sides[1], expected, second);
                None
            }
            Kind::Prefix(prefix, annotation, operand) => {
                self.prefixed(term, *prefix, annotation.as_ref(), operand, expected, reason)
            }
            // PCF's if
            Kind::Ifz(..) => {
                term.children().into_iter().for_each(|operand| self.check_base(operand, Nat, Reason::Keyword("ifz")));
                Some(self.base(Nat))
            }
            // Assign
            Kind::Assign(target, value) => {
                let contents = self.check_wrapped(target, Ref, ":=");
                self.check(value, contents, Reason::Keyword(":="));
                Some(self.base(Unit))
            }
            Kind::Seq(first, rest) => {
                self.check_base(first, Unit, Reason::Keyword(";"));
                self.check(rest, expected, reason);
                None
            }
            Kind::Try(body, handler) => {
                let [first, second] = self.reasons_for_branches(expected, reason, [body, handler]);
                self.check(body, expected, first);
                self.check(handler, expected, second);
                None
            }
            // Callcc
            Kind::Callcc(scope) => {
                let continuation = self.unifier.con(Cont, &[expected]);
                let reason = self.reason_for_second(expected, reason, Reason::Keyword("callcc"));
                self.check_scope(scope, continuation, expected, reason);
                None
            }
            // Throw
            Kind::Throw(value, target) => {
                let awaited = self.check_wrapped(target, Cont, "throw");
                self.check(value, awaited, Reason::Keyword("throw"));
                None
            }
            Kind::Ascribe(inner, ty) => Some(self.with_annotation(Some(ty), |this, ascribed| {
                this.check(inner, ascribed, Reason::Annotation(ty.id()));
                ascribed
            })),
            Kind::Exn => None,
            Kind::Hole(_) => {
                self.has_hole = true;
                None
            }
            Kind::Constant(_, inner) => {
                self.check(inner, expected, reason);
                None
            }
            // The parser has reported the rest, or only evaluation makes it. What is inside still gets its types.
            Kind::Error(_) | Kind::While(..) | Kind::TyLam(..) | Kind::TyApp(..) | Kind::Skip => {
                self.unchecked(&term.children())
            }
            Kind::Location(_) | Kind::Continuation(_) | Kind::Gap | Kind::Elided => self.unchecked(&[]),
        }
    }

    fn prefixed(
        &mut self,
        term: &Term,
        prefix: Prefix,
        annotation: Option<&crate::Type>,
        operand: &Term,
        expected: Ty,
        reason: Reason,
    ) -> Option<Ty> {
        match prefix {
            // +IL, +IR
            Prefix::Inl | Prefix::Inr => self.introduce(term, expected, Sum, 2, |this, sides| {
                let (own, other) = if prefix == Prefix::Inl { (sides[0], sides[1]) } else { (sides[1], sides[0]) };
                this.check(operand, own, reason);
                this.agree_with_annotation(annotation, other, reason);
            }),
            // Ref, Deref
            Prefix::Ref => {
                self.introduce(term, expected, Ref, 1, |this, contents| this.check(operand, contents[0], reason))
            }
            Prefix::Deref => Some(self.check_wrapped(operand, Ref, "!")),
            // Abort
            Prefix::Abort => {
                self.check_base(operand, Void, Reason::Keyword("abort"));
                Some(self.with_annotation(annotation, |_, ty| ty))
            }
            // ×Ei, Fold, Unfold
            Prefix::Proj(index) => Some(self.projection(index, operand)),
            Prefix::Fold => Some(self.fold(term, annotation, operand, expected)),
            Prefix::Unfold => Some(self.unfold(annotation, operand)),
            // PCF's succ, pred, rec
            Prefix::Succ | Prefix::Pred => {
                self.check_base(operand, Nat, Reason::Keyword(if prefix == Prefix::Succ { "succ" } else { "pred" }));
                Some(self.base(Nat))
            }
            Prefix::Rec => {
                let ty = self.unifier.fresh();
                let functional = self.unifier.con(Arrow, &[ty, ty]);
                self.check(operand, functional, Reason::Keyword("rec"));
                Some(ty)
            }
        }
    }

    fn abstraction(&mut self, term: &Term, scope: &Scope, expected: Ty, reason: Reason) -> Option<Ty> {
        match &scope.annotation {
            Some(written) if self.introduces_variables(written) => {
                Some(self.with_annotation(Some(written), |this, from| {
                    let to = this.unifier.fresh();
                    this.check_scope(scope, from, to, reason);
                    this.unifier.con(Arrow, &[from, to])
                }))
            }
            written => self.introduce(term, expected, Arrow, 2, |this, sides| {
                let from = this.agree_with_annotation(written.as_ref(), sides[0], reason);
                this.check_scope(scope, from, sides[1], reason);
            }),
        }
    }

    /// Takes a whole spine at once, so that an error can say which argument of which function is wrong.
    fn application(&mut self, term: &Term) -> Ty {
        let (mut head, mut applications) = (term, smallvec::SmallVec::<[(&Term, &Term); 4]>::new());
        while let Kind::App(function, argument) = head.kind() {
            applications.push((function, argument));
            head = function;
        }
        let mut ty = self.unifier.fresh();
        let argument = applications.last().map_or(NodeId::NONE, |(_, argument)| argument.id());
        self.check(head, ty, Reason::Applied { argument });
        let mut has_failed = false;
        for (index, (function, argument)) in applications.into_iter().rev().enumerate() {
            self.note_expected(function.id(), ty);
            let Some(sides) = self.unifier.split(ty, Arrow, 2) else {
                if !std::mem::replace(&mut has_failed, true) {
                    let (head, argument) = (head.id(), argument.id());
                    self.report(function.id(), [ty], |[actual]| Problem::NotAFunction { actual, head, argument });
                }
                self.infer(argument);
                ty = self.unifier.fresh();
                continue;
            };
            self.check(argument, sides[0], Reason::Argument { function: head.id(), index });
            ty = sides[1];
        }
        ty
    }

    fn list(&mut self, mut rest: &Term, list: Ty, element: Ty, mut reason: Reason) {
        let mut last = NodeId::NONE;
        while let Kind::Cons(head, tail) = rest.kind() {
            let later = self.reason_for_second(element, reason, Reason::Element { other: head.id() });
            let next = if let Kind::Cons(next, _) = tail.kind() { next } else { tail };
            if next.id().is_written() {
                reason = self.reason_for_first(element, reason, Reason::Element { other: next.id() });
            }
            self.note_expected(rest.id(), list);
            self.check(head, element, reason);
            (rest, reason, last) = (tail, later, head.id());
        }
        self.check(rest, list, Reason::Tail { head: last });
    }

    /// An introduction form: checks its parts if the expected type can have its shape, and else infers its own.
    fn introduce(
        &mut self,
        term: &Term,
        expected: Ty,
        constructor: Constructor,
        arity: usize,
        parts: impl FnOnce(&mut Self, &[Ty]),
    ) -> Option<Ty> {
        let Some(arguments) = self.unifier.split(expected, constructor, arity) else {
            let own = self.infer(term);
            self.note_expected(term.id(), expected);
            return Some(own);
        };
        parts(self, &arguments);
        None
    }

    /// Where the first of two terms is what settles their type, the second has to agree with it.
    fn reason_for_second(&mut self, ty: Ty, outer: Reason, agreement: Reason) -> Reason {
        if self.unifier.is_unknown(ty) { agreement } else { outer }
    }

    /// A postponed term leaves its type to be settled by what follows.
    fn reason_for_first(&mut self, ty: Ty, outer: Reason, agreement: Reason) -> Reason {
        if self.postponed.is_empty() { outer } else { self.reason_for_second(ty, outer, agreement) }
    }

    fn reasons_for_branches(&mut self, ty: Ty, outer: Reason, [first, second]: [&Term; 2]) -> [Reason; 2] {
        [
            self.reason_for_first(ty, outer, Reason::Branch { other: second.id() }),
            self.reason_for_second(ty, outer, Reason::Branch { other: first.id() }),
        ]
    }

    fn builtin(&mut self, builtin: Builtin) -> Ty {
        static TYPES: std::sync::LazyLock<[crate::Type; 6]> =
            std::sync::LazyLock::new(|| Builtin::ALL.map(super::type_of_builtin));
        self.unifier.import_fresh(&TYPES[builtin as usize])
    }

    fn numeral(&mut self, n: &dashu_int::IBig) -> Ty {
        match self.language.spec().numerals {
            Numerals::Integers => self.base(Int),
            Numerals::Naturals => self.base(Nat),
            // From 2 on, all Church numerals have the same principal type.
            Numerals::Church => match Term::church(&n.clone().min(2.into())) {
                Some(numeral) => self.infer(&numeral),
                None => self.unifier.fresh(),
            },
        }
    }

    fn base(&mut self, constructor: Constructor) -> Ty {
        self.unifier.con(constructor, &[])
    }

    fn check_base(&mut self, term: &Term, constructor: Constructor, reason: Reason) {
        let ty = self.base(constructor);
        self.check(term, ty, reason);
    }

    /// Checks that `term` is a reference or continuation, and gives the type inside.
    fn check_wrapped(&mut self, term: &Term, wrapper: Constructor, keyword: &'static str) -> Ty {
        let inside = self.unifier.fresh();
        let wrapped = self.unifier.con(wrapper, &[inside]);
        self.check(term, wrapped, Reason::Keyword(keyword));
        inside
    }

    fn unchecked(&mut self, pieces: &[&Term]) -> Option<Ty> {
        self.is_partial = true;
        for piece in pieces {
            self.infer(piece);
        }
        None
    }
}
