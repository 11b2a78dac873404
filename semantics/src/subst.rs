//! Capture-avoiding substitution, of terms and types at once.

use std::borrow::Cow;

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
    pub terms: Vec<(Name, Term)>,
    pub types: Vec<(Name, Type)>,
}

impl Substitution {
    pub fn of_terms(terms: Vec<(Name, Term)>) -> Substitution {
        Substitution { terms, types: Vec::new() }
    }

    pub fn of_type(name: Name, ty: Type) -> Substitution {
        Substitution { terms: Vec::new(), types: vec![(name, ty)] }
    }

    pub fn apply(&self, term: &Term) -> Term {
        self.rebuild(term, &mut Notes::default())
    }

    /// Adds to `renamings`, and also says how many nodes had to be rebuilt.
    pub fn apply_noting(&self, term: &Term, renamings: &mut Vec<Renaming>) -> (Term, u64) {
        let mut notes = Notes { renamings: std::mem::take(renamings), rebuilt: 0 };
        let result = self.rebuild(term, &mut notes);
        *renamings = notes.renamings;
        (result, notes.rebuilt)
    }

    fn rebuild(&self, term: &Term, notes: &mut Notes) -> Term {
        if let Kind::Var(name) = term.kind() {
            return self.terms.iter().find(|(from, _)| from == name).map_or(term, |(_, to)| to).clone();
        }
        let live = self.restricted_to(term);
        if live.terms.is_empty() && live.types.is_empty() {
            return term.clone();
        }
        notes.rebuilt += 1;
        term.map_parts(|part| match part {
            PartMut::Term(child) => *child = live.rebuild(child, notes),
            PartMut::Type(ty) => *ty = ty.substitute(&live.types),
            PartMut::Scope(scope) => live.enter_scope(scope, notes),
            PartMut::TypeScope(binder, body) => live.enter_type_scope(binder, body, notes),
        })
    }

    /// Only what is really substituted may force a renaming.
    fn restricted_to(&self, term: &Term) -> Cow<'_, Substitution> {
        let free = term.free();
        let term_is_live = |(name, _): &&(Name, Term)| free.contains(Sort::Variable, name);
        let type_is_live = |(name, _): &&(Name, Type)| free.contains(Sort::TypeVariable, name);
        if self.terms.iter().all(|entry| term_is_live(&entry)) && self.types.iter().all(|entry| type_is_live(&entry)) {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Substitution {
            terms: self.terms.iter().filter(term_is_live).cloned().collect(),
            types: self.types.iter().filter(type_is_live).cloned().collect(),
        })
    }

    fn enter_scope(&self, scope: &mut Scope, notes: &mut Notes) {
        scope.annotation = scope.annotation.as_ref().map(|ty| ty.substitute(&self.types));
        let mut inner = self.restricted_to(&scope.body).into_owned();
        inner.terms.retain(|(name, _)| !scope.pattern.binds(name));
        let (siblings, body) = (scope.pattern.clone(), scope.body.free());
        scope.pattern.visit_binders_mut(&mut |binder| {
            let is_incoming = |name: &Name| inner.terms.iter().any(|(_, term)| term.free().mentions(name));
            if is_incoming(&binder.name) {
                let fresh =
                    primed(&binder.name, |name| is_incoming(name) || body.mentions(name) || siblings.binds(name));
                inner.terms.push((rename(binder, &fresh, notes), Term::var(fresh)));
            }
        });
        scope.body = inner.rebuild(&scope.body, notes);
    }

    fn enter_type_scope(&self, binder: &mut Binder, body: &mut Term, notes: &mut Notes) {
        let mut inner = self.restricted_to(body).into_owned();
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
    if !term.free().has_any(Sort::Outer) && !term.free().has_any(Sort::OuterType) {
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
