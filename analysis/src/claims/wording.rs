//! Phrases that the messages about claims share.

use pfun_language::{Construct, Strategy};
use pfun_semantics::claims::{Doubt, Move};
use pfun_semantics::print::Style;
use pfun_semantics::program::{Exhausted, Outcome, State};
use pfun_semantics::step::Configuration;
use pfun_semantics::{Kind, Term, Type};

use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::text::type_style;

/// The most bytes of one term in a message.
const TERM_BYTES: usize = 400;

#[derive(Clone, Copy)]
pub(super) struct Words<'db> {
    pub(super) style: Style<'db>,
    strategy: Strategy,
}

impl<'db> Words<'db> {
    pub(super) fn of(db: &'db dyn Db, item: Item<'db>) -> Words<'db> {
        Words { style: type_style(db, item).cut_at(TERM_BYTES), strategy: item.strategy(db) }
    }

    pub(super) fn term(self, term: &Term) -> String {
        format!("`{}`", self.style.term(term))
    }

    /// With its digits, if it is a Church numeral.
    pub(super) fn value(self, term: &Term) -> String {
        let is_church = self.style.language.spec().numerals == pfun_language::Numerals::Church;
        let numeral = term.as_church().filter(|_| is_church);
        self.term(term) + &numeral.map(|n| format!(" (the numeral {n})")).unwrap_or_default()
    }

    pub(super) fn ty(self, ty: &Type) -> String {
        format!("`{}`", self.style.ty(ty))
    }

    pub(super) fn state(self, state: &State) -> String {
        format!("`{}`", self.style.state(state))
    }

    pub(super) fn beta(self) -> &'static str {
        self.style.charset.pick("β", "beta")
    }

    pub(super) fn eta(self) -> &'static str {
        self.style.charset.pick("η", "eta")
    }

    pub(super) fn alpha(self) -> &'static str {
        self.style.charset.pick("α", "alpha")
    }

    /// Whatever chooses the steps, as the subject of a sentence.
    pub(super) fn strategy(self) -> String {
        match self.style.language.spec().strategies {
            [] => "the program".to_owned(),
            _ => format!("the `{}` strategy", self.strategy),
        }
    }

    pub(super) fn strategy_summary(self) -> String {
        format!("`{}` means {}.", self.strategy, self.strategy.summary())
    }

    /// Completes "it …", for a run that ended without a value.
    pub(super) fn ending(self, outcome: &Outcome) -> String {
        match outcome {
            Outcome::Value(_) if self.strategy.reduces_under_binders() => "is in normal form".to_owned(),
            Outcome::Value(value) if matches!(value.kind(), Kind::Skip) => "has finished".to_owned(),
            Outcome::Value(_) => "is a value".to_owned(),
            Outcome::Stuck(why) => format!("is stuck ({why})"),
            Outcome::Exception => "raises an exception that nothing handles".to_owned(),
            Outcome::Diverges => "never ends, since it comes back to an earlier state".to_owned(),
            Outcome::Budget(_) => "gives no result within the budget".to_owned(),
        }
    }
}

/// As a line of `#steps` spells it.
pub(super) fn line(style: Style<'_>, configuration: &Configuration) -> String {
    let term = style.term(&configuration.term);
    if style.language.has(Construct::Commands) {
        format!("({term}, {})", style.state(&configuration.store.state))
    } else {
        term
    }
}

/// Only evaluation makes a location or a continuation: no program can spell one.
pub(super) fn is_writable(term: &Term) -> bool {
    !term.subterms().any(|term| matches!(term.kind(), Kind::Location(_) | Kind::Continuation(_)))
}

pub(super) fn arrow(how: Move) -> &'static str {
    match how {
        Move::Strategy => "~>",
        Move::Beta => "~b>",
        Move::Eta => "~e>",
        Move::Alpha => "~a>",
        Move::Definition => "~d>",
        Move::Many => "~>*",
    }
}

/// `subject` is "claim" or "step".
pub(super) fn doubt(subject: &str, doubt: &Doubt) -> String {
    let why = match doubt {
        Doubt::Budget(Exhausted::Steps) => {
            "the budget ran out.\nIt may be right or wrong. `--budget` and the setting `pfun.budget` allow more steps."
        }
        Doubt::Budget(Exhausted::Memory) => "it needs more memory than the budget allows.\nIt may be right or wrong.",
        Doubt::NoValue(name) => &format!("it needs the value of `{name}`, which has a type but no definition."),
        Doubt::Effects => {
            "the rules of equivalence and normal form do not cover effects.\nA claim with `=>` can compare results."
        }
        Doubt::NoProof => "no common reduct was found, and no difference that rules one out.",
        Doubt::Annotation => "it depends on a type that is not written.\nAnnotate the term's variables.",
    };
    format!("This {subject} is undecided: {why}")
}
