//! Subtyping from `nat ≤ int` (Park 11.2), with joins and meets.

use crate::alpha::same_type;
use crate::stack::deep;
use crate::types::Constructor::{self, *};
use crate::types::{Type, TypeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Covariant,
    Contravariant,
    Invariant,
}

/// Prod≤, Sum≤, Fun≤ and Ref≤. A continuation consumes its argument, as a function does.
pub fn variance(constructor: Constructor, index: usize) -> Variance {
    match (constructor, index) {
        (Arrow, 0) | (Cont, _) => Variance::Contravariant,
        (Ref, _) => Variance::Invariant,
        _ => Variance::Covariant,
    }
}

pub fn is_subtype(a: &Type, b: &Type) -> bool {
    match (a.shape(), b.shape()) {
        (TypeKind::Con(Nat, _), TypeKind::Con(Int, _)) => true,
        (TypeKind::Con(c, xs), TypeKind::Con(d, ys)) if c == d && xs.len() == ys.len() => deep(|| {
            xs.iter().zip(ys).enumerate().all(|(index, (x, y))| match variance(*c, index) {
                Variance::Covariant => is_subtype(x, y),
                Variance::Contravariant => is_subtype(y, x),
                Variance::Invariant => same_type(x, y),
            })
        }),
        _ => same_type(a, b),
    }
}

/// The least common supertype.
pub fn join(a: &Type, b: &Type) -> Option<Type> {
    bound(a, b, true)
}

fn bound(a: &Type, b: &Type, is_upper: bool) -> Option<Type> {
    match (a.shape(), b.shape()) {
        (TypeKind::Con(Nat, _), TypeKind::Con(Int, _)) | (TypeKind::Con(Int, _), TypeKind::Con(Nat, _)) => {
            Some(Type::base(if is_upper { Int } else { Nat }))
        }
        (TypeKind::Con(c, xs), TypeKind::Con(d, ys)) if c == d && xs.len() == ys.len() => deep(|| {
            let arguments = xs.iter().zip(ys).enumerate().map(|(index, (x, y))| match variance(*c, index) {
                Variance::Covariant => bound(x, y, is_upper),
                Variance::Contravariant => bound(x, y, !is_upper),
                Variance::Invariant => same_type(x, y).then(|| x.clone()),
            });
            Some(Type::con(*c, arguments.collect::<Option<Vec<_>>>()?))
        }),
        _ => same_type(a, b).then(|| a.clone()),
    }
}

/// The least or greatest type of the same shape. References, being invariant, stay as they are.
pub fn extreme(ty: &Type, is_least: bool) -> Type {
    match ty.shape() {
        TypeKind::Con(Nat | Int, _) => Type::base(if is_least { Nat } else { Int }),
        TypeKind::Con(constructor, arguments) => deep(|| {
            let arguments = arguments.iter().enumerate().map(|(index, ty)| match variance(*constructor, index) {
                Variance::Covariant => extreme(ty, is_least),
                Variance::Contravariant => extreme(ty, !is_least),
                Variance::Invariant => ty.clone(),
            });
            Type::con(*constructor, arguments)
        }),
        _ => ty.clone(),
    }
}
