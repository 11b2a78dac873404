//! Machine C: a stack of frames in place of an evaluation context (Park 8.3 and Figure 8.5).

use super::{Rewrites, environment, mismatch, stack, transition};
use crate::program::{Fuel, Outcome, Program};
use crate::stack::deep;
use crate::step::{Configuration, VISIT_COST, contract, is_data};
use crate::term::{Kind, Term};
use crate::working::Pen;
use crate::working::fragment::{gives_value, operands, unfolding};

pub(super) fn has_rule(term: &Term) -> bool {
    environment::has_rule(term) || matches!(term.kind(), Kind::Rec(_) | Kind::TyLam(..) | Kind::TyApp(..))
}

pub(super) struct C {
    /// Each is a term and the child that is its hole.
    frames: Vec<(Term, usize)>,
    focus: Term,
    /// `σ ◀ v`, as opposed to `σ ▶ e`.
    is_returning: bool,
}

impl C {
    pub(super) fn new(term: &Term) -> C {
        C { frames: Vec::new(), focus: term.clone(), is_returning: false }
    }

    /// Turns to the next operand of `term`, or applies its rule if `done` is all of them.
    fn proceed(&mut self, program: Program<'_>, term: Term, done: usize, fuel: &mut Fuel<'_>) -> Result<(), Outcome> {
        if let Some(index) = operands(&term).nth(done) {
            (self.focus, self.is_returning) = (term.children()[index].clone(), false);
            self.frames.push((term, index));
        } else if is_data(&term) {
            (self.focus, self.is_returning) = (term, true);
        } else {
            let step = contract(program, &Configuration::start(program, term.clone()), fuel)?;
            self.focus = step.ok_or_else(|| mismatch(&term))?.next.term;
            self.is_returning = gives_value(&term);
        }
        Ok(())
    }
}

impl Rewrites for C {
    fn step(&mut self, program: Program<'_>, fuel: &mut Fuel<'_>) -> Result<String, Outcome> {
        let focus = self.focus.clone();
        if self.is_returning {
            let (frame, index) = self.frames.pop().ok_or_else(|| Outcome::Value(focus.clone()))?;
            let done = index + 1 - operands(&frame).start;
            self.proceed(program, frame.with_child(index, &focus), done, fuel)?;
            return Ok(transition(&frame, done, Some(&focus)));
        }
        if let Some(body) = unfolding(program, &focus, fuel)? {
            self.focus = body;
            return Ok("def".to_owned());
        }
        if is_value(&focus, fuel)? {
            self.is_returning = true;
            return Ok("Val".to_owned());
        }
        self.proceed(program, focus.clone(), 0, fuel)?;
        Ok(transition(&focus, 0, None))
    }

    fn show(&self, pen: Pen<'_>) -> (String, Vec<(&'static str, String)>) {
        let gap = Term::new(Kind::Gap);
        let frames = self.frames.iter().rev().map(|(frame, index)| pen.term(&frame.with_child(*index, &gap)));
        let direction = if self.is_returning { "◀" } else { "▶" };
        (format!("{} {direction} {}", stack(pen, frames), pen.term(&self.focus)), Vec::new())
    }
}

fn is_value(term: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Outcome> {
    fuel.spend(VISIT_COST)?;
    if is_data(term) {
        return term.children().into_iter().try_fold(true, |all, part| Ok(all && deep(|| is_value(part, fuel))?));
    }
    Ok(term.is_abstraction() || matches!(term.kind(), Kind::Int(_) | Kind::Bool(_)))
}
