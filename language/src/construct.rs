//! The pieces that languages are made of, and the words that belong to each.

use crate::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Construct {
    /// `λx. e`, application, and definitions with parameters.
    Functions,
    Let,
    /// Negative literals, `+ - * / %`, comparisons and the type `int`.
    Integers,
    /// `true`, `false`, `T`, `F`, `if` and the type `bool`.
    Booleans,
    /// `&&`, `||` and the predefined `not`.
    Logic,
    /// `nil`, `:`, `[1, 2]`, the predefined `hd tl elist`, and the type `[σ]`.
    Lists,
    /// `(e, e)`, pair patterns and product types.
    Pairs,
    /// `fst` and `snd` as keywords. With pairs but without this, they are predefined functions.
    Projections,
    /// Tuples of three or more, and `proj3`.
    Tuples,
    Unit,
    Sums,
    Void,
    /// `rec x. e`.
    Rec,
    /// `fix x:A. e` and `fun f x:A. e`.
    Fix,
    References,
    /// `e := e` and `e; e`.
    Sequencing,
    Exceptions,
    Continuations,
    RecursiveTypes,
    /// Signatures, `type` items, annotated binders and ascriptions.
    Types,
    /// Unknown names in a type are variables, and a signature may start with `∀`.
    TypeVariables,
    /// Unknown names in a type are opaque base types, as is `ι`.
    BaseTypes,
    /// `Λα. e`, `e [A]` and `∀α. A`.
    TypeAbstraction,
    /// The type `nat`.
    Naturals,
    /// `succ t`, `pred t`, `ifz t r s`, `rec t`, and square brackets that group.
    Pcf,
    /// `skip`, `while`, locations and the type `cmd`.
    Commands,
}

use Construct::*;

/// Each reserved word, with the constructs that reserve it. `proj3` and its kin belong to [`Construct::Tuples`].
pub const KEYWORDS: &[(&str, &[Construct])] = &[
    ("fn", &[Functions]),
    ("let", &[Let]),
    ("in", &[Let]),
    ("if", &[Booleans]),
    ("then", &[Booleans]),
    ("else", &[Booleans]),
    ("true", &[Booleans]),
    ("false", &[Booleans]),
    ("nil", &[Lists]),
    ("fst", &[Projections]),
    ("snd", &[Projections]),
    ("inl", &[Sums]),
    ("inr", &[Sums]),
    ("case", &[Sums]),
    ("of", &[Sums]),
    ("abort", &[Void]),
    ("rec", &[Rec, Pcf]),
    ("fix", &[Fix]),
    ("fun", &[Fix]),
    ("ref", &[References]),
    ("try", &[Exceptions]),
    ("with", &[Exceptions]),
    ("exn", &[Exceptions]),
    ("callcc", &[Continuations]),
    ("throw", &[Continuations]),
    ("to", &[Continuations]),
    ("fold", &[RecursiveTypes]),
    ("unfold", &[RecursiveTypes]),
    ("type", &[Types]),
    ("succ", &[Pcf]),
    ("s\u{304}", &[Pcf]),
    ("pred", &[Pcf]),
    ("ifz", &[Pcf]),
    ("skip", &[Commands]),
    ("while", &[Commands]),
    ("do", &[Commands]),
];

/// The constructs that reserve `word`; none for an ordinary name.
pub fn constructs_of_word(word: &str) -> &'static [Construct] {
    if word.strip_prefix("proj").is_some_and(|index| !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit())) {
        return &[Tuples];
    }
    KEYWORDS.iter().find(|(keyword, _)| *keyword == word).map_or(&[], |(_, constructs)| constructs)
}

impl Construct {
    /// A noun phrase that completes "`pfun` has no …".
    pub fn description(self) -> &'static str {
        match self {
            Functions => "functions",
            Let => "`let`",
            Integers => "integer arithmetic",
            Booleans => "Booleans or `if`",
            Logic => "logical operators",
            Lists => "lists",
            Pairs => "pairs",
            Projections => "projections",
            Tuples => "tuples longer than a pair",
            Unit => "unit",
            Sums => "sums",
            Void => "empty type",
            Rec => "`rec x. e`",
            Fix => "`fix` or `fun`",
            References => "references",
            Sequencing => "assignment or sequencing",
            Exceptions => "exceptions",
            Continuations => "continuations",
            RecursiveTypes => "recursive types",
            Types => "types",
            TypeVariables => "type variables",
            BaseTypes => "opaque base types",
            TypeAbstraction => "explicit polymorphism",
            Naturals => "type `nat`",
            Pcf => "`succ`, `pred`, `ifz` or `rec t`",
            Commands => "commands",
        }
    }

    pub fn languages(self) -> impl Iterator<Item = Language> {
        Language::ALL.into_iter().filter(move |language| language.has(self))
    }
}

/// A set of constructs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constructs(u64);

impl Constructs {
    pub(crate) const NONE: Constructs = Constructs(0);

    pub(crate) const fn with(mut self, mut constructs: &[Construct]) -> Constructs {
        while let [first, rest @ ..] = constructs {
            self.0 |= 1 << *first as u32;
            constructs = rest;
        }
        self
    }

    pub(crate) fn contains(self, construct: Construct) -> bool {
        self.0 & (1 << construct as u32) != 0
    }
}
