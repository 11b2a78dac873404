//! What terms denote: functions between finite sets for simple types (COMP31311 2.9), and dcpos for PCF (3.4).

pub mod dcpo;
pub mod functions;
mod interpret;
pub mod preorder;
pub mod samples;
mod sets;

use std::hash::{DefaultHasher, Hash, Hasher};

pub use sets::Set;

use crate::name::Name;
use crate::program::Exhausted;
use crate::stack::deep;
use crate::term::{Kind, Term};
use crate::types::{Constructor, Type};

/// No model takes a larger type, which bounds every recursion over one.
pub const MAX_TYPE_SIZE: u32 = 200;

/// Why there is no table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The model gives this subterm no meaning.
    Term(Term),
    Type(Type),
    /// With the number of rows, written out.
    TooManyRows(String),
    /// An argument or result lies in a set with this many elements, too many to number.
    TooManyElements(String),
    Budget(Exhausted),
}

impl From<Exhausted> for Refusal {
    fn from(exhausted: Exhausted) -> Refusal {
        Refusal::Budget(exhausted)
    }
}

/// The parameter types of a curried function, and its last result.
pub fn uncurried(mut ty: &Type) -> (Vec<&Type>, &Type) {
    let mut parameters = Vec::new();
    while let Some([from, to]) = ty.arguments_of(Constructor::Arrow) {
        parameters.push(from);
        ty = to;
    }
    (parameters, ty)
}

/// `λx₁ … xₙ. term`, over assumptions or free variables, so that a valuation is a list of first arguments.
pub fn abstracted(names: &[Name], term: &Term) -> Term {
    // No program can spell these variables, so nothing inside captures them.
    let variable = |name: &Name| smol_str::format_smolstr!("#{name}");
    fn bind(term: &Term, variable: &impl Fn(&Name) -> Option<Name>) -> Term {
        match term.kind() {
            Kind::Global(name) | Kind::Free(name) => variable(name).map_or_else(|| term.clone(), Term::var),
            _ => deep(|| term.map_children(|child| bind(child, variable))),
        }
    }
    let body = bind(term, &|name| names.contains(name).then(|| variable(name)));
    names.iter().rev().fold(body, |body, name| Term::lam(variable(name), body))
}

fn sizes(samples: &[Vec<Term>]) -> Vec<u64> {
    samples.iter().map(|all| all.len() as u64).collect()
}

/// How many ways there are to pick one of each of `sizes`; `None` if that overflows.
fn combinations(sizes: &[u64]) -> Option<u64> {
    if sizes.contains(&0) { Some(0) } else { sizes.iter().try_fold(1u64, |all, size| all.checked_mul(*size)) }
}

/// Every way to pick one of each of `sizes`, in lexicographic order; or, if there are more than `most`, that many
/// scattered ones.
fn choices(sizes: &[u64], most: u64) -> impl Iterator<Item = Vec<u64>> {
    let all = combinations(sizes).filter(|all| *all <= most);
    (0..all.unwrap_or(most)).map(move |index| match all {
        Some(_) => digits(index, sizes),
        None => sizes.iter().enumerate().map(|(place, size)| scattered(index, place) % size).collect(),
    })
}

/// `index` in a mixed radix, most significant digit first.
fn digits(mut index: u64, sizes: &[u64]) -> Vec<u64> {
    let mut digits = vec![0; sizes.len()];
    for (digit, size) in digits.iter_mut().zip(sizes).rev() {
        (*digit, index) = (index % size.max(&1), index / size.max(&1));
    }
    digits
}

fn scattered(index: u64, place: usize) -> u64 {
    let mut hasher = DefaultHasher::new();
    (index, place as u64).hash(&mut hasher);
    hasher.finish()
}
