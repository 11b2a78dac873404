//! The CSS machine for IMP: compiled code, a stack and a state (CO3008 Tables 5.1 and 5.2).

use std::rc::Rc;

use super::{Rewrites, operate};
use crate::name::Name;
use crate::program::{Fuel, Meaning, Outcome, Program, Shape, State, Stuck};
use crate::stack::deep;
use crate::term::{Kind, Op, Term};
use crate::working::{Pen, Refusal};

/// Named commands are written out, so a short file can compile to any length.
const MOST_INSTRUCTIONS: usize = 1_000_000;

#[derive(Clone)]
enum Instruction {
    Push(Term),
    Fetch(Name),
    Op(Op),
    Skip,
    Sto(Name),
    Br(Rc<Codes>),
    Loop(Rc<Codes>),
}

struct Codes([Vec<Instruction>; 2]);

impl Drop for Codes {
    fn drop(&mut self) {
        deep(|| drop(std::mem::take(&mut self.0)));
    }
}

pub(super) fn has_rule(term: &Term) -> bool {
    use Kind::*;
    matches!(term.kind(), Int(_) | Bool(_) | Op(..) | Skip | Assign(..) | Seq(..) | If(..) | While(..))
}

struct Compiler<'c> {
    program: Program<'c>,
    visited: usize,
}

impl Compiler<'_> {
    /// ⟦term⟧, after `code`. `None` if it is too long.
    fn compile(&mut self, term: &Term, code: &mut Vec<Instruction>) -> Option<()> {
        self.visited += 1;
        (self.visited <= MOST_INSTRUCTIONS).then_some(())?;
        let mut emit = |term: &Term| deep(|| self.compile(term, code));
        let last = match term.kind() {
            Kind::Op(op, left, right) => {
                emit(right)?;
                emit(left)?;
                Instruction::Op(*op)
            }
            Kind::Assign(target, value) if let Kind::Global(location) = target.kind() => {
                emit(value)?;
                Instruction::Sto(location.clone())
            }
            Kind::Seq(first, rest) => return emit(first).and_then(|()| emit(rest)),
            Kind::If(condition, yes, no) => {
                emit(condition)?;
                Instruction::Br(self.both(yes, no)?)
            }
            Kind::While(condition, body) => Instruction::Loop(self.both(condition, body)?),
            Kind::Global(name) => match self.program.definitions.lookup(name) {
                Meaning::Defined { body, .. } => return deep(|| self.compile(&body, code)),
                Meaning::Location | Meaning::Assumed => Instruction::Fetch(name.clone()),
            },
            Kind::Skip => Instruction::Skip,
            _ => Instruction::Push(term.clone()),
        };
        code.push(last);
        Some(())
    }

    fn both(&mut self, first: &Term, second: &Term) -> Option<Rc<Codes>> {
        let mut codes = Codes(Default::default());
        deep(|| self.compile(first, &mut codes.0[0]).and_then(|()| self.compile(second, &mut codes.0[1])))?;
        Some(Rc::new(codes))
    }
}

/// The code and the stack both have their head last.
pub(super) struct Css {
    code: Vec<Instruction>,
    stack: Vec<Term>,
    state: State,
}

impl Css {
    pub(super) fn new(program: Program<'_>, term: &Term) -> Result<Css, Refusal> {
        let mut code = Vec::new();
        let compiled = Compiler { program, visited: 0 }.compile(term, &mut code);
        compiled.ok_or(format!("This program compiles to over {MOST_INSTRUCTIONS} instructions."))?;
        code.reverse();
        Ok(Css { code, stack: Vec::new(), state: program.state.clone() })
    }

    fn pop(&mut self) -> Result<Term, Stuck> {
        self.stack.pop().ok_or(Stuck::Expected(Shape::Other))
    }
}

impl Rewrites for Css {
    fn step(&mut self, program: Program<'_>, fuel: &mut Fuel<'_>) -> Result<String, Outcome> {
        let Some(instruction) = self.code.pop() else {
            return Err(Outcome::Value(self.stack.pop().unwrap_or_else(|| Term::new(Kind::Skip))));
        };
        let name = instruction.name();
        match instruction {
            Instruction::Push(constant) => self.stack.push(constant),
            Instruction::Fetch(location) => match self.state.iter().find(|(name, _)| *name == location) {
                Some((_, Some(contents))) => self.stack.push(contents.clone()),
                _ if program.definitions.lookup(&location) == Meaning::Assumed => Err(Stuck::NoValue(location))?,
                _ => Err(Stuck::Unassigned(location))?,
            },
            Instruction::Op(op) => {
                let (left, right) = (self.pop()?, self.pop()?);
                self.stack.push(operate(op, &left, &right, fuel)?);
            }
            Instruction::Skip => {}
            Instruction::Sto(location) => {
                let contents = Some(self.pop()?);
                match self.state.iter_mut().find(|(name, _)| *name == location) {
                    Some(entry) => entry.1 = contents,
                    None => self.state.push((location, contents)),
                }
            }
            Instruction::Br(branches) => {
                let branch = &branches.0[usize::from(*self.pop()?.kind() != Kind::Bool(true))];
                self.code.extend(branch.iter().rev().cloned());
            }
            Instruction::Loop(parts) => {
                let [condition, body] = &parts.0;
                let again = body.iter().cloned().chain([Instruction::Loop(parts.clone())]).collect();
                self.code.push(Instruction::Br(Rc::new(Codes([again, vec![Instruction::Skip]]))));
                self.code.extend(condition.iter().rev().cloned());
            }
        }
        Ok(name.to_owned())
    }

    fn show(&self, pen: Pen<'_>) -> (String, Vec<(&'static str, String)>) {
        let mut code = String::new();
        write_code(pen, &mut code, &mut self.code.iter().rev());
        let stack = pen.list(self.stack.iter().rev().map(|constant| pen.term(constant)), " : ");
        let [code, stack] = [code, stack].map(|list| if list.is_empty() { "·".to_owned() } else { list });
        (format!("{code} ∥ {stack} ∥ {}", pen.style.state(&self.state)), Vec::new())
    }
}

impl Instruction {
    fn name(&self) -> &'static str {
        match self {
            Instruction::Push(_) => "PUSH",
            Instruction::Fetch(_) => "FETCH",
            Instruction::Op(_) => "OP",
            Instruction::Skip => "SKIP",
            Instruction::Sto(_) => "STO",
            Instruction::Br(_) => "BR",
            Instruction::Loop(_) => "LOOP",
        }
    }
}

fn write_code(pen: Pen<'_>, text: &mut String, code: &mut dyn Iterator<Item = &Instruction>) {
    for (index, instruction) in code.enumerate() {
        text.push_str(if index == 0 { "" } else { " : " });
        if text.len() > pen.style.limit {
            return text.push('…');
        }
        text.push_str(instruction.name());
        match instruction {
            Instruction::Skip => {}
            Instruction::Push(constant) => *text += &format!("({})", pen.term(constant)),
            Instruction::Fetch(location) | Instruction::Sto(location) => *text += &format!("({location})"),
            Instruction::Op(op) => *text += &format!("({})", op.symbol(pen.style.charset)),
            Instruction::Br(codes) | Instruction::Loop(codes) => {
                for (before, code) in ["(", ", "].into_iter().zip(&codes.0) {
                    text.push_str(before);
                    deep(|| write_code(pen, text, &mut code.iter()));
                }
                text.push(')');
            }
        }
    }
}
