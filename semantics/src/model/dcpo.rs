//! The dcpo model of PCF. By adequacy (COMP31311 3.6) a closed term of type `nat` denotes `n` just when it reduces to
//! `n`, so an entry of a table is found by running a term. ⊥ and `por` are constants in that term.

use std::collections::HashMap;

use dashu_int::IBig;
use pfun_language::{Language, Strategy};

use super::{Refusal, choices, combinations, sizes};
use crate::eval::evaluate;
use crate::name::Name;
use crate::program::{Fuel, Meaning, Outcome, Program, State, Stuck};
use crate::stack::deep;
use crate::step::{Configuration, run};
use crate::term::{Kind, Path, Prefix, Term};

pub const BOTTOM: &str = "⊥";
pub const POR: &str = "por";
pub const MAX_ROWS: u64 = 512;

/// What is known of an element of ℕ⊥.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Number(IBig),
    /// Proved: the run needs ⊥, or comes back to an earlier state.
    Bottom,
    /// The budget ran out.
    Unknown,
}

/// The least element, at any type.
pub fn bottom() -> Term {
    Term::new(Kind::Global(Name::new_static(BOTTOM)))
}

pub fn por() -> Term {
    Term::new(Kind::Global(Name::new_static(POR)))
}

/// `term` has type `nat`, and no name in it but ⊥ and `por`.
pub fn entry(language: Language, term: &Term, fuel: &mut Fuel<'_>) -> Entry {
    let (definitions, state) = (&HashMap::<Name, Meaning>::new(), &State::new());
    observe(Program { language, strategy: Strategy::Lazy, definitions, state }, term, fuel)
}

fn observe(program: Program<'_>, term: &Term, fuel: &mut Fuel<'_>) -> Entry {
    let needs = |outcome: &Outcome, name| matches!(outcome, Outcome::Stuck(Stuck::NoValue(needed)) if needed == name);
    let (mut outcome, mut term) = (evaluate(program, term, fuel).outcome, term.clone());
    // Only the stepper can say where `por` is needed, and go on from there.
    while needs(&outcome, POR) {
        let last;
        (outcome, last) = run(program, Configuration::start(program, term), fuel);
        let Some((path, left, right)) = call_of_por(&last.term).filter(|_| needs(&outcome, POR)) else { break };
        match deep(|| parallel_or(program, left, right, fuel)) {
            Entry::Number(n) => term = last.term.replace_at(&path, Term::int(n)),
            undefined => return undefined,
        }
    }
    match &outcome {
        Outcome::Value(value) if let Kind::Int(n) = value.kind() => Entry::Number(n.clone()),
        Outcome::Diverges => Entry::Bottom,
        _ if needs(&outcome, BOTTOM) => Entry::Bottom,
        _ => Entry::Unknown,
    }
}

/// The call at the head of `term`. Every evaluation context of PCF has its gap in its first child.
fn call_of_por(mut term: &Term) -> Option<(Path, &Term, &Term)> {
    let mut path = Path::new();
    loop {
        if let Kind::App(function, right) = term.kind()
            && let Kind::App(head, left) = function.kind()
            && matches!(head.kind(), Kind::Global(name) if name == POR)
        {
            return Some((path, left, right));
        }
        path.push(0);
        term = term.children().first()?;
    }
}

/// COMP31311 Example 3.14, where 0 is true.
fn parallel_or(program: Program<'_>, left: &Term, right: &Term, fuel: &mut Fuel<'_>) -> Entry {
    let truth = Entry::Number(IBig::ZERO);
    let left = fuel.within(fuel.left() / 2, |fuel| observe(program, left, fuel));
    if left == truth {
        return truth;
    }
    match (left, observe(program, right, fuel)) {
        (_, right) if right == truth => truth,
        (Entry::Number(_), Entry::Number(_)) => Entry::Number(IBig::ONE),
        (Entry::Unknown, _) | (_, Entry::Unknown) => Entry::Unknown,
        _ => Entry::Bottom,
    }
}

/// A `rec t` that gives a term its behaviour: at its head, under any abstractions.
pub struct Recursion<'t> {
    whole: &'t Term,
    path: Path,
    pub operator: &'t Term,
}

impl<'t> Recursion<'t> {
    pub fn of(whole: &'t Term) -> Option<Recursion<'t>> {
        let (mut term, mut path) = (whole, Path::new());
        loop {
            term = match term.kind() {
                Kind::Prefix(Prefix::Rec, _, operator) => return Some(Recursion { whole, path, operator }),
                Kind::Lam(scope) => &scope.body,
                Kind::App(function, _) => function,
                _ => return None,
            };
            path.push(0);
        }
    }

    /// The whole term with ⊥, `t ⊥`, `t² ⊥`, … in place of `rec t`. By continuity, its denotation is their limit.
    pub fn chain(&self) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(bottom()), |below| Some(Term::app(self.operator.clone(), below.clone())))
            .map(|approximation| self.whole.replace_at(&self.path, approximation))
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    pub arguments: Vec<Term>,
    /// One for each term.
    pub entries: Vec<Entry>,
}

impl Row {
    /// `picked` has an index into each of `samples`. An entry may take `steps`.
    pub(super) fn of(
        language: Language,
        terms: &[Term],
        (samples, picked): (&[Vec<Term>], &[u64]),
        steps: u64,
        fuel: &mut Fuel<'_>,
    ) -> Row {
        let arguments: Vec<Term> =
            samples.iter().zip(picked).map(|(all, index)| all[*index as usize].clone()).collect();
        let applied = terms.iter().map(|term| arguments.iter().cloned().fold(term.clone(), Term::app));
        let entries = applied.map(|term| {
            fuel.within(steps, |fuel| match fuel.spend(u64::from(term.nodes())) {
                Ok(()) => entry(language, &term, fuel),
                Err(_) => Entry::Unknown,
            })
        });
        Row { entries: entries.collect(), arguments }
    }
}

/// A row for every way to pick an argument from each of `samples`. The entries share the budget.
pub fn table(
    language: Language,
    terms: &[Term],
    samples: &[Vec<Term>],
    fuel: &mut Fuel<'_>,
) -> Result<Vec<Row>, Refusal> {
    let sizes = sizes(samples);
    let rows = match combinations(&sizes) {
        Some(rows) if rows <= MAX_ROWS => rows,
        Some(rows) => return Err(Refusal::TooManyRows(rows.to_string())),
        None => return Err(Refusal::TooManyRows(sizes.iter().map(u64::to_string).collect::<Vec<_>>().join(" * "))),
    };
    let steps = fuel.left() / (rows * terms.len() as u64).max(1);
    Ok(choices(&sizes, MAX_ROWS).map(|picked| Row::of(language, terms, (samples, &picked), steps, fuel)).collect())
}
