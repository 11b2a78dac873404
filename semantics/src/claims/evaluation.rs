//! `e => v`. The right side is compared with the result, and is never itself evaluated.

use std::mem::discriminant;

use pfun_language::Strategy;

use super::compare::Names;
use super::steps::{Line, contents};
use super::{Doubt, Judge, VISIT_COST, share};
use crate::eval::{Evaluation, evaluate};
use crate::program::{Exhausted, Fuel, Outcome, Program, Stuck};
use crate::step::{Configuration, Progress, Rule, is_data, run, step};
use crate::term::{Kind, Term};

/// For a first look by the stepper, which spares an endless list the whole budget.
const GLANCE: u64 = 100_000;
/// For showing lazy data that is already known not to match.
const ILLUSTRATION: u64 = 1_000_000;

#[derive(Clone, Debug)]
pub enum Evaluated {
    AsClaimed,
    Otherwise(Evaluation),
}

impl Judge<'_> {
    /// Only the locations that `to` lists are compared.
    pub fn evaluates(&self, from: &Line, to: &Line, fuel: &mut Fuel<'_>) -> Result<Evaluated, Doubt> {
        let state = &self.start(from).store.state;
        let (program, is_lazy) = (Program { state, ..self.program }, self.program.strategy == Strategy::Lazy);
        let unfolds = |fuel: &mut Fuel<'_>| self.unfolds_to(&from.term, &to.term, fuel);
        let glance = is_lazy.then(|| fuel.within(GLANCE.min(fuel.left() / 4), unfolds).ok()).flatten();
        if glance == Some(true) {
            return Ok(Evaluated::AsClaimed);
        }
        let allowance = if glance.is_some() { ILLUSTRATION } else { u64::MAX };
        let parts = if is_lazy { 2 } else { 1 };
        let evaluation = fuel.within(allowance, |fuel| share(fuel, parts, |fuel| evaluate(program, &from.term, fuel)));
        let holds = match &evaluation.outcome {
            _ if glance.is_some() => false,
            Outcome::Value(value) if self.alike(value, &to.term, Names::Transparent, fuel)? => to
                .state
                .iter()
                .flatten()
                .all(|(name, claimed)| contents(&evaluation.state, name) == Some(claimed.kind())),
            Outcome::Value(value) if is_lazy && is_data(value) => {
                !self.clashes(value, &to.term, fuel)? && unfolds(fuel)?
            }
            Outcome::Exception => self.alike(&Term::new(Kind::Exn), &to.term, Names::Transparent, fuel)?,
            outcome => settled(outcome).map(|()| false)?,
        };
        Ok(if holds { Evaluated::AsClaimed } else { Evaluated::Otherwise(evaluation) })
    }

    /// Whether the strategy has a step to take from `term`, other than unfolding a name.
    pub fn is_unevaluated(&self, term: &Term, fuel: &mut Fuel<'_>) -> bool {
        let mut current = Configuration::start(self.program, term.clone());
        loop {
            match self.next_real_step(&current, fuel) {
                Progress::Step(taken) if taken.rule == Rule::Constant => current = taken.next,
                progress => return matches!(progress, Progress::Step(_)),
            }
        }
    }

    /// Call by name leaves the components of data as they are. Each may be claimed like that, or by its value.
    fn unfolds_to(&self, term: &Term, claimed: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Doubt> {
        let mut pending = vec![(term.clone(), claimed.clone())];
        while let Some((term, claimed)) = pending.pop() {
            let (outcome, _) = run(self.program, Configuration::start(self.program, term), fuel);
            let Outcome::Value(value) = outcome else { return settled(&outcome).map(|()| false) };
            if self.alike(&value, &claimed, Names::Transparent, fuel)? {
                continue;
            }
            let claimed = self.head_unfolded(&claimed, fuel)?;
            if !is_data(&value) || !same_constructor(&value, &claimed) {
                return Ok(false);
            }
            for (part, claimed) in value.children().into_iter().zip(claimed.children()).rev() {
                if !self.alike(part, claimed, Names::Transparent, fuel)? {
                    pending.push((part.clone(), claimed.clone()));
                }
            }
        }
        Ok(true)
    }

    /// Whether forced data, perhaps cut short, and the claim have different constructors or literals at some place.
    fn clashes(&self, forced: &Term, claimed: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Exhausted> {
        let is_literal = |term: &Term| matches!(term.kind(), Kind::Int(_) | Kind::Bool(_) | Kind::Nil);
        let mut pending = vec![(forced, claimed.clone())];
        while let Some((forced, claimed)) = pending.pop() {
            let claimed = self.head_unfolded(&claimed, fuel)?;
            if [forced, &claimed].into_iter().all(|term| is_data(term) || is_literal(term)) {
                if !same_constructor(forced, &claimed) {
                    return Ok(true);
                }
                pending.extend(forced.children().into_iter().zip(claimed.children().into_iter().cloned()));
            }
        }
        Ok(false)
    }

    fn head_unfolded(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
        let mut term = term.clone();
        loop {
            fuel.spend(VISIT_COST)?;
            match term.kind() {
                Kind::Global(name) if let Some(body) = self.unfolded(name) => term = body,
                _ => return Ok(term),
            }
        }
    }

    /// Whether the strategy leads from `from` to `to`, found by the fast evaluator. `None` unless `to` is a value.
    pub(super) fn ends_at(&self, from: &Configuration, to: &Term, fuel: &mut Fuel<'_>) -> Option<bool> {
        let last = step(self.program, &Configuration::start(self.program, to.clone()), fuel);
        let is_value = matches!(last, Progress::End(Outcome::Value(_)))
            || (self.has_abbreviations() && matches!(to.kind(), Kind::Int(_) | Kind::Global(_)));
        if !is_value || self.has_effects || !from.store.state.is_empty() {
            return None;
        }
        match evaluate(self.program, &from.term, fuel).outcome {
            Outcome::Value(value) if !(self.program.strategy == Strategy::Lazy && is_data(&value)) => {
                let is_reached = self.alike(&value, to, self.names_around_steps(), fuel).ok()?;
                // A name may stand for a term on the way.
                (is_reached || !matches!(to.kind(), Kind::Global(_))).then_some(is_reached)
            }
            _ => None,
        }
    }
}

/// `Ok` if the outcome is the program's own, and owes nothing to the budget or to a missing definition.
fn settled(outcome: &Outcome) -> Result<(), Doubt> {
    match outcome {
        Outcome::Budget(why) => Err(Doubt::Budget(*why)),
        Outcome::Stuck(Stuck::NoValue(name)) => Err(Doubt::NoValue(name.clone())),
        Outcome::Stuck(Stuck::EffectNeedsEager) => Err(Doubt::Effects),
        Outcome::Stuck(Stuck::Hole) => Err(Doubt::NoProof),
        _ => Ok(()),
    }
}

fn same_constructor(a: &Term, b: &Term) -> bool {
    match (a.kind(), b.kind()) {
        (Kind::Prefix(x, s, _), Kind::Prefix(y, t, _)) => {
            x == y && s.as_ref().zip(t.as_ref()).is_none_or(|(s, t)| crate::alpha::same_type(s, t))
        }
        (x, y) if a.nodes() == 1 => x == y,
        (x, y) => discriminant(x) == discriminant(y) && a.children().len() == b.children().len(),
    }
}
