//! Top-level names. Each is looked up once, when a function that mentions it is first called.

use pfun_language::Construct;

use super::{Compiler, Passing, Target, declare};
use crate::eval::Halt;
use crate::eval::code::{Global, Instruction, Register, Role, Slot, Source, add};
use crate::eval::value::{Tag, Value};
use crate::name::Name;
use crate::program::{Meaning, Outcome, Stuck};
use crate::step::is_data;
use crate::term::{Kind, Term};

impl Compiler<'_> {
    pub(super) fn global(&mut self, name: &Name) -> Global {
        if let Some(global) = self.code.globals.get(name) {
            return *global;
        }
        let source = |body, role| Source::closed(Term::new(Kind::Global(name.clone())), body, role);
        let global = match self.program.definitions.lookup(name) {
            Meaning::Defined { arity: 0, body } if self.program.language.has(Construct::Commands) => {
                Global::Command(declare(self.code, source(body, Role::Function), 0))
            }
            Meaning::Defined { arity: 0, body } => {
                let slot = (!self.is_lazy()).then_some(self.code.slots.len() as u32);
                let role = Role::Constant { name: name.clone(), slot };
                let function = declare(self.code, source(body, role), 0);
                Global::Constant(self.add_slot(Slot::Constant(function)))
            }
            Meaning::Defined { arity, body } => {
                Global::Function(declare(self.code, source(body, Role::Function), arity as u32))
            }
            Meaning::Location => Global::Location(self.add_slot(Slot::Location(name.clone()))),
            Meaning::Assumed => Global::Assumed,
        };
        self.code.globals.insert(name.clone(), global);
        global
    }

    fn add_slot(&mut self, slot: Slot) -> u32 {
        self.code.contents.push(Value::UNEVALUATED);
        add(&mut self.code.slots, slot)
    }

    pub(super) fn global_value(&mut self, term: &Term, name: &Name, target: Target) {
        match self.global(name) {
            Global::Function(function) => self.load(Value::new(Tag::CLOSURE, function, 0), target),
            Global::Command(function) => self.call(function, self.top, target),
            Global::Constant(slot) | Global::Location(slot) => {
                let to = self.claim();
                self.emit(Instruction::Fetch { to, slot });
                self.force(to, target);
            }
            Global::Assumed if self.program.strategy.reduces_under_binders() => self.name(term, target),
            Global::Assumed => self.fail(Stuck::NoValue(name.clone())),
        }
    }

    /// Puts a constant's one thunk in `to`. `false` if `name` is no constant.
    pub(super) fn share_constant(&mut self, name: &Name, to: Register) -> bool {
        let Global::Constant(slot) = self.global(name) else { return false };
        self.emit(Instruction::Fetch { to, slot });
        true
    }

    /// A name that stands for itself.
    pub(super) fn name(&mut self, term: &Term, target: Target) {
        let literal = add(&mut self.code.literals, term.clone());
        self.load(Value::new(Tag::NAME, 0, literal as usize), target);
    }

    /// The slot of an IMP location.
    pub(super) fn location(&mut self, term: &Term) -> Option<u32> {
        let Kind::Global(name) = term.kind() else { return None };
        let Global::Location(slot) = self.global(name) else { return None };
        Some(slot)
    }

    pub(super) fn constant_body(&mut self, name: &Name, slot: Option<u32>, body: &Term) {
        let body = match self.program.definitions.known_outcome(name) {
            // The known value has its components forced, so it no longer shows how they were written.
            Some(Outcome::Value(value)) if self.passing == Passing::AsWritten && is_data(&value) => body.clone(),
            Some(Outcome::Value(value)) => value,
            // A term without a normal form can still be of use to a larger one.
            _ if self.program.strategy.reduces_under_binders() => body.clone(),
            Some(Outcome::Exception) => Term::new(Kind::Exn),
            Some(Outcome::Stuck(why)) => return self.fail(why),
            Some(Outcome::Diverges) => return self.fail(Halt::Diverges),
            Some(Outcome::Budget(exhausted)) => return self.fail(exhausted),
            None => body.clone(),
        };
        let Some(slot) = slot else { return self.term(&body, Target::Return) };
        let from = self.push(&body);
        self.emit(Instruction::Store { slot, from });
        self.deliver(from, Target::Return);
    }
}
