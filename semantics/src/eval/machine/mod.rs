//! The machine that runs bytecode: its state, and what it does at a pause.

mod apply;
mod control;
mod hot;
mod rare;

use super::code::{APPLY_FIRST, Address, Code, Entry, FINISH, FORCE_FIRST, RETURN_FIRST, Slot, UPDATE};
use super::compile::{Passing, compile, declare_item};
use super::divergence::Prover;
use super::heap::Heap;
use super::value::{Tag, Value};
use super::{Halt, Limits};
use crate::program::{Exhausted, Fuel, Program, State};
use crate::term::Term;

/// The machine counts in ticks, each about one instruction or one word allocated.
pub const TICKS_PER_STEP: u64 = 5;
/// How many steps it takes between pauses, at which it polls and may collect.
const BATCH: u64 = 2048;
/// In ticks, for each word scanned.
const COLLECTION_COST: u64 = 4;
/// In ticks, for each word of code.
const COMPILATION_COST: u64 = 2;
/// In words. Growing by more would keep the machine from polling.
const MAX_STACK_GROWTH: usize = 1 << 17;

/// Where a call returns to.
#[derive(Clone, Copy)]
struct Frame {
    pc: Address,
    base: u32,
}

/// Where `exn` goes on.
#[derive(Clone, Copy)]
struct Handler {
    resume: Frame,
    frames: usize,
}

/// Why the hot loop stopped.
enum Exit {
    /// This function is about to start, and needs compiling, room or fuel.
    Entering(usize),
    /// Fuel is needed to return the first register.
    Returning,
    /// The window holds `count` arguments, which is not just what `function` takes.
    Applying {
        function: Value,
        count: usize,
    },
    /// The instruction before `pc` is not for the hot loop.
    Rare,
    Finished,
}

pub struct Machine<'p> {
    pub program: Program<'p>,
    pub passing: Passing,
    pub code: Code,
    pub heap: Heap,
    /// Values that the caller needs after the next run. The collector updates them.
    pub held: Vec<Value>,
    pub prover: Prover<'p>,
    stack: Vec<Value>,
    frames: Vec<Frame>,
    handlers: Vec<Handler>,
    pc: usize,
    base: usize,
    /// What is left of the `granted` ticks.
    ticks: i64,
    granted: i64,
    cells: usize,
    limits: Limits,
    next_collection: usize,
}

impl<'p> Machine<'p> {
    pub fn new(program: Program<'p>, passing: Passing, prover: Prover<'p>, limits: Limits) -> Machine<'p> {
        Machine {
            program,
            passing,
            code: Code::new(),
            heap: Heap::default(),
            held: Vec::new(),
            prover,
            stack: vec![Value::NIL; 32],
            frames: Vec::new(),
            handlers: Vec::new(),
            pc: 0,
            base: 0,
            ticks: 0,
            granted: 0,
            cells: 0,
            limits,
            next_collection: limits.nursery,
        }
    }

    /// The weak head normal form of a whole item.
    pub fn evaluate(&mut self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Value, Halt> {
        let item = declare_item(&mut self.code, term);
        self.reset(FINISH, fuel);
        self.prepare(item as usize, fuel)?;
        self.run(fuel)
    }

    pub fn force(&mut self, value: Value, fuel: &mut Fuel<'_>) -> Result<Value, Halt> {
        self.stack[0] = self.heap.resolve(value);
        if !self.stack[0].is(Tag::THUNK) {
            return Ok(self.stack[0]);
        }
        self.reset(FORCE_FIRST, fuel);
        self.run(fuel)
    }

    pub fn apply(&mut self, function: Value, argument: Value, fuel: &mut Fuel<'_>) -> Result<Value, Halt> {
        self.stack[..2].copy_from_slice(&[function, argument]);
        self.reset(APPLY_FIRST, fuel);
        self.run(fuel)
    }

    pub fn fields(&self, object: Value) -> &[Value] {
        self.heap.fields(object, &self.code.entries)
    }

    /// Frees the heap, and whatever could still point into it.
    pub fn forget_values(&mut self) {
        self.heap = Heap::default();
        self.held.clear();
        self.code.contents.fill(Value::UNEVALUATED);
    }

    /// IMP's state as it now is.
    pub fn state(&self) -> State {
        let mut state = self.program.state.clone();
        let mut places: rustc_hash::FxHashMap<_, _> =
            self.program.state.iter().map(|(name, _)| name).zip(0..).collect();
        for (slot, value) in self.code.slots.iter().zip(&self.code.contents) {
            if let (Slot::Location(name), Some(contents)) = (slot, self.literal(*value)) {
                match places.remove(name) {
                    Some(place) => state[place] = (name.clone(), Some(contents)),
                    None => state.push((name.clone(), Some(contents))),
                }
            }
        }
        state
    }

    fn reset(&mut self, pc: Address, fuel: &Fuel<'_>) {
        self.frames.clear();
        self.frames.push(Frame { pc: FINISH, base: 0 });
        (self.pc, self.base) = (pc as usize, 0);
        self.grant(fuel);
    }

    fn run(&mut self, fuel: &mut Fuel<'_>) -> Result<Value, Halt> {
        let result = self.run_to_finish(fuel);
        if let Err(Halt::Stuck(_)) = result {
            for frame in self.frames.iter().filter(|frame| frame.pc == UPDATE) {
                self.heap.set_first(self.stack[frame.base as usize], Value::STUCK);
            }
        }
        // Every run ends in a pause, or many short ones would never collect.
        match result {
            Ok(()) => self.pause(1, fuel).map(|()| self.stack[0]),
            Err(halt) => self.settle(fuel).map_err(Halt::from).and(Err(halt)),
        }
    }

    fn run_to_finish(&mut self, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        loop {
            match self.sprint() {
                Exit::Entering(function) => self.prepare(function, fuel)?,
                Exit::Returning => {
                    self.pc = RETURN_FIRST as usize;
                    self.pause(self.base + 1, fuel)?;
                }
                Exit::Applying { function, count } => self.apply_any(function, count, fuel)?,
                Exit::Rare => self.execute(self.code.instructions[self.pc - 1], fuel)?,
                Exit::Finished => return Ok(()),
            }
        }
    }

    /// Starts `function`, whose inputs are in the window.
    fn enter(&mut self, function: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let entry = &self.code.entries[function];
        self.pc = entry.start as usize;
        self.ticks -= i64::from(entry.ticks);
        if self.ticks < 0 || self.base + entry.registers as usize > self.stack.len() {
            return self.prepare(function, fuel);
        }
        Ok(())
    }

    /// Does whatever keeps `function` from starting.
    #[cold]
    fn prepare(&mut self, function: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        if self.code.entries[function].registers == Entry::UNCOMPILED {
            let before = self.code.size();
            compile(self.program, self.passing, &mut self.code, function);
            self.charge(COMPILATION_COST * (self.code.size() - before) as u64);
            if self.code.entries.len().max(self.code.wrappers.len()) > Value::MAX_DETAIL {
                return Err(Exhausted::Memory.into());
            }
        }
        let entry = self.code.entries[function];
        self.pc = entry.start as usize;
        self.make_room(entry.registers as usize);
        self.pause(self.base + self.code.inputs(function) as usize, fuel)
    }

    fn make_room(&mut self, registers: usize) {
        let (needed, length) = (self.base + registers, self.stack.len());
        if needed > length {
            self.stack.resize(needed + length.min(MAX_STACK_GROWTH), Value::NIL);
            self.charge(2 * (self.stack.len() - length) as u64);
        }
    }

    fn charge(&mut self, ticks: u64) {
        self.ticks -= ticks as i64;
    }

    fn grant(&mut self, fuel: &Fuel<'_>) {
        self.granted = (fuel.left().min(self.limits.batch) * TICKS_PER_STEP) as i64;
        self.ticks = self.granted;
    }

    /// Pays for the ticks used, and returns the steps that took.
    fn settle(&mut self, fuel: &mut Fuel<'_>) -> Result<u64, Exhausted> {
        let steps = ((self.granted - self.ticks) as u64).div_ceil(TICKS_PER_STEP);
        self.granted = self.ticks;
        fuel.spend(steps).map(|()| steps)
    }

    /// The only place where values move. The stack below `live` is in use.
    fn pause(&mut self, live: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let steps = self.settle(fuel)?;
        self.prover.after(steps, fuel)?;
        let outside_heap = live + self.frames.len() + 2 * self.handlers.len() + self.held.len() + self.code.size();
        let size = self.heap.size();
        if size >= self.next_collection || size + outside_heap > self.limits.before_collection() {
            let roots = [&mut self.stack[..live], &mut self.held[..], &mut self.code.contents[..]];
            // A collection cannot stop halfway. If the fuel runs out, the next pause says so.
            let progress = |words| _ = fuel.spend(words as u64 * COLLECTION_COST / TICKS_PER_STEP);
            self.heap.collect(roots, &self.code.entries, self.passing == Passing::AsWritten, progress);
            let size = self.heap.size();
            self.next_collection = self.limits.next_collection(size, outside_heap);
            if size + outside_heap > self.limits.live {
                return Err(Exhausted::Memory.into());
            }
        }
        self.grant(fuel);
        Ok(())
    }
}

impl Limits {
    pub const STANDARD: Limits = Limits { nursery: 1 << 16, live: 32 << 20, batch: BATCH };

    /// Both semispaces and the stacks, which never shrink, then take about 1 GiB at most.
    fn before_collection(&self) -> usize {
        self.live + self.live / 3
    }

    /// Leaves room in proportion to what a collection scans, so that collecting takes linear time in all.
    fn next_collection(&self, survivors: usize, outside_heap: usize) -> usize {
        if self.nursery == 0 { 0 } else { self.nursery + 4 * survivors + 2 * outside_heap }
    }
}
