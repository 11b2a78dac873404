//! `typable e` and `e :: σ`.

use pfun_language::{Construct, Typing};

use super::Doubt;
use super::names::inline;
use crate::alpha::same_type;
use crate::program::{Exhausted, Fuel, Program};
use crate::term::{Kind, Term};
use crate::types::{Constructor, Type};
use crate::typing::{Detail, Environment, Member, Problem, TypeError, check, quantify};

/// What inferring the type of one node costs, in the fast evaluator's steps.
const INFERENCE_COST: u64 = 30;

#[derive(Clone, Debug)]
pub enum Typability {
    Typed(Type),
    Untypable(TypeError),
}

/// Types `term`, ascriptions and all, as a definition with the signature `claimed` would be. An untyped language asks
/// for a simple type, with every definition written out, so that each use of one is typed on its own.
pub fn typability(
    program: Program<'_>,
    environment: &dyn Environment,
    term: &Term,
    claimed: Option<&Type>,
    fuel: &mut Fuel<'_>,
) -> Result<Typability, Doubt> {
    let (language, typing) = (program.language, program.language.spec().typing);
    let term = &if language.is_typed() { term.clone() } else { inline(program, term, fuel)? };
    fuel.spend(INFERENCE_COST * u64::from(term.nodes()))?;
    let has_variables = language.has(Construct::TypeVariables) || !language.is_typed();
    let signature = claimed.map(|ty| if has_variables { quantify(ty.clone()) } else { ty.clone() });
    let member = Member { name: None, term, signature: signature.as_ref() };
    let checked = check(language, &[member], environment, Detail::Summary).pop().ok_or(Doubt::NoProof)?;
    let doubt_of = |error: &TypeError| match &error.problem {
        Problem::TooLarge => Some(Doubt::Budget(Exhausted::Memory)),
        // Where types must be written, the rules give no type to a term without them.
        Problem::MissingAnnotation if !matches!(typing, Typing::Bidirectional | Typing::Explicit { .. }) => {
            Some(Doubt::Annotation)
        }
        // The checker has guessed between `nat` and `int`.
        Problem::Mismatch { actual, expected, .. }
            if typing == Typing::Subtyping
                && same_type(&as_int(actual), &as_int(expected))
                && is_guessed(term, claimed.is_some()) =>
        {
            Some(Doubt::Annotation)
        }
        _ => None,
    };
    match checked.errors.into_iter().next() {
        Some(error) => doubt_of(&error).map_or(Ok(Typability::Untypable(error)), Err),
        None if checked.ty.has_error() => Err(Doubt::Annotation),
        None => Ok(Typability::Typed(checked.ty)),
    }
}

/// Whether some parameter has no annotation, other than those that open a term whose type is given.
fn is_guessed(mut term: &Term, has_given_type: bool) -> bool {
    while has_given_type && let Kind::Lam(scope) = term.kind() {
        term = &scope.body;
    }
    term.subterms().any(|term| matches!(term.kind(), Kind::Lam(scope) if scope.annotation.is_none()))
}

fn as_int(ty: &Type) -> Type {
    fn widen(ty: &Type) -> Type {
        if ty.is(Constructor::Nat) { Type::base(Constructor::Int) } else { ty.map_children(widen) }
    }
    widen(&ty.without_aliases())
}
