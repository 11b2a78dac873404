//! The parts of terms that call-by-value rules evaluate, and checking that a program stays within a set of rules.

use std::ops::Range;

use pfun_language::Numerals;
use rustc_hash::FxHashSet;

use super::Refusal;
use crate::program::{Exhausted, Fuel, Meaning, Outcome, Program, Stuck};
use crate::step::BUILD_COST;
use crate::term::{Builtin, Kind, Pattern, Prefix, Term};

/// A direct use of a predefined function, which the notes treat as a form of its own.
pub(crate) fn builtin_call(term: &Term) -> Option<(Builtin, &Term)> {
    let Kind::App(function, argument) = term.kind() else { return None };
    let Kind::Builtin(builtin) = function.kind() else { return None };
    Some((*builtin, argument))
}

/// The children that call by value evaluates, from left to right, before the term's own rule applies.
pub(crate) fn operands(term: &Term) -> Range<usize> {
    match term.kind() {
        _ if builtin_call(term).is_some() => 1..2,
        Kind::Assign(..) => 1..2,
        Kind::App(..) | Kind::Op(..) | Kind::Cons(..) => 0..2,
        Kind::Tuple(parts) => 0..parts.len(),
        Kind::Prefix(Prefix::Rec, ..) => 0..0,
        Kind::If(..) | Kind::Ifz(..) | Kind::Case(..) | Kind::Let(..) => 0..1,
        Kind::TyApp(..) | Kind::Prefix(..) | Kind::Seq(..) | Kind::While(..) => 0..1,
        _ => 0..0,
    }
}

/// Whether the rule for the term gives an operand or a constant, which needs no more evaluation under call by value.
pub(crate) fn gives_value(term: &Term) -> bool {
    builtin_call(term).is_some()
        || matches!(term.kind(), Kind::Op(..) | Kind::Prefix(Prefix::Proj(_) | Prefix::Unfold | Prefix::Pred, ..))
}

/// What a defined name or a Church numeral stands for; `None` for any other term.
pub(crate) fn unfolding(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Term>, Outcome> {
    match term.kind() {
        Kind::Global(name) => match program.definitions.lookup(name) {
            Meaning::Defined { body, .. } => Ok(Some(body)),
            Meaning::Location => Ok(None),
            Meaning::Assumed => Err(Stuck::NoValue(name.clone()).into()),
        },
        Kind::Int(n) if program.language.spec().numerals == Numerals::Church => {
            fuel.spend(u64::try_from(n).unwrap_or(u64::MAX).saturating_mul(BUILD_COST))?;
            Ok(Some(Term::church(n).ok_or(Exhausted::Memory)?))
        }
        _ => Ok(None),
    }
}

/// Refuses a program that holds a form outside `has_rule`, itself or in a definition that it needs.
pub(crate) fn require(
    program: Program<'_>,
    term: &Term,
    rules: &str,
    has_rule: impl Fn(&Term) -> bool,
) -> Result<(), Refusal> {
    let (mut pending, mut seen) = (vec![(term.clone(), None)], FxHashSet::default());
    while let Some((term, owner)) = pending.pop() {
        if let Kind::Global(name) = term.kind() {
            if let (true, Meaning::Defined { body, .. }) = (seen.insert(name.clone()), program.definitions.lookup(name))
            {
                pending.push((body, Some(name.clone())));
            }
        } else if !has_rule(&term) {
            let user = owner.map(|name| format!(", which `{name}` uses")).unwrap_or_default();
            return Err(format!("{rules} has no rule for {}{user}.", construct(&term)));
        } else {
            let skipped = usize::from(builtin_call(&term).is_some());
            pending.extend(term.children()[skipped..].iter().rev().map(|child| ((*child).clone(), owner.clone())));
        }
    }
    Ok(())
}

/// What to call the term's form in a sentence.
pub(crate) fn construct(term: &Term) -> String {
    if let Some((builtin, _)) = builtin_call(term) {
        return format!("`{}`", builtin.name());
    }
    let words = match term.kind() {
        Kind::Builtin(builtin) => return format!("`{}` without its operand", builtin.name()),
        Kind::Prefix(prefix, ..) => return format!("`{}`", prefix.keyword()),
        Kind::Var(name) | Kind::Global(name) | Kind::Free(name) => return format!("the free variable `{name}`"),
        Kind::Lam(scope) if matches!(scope.pattern, Pattern::Tuple(..)) => "a tuple pattern",
        Kind::Rec(scope) if !matches!(scope.body.kind(), Kind::Lam(_)) => "a fixed point that is not a function",
        Kind::If(_, yes, no) if crate::typing::logic_operand(yes, no).is_some() => "`&&` and `||`",
        Kind::Tuple(parts) if parts.is_empty() => "`()`",
        Kind::Lam(_) => "functions",
        Kind::App(..) => "application",
        Kind::Int(_) | Kind::Op(..) => "arithmetic",
        Kind::Bool(_) => "Booleans",
        Kind::Nil | Kind::Cons(..) => "lists",
        Kind::Tuple(_) => "pairs",
        Kind::Rec(_) => "fixed points (`rec`, `fix`)",
        Kind::Fun(_) => "`fun`",
        Kind::Let(..) => "`let`",
        Kind::If(..) => "`if`",
        Kind::Ifz(..) => "`ifz`",
        Kind::Case(..) => "`case`",
        Kind::TyLam(..) => "type abstraction",
        Kind::TyApp(..) => "type application",
        Kind::Ascribe(..) => "type ascription",
        Kind::Skip => "`skip`",
        Kind::Assign(..) => "`:=`",
        Kind::Seq(..) => "`;`",
        Kind::While(..) => "`while`",
        Kind::Exn => "`exn`",
        Kind::Try(..) => "`try`",
        Kind::Callcc(_) => "`callcc`",
        Kind::Throw(..) => "`throw`",
        Kind::Hole(_) => "a hole",
        Kind::Error(_) => "text that does not parse",
        Kind::Location(_) | Kind::Continuation(_) | Kind::Gap | Kind::Constant(..) | Kind::Elided => "run-time terms",
    };
    words.to_owned()
}
