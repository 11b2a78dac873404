//! Closed PCF terms to try as arguments. A type variable counts as `nat`.

use super::dcpo::bottom;
use super::{choices, sizes, uncurried};
use crate::name::Name;
use crate::term::{Kind, Prefix, Term};
use crate::types::Type;

/// The most ways in which a sample uses one of its parameters.
const MOST_USES: u64 = 9;

/// Whether this is `nat → nat → nat`.
pub fn is_type_of_por(ty: &Type) -> bool {
    let (parameters, _) = uncurried(ty);
    parameters.len() == 2 && parameters.into_iter().all(is_ground)
}

pub fn is_ground(ty: &Type) -> bool {
    uncurried(ty).0.is_empty()
}

/// At `nat`, ⊥ and 0 to `largest`. At a function type, at most `most` terms, the simplest first.
pub fn samples(ty: &Type, largest: u32, most: usize) -> Vec<Term> {
    let (parameters, _) = uncurried(ty);
    if parameters.is_empty() {
        return std::iter::once(bottom()).chain((0..=largest).map(Term::int)).collect();
    }
    let names: Vec<Name> = parameters.iter().enumerate().map(|(index, ty)| name(index, ty)).collect();
    let named = || names.iter().map(|name| Term::var(name.clone())).zip(&parameters);
    let numbers: Vec<Term> = named().filter(|(_, ty)| is_ground(ty)).map(|(variable, _)| variable).collect();
    let uses: Vec<Term> = named().flat_map(|(variable, ty)| uses(&variable, ty, &numbers)).collect();
    let constants = [Term::int(0), Term::int(1)];
    let branches: Vec<Term> = constants.iter().cloned().chain([bottom()]).chain(uses.iter().cloned()).collect();
    let prefixed = |prefix| uses.iter().map(move |used| Term::new(Kind::Prefix(prefix, None, used.clone())));
    let subjects: Vec<Term> = uses.iter().cloned().chain(prefixed(Prefix::Pred)).collect();
    let sizes = [subjects.len(), branches.len(), branches.len()].map(|size| size as u64);
    let tests = choices(&sizes, most as u64).map(|picked| {
        let part = |from: &[Term], place: usize| from[picked[place] as usize].clone();
        Term::new(Kind::Ifz(part(&subjects, 0), part(&branches, 1), part(&branches, 2)))
    });
    let simple =
        constants.into_iter().chain(uses.iter().cloned()).chain(prefixed(Prefix::Succ)).chain(prefixed(Prefix::Pred));
    let bodies = simple.chain(tests).chain((2..=largest).map(Term::int));
    let functions = bodies.map(|body| names.iter().rev().fold(body, |body, name| Term::lam(name.clone(), body)));
    std::iter::once(bottom()).chain(functions).take(most).collect()
}

/// `variable` with all its arguments, which may be the `numbers` in scope.
fn uses(variable: &Term, ty: &Type, numbers: &[Term]) -> Vec<Term> {
    let options = |ty: &Type| {
        let in_scope = numbers.iter().filter(|_| is_ground(ty)).cloned();
        in_scope.chain(samples(ty, 1, 5)).collect::<Vec<_>>()
    };
    let options: Vec<Vec<Term>> = uncurried(ty).0.into_iter().map(options).collect();
    let apply = |picked: Vec<u64>| {
        options
            .iter()
            .zip(picked)
            .fold(variable.clone(), |head, (all, index)| Term::app(head, all[index as usize].clone()))
    };
    choices(&sizes(&options), MOST_USES).map(apply).collect()
}

fn name(index: usize, ty: &Type) -> Name {
    match if is_ground(ty) { ["x", "y", "z"] } else { ["f", "g", "h"] }.get(index) {
        Some(letter) => Name::new_static(letter),
        None => smol_str::format_smolstr!("x{index}"),
    }
}
