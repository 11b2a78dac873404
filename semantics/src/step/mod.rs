//! The stepper: one transition at a time, by substitution, as the notes do it.

mod contract;
mod parallel;
mod rule;
mod run;
mod search;

pub(crate) use contract::church;
use pfun_language::{Construct, Strategy};
pub use rule::{Rule, congruence_name};
pub use run::{Cycle, run};
pub(crate) use search::is_data;

use crate::alpha::same_term;
use crate::name::Name;
use crate::program::{Exhausted, Fuel, Outcome, Program, State, Stuck};
use crate::subst::Renaming;
use crate::term::{Kind, MAX_TERM_SIZE, Path, Term};

/// What looking at one node costs, in the fast evaluator's steps.
pub(crate) const VISIT_COST: u64 = 4;
/// Likewise for building one.
pub(crate) const BUILD_COST: u64 = 30;

#[derive(Clone, Debug)]
pub struct Configuration {
    pub term: Term,
    pub store: Store,
}

#[derive(Clone, Debug, Default)]
pub struct Store {
    /// ψ: what each `Location` holds.
    pub cells: rpds::VectorSync<Term>,
    pub state: State,
    /// Constants already evaluated, in a language where evaluating one twice would show.
    constants: rpds::RedBlackTreeMapSync<Name, Option<Term>>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: Rule,
    /// Where the redex lay in the term before the step. What surrounds it is the evaluation context.
    pub redex: Path,
    pub renamings: Vec<Renaming>,
    pub next: Configuration,
}

#[derive(Clone, Debug)]
pub enum Progress {
    Step(Step),
    /// No rule applies. Never `Diverges`.
    End(Outcome),
}

impl Configuration {
    pub fn start(program: Program<'_>, term: Term) -> Configuration {
        Configuration { term, store: Store { state: program.state.clone(), ..Store::default() } }
    }

    /// Of two configurations of one run: equal up to α, so the two have the same future.
    pub fn is_same(&self, other: &Configuration) -> bool {
        let (a, b) = (&self.store, &other.store);
        same_term(&self.term, &other.term)
            && a.cells.len() == b.cells.len()
            && a.cells.iter().zip(b.cells.iter()).all(|(a, b)| same_term(a, b))
            && same_state(&a.state, &b.state)
            && a.constants == b.constants
    }
}

/// A run keeps its locations in one order, so the two are compared place by place.
fn same_state(a: &State, b: &State) -> bool {
    let same_contents = |a: &Option<Term>, b: &Option<Term>| match (a, b) {
        (Some(a), Some(b)) => same_term(a, b),
        _ => a.is_none() && b.is_none(),
    };
    a.len() == b.len() && a.iter().zip(b).all(|((first, a), (second, b))| first == second && same_contents(a, b))
}

/// The one step that the program's strategy takes.
pub fn step(program: Program<'_>, from: &Configuration, fuel: &mut Fuel<'_>) -> Progress {
    let mut step = match single_step(program, from, fuel) {
        Progress::Step(step) => step,
        end => return end,
    };
    // Recording a constant's value is bookkeeping, so it rides along with the step that produced the value.
    while !step.next.store.constants.is_empty()
        && let Progress::Step(Step { rule: Rule::Settle, next, .. }) = single_step(program, &step.next, fuel)
    {
        step.next = next;
    }
    Progress::Step(step)
}

/// Contracts the subterm at `path` by name, whatever the strategy. `None` if it is no redex, or has an effect.
pub fn step_at(program: Program<'_>, from: &Configuration, path: &[usize], fuel: &mut Fuel<'_>) -> Option<Step> {
    let redex = from.term.at(path).filter(|redex| redex.kind().effect().is_none())?;
    contract_at(program, from, redex, path, fuel).ok()?
}

/// Like [`step_at`] for the whole term, but says why a redex cannot reduce.
pub(crate) fn contract(
    program: Program<'_>,
    from: &Configuration,
    fuel: &mut Fuel<'_>,
) -> Result<Option<Step>, Outcome> {
    contract_at(program, from, &from.term, &[], fuel)
}

fn contract_at(
    program: Program<'_>,
    from: &Configuration,
    redex: &Term,
    path: &[usize],
    fuel: &mut Fuel<'_>,
) -> Result<Option<Step>, Outcome> {
    let mut stepper = Stepper::new(Program { strategy: Strategy::Normal, ..program }, from, fuel);
    stepper.path = path.to_vec();
    match stepper.contract(redex) {
        Ok(None) => Ok(None),
        Ok(Some(contraction)) | Err(Halt::Redex(contraction)) => Ok(Some(stepper.finish(contraction)?)),
        Err(Halt::Stuck(why)) => Err(why.into()),
        Err(Halt::Raised) => Err(Outcome::Exception),
        Err(Halt::Exhausted(exhausted)) => Err(exhausted.into()),
    }
}

impl From<Stuck> for Outcome {
    fn from(why: Stuck) -> Outcome {
        Outcome::Stuck(why)
    }
}

impl From<Exhausted> for Outcome {
    fn from(exhausted: Exhausted) -> Outcome {
        Outcome::Budget(exhausted)
    }
}

fn single_step(program: Program<'_>, from: &Configuration, fuel: &mut Fuel<'_>) -> Progress {
    let mut stepper = Stepper::new(program, from, fuel);
    let found = match program.strategy {
        Strategy::Eager | Strategy::Lazy => stepper.weak(&from.term),
        Strategy::Normal | Strategy::Applicative => stepper.strong_from_root(),
        Strategy::Parallel => stepper.parallel(),
    };
    match found {
        Ok(()) => Progress::End(Outcome::Value(from.term.clone())),
        Err(Halt::Redex(contraction)) => match stepper.finish(contraction) {
            Ok(step) => Progress::Step(step),
            Err(exhausted) => Progress::End(Outcome::Budget(exhausted)),
        },
        Err(Halt::Stuck(why)) => Progress::End(Outcome::Stuck(why)),
        Err(Halt::Raised) => Progress::End(Outcome::Exception),
        Err(Halt::Exhausted(exhausted)) => Progress::End(Outcome::Budget(exhausted)),
    }
}

/// Why the search through a term stopped before finding it a value.
enum Halt {
    Redex(Contraction),
    Stuck(Stuck),
    /// The term is `exn`.
    Raised,
    Exhausted(Exhausted),
}

impl From<Stuck> for Halt {
    fn from(why: Stuck) -> Halt {
        Halt::Stuck(why)
    }
}

impl From<Exhausted> for Halt {
    fn from(exhausted: Exhausted) -> Halt {
        Halt::Exhausted(exhausted)
    }
}

struct Contraction {
    rule: Rule,
    reduct: Term,
}

struct Stepper<'s, 'f> {
    program: Program<'s>,
    root: &'s Term,
    store: Store,
    path: Path,
    renamings: Vec<Renaming>,
    fuel: &'s mut Fuel<'f>,
}

impl<'s, 'f> Stepper<'s, 'f> {
    fn new(program: Program<'s>, from: &'s Configuration, fuel: &'s mut Fuel<'f>) -> Self {
        Stepper { program, root: &from.term, store: from.store.clone(), path: Path::new(), renamings: Vec::new(), fuel }
    }

    fn is_eager(&self) -> bool {
        self.program.strategy == Strategy::Eager
    }

    fn shares_constants(&self) -> bool {
        self.is_eager() && self.program.language.has(Construct::References)
    }

    fn context(&self) -> Term {
        self.root.replace_at(&self.path, Term::new(Kind::Gap))
    }

    fn finish(self, Contraction { rule, reduct }: Contraction) -> Result<Step, Exhausted> {
        self.fuel.spend(BUILD_COST * (1 + self.path.len() as u64) + self.store.state.len() as u64)?;
        let term = if rule == Rule::Throw { reduct } else { self.root.replace_at(&self.path, reduct) };
        if term.size() > MAX_TERM_SIZE {
            return Err(Exhausted::Memory);
        }
        Ok(Step { rule, redex: self.path, renamings: self.renamings, next: Configuration { term, store: self.store } })
    }
}
