//! A ≤ B (Park 11.2), each judgement with its coercion (Park 11.3).

use crate::alpha::same_type;
use crate::name::{Binder, NodeId};
use crate::stack::deep;
use crate::term::{Builtin, Kind, Pattern, Prefix, Scope, Term};
use crate::types::Constructor::*;
use crate::types::{Type, TypeKind};
use crate::typing::subtype::{Variance, is_subtype, variance};
use crate::working::tree::grow;
use crate::working::{Derivation, Pen, Refusal, Window};

/// A coercion repeats its types at every level, so a large one is left out.
const LARGEST_COERCED: u32 = 200;

pub fn subtyping(pen: Pen<'_>, lower: &Type, upper: &Type, window: Window<'_>) -> Result<Derivation, Refusal> {
    grow(pen, window, (lower.clone(), upper.clone()), |(lower, upper)| infer(pen, &lower, &upper))
}

pub(super) fn infer(pen: Pen<'_>, lower: &Type, upper: &Type) -> (Derivation, Vec<(Type, Type)>) {
    let mut node = Derivation::new("", format!("{} ≤ {}", pen.ty(lower), pen.ty(upper)), NodeId::NONE);
    let mut premises = Vec::new();
    let rule = match (lower.shape(), upper.shape()) {
        _ if same_type(lower, upper) => "Refl≤",
        (TypeKind::Con(Nat, _), TypeKind::Con(Int, _)) => "Nat≤",
        (TypeKind::Con(c, xs), TypeKind::Con(d, ys)) if c == d && xs.len() == ys.len() => {
            for (index, (x, y)) in xs.iter().zip(ys).enumerate() {
                premises.extend((variance(*c, index) != Variance::Contravariant).then(|| (x.clone(), y.clone())));
                premises.extend((variance(*c, index) != Variance::Covariant).then(|| (y.clone(), x.clone())));
            }
            match c {
                Arrow => "Fun≤",
                Sum => "Sum≤",
                Ref => "Ref≤",
                Cont => "Cont≤",
                _ => "Prod≤",
            }
        }
        _ => {
            node.failure = Some(format!("{} is not a subtype of {}", pen.ty(lower), pen.ty(upper)));
            ""
        }
    };
    let coercion = (lower.size() <= LARGEST_COERCED && is_subtype(lower, upper)).then(|| coercion(lower, upper));
    node.condition = coercion.flatten().map(|coercion| format!("⇒ {}", pen.term(&coercion)));
    (Derivation { rule: rule.to_owned(), ..node }, premises)
}

/// `None` for continuations, which the notes give no coercion.
fn coercion(lower: &Type, upper: &Type) -> Option<Term> {
    let scope = |name: &str, annotation: Option<&Type>, body| Scope {
        pattern: Pattern::Name(Binder::new(name)),
        annotation: annotation.cloned(),
        body,
    };
    let function = |name: &str, ty: &Type, body| Term::new(Kind::Lam(Box::new(scope(name, Some(ty), body))));
    let coerced = |from: &Type, to: &Type, term| Some(Term::app(deep(|| coercion(from, to))?, term));
    let x = Term::var("x");
    let body = match (lower.shape(), upper.shape()) {
        _ if same_type(lower, upper) => x,
        (TypeKind::Con(Nat, _), _) => return Some(Term::var("nat2int")),
        (TypeKind::Con(Arrow, from), TypeKind::Con(_, to)) => {
            let call = Term::app(Term::var("h"), coerced(&to[0], &from[0], x)?);
            return Some(function("h", lower, function("x", &to[0], coerced(&from[1], &to[1], call)?)));
        }
        (TypeKind::Con(Product, from), TypeKind::Con(_, to)) => {
            let component = |index: usize| match [Builtin::Fst, Builtin::Snd].get(index).filter(|_| from.len() == 2) {
                Some(side) => Term::app(Term::new(Kind::Builtin(*side)), x.clone()),
                None => Term::new(Kind::Prefix(Prefix::Proj(index as u32 + 1), None, x.clone())),
            };
            let parts = from.iter().zip(to).enumerate().map(|(index, (from, to))| coerced(from, to, component(index)));
            Term::new(Kind::Tuple(parts.collect::<Option<_>>()?))
        }
        (TypeKind::Con(Sum, from), TypeKind::Con(_, to)) => {
            let branch = |side: usize, prefix, name: &str| {
                let payload = coerced(&from[side], &to[side], Term::var(name))?;
                Some(scope(name, None, Term::new(Kind::Prefix(prefix, Some(to[1 - side].clone()), payload))))
            };
            Term::new(Kind::Case(x, Box::new([branch(0, Prefix::Inl, "y1")?, branch(1, Prefix::Inr, "y2")?])))
        }
        _ => return None,
    };
    Some(function("x", lower, body))
}
