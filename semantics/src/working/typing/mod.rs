//! Typing derivations. They are read off the types that the real checker found for each node.

mod context;
mod failure;
mod goals;
mod names;
mod subtyping;
mod twin;

use pfun_language::{RuleBook, Typing};
pub use subtyping::subtyping;
pub(super) use twin::let_body;

use self::context::Context;
use self::goals::{Deriver, Goal, Judgement};
use super::tree::grow;
use super::{Derivation, Noted, Pen, Refusal, Window};
use crate::name::Name;
use crate::term::{Kind, Term};
use crate::types::Type;
use crate::typing::{Checked, Problem, quantify};

/// A name that the term uses and some item declares.
pub struct Declared {
    pub name: Name,
    /// `None` while it is being inferred together with the term.
    pub ty: Option<Type>,
    pub is_assumption: bool,
}

/// `check` types a term in the place of the item's own, with a table.
pub fn derive(
    pen: Pen<'_>,
    term: &Term,
    declared: &[Declared],
    check: &dyn Fn(&Term) -> Checked,
    window: Window<'_>,
) -> Result<Noted<Derivation>, Refusal> {
    let too_large = || "The types in this term are too large to show.".to_owned();
    let mut notes = Vec::new();
    let substituted = if pen.book() == RuleBook::Fun { twin::twin(term, true) } else { None };
    let substitutes = substituted.is_some();
    if pen.book() == RuleBook::Fun && !substitutes {
        notes.push(
            "Substituting for each `let` makes this term too large, so its variable joins the context.".to_owned(),
        );
    }
    let twin = substituted.or_else(|| twin::twin(term, false)).ok_or_else(too_large)?;
    let mut checked = check(&twin);
    if checked.errors.iter().any(|error| error.problem == Problem::TooLarge) {
        return Err(too_large());
    }
    // An open type is an error of the definition, not of the derivation.
    checked.errors.retain(|error| !matches!(error.problem, Problem::Ambiguous { .. }));

    let type_of = |declared: &Declared| {
        let is_use = |used: &&Term| matches!(used.kind(), Kind::Global(name) if *name == declared.name);
        let at_use = || checked.table.types.get(&twin.subterms().find(is_use)?.id()).cloned();
        (declared.name.clone(), declared.ty.clone().or_else(at_use).unwrap_or_else(Type::error))
    };
    // FUN keeps its identifiers, and IMP its locations, in an environment of their own.
    let is_in_context = |declared: &&Declared| match pen.book() {
        RuleBook::Fun => declared.is_assumption,
        RuleBook::Imp => false,
        RuleBook::Park | RuleBook::Pcf => true,
    };
    let (context, legend) = Context::outermost(pen, declared.iter().filter(is_in_context).map(type_of).collect());
    notes.extend(legend);
    let identifiers = declared.iter().filter(|declared| !is_in_context(declared)).map(type_of).collect();

    let is_implicit = pen.book() == RuleBook::Park && matches!(pen.language().spec().typing, Typing::Unification(_));
    let is_general = is_implicit && checked.errors.is_empty() && !checked.ty.prenex().0.is_empty();
    let general = checked.table.types.get(&twin.id()).filter(|_| is_general).cloned().map(quantify);
    let first_failure =
        checked.errors.first().and_then(|error| twin.subterms().find(|node| failure::owns(node, error.at)));
    let last_reached = first_failure.and_then(|node| node.subterms().map(Term::id).filter(|id| id.is_written()).max());
    let deriver = Deriver { pen, checked: &checked, identifiers, substitutes, is_implicit, last_reached };
    let root = Judgement { general, ..Judgement::new(term, &twin, context) };
    Ok(Noted { shown: grow(pen, window, Goal::Typing(root), |goal| deriver.infer(goal))?, notes })
}
