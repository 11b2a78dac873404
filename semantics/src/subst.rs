//! Capture-avoiding substitution, of terms and types at once.

use crate::free::Sort;
use crate::name::{Binder, Name, primed};
use crate::term::{Kind, PartMut, Scope, Term};
use crate::types::Type;

/// A binder that had to change its name so as not to capture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub from: Name,
    pub to: Name,
}

#[derive(Default)]
struct Notes {
    renamings: Vec<Renaming>,
    rebuilt: u64,
}

/// Replaces variables simultaneously.
#[derive(Clone, Default)]
pub struct Substitution {
    /// Sorted by name, since a closure can capture thousands.
    terms: Vec<(Name, Term)>,
    types: Vec<(Name, Type)>,
}

impl Substitution {
    /// Of two bindings of one name, the first counts.
    pub fn new(mut terms: Vec<(Name, Term)>, types: Vec<(Name, Type)>) -> Substitution {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, first| later.0 == first.0);
        Substitution { terms, types }
    }

    pub fn of_terms(terms: Vec<(Name, Term)>) -> Substitution {
        Substitution::new(terms, Vec::new())
    }

    pub fn of_type(name: Name, ty: Type) -> Substitution {
        Substitution::new(Vec::new(), vec![(name, ty)])
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty() && self.types.is_empty()
    }

    pub fn apply(&self, term: &Term) -> Term {
        self.rebuild(term, &mut Notes::default())
    }

    /// Adds to `renamings`, and also says how much had to be rebuilt, in plain nodes.
    pub fn apply_noting(&self, term: &Term, renamings: &mut Vec<Renaming>) -> (Term, u64) {
        let mut notes = Notes { renamings: std::mem::take(renamings), rebuilt: 0 };
        let result = self.rebuild(term, &mut notes);
        *renamings = notes.renamings;
        (result, notes.rebuilt)
    }

    fn replacement(&self, variable: &Name) -> Option<&Term> {
        self.terms.binary_search_by(|(name, _)| name.cmp(variable)).ok().map(|index| &self.terms[index].1)
    }

    fn changes(&self, term: &Term) -> bool {
        let free = term.free();
        let changes_a_term = match self.terms.as_slice() {
            [] => false,
            [(name, _)] => free.contains(Sort::Variable, name),
            _ => free.of_sort(Sort::Variable).any(|name| self.replacement(name).is_some()),
        };
        changes_a_term || self.types.iter().any(|(name, _)| free.contains(Sort::TypeVariable, name))
    }

    fn brings_in(&self, name: &Name) -> bool {
        self.terms.iter().any(|(_, term)| term.free().mentions(name))
    }

    fn rebuild(&self, term: &Term, notes: &mut Notes) -> Term {
        if let Kind::Var(name) = term.kind() {
            return self.replacement(name).unwrap_or(term).clone();
        }
        if !self.changes(term) {
            return term.clone();
        }
        // The new node will need its own set of free names, which is dearer the larger it is.
        notes.rebuilt += 1 + 2 * u64::from((term.free().count() / 8).max(1).ilog2());
        term.map_parts(|part| match part {
            PartMut::Term(child) => *child = self.rebuild(child, notes),
            PartMut::Type(ty) => *ty = ty.substitute(&self.types),
            PartMut::Scope(scope) => self.enter_scope(scope, notes),
            PartMut::TypeScope(binder, body) => self.enter_type_scope(binder, body, notes),
        })
    }

    /// Only what is really substituted may force a renaming.
    fn restricted_to(&self, term: &Term) -> Substitution {
        let free = term.free();
        Substitution {
            terms: self.terms.iter().filter(|(name, _)| free.contains(Sort::Variable, name)).cloned().collect(),
            types: self.types.iter().filter(|(name, _)| free.contains(Sort::TypeVariable, name)).cloned().collect(),
        }
    }

    fn enter_scope(&self, scope: &mut Scope, notes: &mut Notes) {
        scope.annotation = scope.annotation.as_ref().map(|ty| ty.substitute(&self.types));
        let interferes = |binder: &&Binder| self.replacement(&binder.name).is_some() || self.brings_in(&binder.name);
        if !scope.pattern.binders().iter().any(interferes) {
            scope.body = self.rebuild(&scope.body, notes);
            return;
        }
        let mut inner = self.restricted_to(&scope.body);
        inner.terms.retain(|(name, _)| !scope.pattern.binds(name));
        let (siblings, body) = (scope.pattern.clone(), scope.body.free());
        scope.pattern.visit_binders_mut(&mut |binder| {
            if inner.brings_in(&binder.name) {
                let fresh =
                    primed(&binder.name, |name| inner.brings_in(name) || body.mentions(name) || siblings.binds(name));
                inner.terms.push((rename(binder, &fresh, notes), Term::var(fresh)));
            }
        });
        scope.body = Substitution::new(inner.terms, inner.types).rebuild(&scope.body, notes);
    }

    fn enter_type_scope(&self, binder: &mut Binder, body: &mut Term, notes: &mut Notes) {
        let mut inner = self.restricted_to(body);
        inner.types.retain(|(name, _)| *name != binder.name);
        let is_incoming = |name: &Name| {
            inner.types.iter().any(|(_, ty)| ty.mentions(name))
                || inner.terms.iter().any(|(_, term)| term.free().mentions_type(name))
        };
        if is_incoming(&binder.name) {
            let fresh = primed(&binder.name, |name| is_incoming(name) || body.free().mentions_type(name));
            inner.types.push((rename(binder, &fresh, notes), Type::var(fresh)));
        }
        *body = inner.rebuild(body, notes);
    }
}

/// Returns the old name.
fn rename(binder: &mut Binder, fresh: &Name, notes: &mut Notes) -> Name {
    let renaming = Renaming { from: std::mem::replace(&mut binder.name, fresh.clone()), to: fresh.clone() };
    let old = renaming.from.clone();
    if !notes.renamings.contains(&renaming) {
        notes.renamings.push(renaming);
    }
    old
}

/// Renames each binder that would hide a definition or free name used below it, so that the term prints truthfully.
/// Unfolding a definition under a binder can leave such a term.
pub fn unhide(term: &Term) -> Term {
    if !term.may_hide() || !(term.free().has_any(Sort::Outer) || term.free().has_any(Sort::OuterType)) {
        return term.clone();
    }
    term.map_parts(|part| match part {
        PartMut::Term(child) => *child = unhide(child),
        PartMut::Type(_) => {}
        PartMut::Scope(scope) => {
            let (siblings, free) = (scope.pattern.clone(), scope.body.free());
            let mut renamed: Vec<(Name, Term)> = Vec::new();
            scope.pattern.visit_binders_mut(&mut |binder| {
                if free.contains(Sort::Outer, &binder.name) {
                    let is_new = |name: &Name| renamed.iter().any(|(_, term)| term.free().mentions(name));
                    let fresh =
                        primed(&binder.name, |name| free.mentions(name) || siblings.binds(name) || is_new(name));
                    renamed.push((rename(binder, &fresh, &mut Notes::default()), Term::var(fresh)));
                }
            });
            scope.body = unhide(&Substitution::of_terms(renamed).apply(&scope.body));
        }
        PartMut::TypeScope(binder, body) => {
            if body.free().contains(Sort::OuterType, &binder.name) {
                let fresh = primed(&binder.name, |name| body.free().mentions_type(name));
                *body =
                    Substitution::of_type(rename(binder, &fresh, &mut Notes::default()), Type::var(fresh)).apply(body);
            }
            *body = unhide(body);
        }
    })
}
