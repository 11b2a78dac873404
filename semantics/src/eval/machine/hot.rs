//! The hot loop: the common case of each common instruction. Anything else leaves the loop with nothing changed.

use super::apply::spread;
use super::{Exit, Frame, Machine};
use crate::eval::code::{Instruction, Orderings, SPARE_REGISTERS, UPDATE};
use crate::eval::compile::Passing;
use crate::eval::value::{Tag, Value};
use crate::program::Shape;
use crate::term::Op;

/// In ticks, for the frames of a thunk, its update, and coming back to what forced it.
const THUNK_COST: i64 = 6;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn sprint(&mut self) -> Exit {
        let releases = self.passing == Passing::ByNeed;
        let Machine { code, heap, frames, .. } = self;
        let (instructions, stack) = (&code.instructions[..], &mut self.stack[..]);
        let (mut pc, mut base, mut ticks) = (self.pc, self.base, self.ticks);

        let exit = 'run: loop {
            macro_rules! register {
                ($index:expr) => {
                    stack[base + $index as usize]
                };
            }
            macro_rules! or_rare {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => break 'run Exit::Rare,
                    }
                };
            }
            macro_rules! tagged {
                ($index:expr, $tag:expr) => {
                    or_rare!(Some(register!($index)).filter(|value| value.is($tag)))
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        pc = $target as usize;
                    } else {
                        // Keeps this a branch, which the processor can run ahead of.
                        std::hint::black_box(());
                    }
                };
            }
            macro_rules! push_frame {
                ($resume:expr, $window:expr) => {{
                    frames.push(Frame { pc: $resume as u32, base: base as u32 });
                    base += $window as usize;
                }};
            }
            macro_rules! slide_arguments {
                ($first:expr, $count:expr) => {
                    for index in 0..$count as usize {
                        register!(index) = register!($first as usize + index);
                    }
                };
            }
            macro_rules! enter {
                ($function:expr) => {{
                    let entry = &code.entries[$function as usize];
                    pc = entry.start as usize;
                    ticks -= i64::from(entry.ticks);
                    if ticks < 0 || base + entry.registers as usize > stack.len() {
                        break 'run Exit::Entering($function as usize);
                    }
                    entry.captures as usize
                }};
            }
            macro_rules! unpack {
                ($closure:expr, $after:expr, $count:expr) => {
                    for index in 0..$count as usize {
                        register!($after as usize + 1 + index) = heap.field($closure, index);
                    }
                };
            }
            macro_rules! open {
                ($thunk:expr, $count:expr) => {{
                    // The thunk that the frame below will update is this one, or one whose value this one gives.
                    let updated = stack[base - 1];
                    heap.set_first($thunk, if $thunk == updated { Value::RUNNING } else { updated });
                    for index in 1..1 + $count as usize {
                        let captured = &mut heap.words[$thunk.address() + index];
                        register!(index) = if releases { std::mem::replace(captured, Value::NIL) } else { *captured };
                    }
                }};
            }
            // This and `apply` do the callee's first instruction themselves, which saves a dispatch.
            macro_rules! start_thunk {
                ($thunk:expr) => {{
                    register!(0) = $thunk;
                    let captures = enter!($thunk.detail());
                    open!($thunk, captures);
                    pc += 1;
                    ticks -= THUNK_COST;
                }};
            }
            macro_rules! apply {
                ($function:expr, $count:expr) => {{
                    let (mut function, mut count) = ($function, $count as usize);
                    if function.is(Tag::PARTIAL)
                        && base + function.detail() + count + SPARE_REGISTERS as usize <= stack.len()
                    {
                        ticks -= 2 + function.detail() as i64;
                        (function, count) = spread(heap, function, count, &mut stack[base..]);
                    }
                    if !function.is(Tag::CLOSURE) || code.entries[function.detail()].arity as usize != count {
                        break 'run Exit::Applying { function, count };
                    }
                    register!(count) = function;
                    let captures = enter!(function.detail());
                    unpack!(function, count, captures);
                    pc += usize::from(captures > 0);
                }};
            }
            macro_rules! leave {
                ($result:expr) => {{
                    register!(0) = $result;
                    ticks -= 1;
                    if ticks < 0 {
                        break 'run Exit::Returning;
                    }
                    let Some(frame) = frames.pop() else { break 'run Exit::Finished };
                    (pc, base) = (frame.pc as usize, frame.base as usize);
                }};
            }
            macro_rules! allocate {
                ($tag:expr, $detail:expr, $fields:expr) => {{
                    let fields: &[Value] = $fields;
                    ticks -= fields.len() as i64;
                    heap.allocate($tag, $detail, fields)
                }};
            }

            let instruction = &instructions[pc];
            pc += 1;
            use Instruction::*;
            match *instruction {
                Move { to, from } => register!(to) = register!(from),
                MoveTwo { to, first, second } => {
                    register!(to) = register!(first);
                    register!(to as usize + 1) = register!(second);
                }
                Load { to, value } => register!(to) = value,
                Fetch { to, slot } => {
                    register!(to) = or_rare!(Some(code.contents[slot as usize]).filter(|value| !value.is(Tag::MARK)));
                }
                Store { slot, from } => code.contents[slot as usize] = register!(from),

                Add { to, left, right } => register!(to) = or_rare!(register!(left).add(register!(right))),
                AddSmall { to, left, right } => register!(to) = or_rare!(register!(left).add(Value::small(right))),
                Subtract { to, left, right } => register!(to) = or_rare!(register!(left).subtract(register!(right))),
                Multiply { to, left, right } => register!(to) = or_rare!(register!(left).multiply(register!(right))),
                Divide { to, left, right } => register!(to) = or_rare!(register!(left).divide(register!(right))),
                Remainder { to, left, right } => register!(to) = or_rare!(register!(left).remainder(register!(right))),

                Jump { target } => pc = target as usize,
                JumpIf { when, condition, target } => match register!(condition) {
                    value if value == Value::bool(when) => pc = target as usize,
                    value if value == Value::bool(!when) => {}
                    _ => break Exit::Rare,
                },
                JumpIfOrdered { when, left, right, target } => {
                    jump_if!(when.contains(or_rare!(register!(left).compare(register!(right)))), target);
                }
                JumpIfOrderedSmall { when, left, right, target } => {
                    jump_if!(when.contains(or_rare!(register!(left).compare(Value::small(right)))), target);
                }
                JumpIfEmpty { when, list, target } => match register!(list) {
                    list if list.is(Tag::CONS) => jump_if!(!when, target),
                    Value::NIL => jump_if!(when, target),
                    _ => break Exit::Rare,
                },
                JumpIfRight { sum, target } => jump_if!(register!(sum).is(Tag::INR), target),
                Loop { target, .. } => {
                    ticks -= pc as i64 - i64::from(target);
                    pc = or_rare!((ticks >= 0).then_some(target as usize));
                }

                Cons { to, head, tail } => register!(to) = allocate!(Tag::CONS, 0, &[register!(head), register!(tail)]),
                Tuple { to, first, count } => {
                    register!(to) = match stack[base + first as usize..][..count as usize] {
                        [left, right] => allocate!(Tag::TUPLE, 2, &[left, right]),
                        ref components => allocate!(Tag::TUPLE, count, components),
                    };
                }
                Wrap { tag, to, payload, wrapper } => register!(to) = allocate!(tag, wrapper, &[register!(payload)]),
                Field { tag, to, object, index } => register!(to) = heap.field(tagged!(object, tag), index as usize),
                Component { to, tuple, index } => {
                    let (tuple, index) = (tagged!(tuple, Tag::TUPLE), index as usize);
                    register!(to) = or_rare!((index < tuple.detail()).then(|| heap.field(tuple, index)));
                }
                Assign { cell, contents } => heap.set_first(tagged!(cell, Tag::CELL), register!(contents)),

                Close { tag, to, function } => {
                    let (entry, object) =
                        (&code.entries[function as usize], Value::new(tag, function, heap.words.len()));
                    if tag == Tag::THUNK {
                        heap.words.push(Value::UNEVALUATED);
                    }
                    for from in &code.captured[entry.captured_at as usize..][..entry.captures as usize] {
                        heap.words.push(register!(*from));
                    }
                    ticks -= 1 + i64::from(entry.captures);
                    register!(to) = object;
                }
                Unpack { closure, count } => unpack!(register!(closure), closure, count),
                Open { count } => open!(register!(0), count),
                Force { to, from, top } => match heap.resolve(register!(from)) {
                    value if !value.is(Tag::THUNK) => register!(to) = value,
                    thunk if heap.field(thunk, 0) == Value::UNEVALUATED => {
                        // Comes back to this instruction, which then finds the value.
                        push_frame!(pc - 1, top);
                        register!(0) = thunk;
                        push_frame!(UPDATE, 1);
                        start_thunk!(thunk);
                    }
                    _ => break Exit::Rare,
                },
                TailForce { from } => match heap.resolve(register!(from)) {
                    value if !value.is(Tag::THUNK) => leave!(value),
                    thunk if heap.field(thunk, 0) == Value::UNEVALUATED => {
                        // One update serves a whole chain of thunks, so the chain takes constant space.
                        if frames.last().is_none_or(|frame| frame.pc != UPDATE) {
                            register!(0) = thunk;
                            push_frame!(UPDATE, 1);
                        }
                        start_thunk!(thunk);
                    }
                    _ => break Exit::Rare,
                },
                Update => {
                    let value = register!(1);
                    heap.set_first(register!(0), value);
                    leave!(value);
                }
                TryArithmetic { op, to, left, right } => {
                    if let Some(value) = on_small(op, heap.resolve(register!(left)), heap.resolve(register!(right))) {
                        register!(to) = value;
                        pc += 1;
                    }
                }
                TryField { tag, to, object, index } => {
                    let object = heap.resolve(register!(object));
                    if object.is(tag) && (tag == Tag::CONS || object.detail() == 2) {
                        register!(to) = heap.field(object, index as usize);
                        pc += 1;
                    }
                }

                Call { function, first } => {
                    push_frame!(pc, first);
                    enter!(function);
                }
                TailCall { function, first, count } => {
                    slide_arguments!(first, count);
                    enter!(function);
                }
                Apply { function, first, count } => {
                    let function = register!(function);
                    push_frame!(pc, first);
                    apply!(function, count);
                }
                TailApply { function, first, count } => {
                    let function = register!(function);
                    slide_arguments!(first, count);
                    apply!(function, count);
                }
                ApplyRest => {
                    let (count, function) = (register!(0).as_index() as u32, register!(1));
                    base -= count as usize;
                    apply!(function, count);
                }
                Return { from } => leave!(register!(from)),
                Finish => break Exit::Finished,

                Expect { shape, value } => or_rare!(has_shape(register!(value), shape).then_some(())),
                LoadBig { .. } | NewCell { .. } | Try { .. } | EndTry | Raise => break Exit::Rare,
                Callcc { .. } | Throw { .. } | Fail { .. } => break Exit::Rare,
            }
        };
        (self.pc, self.base, self.ticks) = (pc, base, ticks);
        exit
    }
}

#[inline(always)]
fn on_small(op: Op, left: Value, right: Value) -> Option<Value> {
    match op {
        Op::Add => left.add(right),
        Op::Sub => left.subtract(right),
        Op::Mul => left.multiply(right),
        Op::Div => left.divide(right),
        Op::Mod => left.remainder(right),
        _ => Some(Value::bool(Orderings::of(op, true).contains(left.compare(right)?))),
    }
}

#[inline(always)]
fn has_shape(value: Value, shape: Shape) -> bool {
    match shape {
        Shape::Integer => value.is_integer(),
        Shape::Function => value.is(Tag::CLOSURE) || value.is(Tag::PARTIAL) || value.is_neutral(),
        _ => value.is(Tag::TUPLE),
    }
}
