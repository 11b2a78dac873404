//! De Bruijn indices (Park 3.7).

use crate::name::{Binder, Name};
use crate::term::{Kind, PartMut, Pattern, Term};

/// A term of the same shape, fit only for printing: `λx. λy. x y z` becomes `λ. λ. 1 0 z`.
pub fn nameless(term: &Term) -> Term {
    strip(term, &mut Vec::new())
}

fn strip(term: &Term, binders: &mut Vec<Pattern>) -> Term {
    match term.kind() {
        Kind::Var(name) => match binders.iter().rev().position(|pattern| pattern.binds(name)) {
            Some(index) => Term::var(index.to_string()),
            None => term.clone(),
        },
        // A Church numeral must not look like an index.
        Kind::Int(n) => Term::var(format!("#{n}")),
        _ => term.map_parts(|part| match part {
            PartMut::Term(child) | PartMut::TypeScope(_, child) => *child = strip(child, binders),
            PartMut::Scope(scope) => {
                binders.push(std::mem::replace(&mut scope.pattern, Pattern::Name(Binder::new(Name::default()))));
                scope.body = strip(&scope.body, binders);
                binders.pop();
            }
            PartMut::Type(_) => {}
        }),
    }
}
