//! What someone most likely did, when their line does not follow from the one before.

use pfun_language::Construct;

use super::compare::Names;
use super::redex::Family;
use super::steps::{Line, Move, wrong_location};
use super::{BUILD_COST, Comparison, Judge};
use crate::name::Name;
use crate::program::{Exhausted, Fuel, Outcome};
use crate::step::{Configuration, Progress};
use crate::subst::Renaming;
use crate::term::{Kind, PartMut, Term};

/// How far ahead to look for a line that skips steps.
const MOST_SKIPPED: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    SameTerm,
    /// It is a step, but of this other kind.
    OtherMove(Move),
    /// A binder of this name should have been renamed.
    Captures(Name),
    /// It is this many steps on.
    Skips(usize),
    /// The line before follows from this one.
    Backwards,
    /// The term is right, but this location holds something else.
    State(Name, Option<Term>),
    /// The strategy takes no step from the line before, which ends like this.
    Finished(Outcome),
    /// The line before has no redex of the kind claimed.
    NoRedex,
    /// The terms are αβ-equivalent, but the strategy does not pass through this one.
    OffTheWay,
    Other,
}

impl Judge<'_> {
    /// Call it only for a line that does not follow.
    pub fn mistake(&self, from: &Configuration, how: Move, to: &Line, fuel: &mut Fuel<'_>) -> Mistake {
        self.diagnose(from, how, to, fuel).unwrap_or(Mistake::Other)
    }

    /// A line that would have been right: the strategy's step, or the leftmost contraction.
    pub fn expected(&self, from: &Configuration, how: Move, fuel: &mut Fuel<'_>) -> Option<Configuration> {
        let family = match how {
            Move::Strategy if let Progress::Step(step) = self.next_real_step(from, fuel) => return Some(step.next),
            Move::Beta => Family::Beta,
            Move::Eta => Family::Eta,
            _ => return None,
        };
        let term = self.find_reduct(&from.term, family, fuel, |whole, found, _| {
            Ok(Some(whole.replace_at(&found.path, found.reduct)))
        });
        Some(Configuration { term: term.ok()??, store: from.store.clone() })
    }

    fn diagnose(&self, from: &Configuration, how: Move, to: &Line, fuel: &mut Fuel<'_>) -> Result<Mistake, Exhausted> {
        let (a, b) = (&from.term, &to.term);
        let has_functions = self.program.language.has(Construct::Functions);
        if to.state.is_some()
            && let Ok(Some(reached)) = self.follow(from, how, &Line { state: None, ..to.clone() }, fuel)
            && let Some((location, contents)) = wrong_location(&from.store.state, &reached.store.state, to)
        {
            return Ok(Mistake::State(location.clone(), contents.clone()));
        }
        let is_same_state = wrong_location(&from.store.state, &from.store.state, to).is_none();
        if how != Move::Many && is_same_state && self.alike(a, b, Names::AsWritten, fuel)? {
            return Ok(Mistake::SameTerm);
        }
        let others = [Move::Definition, Move::Beta, Move::Eta, Move::Strategy];
        for other in others.into_iter().filter(|other| *other != how) {
            let applies = has_functions || matches!(other, Move::Definition | Move::Strategy);
            if applies && matches!(self.follow(from, other, to, fuel), Ok(Some(_))) {
                return Ok(Mistake::OtherMove(other));
            }
        }
        if has_functions && let Some(name) = self.captured(a, how, b, fuel)? {
            return Ok(Mistake::Captures(name));
        }
        if matches!(how, Move::Strategy | Move::Beta)
            && let Some(count) = self.steps_between(from, how, to, fuel)?
        {
            return Ok(Mistake::Skips(count));
        }
        let family = if how == Move::Eta { Family::Eta } else { Family::Beta };
        Ok(match how {
            Move::Alpha | Move::Definition => Mistake::Other,
            _ if has_functions && self.contracts_to(b, a, family, fuel)? => Mistake::Backwards,
            Move::Beta | Move::Eta if self.find_reduct(a, family, fuel, |_, _, _| Ok(Some(())))?.is_none() => {
                Mistake::NoRedex
            }
            Move::Strategy | Move::Many
                if let Progress::End(outcome) = self.next_real_step(from, fuel)
                    && !matches!(outcome, Outcome::Budget(_)) =>
            {
                Mistake::Finished(outcome)
            }
            Move::Many if has_functions && matches!(self.compare(a, b, false, fuel), Ok(Comparison::Equivalent)) => {
                Mistake::OffTheWay
            }
            _ => Mistake::Other,
        })
    }

    /// The variable that `b` captures, if `b` is what comes of forgetting to rename, or of renaming to a name in use.
    fn captured(&self, a: &Term, how: Move, b: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Name>, Exhausted> {
        if how == Move::Alpha {
            return Ok(lost_by_renaming(a, b));
        }
        self.find_reduct(a, Family::Beta, fuel, |whole, found, fuel| {
            let each = found.renamings.iter().map(std::slice::from_ref);
            for forgotten in each.chain((found.renamings.len() > 1).then_some(&found.renamings[..])) {
                fuel.spend(BUILD_COST * u64::from(found.reduct.nodes()))?;
                let careless = whole.replace_at(&found.path, unrenamed(&found.reduct, forgotten, &mut Vec::new()));
                if self.alike(&careless, b, self.names_around_steps(), fuel)? {
                    return Ok(Some(forgotten[0].from.clone()));
                }
            }
            Ok(None)
        })
    }

    fn steps_between(
        &self,
        from: &Configuration,
        how: Move,
        to: &Line,
        fuel: &mut Fuel<'_>,
    ) -> Result<Option<usize>, Exhausted> {
        if how == Move::Beta {
            let two = self.find_reduct(&from.term, Family::Beta, fuel, |whole, found, fuel| {
                let between = whole.replace_at(&found.path, found.reduct);
                Ok(self.contracts_to(&between, &to.term, Family::Beta, fuel)?.then_some(2))
            })?;
            if two.is_some() {
                return Ok(two);
            }
        }
        let mut current = from.clone();
        for count in 1..=MOST_SKIPPED {
            let Some(next) = self.expected(&current, how, fuel) else { break };
            current = next;
            if count > 1
                && wrong_location(&from.store.state, &current.store.state, to).is_none()
                && self.alike(&current.term, &to.term, self.names_around_steps(), fuel)?
            {
                return Ok(Some(count));
            }
        }
        Ok(None)
    }
}

/// `term` with the renamings undone, as it would then be read: `capturing` holds the old names bound so far.
fn unrenamed(term: &Term, renamings: &[Renaming], capturing: &mut Vec<Name>) -> Term {
    let old =
        |name: &Name| renamings.iter().find(|renaming| renaming.to == *name).map(|renaming| renaming.from.clone());
    match term.kind() {
        Kind::Var(name) => old(name).map_or_else(|| term.clone(), Term::var),
        Kind::Free(name) | Kind::Global(name) if capturing.contains(name) => Term::var(name.clone()),
        _ => term.map_parts(|part| match part {
            PartMut::Term(child) | PartMut::TypeScope(_, child) => *child = unrenamed(child, renamings, capturing),
            PartMut::Scope(scope) => {
                let outer = capturing.len();
                scope.pattern.visit_binders_mut(&mut |binder| {
                    if let Some(name) = old(&binder.name) {
                        capturing.push(name.clone());
                        binder.name = name;
                    }
                });
                scope.body = unrenamed(&scope.body, renamings, capturing);
                capturing.truncate(outer);
            }
            PartMut::Type(_) => {}
        }),
    }
}

/// A name that is free at some place in `a`, and bound at the same place in `b`.
fn lost_by_renaming(a: &Term, b: &Term) -> Option<Name> {
    let mut places = a.subterms().zip(b.subterms()).filter(|_| a.nodes() == b.nodes());
    places.find_map(|(before, after)| match (before.kind(), after.kind()) {
        (Kind::Free(name) | Kind::Global(name), Kind::Var(bound)) if name == bound => Some(name.clone()),
        _ => None,
    })
}
