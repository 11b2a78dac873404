//! Why a typing rule does not give its conclusion, in a few words.

use crate::name::NodeId;
use crate::term::{Part, Pattern, Term};
use crate::types::Type;
use crate::typing::Problem;
use crate::working::Pen;

/// Whether `id` is the term itself, or lies in one of its own patterns or annotations.
pub(super) fn owns(term: &Term, id: NodeId) -> bool {
    fn in_type(ty: &Type, id: NodeId) -> bool {
        ty.id() == id || crate::stack::deep(|| ty.children().iter().any(|child| in_type(child, id)))
    }
    fn in_pattern(pattern: &Pattern, id: NodeId) -> bool {
        pattern.id() == id
            || matches!(pattern, Pattern::Tuple(_, parts) if parts.iter().any(|part| in_pattern(part, id)))
    }
    let in_part = |part: Part<'_>| {
        part.ty().is_some_and(|ty| in_type(ty, id))
            || matches!(part, Part::Scope(scope) if in_pattern(&scope.pattern, id))
    };
    id.is_written() && (term.id() == id || term.parts().into_iter().any(in_part))
}

/// `named` has the term's own and expected types, with their variables named as in the rest of the tree.
pub(super) fn describe(pen: Pen<'_>, problem: &Problem, named: Option<(&Type, &Type)>) -> String {
    let both = |actual: &Type, expected: &Type| {
        let is_open = !actual.free_variables().is_empty() || !expected.free_variables().is_empty();
        let (actual, expected) = named.filter(|_| is_open).unwrap_or((actual, expected));
        format!("its type is {}, but {} is needed", pen.ty(actual), pen.ty(expected))
    };
    match problem {
        Problem::Mismatch { actual, expected, .. } => both(actual, expected),
        Problem::Infinite { actual, expected, .. } => both(actual, expected) + ", and no type contains itself",
        Problem::NotAFunction { .. } => "it is applied, so a function type is needed".to_owned(),
        Problem::WrongForm { needed, .. } => format!("{needed} is needed"),
        Problem::CannotHave { form, expected, .. } => format!("{form} cannot have type {}", pen.ty(expected)),
        Problem::NoSuchComponent { index, .. } => format!("a product with a component {index} is needed"),
        Problem::Ambiguous { .. } => "its type stays open, and cannot be generalised".to_owned(),
        Problem::NotAValue { .. } => "only a value may be generalised".to_owned(),
        Problem::MissingAnnotation => "its type cannot be found without an annotation".to_owned(),
        Problem::Impredicative { ty } => format!("{} is a polytype, and a monotype is needed", pen.ty(ty)),
        Problem::NotALocation => "a location is needed".to_owned(),
        Problem::TooLarge => "its types are too large to check".to_owned(),
    }
}
