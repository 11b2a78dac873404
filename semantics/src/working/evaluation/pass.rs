//! One pass that evaluates the whole program, and keeps only the judgements that will be shown.

use crate::program::{Exhausted, Fuel, Outcome};
use crate::step::BUILD_COST;
use crate::term::Term;
use crate::working::tree::{NO_SUCH_PREMISE, grow};
use crate::working::{Derivation, Pen, Refusal, Window, ending};

/// How many judgements may wait for a premise at once.
const DEEPEST: usize = 1_000_000;

pub(super) enum Move<G, V> {
    Premise(G),
    /// The last premise, whose value is the conclusion's too.
    Last(G),
    Conclude(V),
}

pub(super) trait Rules {
    type Goal: Clone;
    type Value: Clone;

    fn start(&self, term: &Term) -> Self::Goal;

    /// What a goal needs next, given the values of its premises so far.
    fn next(
        &self,
        goal: &Self::Goal,
        values: &[Self::Value],
        fuel: &mut Fuel<'_>,
    ) -> Result<Move<Self::Goal, Self::Value>, Outcome>;

    /// The rule that those values have led to.
    fn rule(&self, goal: &Self::Goal, values: &[Self::Value]) -> String;

    fn judgement(&self, goal: &Self::Goal, value: Option<&Self::Value>) -> String;

    fn subject<'g>(&self, goal: &'g Self::Goal) -> &'g Term;

    fn outcome(&self, value: &Self::Value, fuel: &Fuel<'_>) -> Outcome;
}

/// A judgement that may be shown.
struct Kept<R: Rules> {
    goal: R::Goal,
    values: Vec<R::Value>,
    value: Option<R::Value>,
    failure: Option<String>,
    premises: Vec<usize>,
    is_cut: bool,
}

/// A goal that waits for a premise.
struct Frame<R: Rules> {
    goal: R::Goal,
    values: Vec<R::Value>,
    is_last: bool,
    depth: usize,
    /// Whether it lies on the window's path or beyond its end.
    is_in_sight: bool,
    kept: Option<usize>,
}

struct Pass<'p, R: Rules> {
    window: Window<'p>,
    frames: Vec<Frame<R>>,
    kept: Vec<Kept<R>>,
    /// How many judgements are kept on each level of the window, down to the deepest that may yet be shown.
    levels: Vec<usize>,
    deepest: usize,
    total: usize,
}

impl<R: Rules> Pass<'_, R> {
    fn push(&mut self, goal: R::Goal) {
        let parent = self.frames.last();
        let depth = parent.map_or(0, |parent| parent.depth + 1);
        let is_in_sight = parent.is_none_or(|parent| {
            parent.is_in_sight && self.window.path.get(parent.depth).is_none_or(|index| *index == parent.values.len())
        });
        let (parent, is_last) = parent.map_or((None, false), |parent| (parent.kept, parent.is_last));
        let level = depth.checked_sub(self.window.path.len()).filter(|level| is_in_sight && *level <= self.deepest);
        let kept = level.map(|level| self.keep(&goal, level));
        match (parent, kept) {
            (Some(parent), Some(kept)) => self.kept[parent].premises.push(kept),
            (Some(parent), None) => self.kept[parent].is_cut = true,
            // Nothing is left to do for it, so a loop runs in constant space.
            (None, _) if is_last => drop(self.frames.pop()),
            (None, _) => {}
        }
        let is_in_sight = is_in_sight && (kept.is_some() || depth < self.window.path.len());
        self.frames.push(Frame { goal, values: Vec::new(), is_last: false, depth, is_in_sight, kept });
    }

    fn keep(&mut self, goal: &R::Goal, level: usize) -> usize {
        self.levels.resize(self.levels.len().max(level + 1), 0);
        self.levels[level] += 1;
        self.total += 1;
        while self.total > self.window.nodes && self.levels.len() > 2 {
            self.total -= self.levels.pop().unwrap_or(0);
            self.deepest = self.levels.len() - 1;
        }
        let (goal, values, premises) = (goal.clone(), Vec::new(), Vec::new());
        self.kept.push(Kept { goal, values, value: None, failure: None, premises, is_cut: false });
        self.kept.len() - 1
    }

    fn run(&mut self, rules: &R, fuel: &mut Fuel<'_>) -> Outcome {
        loop {
            let is_too_deep = self.frames.len() > DEEPEST;
            let Some(frame) = self.frames.last_mut() else { return Exhausted::Memory.into() };
            let kept = frame.kept;
            let next = match fuel.spend(BUILD_COST) {
                _ if is_too_deep => Err(Exhausted::Memory.into()),
                Ok(()) => rules.next(&frame.goal, &frame.values, fuel),
                Err(exhausted) => Err(exhausted.into()),
            };
            match next {
                Ok(Move::Premise(goal)) => self.push(goal),
                Ok(Move::Last(goal)) => {
                    frame.is_last = true;
                    self.push(goal);
                }
                Ok(Move::Conclude(value)) if self.conclude(&value) => return rules.outcome(&value, fuel),
                Ok(Move::Conclude(_)) => {}
                Err(outcome) => {
                    if let Some(kept) = kept {
                        self.kept[kept].failure = Some(ending(&outcome));
                    }
                    return outcome;
                }
            }
        }
    }

    /// Whether that was the whole program's value.
    fn conclude(&mut self, value: &R::Value) -> bool {
        while let Some(frame) = self.frames.pop() {
            if let Some(kept) = frame.kept {
                (self.kept[kept].values, self.kept[kept].value) = (frame.values, Some(value.clone()));
            }
            if let Some(parent) = self.frames.last_mut().filter(|parent| !parent.is_last) {
                parent.values.push(value.clone());
                return false;
            }
        }
        true
    }
}

pub(super) fn derive<R: Rules>(
    rules: &R,
    term: &Term,
    pen: Pen<'_>,
    window: Window<'_>,
    fuel: &mut Fuel<'_>,
) -> Result<(Derivation, Outcome), Refusal> {
    let deepest = window.depth.max(1);
    let mut pass = Pass::<R> { window, frames: Vec::new(), kept: Vec::new(), levels: Vec::new(), deepest, total: 0 };
    pass.push(rules.start(term));
    let outcome = pass.run(rules, fuel);
    let Pass { frames, mut kept, deepest, .. } = pass;
    for frame in frames {
        if let Some(index) = frame.kept {
            kept[index].values = frame.values;
        }
    }
    if kept.is_empty() {
        return Err(NO_SUCH_PREMISE.to_owned());
    }
    let root = grow(pen, Window { path: &[], depth: deepest, ..window }, 0, |index: usize| {
        let Kept { goal, values, value, failure, premises, is_cut } = &kept[index];
        let place = rules.subject(goal).id();
        let node = Derivation::new(rules.rule(goal, values), rules.judgement(goal, value.as_ref()), place);
        (Derivation { failure: failure.clone(), is_cut: *is_cut, ..node }, premises.clone())
    })?;
    Ok((root, outcome))
}
