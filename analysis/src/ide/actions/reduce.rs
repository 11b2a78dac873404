//! Rewrites that take steps: reducing a redex, evaluating a selection, and inlining.

use pfun_language::Construct;
use pfun_semantics::alpha::same_term;
use pfun_semantics::step::{Configuration, step_at};
use pfun_semantics::{Kind, Term};

use super::rewrite::Site;
use super::{ActionKind, CodeAction};
use crate::queries::resolve::resolved;
use crate::queries::run::{QUICK_BUDGET, is_location, with_program};
use crate::text::{quote, value_style};

/// How many enclosing terms to try as the redex.
const MOST_ANCESTORS: usize = 50;

/// The innermost redex around the cursor.
pub(super) fn redex(site: &Site<'_>) -> Option<CodeAction> {
    let mut depths = (0..=site.depth()).rev().take(MOST_ANCESTORS).filter(|depth| site.ancestors[*depth].nodes() > 1);
    let (depth, reduct) = depths.find_map(|depth| Some((depth, reduct(site, depth)?)))?;
    let redex = site.ancestors[depth];
    let is_let = matches!(redex.kind(), Kind::Let(..));
    (!is_let && may_contract(site, redex))
        .then(|| site.replace(depth, &reduct, "Reduce this redex", ActionKind::Rewrite))?
}

pub(super) fn selection(site: &Site<'_>) -> Option<CodeAction> {
    site.selected()?;
    let value = site.value_of(site.term()).filter(|value| !same_term(value, site.term()))?;
    let shown = value_style(site.db, site.item()).cut_at(200).term(&value);
    site.replace(site.depth(), &value, format!("Evaluate the selection to {}", quote(&shown)), ActionKind::Rewrite)
}

pub(super) fn inline_definition(site: &Site<'_>) -> Option<CodeAction> {
    let (db, term) = (site.db, site.term());
    let Kind::Global(name) = term.kind() else { return None };
    let definition = resolved(db, site.item()).declared(name)?.definition?;
    let body = super::rewrite::term_of(&resolved(db, definition).body)?;
    // A constant's effects happen once, however often it is used. A named command runs each time.
    let is_shared = if site.language.has(Construct::Commands) {
        is_location(db, definition)
    } else {
        !body.is_abstraction() && !site.is_pure(term)
    };
    (!is_shared).then(|| site.replace(site.depth(), body, format!("Inline {}", quote(name)), ActionKind::Inline))?
}

/// On the `let` itself, its binder, or a use of its variable.
pub(super) fn inline_let(site: &Site<'_>) -> Option<CodeAction> {
    let binder = site.name.and_then(|found| found.binder);
    let is_meant = |depth: &usize| match (site.ancestors[*depth].kind(), binder) {
        (Kind::Let(_, scope), Some(binder)) => scope.pattern.binders().iter().any(|bound| bound.id == binder),
        (Kind::Let(..), None) => *depth == site.depth(),
        _ => false,
    };
    let depth = (0..=site.depth()).rev().find(is_meant).filter(|depth| may_contract(site, site.ancestors[*depth]))?;
    let Kind::Let(_, scope) = site.ancestors[depth].kind() else { return None };
    let title = format!("Inline {}", quote(site.item().text_of(site.db, scope.pattern.id())));
    site.replace(depth, &reduct(site, depth)?, title, ActionKind::Inline)
}

fn reduct(site: &Site<'_>, depth: usize) -> Option<Term> {
    let item = site.item();
    with_program(site.db, item, item.strategy(site.db), 10 * QUICK_BUDGET, |program, fuel| {
        Some(step_at(program, &Configuration::start(program, site.ancestors[depth].clone()), &[], fuel)?.next.term)
    })
}

/// Contracting by name is right under call by value only if the operands that it skips could do no harm.
fn may_contract(site: &Site<'_>, redex: &Term) -> bool {
    let operands = match redex.kind() {
        Kind::App(..) => redex.spine().1,
        Kind::Let(first, _) | Kind::Case(first, _) | Kind::Prefix(_, _, first) => vec![first],
        _ => Vec::new(),
    };
    !site.is_strict || operands.into_iter().all(|operand| site.is_total(operand))
}
