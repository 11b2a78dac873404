//! From terms to bytecode, one function at a time, each on its first call.

mod calls;
mod closures;
mod conditions;
mod expressions;
mod globals;

use pfun_language::Construct;
use rustc_hash::FxHashMap;

use super::Halt;
use super::code::{
    Address, Code, Entry, FunctionId, Instruction, Register, Role, SPARE_REGISTERS, Source, Variable, add,
};
use super::value::Value;
use crate::free::Sort;
use crate::name::Name;
use crate::program::{Program, Shape};
use crate::stack::deep;
use crate::term::{Kind, Pattern, Term};

/// How arguments are passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    /// By need. A thunk lets go of its variables as it starts, and cheap ones are never made.
    ByNeed,
    /// By need, but every thunk can still be read back as it was written, which call by name shows.
    AsWritten,
}

/// What a call costs besides the callee's instructions.
const CALL_TICKS: u32 = 2;

/// Adds the function that evaluates a whole item.
pub fn declare_item(code: &mut Code, term: &Term) -> FunctionId {
    declare(code, Source::closed(term.clone(), term.clone(), Role::Function), 0)
}

fn declare(code: &mut Code, source: Source, arity: u32) -> FunctionId {
    let captures = source.captures.len() as u32;
    let captured_at = code.captured.len() as u32 - captures;
    code.entries.push(Entry { start: 0, registers: Entry::UNCOMPILED, ticks: 0, arity, captures, captured_at });
    add(&mut code.sources, source)
}

pub fn compile(program: Program<'_>, passing: Passing, code: &mut Code, function: usize) {
    let (source, start) = (code.sources[function].clone(), code.instructions.len() as Address);
    let (arity, inputs) = (code.entries[function].arity, code.inputs(function));
    let scope = Scope::default();
    let mut compiler = Compiler { program, passing, code, scope, top: inputs, registers: inputs, landing: start };
    compiler.function(source, arity);
    let registers = compiler.registers + SPARE_REGISTERS;
    let entry = &mut code.entries[function];
    let ticks = CALL_TICKS + entry.captures + (code.instructions.len() as Address - start);
    *entry = Entry { start, registers, ticks, ..*entry };
}

impl Source {
    fn closed(written: Term, body: Term, role: Role) -> Source {
        Source { written, body, role, itself: None, captures: Vec::new() }
    }
}

impl Variable {
    fn plain(sort: Sort, name: &Name) -> Variable {
        Variable { sort, name: name.clone(), arity: 0, is_rec: false }
    }
}

/// Where a term's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// Written last of all, so until then it may serve as a temporary.
    Register(Register),
    Return,
}

/// The variables in scope, with their registers.
#[derive(Default)]
struct Scope {
    bindings: Vec<Binding>,
    innermost: FxHashMap<(bool, Name), usize>,
}

struct Binding {
    variable: Variable,
    register: Register,
    hides: Option<usize>,
}

impl Scope {
    fn key(sort: Sort, name: &Name) -> (bool, Name) {
        (sort == Sort::TypeVariable, name.clone())
    }

    fn bind(&mut self, variable: Variable, register: Register) {
        let hides = self.innermost.insert(Scope::key(variable.sort, &variable.name), self.bindings.len());
        self.bindings.push(Binding { variable, register, hides });
    }

    fn find(&self, sort: Sort, name: &Name) -> Option<&Binding> {
        self.innermost.get(&Scope::key(sort, name)).map(|index| &self.bindings[*index])
    }

    fn truncate(&mut self, length: usize) {
        for Binding { variable, hides, .. } in self.bindings.drain(length..).rev() {
            let key = Scope::key(variable.sort, &variable.name);
            match hides {
                Some(hidden) => self.innermost.insert(key, hidden),
                None => self.innermost.remove(&key),
            };
        }
    }
}

struct Compiler<'c> {
    program: Program<'c>,
    passing: Passing,
    code: &'c mut Code,
    scope: Scope,
    /// The first free register.
    top: Register,
    /// The most that were in use at once.
    registers: u32,
    /// The last address that a jump leads to. Instructions are not fused across it.
    landing: Address,
}

impl Compiler<'_> {
    fn function(&mut self, source: Source, arity: u32) {
        let count = source.captures.len() as u32;
        if source.role.is_thunk() {
            self.emit(Instruction::Open { count });
        } else if count > 0 {
            self.emit(Instruction::Unpack { closure: arity, count });
        }
        if let Some(itself) = source.itself {
            self.scope.bind(itself, arity);
        }
        for variable in source.captures {
            let register = self.claim();
            self.scope.bind(variable, register);
        }
        let mut body = &source.body;
        for register in 0..arity {
            match body.kind() {
                Kind::Lam(scope) => {
                    self.bind_pattern(&scope.pattern, register, 0);
                    body = &scope.body;
                }
                Kind::TyLam(binder, inner) => {
                    self.scope.bind(Variable::plain(Sort::TypeVariable, &binder.name), register);
                    body = inner;
                }
                _ => return self.fail(Halt::Unsupported),
            }
        }
        match &source.role {
            Role::Constant { name, slot } => self.constant_body(name, *slot, body),
            _ => self.term(body, Target::Return),
        }
    }

    /// `arity` is how many arguments the value is known to wait for.
    fn bind_pattern(&mut self, pattern: &Pattern, value: Register, arity: u32) {
        match pattern {
            Pattern::Wild(_) => {}
            Pattern::Name(binder) => {
                self.scope.bind(Variable { arity, ..Variable::plain(Sort::Variable, &binder.name) }, value);
            }
            Pattern::Tuple(_, parts) => {
                let tuple = self.forced(value);
                if parts.is_empty() {
                    self.emit(Instruction::Expect { shape: Shape::Pair, value: tuple });
                }
                for (index, part) in (0..).zip(parts) {
                    let to = self.claim();
                    self.emit(Instruction::Component { to, tuple, index });
                    deep(|| self.bind_pattern(part, to, 0));
                }
            }
        }
    }

    fn is_lazy(&self) -> bool {
        self.passing != Passing::ByValue
    }

    /// Whether a value can have the wrong shape, so that the order of checks shows.
    fn is_dynamically_checked(&self) -> bool {
        !self.program.language.is_typed() && self.program.language.has(Construct::Integers)
    }

    /// Takes the first free register. It must be written before anything that can collect.
    fn claim(&mut self) -> Register {
        self.top += 1;
        self.registers = self.registers.max(self.top);
        self.top - 1
    }

    /// Frees the registers and variables that `compile` takes.
    fn scoped<R>(&mut self, compile: impl FnOnce(&mut Self) -> R) -> R {
        let (top, bindings) = (self.top, self.scope.bindings.len());
        let result = deep(|| compile(self));
        self.top = top;
        self.scope.truncate(bindings);
        result
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        add(&mut self.code.instructions, instruction)
    }

    /// The address of the next instruction, as the target of a jump.
    fn label(&mut self) -> Address {
        self.landing = self.code.instructions.len() as Address;
        self.landing
    }

    /// Makes the instructions at `jumps` lead to the next one.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        use Instruction::*;
        for jump in jumps {
            let here = self.label();
            if let Jump { target }
            | JumpIf { target, .. }
            | JumpIfOrdered { target, .. }
            | JumpIfOrderedSmall { target, .. }
            | JumpIfEmpty { target, .. }
            | JumpIfRight { target, .. }
            | Try { handler: target }
            | Callcc { resume: target, .. } = &mut self.code.instructions[jump as usize]
            {
                *target = here;
            }
        }
    }

    /// Emits an instruction that writes its result to the register it is given.
    fn produce(&mut self, target: Target, instruction: impl FnOnce(Register) -> Instruction) {
        let to = match target {
            Target::Register(to) => to,
            Target::Return => self.top,
        };
        self.emit(instruction(to));
        self.deliver(to, target);
    }

    fn deliver(&mut self, from: Register, target: Target) {
        let Target::Register(to) = target else {
            self.emit(Instruction::Return { from });
            return;
        };
        let can_fuse = self.landing as usize != self.code.instructions.len();
        match self.code.instructions.last_mut() {
            _ if to == from => {}
            Some(last @ &mut Instruction::Move { to: before, from: first }) if can_fuse && before + 1 == to => {
                *last = Instruction::MoveTwo { to: before, first, second: from };
            }
            _ => drop(self.emit(Instruction::Move { to, from })),
        }
    }

    fn load(&mut self, value: Value, target: Target) {
        self.produce(target, |to| Instruction::Load { to, value });
    }

    fn fail(&mut self, halt: impl Into<Halt>) {
        let failure = add(&mut self.code.failures, halt.into());
        self.emit(Instruction::Fail { failure });
    }
}
