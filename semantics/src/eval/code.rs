//! The bytecode, and the tables that go with it.
//!
//! A function's registers are a window on the machine's stack: `[argument…, itself, captured…, local…]`. They are
//! handed out like a stack, so every register below an instruction's `top` holds a value that the collector may follow.
//! A callee's window starts at its first argument, and that is where its result lands.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::Halt;
use super::value::{Tag, Value};
use crate::free::Sort;
use crate::name::Name;
use crate::program::Shape;
use crate::term::{Op, Prefix, Term};
use crate::types::Type;

pub type Register = u32;
/// Indexes [`Code::instructions`].
pub type Address = u32;
/// Indexes [`Code::entries`] and [`Code::sources`].
pub type FunctionId = u32;

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Instruction {
    Move { to: Register, from: Register },
    /// Fills `to` and the register after it.
    MoveTwo { to: Register, first: Register, second: Register },
    Load { to: Register, value: Value },
    LoadBig { to: Register, literal: u32 },
    /// Reads a constant or an IMP location. A constant's first use runs it, with its window at `to`.
    Fetch { to: Register, slot: u32 },
    Store { slot: u32, from: Register },

    Add { to: Register, left: Register, right: Register },
    AddSmall { to: Register, left: Register, right: i32 },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    Divide { to: Register, left: Register, right: Register },
    Remainder { to: Register, left: Register, right: Register },

    Jump { target: Address },
    JumpIf { when: bool, condition: Register, target: Address },
    JumpIfOrdered { when: Orderings, left: Register, right: Register, target: Address },
    JumpIfOrderedSmall { when: Orderings, left: Register, right: i32, target: Address },
    JumpIfEmpty { when: bool, list: Register, target: Address },
    JumpIfRight { sum: Register, target: Address },
    /// Jumps back, and pays for the instructions in between.
    Loop { target: Address, top: Register },

    Cons { to: Register, head: Register, tail: Register },
    Tuple { to: Register, first: Register, count: u32 },
    Wrap { tag: Tag, to: Register, payload: Register, wrapper: u32 },
    Field { tag: Tag, to: Register, object: Register, index: u32 },
    Component { to: Register, tuple: Register, index: u32 },
    NewCell { to: Register, contents: Register },
    Assign { cell: Register, contents: Register },

    /// Makes a closure or a thunk.
    Close { tag: Tag, to: Register, function: FunctionId },
    /// A closure's first instruction: copies what it captured into the registers after it.
    Unpack { closure: Register, count: u32 },
    /// Likewise for a thunk, which from here on is running.
    Open { count: u32 },
    Force { to: Register, from: Register, top: Register },
    TailForce { from: Register },
    /// These two do a thunk's work at once if its operands are ready and nothing can go wrong, and then skip the
    /// next instruction, which would make the thunk.
    TryArithmetic { op: Op, to: Register, left: Register, right: Register },
    TryField { tag: Tag, to: Register, object: Register, index: u32 },

    Call { function: FunctionId, first: Register },
    TailCall { function: FunctionId, first: Register, count: u32 },
    Apply { function: Register, first: Register, count: u32 },
    TailApply { function: Register, first: Register, count: u32 },
    Return { from: Register },

    Try { handler: Address },
    EndTry,
    Raise,
    /// A throw puts its value in `to` as well, and goes on at `resume`.
    Callcc { to: Register, resume: Address },
    Throw { value: Register, continuation: Register },

    Expect { shape: Shape, value: Register },
    Fail { failure: u32 },

    // These stand once, at the fixed addresses below.
    /// With `[thunk, value]`.
    Update,
    /// With `[count, function]`, and that many arguments below the window.
    ApplyRest,
    Finish,
}

pub const FINISH: Address = 0;
pub const UPDATE: Address = 1;
pub const APPLY_REST: Address = 2;
pub const RETURN_FIRST: Address = 3;
pub const FORCE_FIRST: Address = 4;
pub const APPLY_FIRST: Address = 5;
const FIXED: [Instruction; 6] = [
    Instruction::Finish,
    Instruction::Update,
    Instruction::ApplyRest,
    Instruction::Return { from: 0 },
    Instruction::TailForce { from: 0 },
    Instruction::TailApply { function: 0, first: 1, count: 1 },
];

/// The registers that calls and forcing may write beyond those the compiler handed out.
pub const SPARE_REGISTERS: u32 = 3;

/// A set of outcomes of a comparison.
#[derive(Clone, Copy, Debug)]
pub struct Orderings(u8);

impl Orderings {
    /// Those for which the comparison `op` gives `answer`.
    pub fn of(op: Op, answer: bool) -> Orderings {
        let (less, equal, greater) = (1, 2, 4);
        let holds = match op {
            Op::Lt => less,
            Op::Le => less | equal,
            Op::Gt => greater,
            Op::Ge => greater | equal,
            Op::Ne => less | greater,
            _ => equal,
        };
        Orderings(if answer { holds } else { !holds })
    }

    #[inline(always)]
    pub fn contains(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

/// What the machine needs to know of a function.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub start: Address,
    /// [`Entry::UNCOMPILED`] until the first call, so that the check for room on the stack catches that too.
    pub registers: u32,
    pub ticks: u32,
    pub arity: u32,
    pub captures: u32,
    /// Where in [`Code::captured`] the registers to capture are listed.
    pub captured_at: u32,
}

impl Entry {
    pub const UNCOMPILED: u32 = u32::MAX;
}

/// What the compiler and read-back need to know of a function.
#[derive(Clone)]
pub struct Source {
    /// What it reads back as, once the captured variables are substituted. A numeral is unfolded first.
    pub written: Term,
    /// Starts with as many abstractions as the function takes arguments.
    pub body: Term,
    pub role: Role,
    /// The variable by which the body refers to its own closure or thunk.
    pub itself: Option<Variable>,
    pub captures: Vec<Variable>,
}

#[derive(Clone)]
pub enum Role {
    Function,
    Thunk,
    /// A thunk, or under call by value a function that fills the slot.
    Constant {
        name: Name,
        slot: Option<u32>,
    },
    /// A type argument. It is never run.
    Type(Type),
}

impl Role {
    pub fn is_thunk(&self) -> bool {
        matches!(self, Role::Thunk | Role::Constant { slot: None, .. })
    }
}

#[derive(Clone)]
pub struct Variable {
    pub sort: Sort,
    pub name: Name,
    /// How many arguments it is known to wait for.
    pub arity: u32,
    /// Bound by `rec` under call by value, so it stands for the `rec` term. With arity 0, each use runs it.
    pub is_rec: bool,
}

/// How a top-level name is reached.
#[derive(Clone, Copy)]
pub enum Global {
    Function(FunctionId),
    /// An IMP command, run at each use.
    Command(FunctionId),
    Constant(u32),
    Location(u32),
    Assumed,
}

pub enum Slot {
    Constant(FunctionId),
    Location(Name),
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub entries: Vec<Entry>,
    pub sources: Vec<Source>,
    pub captured: Vec<Register>,
    /// Long integers, and names without a value.
    pub literals: Vec<Term>,
    pub wrappers: Vec<(Prefix, Option<Type>)>,
    pub failures: Vec<Halt>,
    pub globals: FxHashMap<Name, Global>,
    pub slots: Vec<Slot>,
    /// What each slot holds.
    pub contents: Vec<Value>,
}

impl Code {
    pub fn new() -> Code {
        let mut instructions = Vec::with_capacity(64);
        instructions.extend(FIXED);
        Code { instructions, ..Code::default() }
    }

    /// Roughly, in words.
    pub fn size(&self) -> usize {
        2 * self.instructions.len() + 20 * self.sources.len() + 5 * self.captured.len()
    }

    /// How many registers hold values as `function` starts.
    pub fn inputs(&self, function: usize) -> u32 {
        let (entry, source) = (&self.entries[function], &self.sources[function]);
        entry.arity + u32::from(source.role.is_thunk() || entry.captures > 0 || source.itself.is_some())
    }
}

/// Appends to a table, and returns the index.
pub fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}
