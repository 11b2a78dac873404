//! Reduction strategies, as `#strategy` names them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    Eager,
    Lazy,
    Normal,
    Applicative,
    Parallel,
}

impl Strategy {
    pub const ALL: [Strategy; 5] =
        [Strategy::Eager, Strategy::Lazy, Strategy::Normal, Strategy::Applicative, Strategy::Parallel];

    pub fn from_name(name: &str) -> Option<Strategy> {
        Strategy::ALL.into_iter().find(|strategy| strategy.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Strategy::Eager => "eager",
            Strategy::Lazy => "lazy",
            Strategy::Normal => "normal",
            Strategy::Applicative => "applicative",
            Strategy::Parallel => "parallel",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Strategy::Eager => "call by value",
            Strategy::Lazy => "call by name",
            Strategy::Normal => "leftmost outermost redex first, also under λ",
            Strategy::Applicative => "leftmost innermost redex first, also under λ",
            Strategy::Parallel => "the parallel reduct ◇, repeated",
        }
    }

    pub fn reduces_under_binders(self) -> bool {
        !matches!(self, Strategy::Eager | Strategy::Lazy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
