//! What the hot loop leaves: long integers, first uses, effects, and every way of getting stuck.

use std::cmp::Ordering;

use pfun_language::Construct;

use super::{Machine, TICKS_PER_STEP};
use crate::arithmetic::{self, Answer, words};
use crate::eval::Halt;
use crate::eval::code::{Address, Instruction, Orderings, Register, Slot};
use crate::eval::value::{Tag, Value};
use crate::program::{Exhausted, Fuel, Shape, Stuck};
use crate::term::{Builtin, Kind, MAX_TERM_SIZE, Op, Term};

/// In ticks, for leaving the hot loop and coming back.
const DETOUR_COST: u64 = 8;
/// In ticks, for allocating a long integer and freeing it.
const BIG_COST: u64 = 32;

fn expected(shape: Shape) -> Halt {
    Stuck::Expected(shape).into()
}

impl Machine<'_> {
    pub(super) fn execute(&mut self, instruction: Instruction, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        use Instruction::*;
        self.charge(DETOUR_COST);
        match instruction {
            LoadBig { to, literal } => {
                let literal = self.code.literals[literal as usize].clone();
                self.load_literal(to, &literal)?;
            }
            Fetch { to, slot } => self.first_use(to, slot as usize, fuel)?,

            Add { to, left, right } => self.calculate(Op::Add, to, left, self.get(right), fuel)?,
            AddSmall { to, left, right } => self.calculate(Op::Add, to, left, Value::small(right), fuel)?,
            Subtract { to, left, right } => self.calculate(Op::Sub, to, left, self.get(right), fuel)?,
            Multiply { to, left, right } => self.calculate(Op::Mul, to, left, self.get(right), fuel)?,
            Divide { to, left, right } => self.calculate(Op::Div, to, left, self.get(right), fuel)?,
            Remainder { to, left, right } => self.calculate(Op::Mod, to, left, self.get(right), fuel)?,
            JumpIfOrdered { when, left, right, target } => self.branch(when, left, self.get(right), target)?,
            JumpIfOrderedSmall { when, left, right, target } => self.branch(when, left, Value::small(right), target)?,
            Loop { target, top } => {
                self.pc = target as usize;
                self.pause(self.base + top as usize, fuel)?;
            }

            NewCell { to, contents } => {
                let cell = self.heap.allocate(Tag::CELL, 0, &[self.get(contents), Value::index(self.cells)]);
                self.cells += 1;
                self.set(to, cell);
            }
            Try { handler } => self.install_handler(handler),
            EndTry => drop(self.handlers.pop()),
            Raise => self.raise()?,
            Callcc { to, resume } => self.capture(to, resume, fuel)?,
            Throw { value, continuation } => self.throw(self.get(value), self.get(continuation), fuel)?,
            _ => return Err(self.failure(instruction)),
        }
        Ok(())
    }

    /// Why `instruction` cannot go on.
    fn failure(&self, instruction: Instruction) -> Halt {
        use Instruction::*;
        match instruction {
            Fail { failure } => self.code.failures[failure as usize].clone(),
            Force { from, .. } | TailForce { from } => match self.heap.field(self.heap.resolve(self.get(from)), 0) {
                Value::RUNNING => Halt::Diverges,
                _ => expected(Shape::Other),
            },
            Field { tag: Tag::CONS, object, index, .. } if self.get(object) == Value::NIL => {
                Stuck::EmptyList(if index == 0 { Builtin::Hd } else { Builtin::Tl }).into()
            }
            Field { tag: Tag::CONS, .. } | JumpIfEmpty { .. } => expected(Shape::List),
            Component { .. } => expected(Shape::Pair),
            JumpIf { .. } => expected(Shape::Boolean),
            Expect { shape, .. } => expected(shape),
            _ => expected(Shape::Other),
        }
    }

    fn get(&self, register: Register) -> Value {
        self.stack[self.base + register as usize]
    }

    fn set(&mut self, register: Register, value: Value) {
        self.stack[self.base + register as usize] = value;
    }

    fn load_literal(&mut self, to: Register, literal: &Term) -> Result<(), Halt> {
        let value = match literal.kind() {
            Kind::Int(n) => self.heap.integer(n.clone()),
            Kind::Bool(b) => Value::bool(*b),
            _ => return Err(Halt::Unsupported),
        };
        self.charge(BIG_COST + u64::from(literal.size()));
        self.set(to, value);
        Ok(())
    }

    /// The term for an integer or an atom.
    pub fn literal(&self, value: Value) -> Option<Term> {
        match value {
            Value::TRUE | Value::FALSE => Some(Term::bool(value == Value::TRUE)),
            Value::NIL => Some(Term::new(Kind::Nil)),
            Value::SKIP => Some(Term::new(Kind::Skip)),
            _ if value.is(Tag::NAME) => Some(self.code.literals[value.address()].clone()),
            _ => self.heap.as_integer(value).map(|n| Term::int(n.into_owned())),
        }
    }

    fn first_use(&mut self, to: Register, slot: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        match self.code.slots[slot] {
            Slot::Location(ref name) => {
                let initial = self.program.state.iter().find(|(location, _)| location == name);
                let Some((_, Some(contents))) = initial else { return Err(Stuck::Unassigned(name.clone()).into()) };
                self.load_literal(to, contents)?;
            }
            Slot::Constant(function) if self.code.sources[function as usize].role.is_thunk() => {
                let thunk = self.heap.allocate(Tag::THUNK, function, &[Value::UNEVALUATED]);
                self.set(to, thunk);
            }
            Slot::Constant(_) if self.code.contents[slot] == Value::RUNNING => return Err(Halt::Diverges),
            Slot::Constant(function) => {
                // With effects, a constant that needs itself may take another course the second time.
                if !self.program.language.has(Construct::References) {
                    self.code.contents[slot] = Value::RUNNING;
                }
                self.frames.push(self.frame_at(self.pc as Address));
                self.base += to as usize;
                return self.enter(function as usize, fuel);
            }
        }
        self.code.contents[slot] = self.get(to);
        Ok(())
    }

    fn calculate(
        &mut self,
        op: Op,
        to: Register,
        left: Register,
        right: Value,
        fuel: &mut Fuel<'_>,
    ) -> Result<(), Halt> {
        let operands = self.heap.as_integer(self.get(left)).zip(self.heap.as_integer(right));
        let (m, n) = operands.ok_or(expected(Shape::Integer))?;
        // Straight-line code has no pause, so it must stop here before it fills the memory.
        let longest = if op == Op::Mul { words(&m) + words(&n) } else { words(&m).max(words(&n)) };
        if longest > u64::from(MAX_TERM_SIZE) || self.heap.size() > self.limits.live + self.limits.live / 2 {
            return Err(Exhausted::Memory.into());
        }
        // A short operation is paid for at the next pause, which it brings nearer. A long one is paid for first.
        let ticks = arithmetic::cost(op, &m, &n);
        let deferred = ticks.min(self.limits.batch * TICKS_PER_STEP);
        fuel.spend((ticks - deferred) / TICKS_PER_STEP)?;
        let result = match arithmetic::apply(op, &m, &n)? {
            Answer::Int(n) => self.heap.integer(n),
            Answer::Bool(b) => Value::bool(b),
        };
        self.charge(BIG_COST + deferred);
        self.set(to, result);
        Ok(())
    }

    fn branch(&mut self, when: Orderings, left: Register, right: Value, target: Address) -> Result<(), Halt> {
        let operands = self.heap.as_integer(self.get(left)).zip(self.heap.as_integer(right));
        let (m, n) = operands.ok_or(expected(Shape::Integer))?;
        let (ordering, compared): (Ordering, _) = (m.cmp(&n), words(&m).min(words(&n)));
        self.charge(compared);
        if when.contains(ordering) {
            self.pc = target as usize;
        }
        Ok(())
    }
}
