//! One row per language.

use std::fmt;

use crate::Strategy::{self, *};
use crate::construct::Construct::{self, *};
use crate::construct::{Constructs, constructs_of_word};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Language {
    #[default]
    Pfun,
    Fun,
    Ul,
    Ue,
    Ml,
    Lambda,
    Stlc,
    Bidirectional,
    Sub,
    SystemF,
    Predicative,
    Pcf,
    Imp,
}

#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// What follows `#lang`.
    pub name: &'static str,
    pub summary: &'static str,
    constructs: Constructs,
    pub typing: Typing,
    /// The default comes first. Empty where there is no choice to make.
    pub strategies: &'static [Strategy],
    /// Definitions may refer to each other and wait for all their arguments. Otherwise they are abbreviations.
    pub recursive_definitions: bool,
    pub signatures_required: bool,
    /// An undeclared name is an ordinary term, not an error.
    pub free_variables: bool,
    pub numerals: Numerals,
    pub notation: Notation,
    pub rules: RuleBook,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Untyped,
    Unification(Generalisation),
    /// Introduction forms are checked, elimination forms synthesise.
    Bidirectional,
    /// Synthesis with subsumption.
    Subtyping,
    /// Synthesis from explicit types. Under `predicative`, type variables range over monotypes.
    Explicit {
        predicative: bool,
    },
    /// IMP's three types.
    Commands,
}

/// Which bindings get a polytype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generalisation {
    Always,
    /// The value restriction.
    Values,
    /// Only `let`: FUN types it by substitution, while its definitions are monomorphic.
    Lets,
    Never,
}

/// What digits stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numerals {
    Integers,
    Naturals,
    Church,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `fn x. e`, `(σ, σ)` and `e :: σ`.
    Ml,
    /// `λx. e`, `A × B` and `e : A`.
    Lambda,
}

/// Whose rule names a derivation or trace uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleBook {
    /// CO3008 chapters 6-8, with the transitions of MC208 chapter 2.
    Fun,
    Park,
    /// COMP31311 chapter 3.
    Pcf,
    /// CO3008 chapters 3 and 4.
    Imp,
}

const UNTYPED_FUN: Constructs = Constructs::NONE.with(&[Functions, Let, Integers, Booleans, Logic, Lists, Pairs, Rec]);
const PARK_CORE: Constructs =
    Constructs::NONE.with(&[Functions, Let, Integers, Booleans, Logic, Pairs, Projections, Types]);
const EFFECTS: &[Construct] = &[Unit, Sums, References, Sequencing, Exceptions, Continuations];

const PFUN: Spec = Spec {
    name: "pfun",
    summary: "a pure functional language with Hindley-Milner types",
    constructs: UNTYPED_FUN.with(&[Types, TypeVariables]),
    typing: Typing::Unification(Generalisation::Always),
    strategies: &[Eager, Lazy],
    recursive_definitions: true,
    signatures_required: false,
    free_variables: false,
    numerals: Numerals::Integers,
    notation: Notation::Ml,
    rules: RuleBook::Fun,
};
const FUN: Spec = Spec {
    name: "fun",
    summary: "monomorphic FUN, where every definition has a signature",
    constructs: UNTYPED_FUN.with(&[Types]),
    typing: Typing::Unification(Generalisation::Lets),
    signatures_required: true,
    ..PFUN
};
const UL: Spec = Spec {
    name: "ul",
    summary: "untyped and lazy, with integers, lists and rec",
    constructs: UNTYPED_FUN,
    typing: Typing::Untyped,
    strategies: &[Lazy],
    notation: Notation::Lambda,
    ..PFUN
};
const UE: Spec =
    Spec { name: "ue", summary: "untyped and eager, with integers, lists and rec", strategies: &[Eager], ..UL };
const ML: Spec = Spec {
    name: "ml",
    summary: "pfun with sums, effects and the value restriction",
    constructs: PFUN.constructs.with(EFFECTS),
    typing: Typing::Unification(Generalisation::Values),
    strategies: &[Eager],
    rules: RuleBook::Park,
    ..PFUN
};
const STLC: Spec = Spec {
    name: "stlc",
    summary: "the simply typed λ-calculus and its extensions",
    constructs: PARK_CORE.with(EFFECTS).with(&[Tuples, Void, Fix, RecursiveTypes, BaseTypes]),
    typing: Typing::Unification(Generalisation::Never),
    strategies: &[Eager, Lazy, Normal],
    recursive_definitions: false,
    notation: Notation::Lambda,
    rules: RuleBook::Park,
    ..PFUN
};
const LAMBDA: Spec = Spec {
    name: "lambda",
    summary: "the pure untyped λ-calculus",
    constructs: Constructs::NONE.with(&[Functions, Let]),
    typing: Typing::Untyped,
    strategies: &[Normal, Applicative, Lazy, Eager, Parallel],
    free_variables: true,
    numerals: Numerals::Church,
    ..STLC
};
const BIDIRECTIONAL: Spec = Spec {
    name: "bidirectional",
    summary: "stlc under bidirectional type checking",
    typing: Typing::Bidirectional,
    ..STLC
};
const SUB: Spec = Spec {
    name: "sub",
    summary: "stlc with subtyping",
    constructs: STLC.constructs.with(&[Naturals]),
    typing: Typing::Subtyping,
    strategies: &[Eager],
    ..STLC
};
const SYSTEM_F: Spec = Spec {
    name: "systemf",
    summary: "System F, with bool, int and pairs",
    constructs: PARK_CORE.with(&[TypeAbstraction]),
    typing: Typing::Explicit { predicative: false },
    ..STLC
};
const PREDICATIVE: Spec = Spec {
    name: "predicative",
    summary: "predicative polymorphism with a polymorphic let",
    typing: Typing::Explicit { predicative: true },
    ..SYSTEM_F
};
const PCF: Spec = Spec {
    name: "pcf",
    summary: "PCF: simple types, natural numbers and recursion",
    constructs: Constructs::NONE.with(&[Functions, Types, Naturals, Construct::Pcf]),
    strategies: &[Lazy],
    numerals: Numerals::Naturals,
    rules: RuleBook::Pcf,
    ..STLC
};
const IMP: Spec = Spec {
    name: "imp",
    summary: "a small imperative language of commands and locations",
    constructs: Constructs::NONE.with(&[Integers, Booleans, Types, Sequencing, Commands]),
    typing: Typing::Commands,
    strategies: &[],
    recursive_definitions: false,
    rules: RuleBook::Imp,
    ..PFUN
};

impl Language {
    pub const ALL: [Language; 13] = [
        Language::Pfun,
        Language::Fun,
        Language::Ul,
        Language::Ue,
        Language::Ml,
        Language::Lambda,
        Language::Stlc,
        Language::Bidirectional,
        Language::Sub,
        Language::SystemF,
        Language::Predicative,
        Language::Pcf,
        Language::Imp,
    ];

    pub fn spec(self) -> &'static Spec {
        match self {
            Language::Pfun => &PFUN,
            Language::Fun => &FUN,
            Language::Ul => &UL,
            Language::Ue => &UE,
            Language::Ml => &ML,
            Language::Lambda => &LAMBDA,
            Language::Stlc => &STLC,
            Language::Bidirectional => &BIDIRECTIONAL,
            Language::Sub => &SUB,
            Language::SystemF => &SYSTEM_F,
            Language::Predicative => &PREDICATIVE,
            Language::Pcf => &PCF,
            Language::Imp => &IMP,
        }
    }

    pub fn from_name(name: &str) -> Option<Language> {
        Language::ALL.into_iter().find(|language| language.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn has(self, construct: Construct) -> bool {
        self.spec().constructs.contains(construct)
    }

    pub fn is_keyword(self, word: &str) -> bool {
        constructs_of_word(word).iter().any(|construct| self.has(*construct))
    }

    pub fn is_typed(self) -> bool {
        self.spec().typing != Typing::Untyped
    }

    /// IMP offers no strategy, and evaluates operands first.
    pub fn default_strategy(self) -> Strategy {
        self.spec().strategies.first().copied().unwrap_or(Eager)
    }

    /// `None` unless this language offers it.
    pub fn strategy_named(self, name: &str) -> Option<Strategy> {
        Strategy::from_name(name).filter(|strategy| self.spec().strategies.contains(strategy))
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::KEYWORDS;

    #[test]
    fn each_name_finds_its_language() {
        for language in Language::ALL {
            assert_eq!(Language::from_name(language.name()), Some(language));
        }
    }

    #[test]
    fn lambda_reserves_almost_nothing() {
        let reserved: Vec<_> =
            KEYWORDS.iter().map(|(word, _)| *word).filter(|word| Language::Lambda.is_keyword(word)).collect();
        assert_eq!(reserved, ["fn", "let", "in"]);
    }

    #[test]
    fn numbered_projections_are_keywords_only_beside_tuples() {
        assert!(Language::Stlc.is_keyword("proj12"));
        assert!(!Language::Stlc.is_keyword("proj"));
        assert!(!Language::Pfun.is_keyword("proj3"));
    }
}
