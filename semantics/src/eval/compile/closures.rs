//! Whatever captures variables to run later: closures, thunks, fixed points and type arguments.

use super::expressions::selector;
use super::{Compiler, Passing, Target, declare};
use crate::eval::Halt;
use crate::eval::code::{FunctionId, Instruction, Register, Role, Source, Variable};
use crate::eval::value::{Tag, Value};
use crate::free::Sort;
use crate::name::Name;
use crate::term::{Kind, Op, Pattern, Prefix, Scope, Term};
use crate::types::{Type, TypeKind};

/// Nested abstractions make one function, up to this many.
const MAX_ARITY: u32 = 16;
/// The largest term that is tried at once in place of making its thunk.
const MAX_CHEAP_NODES: u32 = 9;
/// No program can spell this name.
const ITSELF: Name = Name::new_static("#itself");

/// How many arguments `term` takes at once. Matching a tuple can fail or run a thunk, so that must not wait.
pub(super) fn arity(mut term: &Term) -> u32 {
    for taken in 0..MAX_ARITY {
        term = match term.kind() {
            Kind::Lam(scope) if matches!(scope.pattern, Pattern::Tuple(..)) => return taken + 1,
            Kind::Lam(scope) => &scope.body,
            Kind::TyLam(_, body) => body,
            _ => return taken,
        };
    }
    MAX_ARITY
}

impl Compiler<'_> {
    pub(super) fn closure(&mut self, term: &Term, target: Target) {
        let (body, itself) = match term.kind() {
            Kind::Fun(scope) | Kind::Rec(scope) => {
                let is_rec = matches!(term.kind(), Kind::Rec(_));
                (&scope.body, Some(Variable { arity: arity(&scope.body), is_rec, ..own_variable(scope) }))
            }
            _ => (term, None),
        };
        let source = Source { itself, ..Source::closed(term.clone(), body.clone(), Role::Function) };
        let function = self.declare_capturing(source, arity(body));
        match self.code.entries[function as usize].captures {
            0 => self.load(Value::new(Tag::CLOSURE, function, 0), target),
            _ => self.produce(target, |to| Instruction::Close { tag: Tag::CLOSURE, to, function }),
        }
    }

    pub(super) fn builtin_value(&mut self, builtin: &Term, target: Target) {
        let body = Term::lam("x", Term::app(builtin.clone(), Term::var("x")));
        let function = declare(self.code, Source::closed(builtin.clone(), body, Role::Function), 1);
        self.load(Value::new(Tag::CLOSURE, function, 0), target);
    }

    /// By need, a thunk that refers to itself. By value, a closure that does; without parameters, each use runs it.
    pub(super) fn fixed_point(&mut self, term: &Term, target: Target) {
        match term.kind() {
            Kind::Rec(scope) if matches!(scope.pattern, Pattern::Tuple(..)) => self.fail(Halt::Unsupported),
            _ if self.is_lazy() => {
                self.thunk(term, self.top);
                let thunk = self.claim();
                self.force(thunk, target);
            }
            Kind::Rec(scope) if arity(&scope.body) > 0 => self.closure(term, target),
            Kind::Rec(_) => {
                self.closure(term, Target::Register(self.top));
                let closure = self.claim();
                self.apply(closure, self.top, target);
            }
            _ => self.fail(Halt::Unsupported),
        }
    }

    /// Puts `term` in any register, as the strategy passes an argument or stores a component.
    pub(super) fn passed(&mut self, term: &Term) -> Register {
        self.register_of(term).unwrap_or_else(|| {
            self.push_passed(term);
            self.top - 1
        })
    }

    /// Likewise, in a new register.
    pub(super) fn push_passed(&mut self, term: &Term) {
        let to = self.top;
        if self.is_lazy() {
            self.scoped(|this| this.delay(term, to));
        } else {
            self.term(term, Target::Register(to));
        }
        self.claim();
    }

    pub(super) fn push_type(&mut self, ty: &Type) {
        let to = self.claim();
        if let TypeKind::Var(name) = ty.kind()
            && let Some(binding) = self.scope.find(Sort::TypeVariable, name)
        {
            return self.deliver(binding.register, Target::Register(to));
        }
        let holder = Term::new(Kind::TyApp(Term::unit(), ty.clone()));
        let function = self.declare_capturing(Source::closed(holder.clone(), holder, Role::Type(ty.clone())), 0);
        self.emit(Instruction::Close { tag: Tag::CLOSURE, to, function });
    }

    fn delay(&mut self, term: &Term, to: Register) {
        if let Some(register) = self.register_of(term) {
            return self.deliver(register, Target::Register(to));
        }
        let is_value = match term.kind() {
            Kind::Int(_) if self.has_church_numerals() => self.passing == Passing::ByNeed,
            Kind::Global(name) if self.share_constant(name, to) => return,
            Kind::Cons(..) | Kind::Tuple(_) | Kind::Prefix(Prefix::Inl | Prefix::Inr | Prefix::Fold, ..) => true,
            _ => self.is_immediate(term),
        };
        if is_value {
            return self.term(term, Target::Register(to));
        }
        if self.passing == Passing::ByNeed && term.nodes() <= MAX_CHEAP_NODES && is_cheap(term) {
            self.try_at_once(term, to);
        }
        self.thunk(term, to);
    }

    /// This is what keeps a counter or an accumulator from growing into a chain of thunks.
    fn try_at_once(&mut self, term: &Term, to: Register) {
        let attempt = match term.kind() {
            Kind::Op(op, left, right) => {
                Instruction::TryArithmetic { op: *op, to, left: self.passed(left), right: self.passed(right) }
            }
            Kind::Prefix(Prefix::Succ, _, operand) => {
                let (left, right) = (self.passed(operand), self.passed(&Term::int(1)));
                Instruction::TryArithmetic { op: Op::Add, to, left, right }
            }
            Kind::App(function, operand) => {
                let Some((tag, index)) = selected_by(function) else { return };
                Instruction::TryField { tag, to, object: self.passed(operand), index }
            }
            _ => return,
        };
        self.emit(attempt);
    }

    fn thunk(&mut self, term: &Term, to: Register) {
        let (body, itself) = match term.kind() {
            Kind::Rec(scope) if !matches!(scope.pattern, Pattern::Tuple(..)) => {
                (scope.body.clone(), Some(own_variable(scope)))
            }
            Kind::Prefix(Prefix::Rec, _, function) => (Term::app(function.clone(), Term::var(ITSELF)), Some(unnamed())),
            _ => (term.clone(), None),
        };
        let source = Source { itself, ..Source::closed(term.clone(), body, Role::Thunk) };
        let function = self.declare_capturing(source, 0);
        self.emit(Instruction::Close { tag: Tag::THUNK, to, function });
    }

    fn declare_capturing(&mut self, mut source: Source, arity: u32) -> FunctionId {
        if !self.scope.bindings.is_empty() {
            for sort in [Sort::Variable, Sort::TypeVariable] {
                for binding in source.written.free().of_sort(sort).filter_map(|name| self.scope.find(sort, name)) {
                    source.captures.push(binding.variable.clone());
                    self.code.captured.push(binding.register);
                }
            }
        }
        declare(self.code, source, arity)
    }

    /// Brings the value in `from` to weak head normal form.
    pub(super) fn force(&mut self, from: Register, target: Target) {
        match target {
            _ if !self.is_lazy() => self.deliver(from, target),
            Target::Register(to) => drop(self.emit(Instruction::Force { to, from, top: self.top })),
            Target::Return => drop(self.emit(Instruction::TailForce { from })),
        }
    }

    /// Likewise, into any register. A variable keeps its thunk where that may be read back.
    pub(super) fn forced(&mut self, from: Register) -> Register {
        if self.passing == Passing::AsWritten {
            self.force(from, Target::Register(self.top));
            return self.claim();
        }
        self.force(from, Target::Register(from));
        from
    }
}

fn own_variable(scope: &Scope) -> Variable {
    match &scope.pattern {
        Pattern::Name(binder) => Variable::plain(Sort::Variable, &binder.name),
        _ => unnamed(),
    }
}

fn unnamed() -> Variable {
    Variable::plain(Sort::Variable, &ITSELF)
}

fn selected_by(function: &Term) -> Option<(Tag, u32)> {
    match function.kind() {
        Kind::Builtin(builtin) => selector(*builtin),
        _ => None,
    }
}

/// Arithmetic and selection on variables and literals.
fn is_cheap(term: &Term) -> bool {
    match term.kind() {
        Kind::Var(_) | Kind::Int(_) => true,
        Kind::Op(_, left, right) => is_cheap(left) && is_cheap(right),
        Kind::Prefix(Prefix::Succ, _, operand) => is_cheap(operand),
        Kind::App(function, operand) => selected_by(function).is_some() && is_cheap(operand),
        _ => false,
    }
}
