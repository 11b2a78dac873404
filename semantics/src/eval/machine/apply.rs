//! Applying a function to fewer or more arguments than it takes.

use super::{Frame, Machine};
use crate::eval::Halt;
use crate::eval::code::{APPLY_REST, RETURN_FIRST, SPARE_REGISTERS};
use crate::eval::value::{Tag, Value};
use crate::program::{Fuel, Shape, Stuck};

/// In ticks, besides one for each argument.
const APPLICATION_COST: u64 = 6;

impl Machine<'_> {
    /// The window holds the `count` arguments.
    pub(super) fn apply_any(&mut self, mut function: Value, mut count: usize, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let base = self.base;
        if function.is(Tag::PARTIAL) {
            let earlier = function.detail();
            self.make_room(earlier + count + SPARE_REGISTERS as usize);
            for index in (base..base + count).rev() {
                self.stack[index + earlier] = self.stack[index];
            }
            for index in 0..earlier {
                self.stack[base + index] = self.heap.field(function, 1 + index);
            }
            (function, count) = (self.heap.field(function, 0), earlier + count);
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
