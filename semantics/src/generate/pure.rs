//! Programs of the pure λ-calculus.

use super::{Declaration, Generator, named};
use crate::name::Name;
use crate::term::{Kind, Term};
use crate::types::Type;

impl Generator {
    pub(super) fn pure_program(&mut self, size: usize) -> Term {
        for index in 0..self.random.below(3) {
            let declaration = Declaration::Definition { arity: 0, term: self.pure_term(size / 4) };
            let global = self.declare(smol_str::format_smolstr!("g{index}"), &Type::error(), false, declaration);
            self.available.push((global, Type::error()));
        }
        self.pure_term(size)
    }

    fn pure_term(&mut self, size: usize) -> Term {
        let Some(size) = size.checked_sub(1) else { return self.pure_leaf() };
        let first = self.random.below(size + 1);
        match self.random.below(10) {
            0..3 => self.pure_abstraction(size),
            3..5 => Term::app(self.pure_abstraction(first), self.pure_term(size - first)),
            5 => {
                let (bound, binder) = (self.pure_term(first), named(self.name()));
                Term::new(Kind::Let(bound, self.scope_of(binder, &Type::error(), |this| this.pure_term(size - first))))
            }
            _ => Term::app(self.pure_term(first), self.pure_term(size - first)),
        }
    }

    fn pure_abstraction(&mut self, size: usize) -> Term {
        let binder = named(self.name());
        Term::new(Kind::Lam(self.scope_of(binder, &Type::error(), |this| this.pure_term(size))))
    }

    fn pure_leaf(&mut self) -> Term {
        let name: Name = self.name();
        let is_free = !self.available.iter().any(|(term, _)| *term.kind() == Kind::Var(name.clone()));
        match self.random.pick_if_any(&self.available) {
            _ if self.random.one_in(12) => Term::int(self.random.pick(&[0, 1, 2, 2, 3, 19])),
            _ if is_free && self.random.one_in(8) => Term::new(Kind::Free(name)),
            Some((term, _)) => term,
            None => self.pure_abstraction(0),
        }
    }
}
