//! What each set of notes calls the typing rule for a form.

use pfun_language::RuleBook;

use crate::term::{Builtin, Kind, Prefix, Term};
use crate::types::{Constructor, Type};
use crate::working::fragment::builtin_call;
use crate::working::stems::{capital_stem, stem};

pub(super) fn rule(book: RuleBook, term: &Term, ty: &Type) -> String {
    let builtin = builtin_call(term).map(|(builtin, _)| builtin);
    let name = match (book, term.kind()) {
        // CO3008 Tables 6.1 and 7.3
        (RuleBook::Fun, Kind::Op(op, ..)) if op.is_comparison() => "OP2",
        (RuleBook::Fun, Kind::Op(..)) => "OP1",
        // CO3008 Table 3.1
        (RuleBook::Imp, Kind::Op(op, ..)) if op.is_comparison() => "BOP",
        (RuleBook::Imp, Kind::Op(..)) => "IOP",
        (RuleBook::Imp, Kind::Global(_)) if ty.is(Constructor::Cmd) => "def",
        (RuleBook::Imp, Kind::Global(_)) if ty.is(Constructor::Bool) => "BOOLLOC",
        (RuleBook::Imp, Kind::Global(_)) => "INTLOC",
        (RuleBook::Fun | RuleBook::Imp, _) => return capital_stem(term),
        // COMP31311 3.2
        (RuleBook::Pcf, Kind::Var(_) | Kind::Global(_) | Kind::Free(_)) => "ax",
        (RuleBook::Pcf, Kind::Lam(_)) => "abs",
        (RuleBook::Pcf, Kind::Ifz(..)) => "if",
        (RuleBook::Pcf, Kind::Int(n)) if n.is_zero() => "zero",
        (RuleBook::Pcf, Kind::Int(_)) => "succ",
        (RuleBook::Pcf, _) => return stem(term).to_ascii_lowercase(),
        // Park has no lists, so they keep FUN's rules.
        (_, Kind::Nil | Kind::Cons(..)) => return capital_stem(term),
        (_, Kind::App(..)) => match builtin {
            Some(Builtin::Fst) => "×E1",
            Some(Builtin::Snd) => "×E2",
            Some(Builtin::Not) => "Not",
            Some(Builtin::Hd | Builtin::Tl | Builtin::Elist) => return capital_stem(term),
            None => "→E",
        },
        (_, Kind::Lam(_)) => "→I",
        (_, Kind::Tuple(parts)) if !parts.is_empty() => "×I",
        (_, Kind::Prefix(Prefix::Proj(index), ..)) => return format!("×E{index}"),
        (_, Kind::Prefix(Prefix::Inl, ..)) => "+IL",
        (_, Kind::Prefix(Prefix::Inr, ..)) => "+IR",
        (_, Kind::Case(..)) => "+E",
        (_, Kind::TyLam(..)) => "∀I",
        (_, Kind::TyApp(..)) => "∀E",
        _ => return stem(term),
    };
    name.to_owned()
}
