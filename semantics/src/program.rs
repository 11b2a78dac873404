//! What every evaluator is given, and what it can answer.

use pfun_language::{Language, Strategy};

use crate::name::Name;
use crate::term::{Builtin, Term};

/// The surroundings in which a term runs. Its terms are resolved and carry no ascriptions.
#[derive(Clone, Copy)]
pub struct Program<'p> {
    pub language: Language,
    pub strategy: Strategy,
    pub definitions: &'p dyn Definitions,
    /// IMP's initial state; empty elsewhere.
    pub state: &'p State,
}

/// Every location in order of declaration, with its contents if it has any.
pub type State = Vec<(Name, Option<Term>)>;

/// Asked only for the names that a run reaches, which is what the run then depends on.
pub trait Definitions {
    fn lookup(&self, name: &Name) -> Meaning;

    /// How a constant's own run ended, where that can stand in for running it again. It keeps a long chain of
    /// constants linear.
    fn known_outcome(&self, _name: &Name) -> Option<Outcome> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// `body` starts with `arity` abstractions. Arity 0 is a constant or an abbreviation.
    Defined { arity: usize, body: Term },
    /// An IMP location.
    Location,
    /// An assumption: it has a type and no value.
    Assumed,
}

impl<S: std::hash::BuildHasher> Definitions for std::collections::HashMap<Name, Meaning, S> {
    fn lookup(&self, name: &Name) -> Meaning {
        self.get(name).cloned().unwrap_or(Meaning::Assumed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value(Term),
    Stuck(Stuck),
    Exception,
    /// Proved, by a state that repeats.
    Diverges,
    Budget(Exhausted),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Steps,
    Memory,
}

/// Why no rule applies to a term that is not a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// `hd nil` or `tl nil`.
    EmptyList(Builtin),
    DivisionByZero,
    /// Only an untyped program gets here.
    Expected(Shape),
    NoValue(Name),
    Unassigned(Name),
    Hole,
    EffectNeedsEager,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Function,
    Integer,
    Boolean,
    List,
    Pair,
    Other,
}

impl Builtin {
    pub fn operand_shape(self) -> Shape {
        match self {
            Builtin::Fst | Builtin::Snd => Shape::Pair,
            Builtin::Hd | Builtin::Tl | Builtin::Elist => Shape::List,
            Builtin::Not => Shape::Boolean,
        }
    }
}

impl Outcome {
    /// As the command line's JSON spells it.
    pub fn name(&self) -> &'static str {
        match self {
            Outcome::Value(_) => "value",
            Outcome::Stuck(_) => "stuck",
            Outcome::Exception => "exception",
            Outcome::Diverges => "diverges",
            Outcome::Budget(_) => "budget",
        }
    }
}

impl std::fmt::Display for Stuck {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Stuck::EmptyList(builtin) => write!(f, "{} of the empty list", builtin.name()),
            Stuck::DivisionByZero => f.write_str("division by zero"),
            Stuck::Expected(Shape::Function) => f.write_str("applying something that is not a function"),
            Stuck::Expected(Shape::Integer) => f.write_str("an operand is not an integer"),
            Stuck::Expected(Shape::Boolean) => f.write_str("a condition is not a Boolean"),
            Stuck::Expected(Shape::List) => f.write_str("a list is needed, and this is not one"),
            Stuck::Expected(Shape::Pair) => f.write_str("a pair is needed, and this is not one"),
            Stuck::Expected(Shape::Other) => f.write_str("no rule applies"),
            Stuck::NoValue(name) => write!(f, "{name} is assumed, and has no value"),
            Stuck::Unassigned(name) => write!(f, "{name} is read before it is given a value"),
            Stuck::Hole => f.write_str("evaluation reached a hole"),
            Stuck::EffectNeedsEager => f.write_str("effects need the eager strategy"),
        }
    }
}

/// A deterministic allowance of work. A step is about one function call of the fast evaluator.
pub struct Fuel<'f> {
    left: u64,
    until_poll: u64,
    poll: &'f dyn Fn(),
}

impl<'f> Fuel<'f> {
    /// About a second's work.
    pub const DEFAULT_STEPS: u64 = 100_000_000;
    pub const POLL_INTERVAL: u64 = 20_000;

    /// No steps means no limit. `poll` runs often, and cancels the work by unwinding.
    pub fn new(steps: u64, poll: &'f dyn Fn()) -> Fuel<'f> {
        Fuel { left: if steps == 0 { u64::MAX } else { steps }, until_poll: Fuel::POLL_INTERVAL, poll }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Exhausted> {
        if steps >= self.until_poll {
            self.until_poll = Fuel::POLL_INTERVAL;
            (self.poll)();
        } else {
            self.until_poll -= steps;
        }
        let left = self.left.checked_sub(steps);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted::Steps)
    }

    /// Runs `work` on at most `steps` of this allowance, and charges what it used.
    pub fn within<R>(&mut self, steps: u64, work: impl FnOnce(&mut Fuel<'f>) -> R) -> R {
        let withheld = self.left.saturating_sub(steps);
        self.left -= withheld;
        let result = work(self);
        self.left += withheld;
        result
    }

    /// A separate allowance that is cancelled along with this one.
    pub fn beside(&self, steps: u64) -> Fuel<'f> {
        Fuel::new(steps, self.poll)
    }
}
