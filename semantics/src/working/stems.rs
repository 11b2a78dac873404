//! The part of a rule's name that comes from the form it is about, as `App` in `App'` or `AP` in `AP2`.

use super::fragment::builtin_call;
use crate::term::{Kind, Prefix, Term};

/// In Park's style.
pub(crate) fn stem(term: &Term) -> String {
    let word = match (term.kind(), builtin_call(term)) {
        (_, Some((builtin, _))) => builtin.name().to_owned(),
        (Kind::Prefix(Prefix::Proj(_), ..), _) => "proj".to_owned(),
        (Kind::Prefix(Prefix::Deref, ..), _) => "deref".to_owned(),
        (Kind::Prefix(prefix, ..), _) => prefix.keyword().to_string(),
        (kind, _) => String::from(match kind {
            Kind::Var(_) | Kind::Free(_) | Kind::Global(_) | Kind::Builtin(_) => "Var",
            Kind::Int(_) => "Int",
            Kind::Bool(true) => "True",
            Kind::Bool(false) => "False",
            Kind::Tuple(parts) if parts.is_empty() => "Unit",
            Kind::Tuple(_) => "Pair",
            Kind::Nil => "Nil",
            Kind::Cons(..) => "Cons",
            Kind::Lam(_) => "Lam",
            Kind::App(..) => "App",
            Kind::Op(..) => "Op",
            Kind::If(..) => "If",
            Kind::Ifz(..) => "Ifz",
            Kind::Let(..) => "Let",
            Kind::Case(..) => "Case",
            Kind::Rec(_) => "Fix",
            Kind::Fun(_) => "Fun",
            Kind::TyLam(..) => "Tlam",
            Kind::TyApp(..) => "Tapp",
            Kind::Skip => "Skip",
            Kind::Assign(..) => "Assign",
            Kind::Seq(..) => "Seq",
            Kind::While(..) => "Loop",
            Kind::Exn => "Exn",
            Kind::Try(..) => "Try",
            Kind::Callcc(_) => "Callcc",
            Kind::Throw(..) => "Throw",
            Kind::Ascribe(..) => "Ann",
            _ => "",
        }),
    };
    let mut letters = word.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// As the notes on FUN and IMP spell it.
pub(crate) fn capital_stem(term: &Term) -> String {
    match term.kind() {
        Kind::Lam(_) => "ABS".to_owned(),
        Kind::App(..) if builtin_call(term).is_none() => "AP".to_owned(),
        Kind::If(..) => "COND".to_owned(),
        Kind::Rec(_) => "REC".to_owned(),
        Kind::Assign(..) => "ASS".to_owned(),
        _ => stem(term).to_ascii_uppercase(),
    }
}
