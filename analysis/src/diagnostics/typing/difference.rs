//! Where two types part ways.

use pfun_semantics::alpha::same_type;
use pfun_semantics::stack::deep;
use pfun_semantics::typing::subtype::{Variance, is_subtype, variance};
use pfun_semantics::{Constructor, Type, TypeKind};

use crate::text::ordinal;

pub(super) struct Difference {
    /// Such as "the result", innermost first. Empty if the two differ from the start.
    pub(super) path: Vec<String>,
    pub(super) actual: Type,
    pub(super) expected: Type,
    /// How subtyping passes down to this place.
    pub(super) variance: Variance,
}

/// The first place that passes `differ`, where the two types stop having the same form.
pub(super) fn find(
    actual: &Type,
    expected: &Type,
    differ: &impl Fn(&Type, &Type, Variance) -> bool,
) -> Option<Difference> {
    within(actual, expected, Variance::Covariant, 0, differ)
}

/// `parameter` counts the arrows to the left, along one curried function.
fn within(
    actual: &Type,
    expected: &Type,
    outer: Variance,
    parameter: usize,
    differ: &impl Fn(&Type, &Type, Variance) -> bool,
) -> Option<Difference> {
    match (actual.shape(), expected.shape()) {
        (TypeKind::Con(c, xs), TypeKind::Con(d, ys)) if c == d && xs.len() == ys.len() => {
            xs.iter().zip(ys).enumerate().find_map(|(index, (x, y))| {
                let is_arrow = *c == Constructor::Arrow;
                let continues = is_arrow && index == 1 && x.is(*c) && y.is(*c);
                let inner = compose(outer, variance(*c, index));
                let mut found = deep(|| within(x, y, inner, if continues { parameter + 1 } else { 0 }, differ))?;
                let is_only = parameter == 0 && is_arrow && !xs[1].is(*c);
                found.path.extend((!continues).then(|| match (c, index) {
                    (Constructor::Arrow, 0) if is_only => "the argument".to_owned(),
                    (Constructor::Arrow, 0) => format!("the {} argument", ordinal(parameter)),
                    (Constructor::Arrow, _) => "the result".to_owned(),
                    (Constructor::Product, _) => format!("the {} component", ordinal(index)),
                    (Constructor::Sum, _) => format!("the {} side", ["left", "right"][index.min(1)]),
                    (Constructor::List, _) => "the elements".to_owned(),
                    (Constructor::Cont, _) => "the value awaited".to_owned(),
                    _ => "the contents".to_owned(),
                }));
                Some(found)
            })
        }
        (TypeKind::Bind(p, a, x), TypeKind::Bind(q, b, y)) if p == q && a.name == b.name => {
            deep(|| within(x, y, Variance::Invariant, 0, differ))
        }
        _ => differ(actual, expected, outer).then(|| Difference {
            path: Vec::new(),
            actual: actual.clone(),
            expected: expected.clone(),
            variance: outer,
        }),
    }
}

fn compose(outer: Variance, inner: Variance) -> Variance {
    match (outer, inner) {
        (Variance::Invariant, _) | (_, Variance::Invariant) => Variance::Invariant,
        _ if outer == inner => Variance::Covariant,
        _ => Variance::Contravariant,
    }
}

pub(super) fn breaks_subtyping(actual: &Type, expected: &Type, variance: Variance) -> bool {
    !match variance {
        Variance::Covariant => is_subtype(actual, expected),
        Variance::Contravariant => is_subtype(expected, actual),
        Variance::Invariant => same_type(actual, expected),
    }
}
