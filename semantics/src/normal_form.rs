//! Redexes and normal forms of pure λ-terms. Unfold abbreviations first.

use crate::free::Sort;
use crate::term::{Kind, Pattern, Term};

/// Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NormalForm {
    WeakHead,
    Head,
    Beta,
    BetaEta,
}

/// A `let` is sugar for one.
pub fn is_beta_redex(term: &Term) -> bool {
    match term.kind() {
        Kind::App(function, _) => matches!(function.kind(), Kind::Lam(_)),
        kind => matches!(kind, Kind::Let(..)),
    }
}

/// `e`, if the term is `λx. e x` with `x` not free in `e`.
pub fn eta_reduct(term: &Term) -> Option<&Term> {
    let Kind::Lam(scope) = term.kind() else { return None };
    let (Pattern::Name(binder), Kind::App(function, argument)) = (&scope.pattern, scope.body.kind()) else {
        return None;
    };
    let passes_it_on = matches!(argument.kind(), Kind::Var(name) if *name == binder.name);
    (passes_it_on && !function.free().contains(Sort::Variable, &binder.name)).then_some(function)
}

/// The strongest that the term is in.
pub fn normal_form(term: &Term) -> Option<NormalForm> {
    let has_head_redex = |term: &Term| {
        let (head, arguments) = term.spine();
        matches!(head.kind(), Kind::Let(..)) || (matches!(head.kind(), Kind::Lam(_)) && !arguments.is_empty())
    };
    let mut body = term;
    while let Kind::Lam(scope) = body.kind() {
        body = &scope.body;
    }
    match () {
        _ if has_head_redex(term) => None,
        _ if has_head_redex(body) => Some(NormalForm::WeakHead),
        _ if term.subterms().any(is_beta_redex) => Some(NormalForm::Head),
        _ if term.subterms().any(|term| eta_reduct(term).is_some()) => Some(NormalForm::Beta),
        _ => Some(NormalForm::BetaEta),
    }
}
