//! Applications. A call takes as many arguments at once as it can without changing the order of evaluation.

use super::closures::arity;
use super::{Compiler, Target};
use crate::eval::code::{FunctionId, Global, Instruction, Register};
use crate::free::Sort;
use crate::program::Shape;
use crate::term::{Kind, Term};
use crate::types::Type;

/// Bounds what the machine shuffles when a function takes fewer arguments than it is given.
const MAX_GROUP: usize = 16;

#[derive(Clone, Copy)]
enum Argument<'t> {
    Term(&'t Term),
    Type(&'t Type),
}

impl Compiler<'_> {
    pub(super) fn application(&mut self, term: &Term, target: Target) {
        let (head, arguments) = spine(term);
        let (result, mut rest) = (self.top, &arguments[..]);
        let target_before = |rest: &[Argument<'_>]| if rest.is_empty() { target } else { Target::Register(result) };
        let (mut function, mut waits_for) = (result, 0);
        if let (Kind::Builtin(builtin), [Argument::Term(operand), later @ ..]) = (head.kind(), rest) {
            rest = later;
            self.builtin(*builtin, operand, target_before(rest));
        } else if let Some((callee, arity)) = self.defined_function(head).filter(|(_, arity)| *arity <= rest.len()) {
            self.push_arguments(&rest[..arity]);
            rest = &rest[arity..];
            self.call(callee, result, target_before(rest));
        } else {
            (function, waits_for) = (self.operand(head), self.known_arity(head) as usize);
        }
        while !rest.is_empty() {
            self.top = result;
            if function == result {
                self.claim();
            }
            let certain = waits_for.clamp(1, rest.len());
            let harmless = rest[certain..].iter().take(MAX_GROUP).take_while(|argument| self.is_harmless(argument));
            let (group, later) = rest.split_at(certain + harmless.count());
            if waits_for == 0 && self.is_dynamically_checked() && !self.is_harmless(&group[0]) {
                self.emit(Instruction::Expect { shape: Shape::Function, value: function });
            }
            let first = self.top;
            self.push_arguments(group);
            self.apply(function, first, target_before(later));
            (function, waits_for, rest) = (result, 0, later);
        }
    }

    /// Calls `function` with the registers from `first` up.
    pub(super) fn call(&mut self, function: FunctionId, first: Register, target: Target) {
        let count = self.top - first;
        self.transfer(
            Instruction::Call { function, first },
            Instruction::TailCall { function, first, count },
            first,
            target,
        );
    }

    /// Likewise for the function in a register.
    pub(super) fn apply(&mut self, function: Register, first: Register, target: Target) {
        let count = self.top - first;
        let (call, tail_call) =
            (Instruction::Apply { function, first, count }, Instruction::TailApply { function, first, count });
        self.transfer(call, tail_call, first, target);
    }

    fn transfer(&mut self, call: Instruction, tail_call: Instruction, result: Register, target: Target) {
        if target == Target::Return {
            self.emit(tail_call);
        } else {
            self.emit(call);
            self.deliver(result, target);
        }
    }

    fn push_arguments(&mut self, arguments: &[Argument<'_>]) {
        for argument in arguments {
            match argument {
                Argument::Term(term) => self.push_passed(term),
                Argument::Type(ty) => self.push_type(ty),
            }
        }
    }

    /// Whether nobody could tell if `argument` were passed early.
    fn is_harmless(&mut self, argument: &Argument<'_>) -> bool {
        match argument {
            Argument::Term(term) => self.is_lazy() || self.is_immediate(term),
            Argument::Type(_) => true,
        }
    }

    /// Whether evaluating `term` surely ends at once, with a value and no effect.
    pub(super) fn is_immediate(&mut self, term: &Term) -> bool {
        match term.kind() {
            Kind::Int(_) | Kind::Bool(_) | Kind::Nil | Kind::Builtin(_) | Kind::Free(_) => true,
            Kind::Lam(_) | Kind::TyLam(..) | Kind::Fun(_) => true,
            Kind::Var(_) => !self.is_lazy() && self.register_of(term).is_some(),
            _ => self.defined_function(term).is_some(),
        }
    }

    /// How many arguments the value of `term` surely takes before it does anything; 0 if unknown.
    pub(super) fn known_arity(&mut self, term: &Term) -> u32 {
        match term.kind() {
            Kind::Var(name) => self.scope.find(Sort::Variable, name).map_or(0, |binding| binding.variable.arity),
            Kind::Global(_) => self.defined_function(term).map_or(0, |(_, arity)| arity as u32),
            Kind::Fun(scope) | Kind::Rec(scope) => arity(&scope.body),
            _ => arity(term),
        }
    }

    fn defined_function(&mut self, term: &Term) -> Option<(FunctionId, usize)> {
        let Kind::Global(name) = term.kind() else { return None };
        let Global::Function(function) = self.global(name) else { return None };
        Some((function, self.code.entries[function as usize].arity as usize))
    }
}

fn spine(mut head: &Term) -> (&Term, Vec<Argument<'_>>) {
    let mut arguments = Vec::new();
    loop {
        let (function, argument) = match head.kind() {
            Kind::App(function, argument) => (function, Argument::Term(argument)),
            Kind::TyApp(function, ty) => (function, Argument::Type(ty)),
            _ => break,
        };
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}
