//! Applying a function to fewer or more arguments than it takes.

use super::{Frame, Machine};
use crate::eval::Halt;
use crate::eval::code::{APPLY_REST, RETURN_FIRST, SPARE_REGISTERS};
use crate::eval::heap::Heap;
use crate::eval::value::{Tag, Value};
use crate::program::{Fuel, Shape, Stuck};

/// In ticks, besides one for each argument.
const APPLICATION_COST: u64 = 6;

/// Puts the arguments of `partial` before the `count` in `window`. Gives its closure, and the new count.
#[inline(always)]
pub(super) fn spread(heap: &Heap, partial: Value, count: usize, window: &mut [Value]) -> (Value, usize) {
    let earlier = partial.detail();
    for index in (0..earlier + count).rev() {
        window[index] = if index < earlier { heap.field(partial, 1 + index) } else { window[index - earlier] };
    }
    (heap.field(partial, 0), earlier + count)
}

impl Machine<'_> {
    /// The window holds the `count` arguments.
    pub(super) fn apply_any(&mut self, mut function: Value, mut count: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let base = self.base;
        if function.is(Tag::PARTIAL) {
            self.make_room(function.detail() + count + SPARE_REGISTERS as usize);
            (function, count) = spread(&self.heap, function, count, &mut self.stack[base..]);
        }
        self.charge(APPLICATION_COST + count as u64);
        if function.is_neutral() {
            let applied = |function, argument: &Value| self.heap.allocate(Tag::NEUTRAL, 0, &[function, *argument]);
            let neutral = self.stack[base..base + count].iter().fold(function, applied);
            return self.give(neutral);
        }
        if !function.is(Tag::CLOSURE) {
            return Err(Stuck::Expected(Shape::Function).into());
        }
        let arity = self.code.entries[function.detail()].arity as usize;
        if count < arity {
            let partial = self.heap.allocate(Tag::PARTIAL, count as u32, &[function]);
            self.stack[base..base + count].iter().for_each(|argument| self.heap.words.push(*argument));
            return self.give(partial);
        }
        if count > arity {
            // The extra arguments, and their number, wait below the callee's window.
            let extra = count - arity;
            self.stack[base + count] = Value::index(extra);
            self.stack[base..=base + count].rotate_left(arity);
            self.frames.push(Frame { pc: APPLY_REST, base: (base + extra) as u32 });
            self.base += extra + 1;
        }
        self.stack[self.base + arity] = function;
        self.enter(function.detail(), fuel)
    }

    fn give(&mut self, result: Value) -> Result<(), Halt> {
        self.stack[self.base] = result;
        self.pc = RETURN_FIRST as usize;
        Ok(())
    }
}
