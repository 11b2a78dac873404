//! Random types, each with a term to be had.

use pfun_language::{Construct, Typing};

use super::Generator;
use crate::alpha::same_type;
use crate::name::{Binder, Name};
use crate::types::Constructor::*;
use crate::types::{Quantifier, Type, TypeKind};
use crate::typing::subtype::is_subtype;

const TYPE_VARIABLES: [&str; 3] = ["a", "b", "c"];

impl Generator {
    /// The type that counts: `int`, or in PCF `nat`.
    pub(super) fn number(&self) -> Type {
        Type::base(if self.has(Construct::Integers) { Int } else { Nat })
    }

    pub(super) fn ty(&mut self, depth: usize) -> Type {
        let compound =
            (depth > 0 && !self.random.one_in(3)).then(|| (0..6).find_map(|_| self.compound_type(depth - 1)));
        compound.flatten().unwrap_or_else(|| self.base_type())
    }

    fn base_type(&mut self) -> Type {
        let optional = [(Construct::Booleans, Bool), (Construct::Unit, Unit), (Construct::Naturals, Nat)];
        let mut choices = vec![self.number(); 2];
        choices.extend(optional.into_iter().filter(|(needs, _)| self.has(*needs)).map(|(_, base)| Type::base(base)));
        choices.extend(self.type_variables.iter().map(|name| Type::var(name.clone())));
        self.random.pick(&choices)
    }

    fn compound_type(&mut self, depth: usize) -> Option<Type> {
        Some(match self.random.below(14) {
            0..3 => Type::arrow(self.ty(depth), self.ty(depth)),
            3 | 4 if self.has(Construct::Pairs) => Type::product(vec![self.ty(depth), self.ty(depth)]),
            5 if self.has(Construct::Tuples) => self.tuple_type(depth),
            5..8 if self.has(Construct::Lists) => Type::con(List, [self.ty(depth)]),
            8 if self.has(Construct::Sums) => self.sum_type(depth),
            9 if self.has(Construct::References) => self.reference_type(depth),
            10 if self.has(Construct::RecursiveTypes) => self.recursive_type(),
            11 if self.has(Construct::Void) => Type::arrow(Type::base(Void), self.ty(depth)),
            12 if self.has(Construct::BaseTypes) => {
                let opaque = self.random.pick(&[Type::base(Iota), Type::new(TypeKind::Opaque("A".into()))]);
                Type::arrow(opaque.clone(), opaque)
            }
            8.. if self.typing() == (Typing::Explicit { predicative: false }) => self.polytype(depth),
            _ => return None,
        })
    }

    fn tuple_type(&mut self, depth: usize) -> Type {
        Type::product((0..3).map(|_| self.ty(depth)).collect())
    }

    pub(super) fn sum_type(&mut self, depth: usize) -> Type {
        let right = if self.has(Construct::Void) && self.random.one_in(5) { Type::base(Void) } else { self.ty(depth) };
        Type::con(Sum, [self.ty(depth), right])
    }

    /// References are invariant, so under subtyping they hold only what has no smaller type.
    pub(super) fn reference_type(&mut self, depth: usize) -> Type {
        let is_exact = self.typing() == Typing::Subtyping;
        Type::con(Ref, [if is_exact { Type::base(self.random.pick(&[Nat, Bool])) } else { self.ty(depth) }])
    }

    /// Numbers in unary, or lists.
    pub(super) fn recursive_type(&mut self) -> Type {
        let itself = Type::var("r");
        let more = if self.random.one_in(2) { itself } else { Type::product(vec![self.number(), itself]) };
        Type::new(TypeKind::Bind(Quantifier::Mu, Binder::new("r"), Type::con(Sum, [Type::base(Unit), more])))
    }

    /// `∀a. a → …`: the parameter makes sure that there is a term of type `a`.
    pub(super) fn polytype(&mut self, depth: usize) -> Type {
        self.locally(|this| {
            let name = this.type_variable();
            let result = if this.random.one_in(2) { Type::var(name.clone()) } else { this.ty(depth) };
            Type::forall(name.clone(), Type::arrow(Type::var(name), result))
        })
    }

    /// Brings a new type variable into scope.
    pub(super) fn type_variable(&mut self) -> Name {
        let depth = self.type_variables.len();
        let name = TYPE_VARIABLES.get(depth).map_or_else(|| smol_str::format_smolstr!("a{depth}"), Name::new);
        self.type_variables.push(name.clone());
        name
    }

    pub(super) fn fits(&self, found: &Type, wanted: &Type) -> bool {
        if self.typing() == Typing::Subtyping { is_subtype(found, wanted) } else { same_type(found, wanted) }
    }

    /// Whether a term of this type can be made here without a loop.
    pub(super) fn is_inhabited(&self, ty: &Type) -> bool {
        match ty.shape() {
            TypeKind::Con(Void | Iota | Cont, _) | TypeKind::Opaque(_) => {
                self.available.iter().any(|(_, found)| same_type(found, ty))
            }
            _ => true,
        }
    }
}

/// `ty`, with `variable` in place of each `part`.
pub(super) fn abstracted(ty: &Type, part: &Type, variable: &Name) -> Type {
    match ty.kind() {
        _ if same_type(ty, part) => Type::var(variable.clone()),
        TypeKind::Bind(..) => ty.clone(),
        _ => ty.map_children(|child| abstracted(child, part, variable)),
    }
}
