//! Whether one line of a reduction follows from the line before.

use super::compare::Names;
use super::redex::{Contraction, Family};
use super::{Comparison, Doubt, Judge, share};
use crate::name::Name;
use crate::program::{Exhausted, Fuel, Outcome, State};
use crate::step::{Configuration, Cycle, Progress, Rule, step};
use crate::term::{Kind, Term};

/// A term as someone wrote it, with IMP's state if they wrote one.
#[derive(Clone, Debug)]
pub struct Line {
    pub term: Term,
    /// Locations with literal contents.
    pub state: Option<Vec<(Name, Term)>>,
}

/// How a line is claimed to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Strategy,
    Beta,
    Eta,
    Alpha,
    Definition,
    /// Any number of the strategy's steps.
    Many,
}

pub(super) fn contents<'s>(state: &'s State, location: &Name) -> Option<&'s Kind> {
    state.iter().find(|(name, _)| name == location)?.1.as_ref().map(Term::kind)
}

/// The first location that `line` has wrong, if `before` became `after`. One that it leaves out must not change.
pub(super) fn wrong_location<'s>(before: &State, after: &'s State, line: &Line) -> Option<&'s (Name, Option<Term>)> {
    let written = line.state.as_ref()?;
    after.iter().find(|(location, actual)| {
        let claimed = written.iter().find(|(name, _)| name == location).map(|(_, claimed)| claimed.kind());
        claimed.or_else(|| contents(before, location)) != actual.as_ref().map(Term::kind)
    })
}

fn is_unfolding(rule: Rule) -> bool {
    matches!(rule, Rule::Abbreviation | Rule::Settle)
}

impl Line {
    /// Takes the line at its word, and whatever it does not say from `known`.
    pub fn over(&self, known: &Configuration) -> Configuration {
        let mut store = known.store.clone();
        for (location, contents) in &mut store.state {
            if let Some((_, written)) = self.state.iter().flatten().find(|(name, _)| name == location) {
                *contents = Some(written.clone());
            }
        }
        Configuration { term: self.term.clone(), store }
    }
}

impl Judge<'_> {
    pub fn start(&self, line: &Line) -> Configuration {
        line.over(&Configuration::start(self.program, line.term.clone()))
    }

    /// Where the reduction stands after `to`; `None` if `to` does not follow from `from` in this way.
    pub fn follow(
        &self,
        from: &Configuration,
        how: Move,
        to: &Line,
        fuel: &mut Fuel<'_>,
    ) -> Result<Option<Configuration>, Doubt> {
        let (a, b) = (&from.term, &to.term);
        let follows = match how {
            Move::Strategy => return self.one_step(from, to, fuel),
            Move::Many => return self.many_steps(from, to, fuel),
            Move::Beta => self.contracts_to(a, b, Family::Beta, fuel)?,
            Move::Eta => self.contracts_to(a, b, Family::Eta, fuel)?,
            Move::Alpha => self.alike(a, b, Names::AsWritten, fuel)?,
            Move::Definition => {
                !self.alike(a, b, Names::AsWritten, fuel)?
                    && (self.alike(a, b, Names::Transparent, fuel)?
                        || self.contracts_to(a, b, Family::Call, fuel)?
                        || self.contracts_to(b, a, Family::Call, fuel)?)
            }
        };
        Ok((follows && wrong_location(&from.store.state, &from.store.state, to).is_none()).then(|| to.over(from)))
    }

    /// Where to go on from after a line that does not follow, so that the later lines are judged on their own.
    pub fn resume(&self, from: &Configuration, how: Move, to: &Line, fuel: &mut Fuel<'_>) -> Configuration {
        let is_state_unsaid = how == Move::Strategy && to.state.is_none() && !from.store.state.is_empty();
        match is_state_unsaid.then(|| self.next_real_step(from, fuel)) {
            Some(Progress::Step(step)) => to.over(&step.next),
            _ => to.over(from),
        }
    }

    /// The strategy's next step that does more than unfold an abbreviation.
    pub(super) fn next_real_step(&self, from: &Configuration, fuel: &mut Fuel<'_>) -> Progress {
        let mut progress = step(self.program, from, fuel);
        while let Progress::Step(taken) = &progress
            && is_unfolding(taken.rule)
        {
            progress = step(self.program, &taken.next, fuel);
        }
        progress
    }

    pub(super) fn names_around_steps(&self) -> Names {
        if self.has_abbreviations() { Names::Transparent } else { Names::AsWritten }
    }

    /// The configuration to go on from, if `to` describes `reached`.
    fn arrival(
        &self,
        from: &Configuration,
        reached: &Configuration,
        to: &Line,
        names: Names,
        fuel: &mut Fuel<'_>,
    ) -> Result<Option<Configuration>, Exhausted> {
        fuel.spend(to.state.as_ref().map_or(0, |_| (from.store.state.len() as u64).pow(2)))?;
        Ok(if wrong_location(&from.store.state, &reached.store.state, to).is_some() {
            None
        } else if self.alike(&reached.term, &to.term, Names::AsWritten, fuel)? {
            // The stepper's own term also knows which constants are being evaluated.
            Some(reached.clone())
        } else {
            (names == Names::Transparent && self.alike(&reached.term, &to.term, names, fuel)?).then(|| to.over(reached))
        })
    }

    fn one_step(&self, from: &Configuration, to: &Line, fuel: &mut Fuel<'_>) -> Result<Option<Configuration>, Doubt> {
        let mut current = from.clone();
        loop {
            let taken = match step(self.program, &current, fuel) {
                Progress::Step(taken) => taken,
                Progress::End(Outcome::Budget(why)) => return Err(why.into()),
                Progress::End(_) => return Ok(None),
            };
            let names = if is_unfolding(taken.rule) { Names::AsWritten } else { self.names_around_steps() };
            let arrival = self.arrival(from, &taken.next, to, names, fuel)?;
            if arrival.is_some() || !is_unfolding(taken.rule) {
                return Ok(arrival);
            }
            current = taken.next;
        }
    }

    fn many_steps(&self, from: &Configuration, to: &Line, fuel: &mut Fuel<'_>) -> Result<Option<Configuration>, Doubt> {
        let why = match share(fuel, 2, |fuel| self.search(from, to, fuel)) {
            Ok(found) => return Ok(found),
            Err(why) => why,
        };
        if let Some(is_reached) = share(fuel, 2, |fuel| self.ends_at(from, &to.term, fuel)) {
            return Ok(is_reached.then(|| to.over(from)));
        }
        // Reduction never leaves a class of αβ-equivalent terms.
        let is_pure = !self.has_effects && !self.program.language.has(pfun_language::Construct::Commands);
        match is_pure.then(|| self.compare(&from.term, &to.term, false, fuel)) {
            Some(Ok(Comparison::Different(..))) => Ok(None),
            _ => Err(why.into()),
        }
    }

    /// The first configuration on the way that `to` describes.
    fn search(&self, from: &Configuration, to: &Line, fuel: &mut Fuel<'_>) -> Result<Option<Configuration>, Exhausted> {
        let (mut current, mut cycle) = (from.clone(), Cycle::new(from));
        loop {
            if let Some(arrival) = self.arrival(from, &current, to, self.names_around_steps(), fuel)? {
                return Ok(Some(arrival));
            }
            current = match step(self.program, &current, fuel) {
                Progress::Step(taken) => taken.next,
                Progress::End(Outcome::Budget(why)) => return Err(why),
                Progress::End(_) => return Ok(None),
            };
            fuel.spend(u64::from(current.term.nodes()) + current.store.cells.len() as u64)?;
            if cycle.is_closed_by(&current) {
                return Ok(None);
            }
        }
    }

    pub(super) fn contracts_to(
        &self,
        a: &Term,
        b: &Term,
        family: Family,
        fuel: &mut Fuel<'_>,
    ) -> Result<bool, Exhausted> {
        let found = self.find_reduct(a, family, fuel, |whole, found, fuel| {
            let reduct = whole.replace_at(&found.path, found.reduct);
            Ok(self.alike(&reduct, b, self.names_around_steps(), fuel)?.then_some(()))
        });
        Ok(found?.is_some())
    }

    /// Tries each contraction of `term` as it is written, and then each of `term` with its abbreviations written out.
    pub(super) fn find_reduct<'f, R>(
        &self,
        term: &Term,
        family: Family,
        fuel: &mut Fuel<'f>,
        mut accept: impl FnMut(&Term, Contraction, &mut Fuel<'f>) -> Result<Option<R>, Exhausted>,
    ) -> Result<Option<R>, Exhausted> {
        let found = self.find_contraction(term, family, fuel, |found, fuel| accept(term, found, fuel))?;
        if found.is_some() || !self.has_abbreviations() {
            return Ok(found);
        }
        let inlined = self.inline(term, fuel)?;
        if inlined.is_same_node(term) {
            return Ok(None);
        }
        self.find_contraction(&inlined, family, fuel, |found, fuel| accept(&inlined, found, fuel))
    }
}
