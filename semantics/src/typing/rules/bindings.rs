//! Variables under unification: how patterns and `let`s put them in the context, and what a use gets.

use crate::name::{Binder, Name};
use crate::stack::deep;
use crate::term::{Pattern, Scope, Term};
use crate::types::Constructor::{Product, Unit};
use crate::typing::Reason;
use crate::typing::infer::{Binding, Inference};
use crate::typing::unify::{Arguments, Ty};

impl Inference<'_> {
    /// Leaves the `let`'s variables in the context, for the caller to remove.
    pub(super) fn let_binding(&mut self, bound: &Term, scope: &Scope) {
        self.unifier.level += 1;
        let mut binders = Vec::new();
        let ty = self.with_annotation(scope.annotation.as_ref(), |this, ty| {
            this.pattern(&scope.pattern, ty, &mut binders);
            let reason = match (&scope.annotation, &scope.pattern) {
                (Some(ty), _) => Reason::Annotation(ty.id()),
                (None, Pattern::Tuple(id, _)) => Reason::Pattern(*id),
                (None, _) => Reason::Use,
            };
            this.check(bound, ty, reason);
            ty
        });
        self.unifier.level -= 1;
        let generalises = self.generalises(scope.pattern.id(), bound);
        let local = self.unifier.close(ty, generalises);
        if !generalises && !local.is_empty() {
            self.note_withheld(scope.pattern.id());
        }
        for (binder, ty) in binders {
            let own = if generalises && !local.is_empty() { self.unifier.close(ty, true) } else { Arguments::new() };
            self.locals.bind(&binder.name, if own.is_empty() { Binding::Monotype(ty) } else { Binding::Polytype(ty) });
            self.note_type(binder.id, ty, own);
        }
    }

    pub(super) fn check_scope(&mut self, scope: &Scope, bound: Ty, expected: Ty, reason: Reason) {
        let (outer, mut binders) = (self.locals.mark(), Vec::new());
        self.pattern(&scope.pattern, bound, &mut binders);
        binders.into_iter().for_each(|(binder, ty)| self.locals.bind(&binder.name, Binding::Monotype(ty)));
        self.check(&scope.body, expected, reason);
        self.locals.restore(outer);
    }

    fn pattern<'t>(&mut self, pattern: &'t Pattern, ty: Ty, binders: &mut Vec<(&'t Binder, Ty)>) {
        self.note_type(pattern.id(), ty, Arguments::new());
        match pattern {
            Pattern::Wild(_) => {}
            Pattern::Name(binder) => binders.push((binder, ty)),
            Pattern::Tuple(id, parts) => {
                let types: Arguments = parts.iter().map(|_| self.unifier.fresh()).collect();
                let tuple = self.unifier.con(if parts.is_empty() { Unit } else { Product }, &types);
                self.expect(*id, tuple, ty, Reason::Pattern(*id));
                deep(|| parts.iter().zip(types).for_each(|(part, ty)| self.pattern(part, ty, binders)));
            }
        }
    }

    pub(super) fn variable(&mut self, name: &Name) -> Option<Ty> {
        match *self.locals.get(name)? {
            Binding::Monotype(ty) => Some(ty),
            Binding::Polytype(ty) => Some(self.unifier.instantiate(ty)),
            Binding::Blamed => None,
        }
    }
}
