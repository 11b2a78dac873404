//! Looking through the names of definitions.

use pfun_language::Numerals;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{BUILD_COST, Judge, VISIT_COST};
use crate::name::{Binder, Name};
use crate::program::{Definitions, Exhausted, Fuel, Meaning, Program};
use crate::stack::deep;
use crate::step::church;
use crate::term::{Kind, MAX_TERM_SIZE, Pattern, Scope, Term};

/// The first subterm that passes `test`, in `terms` or in a definition that they need.
pub(super) fn find(
    program: Program<'_>,
    terms: &[&Term],
    fuel: &mut Fuel<'_>,
    mut test: impl FnMut(&Term) -> bool,
) -> Result<Option<Term>, Exhausted> {
    let mut pending: Vec<Term> = terms.iter().rev().map(|term| (*term).clone()).collect();
    let mut seen = FxHashSet::default();
    while let Some(whole) = pending.pop() {
        fuel.spend(VISIT_COST * u64::from(whole.nodes()))?;
        for term in whole.subterms() {
            if test(term) {
                return Ok(Some(term.clone()));
            }
            if let Kind::Global(name) = term.kind()
                && seen.insert(name.clone())
            {
                pending.extend(body_of(program, name));
            }
        }
    }
    Ok(None)
}

pub(super) fn body_of(program: Program<'_>, name: &Name) -> Option<Term> {
    match program.definitions.lookup(name) {
        Meaning::Defined { body, .. } => Some(body),
        Meaning::Location | Meaning::Assumed => None,
    }
}

/// `term` with every definition written out, and a recursive one as `rec`. A Church numeral stays as digits unless
/// that would hide a redex.
pub fn inline(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
    Judge { program, has_effects: false }.inline(term, fuel)
}

struct Inliner<'p> {
    judge: Judge<'p>,
    /// The definitions being written out, each with whether it has met itself.
    open: FxHashMap<Name, bool>,
    done: FxHashMap<Name, Term>,
}

impl Inliner<'_> {
    fn inline(&mut self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
        fuel.spend(BUILD_COST)?;
        let is_church = self.judge.program.language.spec().numerals == Numerals::Church;
        let inlined = match term.kind() {
            Kind::Global(name) => return Ok(deep(|| self.definition(name, fuel))?.unwrap_or_else(|| term.clone())),
            // The one numeral with an η-redex.
            Kind::Int(n) if is_church && n.is_one() => return church(n, fuel),
            _ => try_map_children(term, |child| self.inline(child, fuel))?,
        };
        if inlined.size() > MAX_TERM_SIZE {
            return Err(Exhausted::Memory);
        }
        match inlined.kind() {
            Kind::App(function, _) if is_church && let Kind::Int(n) = function.kind() => {
                Ok(inlined.with_child(0, &church(n, fuel)?))
            }
            _ => Ok(inlined),
        }
    }

    fn definition(&mut self, name: &Name, fuel: &mut Fuel<'_>) -> Result<Option<Term>, Exhausted> {
        // No program can spell this variable, so nothing captures it.
        let itself = || smol_str::format_smolstr!("{name}#");
        if let Some(known) = self.done.get(name) {
            // Whoever walks the result pays for every copy.
            fuel.spend(VISIT_COST * u64::from(known.nodes()))?;
            return Ok(Some(known.clone()));
        }
        if let Some(is_recursive) = self.open.get_mut(name) {
            *is_recursive = true;
            return Ok(Some(Term::var(itself())));
        }
        let Some(body) = self.judge.unfolded(name) else { return Ok(None) };
        self.open.insert(name.clone(), false);
        let mut body = self.inline(&body, fuel)?;
        if self.open.remove(name) == Some(true) {
            let pattern = Pattern::Name(Binder::new(itself()));
            body = Term::new(Kind::Rec(Box::new(Scope { pattern, annotation: None, body })));
        }
        if !body.free().has_any(crate::free::Sort::Variable) {
            self.done.insert(name.clone(), body.clone());
        }
        Ok(Some(body))
    }
}

pub(super) fn try_map_children<E>(term: &Term, mut change: impl FnMut(&Term) -> Result<Term, E>) -> Result<Term, E> {
    let children = deep(|| term.children().into_iter().map(&mut change).collect::<Result<Vec<_>, E>>())?;
    Ok(with_children(term, children))
}

pub(super) fn with_children(term: &Term, children: Vec<Term>) -> Term {
    let mut children = children.into_iter();
    term.map_children(|old| children.next().unwrap_or_else(|| old.clone()))
}

/// The same definitions, but each unfolds without waiting for its arguments.
pub(super) struct Unfolding<'d>(pub(super) &'d dyn Definitions);

impl Definitions for Unfolding<'_> {
    fn lookup(&self, name: &Name) -> Meaning {
        match self.0.lookup(name) {
            Meaning::Defined { body, .. } => Meaning::Defined { arity: 0, body },
            other => other,
        }
    }
}

impl Judge<'_> {
    pub(super) fn inline(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
        Inliner { judge: *self, open: FxHashMap::default(), done: FxHashMap::default() }.inline(term, fuel)
    }

    /// A variable that is free in `term` or in a definition that it needs. An assumption is one.
    pub fn free_variable(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<Option<Term>, Exhausted> {
        find(self.program, &[term], fuel, |term| match term.kind() {
            Kind::Global(name) => self.program.definitions.lookup(name) == Meaning::Assumed,
            kind => matches!(kind, Kind::Free(_)),
        })
    }
}
