//! The names that occur free in a term.

use rpds::RedBlackTreeSetSync;

use crate::name::Name;
use crate::term::{Kind, Part};
use crate::types::{Type, TypeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    /// A variable whose binder lies outside the term.
    Variable,
    /// A definition, a predefined function or an undeclared name. No binder binds it, but one could hide it.
    Outer,
    TypeVariable,
    /// An abbreviation or an opaque type.
    OuterType,
}

/// A persistent set, so that a term shares most of it with its subterms.
#[derive(Clone, Debug, Default)]
pub struct FreeNames(RedBlackTreeSetSync<(Sort, Name)>);

impl FreeNames {
    pub(crate) fn of(kind: &Kind) -> FreeNames {
        let mut names = FreeNames::default();
        match kind {
            Kind::Var(name) => names.insert(Sort::Variable, name),
            Kind::Global(name) | Kind::Free(name) => names.insert(Sort::Outer, name),
            Kind::Builtin(builtin) => names.insert(Sort::Outer, &Name::new_static(builtin.name())),
            _ => kind.visit_parts(|part| {
                let mut inner = part.term().map(|term| term.free().clone()).unwrap_or_default();
                match part {
                    Part::Scope(scope) => {
                        scope.pattern.binders().iter().for_each(|binder| inner.remove(Sort::Variable, &binder.name));
                    }
                    Part::TypeScope(binder, _) => inner.remove(Sort::TypeVariable, &binder.name),
                    Part::Term(_) | Part::Type(_) => {}
                }
                names.absorb(inner);
                part.ty().into_iter().for_each(|ty| names.absorb_type(ty));
            }),
        }
        names
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count(&self) -> usize {
        self.0.size()
    }

    pub fn contains(&self, sort: Sort, name: &Name) -> bool {
        !self.is_empty() && self.0.contains(&(sort, name.clone()))
    }

    /// Whether a binder for `name` around the term would capture or hide something.
    pub fn mentions(&self, name: &Name) -> bool {
        self.contains(Sort::Variable, name) || self.contains(Sort::Outer, name)
    }

    pub fn mentions_type(&self, name: &Name) -> bool {
        self.contains(Sort::TypeVariable, name) || self.contains(Sort::OuterType, name)
    }

    /// In alphabetical order.
    pub fn of_sort(&self, sort: Sort) -> impl Iterator<Item = &Name> {
        self.0.range((sort, Name::default())..).take_while(move |(found, _)| *found == sort).map(|(_, name)| name)
    }

    pub fn has_any(&self, sort: Sort) -> bool {
        !self.is_empty() && self.of_sort(sort).next().is_some()
    }

    fn insert(&mut self, sort: Sort, name: &Name) {
        if !self.contains(sort, name) {
            self.0.insert_mut((sort, name.clone()));
        }
    }

    fn remove(&mut self, sort: Sort, name: &Name) {
        if self.contains(sort, name) {
            self.0.remove_mut(&(sort, name.clone()));
        }
    }

    /// Adds the smaller set to the larger, which keeps a long chain near linear.
    fn absorb(&mut self, mut other: FreeNames) {
        if other.0.size() > self.0.size() {
            std::mem::swap(self, &mut other);
        }
        if !other.is_empty() {
            other.0.iter().for_each(|(sort, name)| self.insert(*sort, name));
        }
    }

    fn absorb_type(&mut self, ty: &Type) {
        ty.visit_free(&mut |ty, name| {
            self.insert(if matches!(ty.kind(), TypeKind::Var(_)) { Sort::TypeVariable } else { Sort::OuterType }, name);
        });
    }
}
