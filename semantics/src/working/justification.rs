//! The deduction of one small step: a congruence rule for each level of the context, and an axiom for the redex.

use pfun_language::{Construct, Strategy};

use super::fragment::builtin_call;
use super::trace::{Run, visible_path};
use super::tree::grow;
use super::{Derivation, Pen, Refusal, Window, ending};
use crate::name::NodeId;
use crate::program::{Fuel, Outcome, Program};
use crate::stack::deep;
use crate::step::{Configuration, Rule, Store, congruence_name, contract};
use crate::term::{Kind, Path, Term};

/// Steps count from 1.
pub fn justify(
    pen: Pen<'_>,
    program: Program<'_>,
    term: &Term,
    choices: &[Path],
    number: usize,
    window: Window<'_>,
    fuel: &mut Fuel<'_>,
) -> Result<Derivation, Refusal> {
    let mut run = Run::new(program, term, choices);
    let mut advance = |taken: usize| {
        run.advance(fuel).map_err(|outcome| match (taken, &outcome) {
            (0, Outcome::Value(_)) => "This term is a value already, so it takes no step.".to_owned(),
            _ => format!("There is no step {number}. The trace ends after {taken} ({}).", ending(&outcome)),
        })
    };
    (1..number).try_for_each(|taken| advance(taken - 1).map(drop))?;
    let (before, step) = advance(number.saturating_sub(1))?;
    // These two rules are stated for a whole context.
    let is_whole = matches!(step.rule, Rule::Callcc | Rule::Throw);
    let path: Path = visible_path(&before.term, &step.redex).filter(|_| !is_whole).collect();
    let is_strong = program.strategy.reduces_under_binders() || number <= choices.len();
    let arrow = pen.step_arrow(is_strong);
    let has_store = !step.next.store.cells.is_empty();
    let side = |term: &Term, store: &Store| match pen.store(store) {
        Some(state) if pen.language().has(Construct::Commands) => format!("({}, {state})", pen.term(term)),
        store if has_store => format!("{} | {}", pen.term(term), store.as_deref().unwrap_or("·")),
        _ => pen.term(term),
    };
    grow(pen, window, (before.term.clone(), step.next.term.clone(), 0), |(from, to, depth)| {
        let (from, to) = (unwrapped(&from), unwrapped(&to));
        let conclusion = format!("{} {arrow} {}", side(from, &before.store), side(to, &step.next.store));
        // After a step, a subterm may be another item's text.
        let place = if number <= 1 { from.id() } else { NodeId::NONE };
        let Some((index, inner)) = path.get(depth).and_then(|index| Some((*index, *from.children().get(*index)?)))
        else {
            let rule = match step.rule {
                Rule::Beta if is_strong => "bcVarβ",
                rule => rule.name(program.language, program.strategy),
            };
            let renamed = step.renamings.iter().map(|renaming| format!("{} renamed to {}", renaming.from, renaming.to));
            let condition = Some(pen.list(renamed, ", ")).filter(|text| !text.is_empty());
            return (Derivation { condition, ..Derivation::new(rule, conclusion, place) }, Vec::new());
        };
        // In PCF, the successor of a numeral has become a numeral.
        let reduct = to.children().get(index).map(|child| (*child).clone()).unwrap_or_else(|| {
            let redex = Configuration::start(program, inner.at(&path[depth + 1..]).unwrap_or(inner).clone());
            let reduct = contract(program, &redex, fuel).ok().flatten().map_or(redex.term, |step| step.next.term);
            inner.replace_at(&path[depth + 1..], reduct)
        });
        let rule = congruence(program, is_strong, from, index);
        (Derivation::new(rule, conclusion, place), vec![(inner.clone(), reduct, depth + 1)])
    })
}

fn unwrapped(term: &Term) -> &Term {
    match term.kind() {
        Kind::Constant(_, inner) => deep(|| unwrapped(inner)),
        _ => term,
    }
}

fn congruence(program: Program<'_>, is_strong: bool, parent: &Term, index: usize) -> &'static str {
    match parent.kind() {
        Kind::App(..) if builtin_call(parent).is_some() => congruence_name(program.language, parent, index),
        Kind::Lam(_) => Some("scAbsβ"),
        Kind::App(..) if is_strong => Some("scAppβ"),
        // Call by name enters an argument only for a tuple pattern.
        Kind::App(..) if index == 1 && program.strategy == Strategy::Lazy => Some("MATCH"),
        _ => congruence_name(program.language, parent, index),
    }
    .unwrap_or_default()
}
