//! Exceptions and continuations. A continuation is a copy of the stacks, so it can be thrown to again and again.

use super::{Frame, Handler, Machine};
use crate::eval::Halt;
use crate::eval::code::{Address, Register};
use crate::eval::value::{Tag, Value};
use crate::program::{Fuel, Shape, Stuck};

/// A continuation is `[length, registers, frames, register…, frame…, handler…]`. Its last frame is where it resumes.
const HEADER: usize = 3;

impl Frame {
    fn pack(self) -> Value {
        Value::index((self.pc as usize) << 31 | self.base as usize)
    }

    fn unpack(value: &Value) -> Frame {
        Frame { pc: (value.as_index() >> 31) as u32, base: (value.as_index() % (1 << 31)) as u32 }
    }
}

impl Machine<'_> {
    pub(super) fn frame_at(&self, pc: Address) -> Frame {
        Frame { pc, base: self.base as u32 }
    }

    fn resume(&mut self, frame: Frame) {
        (self.pc, self.base) = (frame.pc as usize, frame.base as usize);
    }

    pub(super) fn install_handler(&mut self, handler: Address) {
        self.handlers.push(Handler { resume: self.frame_at(handler), frames: self.frames.len() });
    }

    pub(super) fn raise(&mut self) -> Result<(), Halt> {
        let handler = self.handlers.pop().ok_or(Halt::Exception)?;
        self.frames.truncate(handler.frames);
        self.resume(handler.resume);
        Ok(())
    }

    pub(super) fn capture(&mut self, to: Register, resume: Address, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        let (registers, frames, resume) = (self.base + to as usize, self.frames.len() + 1, self.frame_at(resume));
        let length = HEADER + registers + frames + 2 * self.handlers.len();
        let continuation = self.heap.allocate(Tag::CONTINUATION, 0, &[length, registers, frames].map(Value::index));
        let saved = &mut self.heap.words;
        saved.extend_from_slice(&self.stack[..registers]);
        saved.extend(self.frames.iter().chain([&resume]).map(|frame| frame.pack()));
        saved.extend(self.handlers.iter().flat_map(|handler| [handler.resume.pack(), Value::index(handler.frames)]));
        self.copied(length, registers, continuation, fuel)
    }

    pub(super) fn throw(&mut self, value: Value, continuation: Value, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        if !continuation.is(Tag::CONTINUATION) {
            return Err(Stuck::Expected(Shape::Other).into());
        }
        let saved = self.heap.fields(continuation, &self.code.entries);
        let (registers, rest) = saved[HEADER..].split_at(saved[1].as_index());
        let (frames, handlers) = rest.split_at(saved[2].as_index());
        // The stack never shrinks, so every saved frame still has its room.
        self.stack[..registers.len()].copy_from_slice(registers);
        self.frames.clear();
        self.frames.extend(frames.iter().map(Frame::unpack));
        self.handlers.clear();
        let handler = |pair: &[Value]| Handler { resume: Frame::unpack(&pair[0]), frames: pair[1].as_index() };
        self.handlers.extend(handlers.chunks_exact(2).map(handler));
        let (length, registers) = (saved.len(), registers.len());
        if let Some(frame) = self.frames.pop() {
            self.resume(frame);
        }
        self.copied(length, registers, value, fuel)
    }

    /// Pays for a copy of the stacks, and puts `value` on top.
    fn copied(&mut self, words: usize, top: usize, value: Value, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        self.stack[top] = value;
        self.charge(2 * words as u64);
        if self.ticks < 0 { self.pause(top + 1, fuel) } else { Ok(()) }
    }
}
