//! The SECD machine (MC208 3.2, CO3008 9.2).

use super::environment::{Environment, Value, bind, look_up};
use super::{Rewrites, operate};
use crate::program::{Fuel, Outcome, Program, Shape, Stuck};
use crate::stack::deep;
use crate::term::{Kind, Op, Pattern, Term};
use crate::working::Pen;
use crate::working::fragment::{builtin_call, unfolding};

pub(super) fn has_rule(term: &Term) -> bool {
    match term.kind() {
        Kind::Lam(scope) => !matches!(scope.pattern, Pattern::Tuple(..)),
        Kind::App(..) => builtin_call(term).is_none(),
        kind => matches!(kind, Kind::Int(_) | Kind::Bool(_) | Kind::Var(_) | Kind::Op(..)),
    }
}

enum Command {
    Term(Term),
    Op(Op),
    App,
}

/// The stack and the control both have their head last.
#[derive(Default)]
struct Registers {
    stack: Vec<Value>,
    environment: Environment,
    control: Vec<Command>,
}

pub(super) struct Secd {
    now: Registers,
    dump: Vec<Registers>,
}

impl Secd {
    pub(super) fn new(term: &Term) -> Secd {
        Secd { now: Registers { control: vec![Command::Term(term.clone())], ..Registers::default() }, dump: Vec::new() }
    }

    fn pop(&mut self) -> Result<Value, Stuck> {
        self.now.stack.pop().ok_or(Stuck::Expected(Shape::Other))
    }

    fn interpret(&mut self, term: Term) -> Result<&'static str, Stuck> {
        let Registers { stack, environment, control } = &mut self.now;
        Ok(match term.kind() {
            Kind::Var(name) => {
                stack.push(look_up(environment, name)?);
                "var"
            }
            Kind::Op(op, left, right) => {
                control.extend([Command::Op(*op), Command::Term(left.clone()), Command::Term(right.clone())]);
                "optm"
            }
            Kind::Lam(_) => {
                stack.push(Value::closure(term, environment.clone()));
                "abs"
            }
            Kind::App(function, argument) => {
                control.extend([Command::App, Command::Term(function.clone()), Command::Term(argument.clone())]);
                "fapp"
            }
            _ => {
                stack.push(Value::constant(term));
                "cst"
            }
        })
    }
}

impl Rewrites for Secd {
    fn step(&mut self, program: Program<'_>, fuel: &mut Fuel<'_>) -> Result<String, Outcome> {
        let name = match self.now.control.pop() {
            Some(Command::Term(term)) => match unfolding(program, &term, fuel)? {
                Some(body) => {
                    self.now.control.push(Command::Term(body));
                    "def"
                }
                None => self.interpret(term)?,
            },
            Some(Command::Op(op)) => {
                let (left, right) = (self.pop()?, self.pop()?);
                self.now.stack.push(Value::constant(operate(op, &left.form, &right.form, fuel)?));
                "op"
            }
            Some(Command::App) => {
                let (function, argument) = (self.pop()?, self.pop()?);
                let Kind::Lam(scope) = function.form.kind() else { Err(Stuck::Expected(Shape::Function))? };
                let environment = bind(function.environment.clone(), &scope.pattern, &argument)?;
                let call =
                    Registers { stack: Vec::new(), environment, control: vec![Command::Term(scope.body.clone())] };
                self.dump.push(std::mem::replace(&mut self.now, call));
                "clo"
            }
            None => {
                let result = self.pop()?;
                self.now = self.dump.pop().ok_or_else(|| result.outcome(fuel))?;
                self.now.stack.push(result);
                "res"
            }
        };
        Ok(name.to_owned())
    }

    fn show(&self, pen: Pen<'_>) -> (String, Vec<(&'static str, String)>) {
        let [stack, environment, control] = self.now.show(pen);
        let (mut dump, mut open) = (String::new(), 0);
        for saved in self.dump.iter().rev() {
            if dump.len() > pen.style.limit {
                break;
            }
            dump += &format!("({}, ", saved.show(pen).join(", "));
            open += 1;
        }
        dump = dump + if open < self.dump.len() { "…" } else { "−" } + &")".repeat(open);
        let text = format!("({stack}, {environment}, {control}, {dump})");
        (text, vec![("S", stack), ("E", environment), ("C", control), ("D", dump)])
    }
}

impl Registers {
    fn show(&self, pen: Pen<'_>) -> [String; 3] {
        let room = &mut pen.style.limit.clone();
        let stack = pen.list(self.stack.iter().rev().map(|value| show_value(pen, value, room)), " ; ");
        let environment = show_environment(pen, &self.environment, &mut pen.style.limit.clone());
        let command = |command: &Command| match command {
            Command::Term(term) => pen.term(term),
            Command::Op(op) => op.symbol(pen.style.charset).to_owned(),
            Command::App => "APP".to_owned(),
        };
        [stack, environment, pen.list(self.control.iter().rev().map(command), " ; ")].map(or_empty)
    }
}

fn or_empty(list: String) -> String {
    if list.is_empty() { "−".to_owned() } else { list }
}

/// Closures share their environments, so `room` counts down across all of them.
fn show_value(pen: Pen<'_>, value: &Value, room: &mut usize) -> String {
    let Kind::Lam(scope) = value.form.kind() else { return pen.term(&value.form) };
    if *room == 0 {
        return "…".to_owned();
    }
    let variable = scope.pattern.binders().first().map_or("_", |binder| &binder.name);
    let head = format!("CLO({variable}, {}, ", pen.term(&scope.body));
    *room = room.saturating_sub(head.len());
    head + &or_empty(deep(|| show_environment(pen, &value.environment, room))) + ")"
}

fn show_environment(pen: Pen<'_>, environment: &Environment, room: &mut usize) -> String {
    let mut bindings = Vec::new();
    for (name, value) in environment {
        if *room == 0 {
            bindings.push("…".to_owned());
            break;
        }
        *room = room.saturating_sub(name.len() + 8);
        bindings.push(format!("{name} = {}", show_value(pen, value, room)));
    }
    bindings.join(" ; ")
}
