//! The code that evaluates each form of term, in the order that the stepper does.

use dashu_int::IBig;
use pfun_language::Numerals;

use super::{Compiler, Passing, Target, declare};
use crate::eval::Halt;
use crate::eval::code::{Instruction, Orderings, Register, Role, Source, add};
use crate::eval::value::{Tag, Value};
use crate::free::Sort;
use crate::program::{Exhausted, Shape, Stuck};
use crate::term::{Builtin, Kind, Op, Prefix, Scope, Term};
use crate::types::Type;

/// Unless its thunks may be shown as written, a larger Church numeral is built by doubling.
const LONGEST_PLAIN_NUMERAL: u8 = 16;

impl Compiler<'_> {
    /// Evaluates `term` to weak head normal form.
    pub(super) fn term(&mut self, term: &Term, target: Target) {
        if self.is_lazy() && term.kind().effect().is_some() {
            return self.fail(Stuck::EffectNeedsEager);
        }
        self.scoped(|this| this.form(term, target));
    }

    /// Evaluates `term` into a new register.
    pub(super) fn push(&mut self, term: &Term) -> Register {
        self.term(term, Target::Register(self.top));
        self.claim()
    }

    /// Evaluates `term` into any register.
    pub(super) fn operand(&mut self, term: &Term) -> Register {
        match self.register_of(term) {
            Some(register) => self.forced(register),
            None => self.push(term),
        }
    }

    /// The register of a variable that can be used as it is.
    pub(super) fn register_of(&self, term: &Term) -> Option<Register> {
        let Kind::Var(name) = term.kind() else { return None };
        let binding = self.scope.find(Sort::Variable, name)?;
        (!binding.variable.is_rec || binding.variable.arity > 0).then_some(binding.register)
    }

    fn form(&mut self, term: &Term, target: Target) {
        match term.kind() {
            Kind::Var(name) => match (self.register_of(term), self.scope.find(Sort::Variable, name)) {
                (Some(register), _) => self.force(register, target),
                (None, Some(rec)) => self.apply(rec.register, self.top, target),
                (None, None) => self.fail(Halt::Unsupported),
            },
            Kind::Global(name) => self.global_value(term, name, target),
            Kind::Free(_) => self.name(term, target),
            Kind::Builtin(_) => self.builtin_value(term, target),
            Kind::Int(n) if self.has_church_numerals() => self.numeral(term, n, target),
            Kind::Int(n) => match i64::try_from(n).ok().and_then(Value::int) {
                Some(value) => self.load(value, target),
                None => {
                    let literal = add(&mut self.code.literals, term.clone());
                    self.produce(target, |to| Instruction::LoadBig { to, literal });
                }
            },
            Kind::Bool(b) => self.load(Value::bool(*b), target),
            Kind::Nil => self.load(Value::NIL, target),
            Kind::Skip => self.load(Value::SKIP, target),
            Kind::Hole(_) | Kind::Error(_) => self.fail(Stuck::Hole),

            Kind::Lam(_) | Kind::TyLam(..) | Kind::Fun(_) => self.closure(term, target),
            Kind::Rec(_) | Kind::Prefix(Prefix::Rec, ..) => self.fixed_point(term, target),
            Kind::App(..) | Kind::TyApp(..) => self.application(term, target),
            Kind::Let(bound, scope) => {
                let (arity, value) = (self.known_arity(bound), self.passed(bound));
                self.bind_pattern(&scope.pattern, value, arity);
                self.term(&scope.body, target);
            }
            Kind::Ascribe(inner, _) => self.term(inner, target),

            Kind::Op(op, ..) if op.is_comparison() => self.truth_value(term, target),
            Kind::Op(op, left, right) => self.arithmetic(*op, left, right, target),
            Kind::If(condition, yes, no) => self.conditional(condition, yes, no, target),
            Kind::Ifz(subject, zero, other) => {
                self.conditional(&Term::new(Kind::Op(Op::Eq, subject.clone(), Term::int(0))), zero, other, target);
            }
            Kind::Case(subject, branches) => self.case(subject, branches, target),

            Kind::Cons(head, tail) => {
                let (head, tail) = (self.passed(head), self.passed(tail));
                self.produce(target, |to| Instruction::Cons { to, head, tail });
            }
            Kind::Tuple(parts) if parts.is_empty() => self.load(Value::UNIT, target),
            Kind::Tuple(parts) => {
                let (first, count) = (self.top, parts.len() as u32);
                parts.iter().for_each(|part| self.push_passed(part));
                self.produce(target, |to| Instruction::Tuple { to, first, count });
            }
            Kind::Prefix(prefix, annotation, operand) => self.prefixed(*prefix, annotation, operand, target),

            Kind::Assign(place, contents) => self.assignment(place, contents, target),
            Kind::Seq(first, rest) => {
                self.discard(first);
                self.term(rest, target);
            }
            Kind::While(condition, body) => {
                let start = self.label();
                let exits = self.jumps_if(false, condition);
                self.discard(body);
                self.emit(Instruction::Loop { target: start, top: self.top });
                self.land(exits);
                self.load(Value::SKIP, target);
            }

            Kind::Exn => drop(self.emit(Instruction::Raise)),
            Kind::Try(body, handler) => {
                let raised = self.emit(Instruction::Try { handler: 0 });
                let attempt = |this: &mut Self| {
                    let value = this.push(body);
                    this.emit(Instruction::EndTry);
                    this.deliver(value, target);
                };
                self.either(attempt, [raised], |this| this.term(handler, target), target);
            }
            Kind::Callcc(scope) => {
                let to = self.claim();
                let thrown = self.emit(Instruction::Callcc { to, resume: 0 });
                self.either(|this| this.enter(scope, to, target), [thrown], |this| this.deliver(to, target), target);
            }
            Kind::Throw(value, continuation) => {
                let (value, continuation) = (self.operand(value), self.operand(continuation));
                self.emit(Instruction::Throw { value, continuation });
            }

            Kind::Location(_) | Kind::Continuation(_) | Kind::Gap | Kind::Constant(..) | Kind::Elided => {
                self.fail(Halt::Unsupported);
            }
        }
    }

    fn enter(&mut self, scope: &Scope, value: Register, target: Target) {
        self.bind_pattern(&scope.pattern, value, 0);
        self.term(&scope.body, target);
    }

    /// Evaluates a command, or a term of type `unit`.
    fn discard(&mut self, term: &Term) {
        self.scoped(|this| {
            let value = this.operand(term);
            if this.is_lazy() {
                this.emit(Instruction::Expect { shape: Shape::Other, value });
            }
        });
    }

    pub(super) fn has_church_numerals(&self) -> bool {
        self.program.language.spec().numerals == Numerals::Church
    }

    fn numeral(&mut self, term: &Term, n: &IBig, target: Target) {
        if self.passing != Passing::AsWritten && *n > IBig::from(LONGEST_PLAIN_NUMERAL) {
            // λf. λx. ⌊n/2⌋ (λx. f (f x)) x, with one more f if n is odd.
            let (f, x) = (|argument| Term::app(Term::var("f"), argument), || Term::var("x"));
            let doubled = Term::app(Term::int(n >> 1), Term::lam("x", f(f(x()))));
            let start = if n % 2u8 == 0 { x() } else { f(x()) };
            let body = Term::lam("f", Term::lam("x", Term::app(doubled, start)));
            let function = declare(self.code, Source::closed(term.clone(), body, Role::Function), 2);
            return self.load(Value::new(Tag::CLOSURE, function, 0), target);
        }
        match Term::church(n) {
            Some(numeral) => self.closure(&numeral, target),
            None => self.fail(Exhausted::Memory),
        }
    }

    /// The left operand must be an integer before the right one runs.
    pub(super) fn operands(&mut self, left: &Term, right: &Term) -> (Register, Register) {
        let left = self.operand(left);
        if self.is_dynamically_checked() && !self.is_immediate(right) {
            self.emit(Instruction::Expect { shape: Shape::Integer, value: left });
        }
        (left, self.operand(right))
    }

    fn arithmetic(&mut self, op: Op, left: &Term, right: &Term, target: Target) {
        let with_small = match op {
            Op::Add => small(right).map(|n| (left, n)).or_else(|| small(left).map(|n| (right, n))),
            Op::Sub => small(right).and_then(i32::checked_neg).map(|n| (left, n)),
            _ => None,
        };
        if let Some((other, right)) = with_small {
            let left = self.operand(other);
            return self.produce(target, |to| Instruction::AddSmall { to, left, right });
        }
        let (left, right) = self.operands(left, right);
        self.produce(target, |to| match op {
            Op::Add => Instruction::Add { to, left, right },
            Op::Sub => Instruction::Subtract { to, left, right },
            Op::Mul => Instruction::Multiply { to, left, right },
            Op::Div => Instruction::Divide { to, left, right },
            _ => Instruction::Remainder { to, left, right },
        });
    }

    fn case(&mut self, subject: &Term, [left, right]: &[Scope; 2], target: Target) {
        let sum = self.operand(subject);
        let is_right = self.emit(Instruction::JumpIfRight { sum, target: 0 });
        let branch = |this: &mut Self, tag, scope| {
            let to = this.claim();
            this.emit(Instruction::Field { tag, to, object: sum, index: 0 });
            this.enter(scope, to, target);
        };
        self.either(|this| branch(this, Tag::INL, left), [is_right], |this| branch(this, Tag::INR, right), target);
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, operand: &Term, target: Target) {
        match selector(builtin) {
            Some((tag, index)) => self.select(tag, index, operand, target),
            None => self.truth_value(&Term::app(Term::new(Kind::Builtin(builtin)), operand.clone()), target),
        }
    }

    fn select(&mut self, tag: Tag, index: u32, operand: &Term, target: Target) {
        let object = self.operand(operand);
        let read = |to| match tag {
            Tag::TUPLE => Instruction::Component { to, tuple: object, index },
            _ => Instruction::Field { tag, to, object, index },
        };
        if !self.is_lazy() {
            return self.produce(target, read);
        }
        let field = self.claim();
        self.emit(read(field));
        self.force(field, target);
    }

    fn prefixed(&mut self, prefix: Prefix, annotation: &Option<Type>, operand: &Term, target: Target) {
        let mut wrap = |tag| {
            let (payload, wrapper) = (self.passed(operand), add(&mut self.code.wrappers, (prefix, annotation.clone())));
            self.produce(target, |to| Instruction::Wrap { tag, to, payload, wrapper });
        };
        match prefix {
            Prefix::Inl => wrap(Tag::INL),
            Prefix::Inr => wrap(Tag::INR),
            Prefix::Fold => wrap(Tag::FOLD),
            Prefix::Unfold => self.select(Tag::FOLD, 0, operand, target),
            Prefix::Proj(index) => self.select(Tag::TUPLE, index.wrapping_sub(1), operand, target),
            Prefix::Deref => self.select(Tag::CELL, 0, operand, target),
            Prefix::Ref => {
                let contents = self.operand(operand);
                self.produce(target, |to| Instruction::NewCell { to, contents });
            }
            Prefix::Succ => self.arithmetic(Op::Add, operand, &Term::int(1), target),
            Prefix::Pred => {
                let (left, when) = (self.operand(operand), Orderings::of(Op::Eq, true));
                let is_zero = self.emit(Instruction::JumpIfOrderedSmall { when, left, right: 0, target: 0 });
                let decrement =
                    |this: &mut Self| this.produce(target, |to| Instruction::AddSmall { to, left, right: -1 });
                self.either(decrement, [is_zero], |this| this.deliver(left, target), target);
            }
            Prefix::Abort | Prefix::Rec => {
                self.operand(operand);
                self.fail(Stuck::Expected(Shape::Other));
            }
        }
    }

    fn assignment(&mut self, place: &Term, contents: &Term, target: Target) {
        if let Some(slot) = self.location(place) {
            let from = self.operand(contents);
            self.emit(Instruction::Store { slot, from });
            return self.load(Value::SKIP, target);
        }
        let (cell, contents) = (self.operand(place), self.operand(contents));
        self.emit(Instruction::Assign { cell, contents });
        self.load(Value::UNIT, target);
    }
}

/// An integer that fits in an instruction.
pub(super) fn small(term: &Term) -> Option<i32> {
    match term.kind() {
        Kind::Int(n) => i32::try_from(n).ok(),
        _ => None,
    }
}

/// Which field of what kind of object `builtin` reads.
pub(super) fn selector(builtin: Builtin) -> Option<(Tag, u32)> {
    match builtin {
        Builtin::Fst => Some((Tag::TUPLE, 0)),
        Builtin::Snd => Some((Tag::TUPLE, 1)),
        Builtin::Hd => Some((Tag::CONS, 0)),
        Builtin::Tl => Some((Tag::CONS, 1)),
        Builtin::Elist | Builtin::Not => None,
    }
}
