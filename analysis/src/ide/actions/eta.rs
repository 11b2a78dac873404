//! η-reduction and η-expansion, where they keep the meaning.

use pfun_language::{Construct, Numerals};
use pfun_semantics::normal_form::eta_reduct;
use pfun_semantics::{Binder, Constructor, Kind, Pattern, Scope, Term};

use super::alpha::FreshNames;
use super::rewrite::Site;
use super::{ActionKind, CodeAction};

pub(super) fn reduce(site: &Site<'_>) -> Option<CodeAction> {
    let (depth, function) =
        (0..=site.depth()).rev().find_map(|depth| Some((depth, eta_reduct(site.ancestors[depth])?)))?;
    let is_recursive_body =
        site.is_recursive_body(depth) || (depth == 0 && site.uses(function).any(|used| site.leads_back(used)));
    (!is_recursive_body && is_function_value(site, function))
        .then(|| site.replace(depth, function, "η-reduce", ActionKind::Rewrite))?
}

pub(super) fn expand(site: &Site<'_>) -> Option<CodeAction> {
    let function = site.term();
    let is_applied = site
        .depth()
        .checked_sub(1)
        .is_some_and(|parent| matches!(site.ancestors[parent].kind(), Kind::App(..)) && site.path[parent] == 0);
    let is_meant = site.selected().is_some() || (function.nodes() == 1 && !is_applied);
    if !is_meant || function.is_abstraction() || !is_function_value(site, function) {
        return None;
    }
    let from = site.type_of(function).and_then(|ty| ty.arguments_of(Constructor::Arrow)?.first());
    let annotation = from
        .filter(|_| {
            site.language.spec().notation == pfun_language::Notation::Lambda && site.language.has(Construct::Types)
        })
        .cloned();
    let name = FreshNames::new(site.db, site.item()).like("x");
    let scope = Scope {
        pattern: Pattern::Name(Binder::new(name.clone())),
        annotation,
        body: Term::app(function.clone(), Term::var(name)),
    };
    site.replace(site.depth(), &Term::new(Kind::Lam(Box::new(scope))), "η-expand", ActionKind::Rewrite)
}

/// Under a strategy that stops at λ, `λx. e x` is a value at once, so `e` has to be sure of one too.
fn is_function_value(site: &Site<'_>, term: &Term) -> bool {
    let is_function = site.language.spec().numerals == Numerals::Church
        || site.type_of(term).is_some_and(|ty| ty.is(Constructor::Arrow))
        || matches!(term.kind(), Kind::Builtin(_) | Kind::Lam(_));
    is_function && (site.item().strategy(site.db).reduces_under_binders() && !site.is_strict || site.is_total(term))
}
