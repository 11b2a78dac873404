//! Machine E: frames and environments, with no substitution (Park 9.3 and 9.4).

use super::environment::{Environment, Reduced, Value, Writer, is_recursive, reduce};
use super::{Rewrites, stack, transition};
use crate::program::{Fuel, Outcome, Program};
use crate::step::is_data;
use crate::term::{Kind, Term};
use crate::working::Pen;
use crate::working::fragment::{builtin_call, gives_value, operands, unfolding};

/// A term whose first operands have these values. The next is its hole.
struct Frame {
    term: Term,
    environment: Environment,
    values: Vec<Value>,
}

pub(super) struct E {
    frames: Vec<Frame>,
    /// `σ ▶ e @ η` or `σ ◀ v`.
    focus: Reduced,
}

impl E {
    pub(super) fn new(term: &Term) -> E {
        E { frames: Vec::new(), focus: Reduced::Enter(term.clone(), Environment::new()) }
    }
}

impl Rewrites for E {
    fn step(&mut self, program: Program<'_>, fuel: &mut Fuel<'_>) -> Result<String, Outcome> {
        let frame = match &self.focus {
            Reduced::Enter(term, environment) => {
                if let Some(body) = unfolding(program, term, fuel)? {
                    self.focus = Reduced::Enter(body, Environment::new());
                    return Ok("def".to_owned());
                }
                Frame { term: term.clone(), environment: environment.clone(), values: Vec::new() }
            }
            Reduced::Value(value) => {
                let mut frame = self.frames.pop().ok_or_else(|| value.outcome(fuel))?;
                frame.values.push(value.clone());
                frame
            }
        };
        let Frame { term, environment, values } = &frame;
        let name = transition(term, values.len(), values.last().map(|value| &value.form));
        let name = match term.kind() {
            Kind::Lam(_) => "Closure".to_owned(),
            _ if is_recursive(term) => "ClosureR".to_owned(),
            Kind::App(..) if values.first().is_some_and(|function| is_recursive(&function.form)) => name + "R",
            _ => name,
        };
        match operands(term).nth(values.len()) {
            Some(index) => {
                self.focus = Reduced::Enter(term.children()[index].clone(), environment.clone());
                self.frames.push(frame);
            }
            None => self.focus = reduce(term, environment, values, fuel)?,
        }
        Ok(name)
    }

    fn show(&self, pen: Pen<'_>) -> (String, Vec<(&'static str, String)>) {
        let frames = stack(pen, self.frames.iter().rev().map(|frame| frame.show(pen)));
        let text = match &self.focus {
            Reduced::Enter(term, environment) => {
                format!("{frames} ▶ {} @ {}", pen.term(term), Writer::new(pen).environment(environment))
            }
            Reduced::Value(value) => format!("{frames} ◀ {}", Writer::new(pen).value(value)),
        };
        (text, Vec::new())
    }
}

impl Frame {
    fn show(&self, pen: Pen<'_>) -> String {
        let (mut writer, operands) = (Writer::new(pen), operands(&self.term));
        let is_call = matches!(self.term.kind(), Kind::App(..)) && builtin_call(&self.term).is_none();
        let is_last = self.values.len() + 1 == operands.len();
        // The hole carries the environment only while part of the term still needs it.
        let hole = match is_last && (is_call || is_data(&self.term) || gives_value(&self.term)) {
            true => "□".to_owned(),
            false => format!("□_{{{}}}", writer.environment(&self.environment)),
        };
        let filled = self.values.iter().map(|value| writer.as_term(value)).chain([Term::var(hole)]);
        pen.term(&operands.zip(filled).fold(self.term.clone(), |term, (index, part)| term.with_child(index, &part)))
    }
}
