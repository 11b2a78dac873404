//! The generated programs are worth testing with.

use std::collections::BTreeSet;

use pfun_language::{Construct, Language};
use pfun_semantics::generate::{Declaration, Sample};
use pfun_semantics::program::Fuel;
use pfun_semantics::step::{Configuration, run};
use pfun_semantics::{Kind, Prefix, Term};

use crate::samples;

/// The forms that each construct brings.
const FORMS: &[(Construct, &[&str])] = &[
    (Construct::Functions, &["Lam", "App", "Var", "Global"]),
    (Construct::Let, &["Let"]),
    (Construct::Integers, &["Int", "Add", "Sub", "Mul", "Div", "Mod", "Eq", "Ne", "Lt", "Le", "Gt", "Ge"]),
    (Construct::Booleans, &["Bool", "If"]),
    (Construct::Logic, &["Not"]),
    (Construct::Lists, &["Nil", "Cons", "Hd", "Tl", "Elist"]),
    (Construct::Pairs, &["Tuple", "Fst", "Snd"]),
    (Construct::Tuples, &["Proj"]),
    (Construct::Sums, &["Inl", "Inr", "Case"]),
    (Construct::Void, &["Abort"]),
    (Construct::Rec, &["Rec"]),
    (Construct::Fix, &["Rec", "Fun"]),
    (Construct::References, &["Ref", "Deref"]),
    (Construct::Sequencing, &["Assign", "Seq"]),
    (Construct::Exceptions, &["Exn", "Try"]),
    (Construct::Continuations, &["Callcc", "Throw"]),
    (Construct::RecursiveTypes, &["Fold", "Unfold"]),
    (Construct::TypeAbstraction, &["TyLam", "TyApp", "Ascribe"]),
    (Construct::Pcf, &["Succ", "Pred", "Ifz", "Rec"]),
    (Construct::Commands, &["Skip", "While"]),
];

fn form(term: &Term) -> String {
    let debug = match term.kind() {
        Kind::Op(op, ..) => format!("{op:?}"),
        Kind::Builtin(builtin) => format!("{builtin:?}"),
        Kind::Prefix(Prefix::Proj(_), ..) => "Proj".to_owned(),
        Kind::Prefix(prefix, ..) => format!("{prefix:?}"),
        _ => format!("{:?}", term.map_children(|_| Term::unit()).kind()),
    };
    debug.chars().take_while(char::is_ascii_alphabetic).collect()
}

fn forms(sample: &Sample) -> impl Iterator<Item = String> {
    let definitions = sample.items.iter().filter_map(|item| match &item.declaration {
        Declaration::Definition { term, .. } => Some(term),
        _ => None,
    });
    definitions.chain([&sample.term]).flat_map(Term::subterms).map(form)
}

#[test]
fn every_construct_of_every_language_appears() {
    for language in Language::ALL {
        let mut seen = BTreeSet::new();
        samples(language, language.default_strategy(), 150).for_each(|sample| seen.extend(forms(&sample)));
        let wanted = FORMS.iter().filter(|(construct, _)| language.has(*construct)).flat_map(|(_, forms)| *forms);
        let missing: Vec<_> = wanted.filter(|form| !seen.contains(**form)).collect();
        assert!(missing.is_empty(), "{language} never has {missing:?}");
    }
}

#[test]
fn every_kind_of_outcome_appears() {
    let outcome = |sample: Sample| {
        let program = sample.program();
        run(program, Configuration::start(program, sample.runnable()), &mut Fuel::new(20_000, &|| ())).0.name()
    };
    let outcomes: BTreeSet<_> = [Language::Ml, Language::Imp]
        .into_iter()
        .flat_map(|language| samples(language, language.default_strategy(), 250))
        .map(outcome)
        .collect();
    assert_eq!(Vec::from_iter(outcomes), ["budget", "diverges", "exception", "stuck", "value"]);
}
