//! The items of a functional program.

use pfun_language::{Construct, Generalisation, Typing};

use super::{Declaration, Generator, Item, named, unannotated};
use crate::name::Name;
use crate::term::{Kind, Term};
use crate::types::Type;

impl Generator {
    pub(super) fn functional_program(&mut self, size: usize) -> (Term, Type) {
        for index in 0..self.random.below(4) {
            self.item(smol_str::format_smolstr!("g{index}"), size / 3);
        }
        let ty = self.ty(2);
        (self.synthesised(&ty, size), ty)
    }

    /// Adds an item, and gives the term that names it.
    pub(super) fn declare(&mut self, name: Name, ty: &Type, has_signature: bool, declaration: Declaration) -> Term {
        let ty = self.language.is_typed().then(|| ty.clone());
        self.items.push(Item { name: name.clone(), has_signature: has_signature && ty.is_some(), ty, declaration });
        Term::new(Kind::Global(name))
    }

    fn item(&mut self, name: Name, size: usize) {
        let spec = self.language.spec();
        let is_polymorphic = self.has(Construct::TypeVariables) || self.has(Construct::TypeAbstraction);
        let (ty, declaration) = match self.random.below(16) {
            0 if self.has(Construct::Types) => (self.ty(1), Declaration::Assumption),
            1..4 if is_polymorphic => {
                let polytype = self.polytype(2);
                (polytype.clone(), Declaration::Definition { arity: 0, term: self.introduction(&polytype, size) })
            }
            6.. if spec.recursive_definitions => self.function_definition(&name, size),
            _ => {
                let ty = self.ty(2);
                (ty.clone(), Declaration::Definition { arity: 0, term: self.term(&ty, size) })
            }
        };
        let can_infer = spec.typing == Typing::Unification(Generalisation::Always);
        let has_signature = !can_infer || matches!(declaration, Declaration::Assumption) || self.random.one_in(2);
        let global = self.declare(name, &ty, has_signature, declaration);
        self.available.push((global, ty));
    }

    /// Half of them count down their first parameter.
    fn function_definition(&mut self, name: &Name, size: usize) -> (Type, Declaration) {
        let (is_recursive, result) = (self.random.one_in(2), self.ty(1));
        let count = self.random.below(3) + usize::from(!is_recursive);
        let parameters: Vec<_> = (0..count).map(|_| self.ty(1)).collect();
        let ty = parameters.iter().rev().fold(result.clone(), |to, from| Type::arrow(from.clone(), to));
        if !is_recursive {
            let term = self.with_parameters(&parameters, &mut Vec::new(), &|this| this.term(&result, size));
            return (ty, Declaration::Definition { arity: count, term });
        }
        let body = |this: &mut Self| this.count_down(Term::new(Kind::Global(name.clone())), &ty, &result, size);
        let scope =
            self.scope_of(named("n"), &self.number(), |this| this.with_parameters(&parameters, &mut Vec::new(), &body));
        let term = Term::new(Kind::Lam(unannotated(scope)));
        (Type::arrow(self.number(), ty), Declaration::Definition { arity: count + 1, term })
    }

    fn with_parameters(&mut self, types: &[Type], taken: &mut Vec<Name>, body: &dyn Fn(&mut Self) -> Term) -> Term {
        let [first, rest @ ..] = types else { return body(self) };
        let pattern = self.pattern(first, taken);
        Term::new(Kind::Lam(unannotated(self.scope_of(pattern, first, |this| this.with_parameters(rest, taken, body)))))
    }
}
