//! `#steps`: each line is judged against the one before it, so one mistake is reported once.

use pfun_semantics::NodeId;
use pfun_semantics::claims::{Doubt, Judge, Line, Mistake, Move};
use pfun_semantics::program::{Fuel, Program};
use pfun_semantics::step::Configuration;

use super::lines::{Reduction, Step};
use super::wording::{self, Words};
use super::{EXPLANATION_BUDGET, Remark};
use crate::diagnostics::Code;

pub(super) fn check(program: Program<'_>, reduction: &Reduction, words: Words<'_>, fuel: &mut Fuel<'_>) -> Vec<Remark> {
    if reduction.steps.is_empty() {
        let message = "This claim is undecided: it has no steps yet.\nWrite each on a line of its own, after `~>`.";
        return vec![Remark::new(Code::Undecided, NodeId::NONE, message)];
    }
    let judge = match Judge::new(program, &reduction.terms(), fuel) {
        Ok(judge) => judge,
        Err(why) => return vec![Remark::of_doubt(NodeId::NONE, "claim", &why.into())],
    };
    let (mut remarks, spare) = (Vec::new(), &mut fuel.beside(EXPLANATION_BUDGET));
    walk(judge, reduction.start.as_ref(), &reduction.steps, fuel, |from, step, to, doubt| {
        remarks.push(match doubt {
            Some(doubt) => Remark::of_doubt(step.at, "step", &doubt),
            None => spare.within(spare.left() / 2, |fuel| wrong_step(judge, words, from, step, to, fuel)),
        });
    });
    remarks
}

/// Tells `report` of each step that is wrong or in doubt. Returns where the last line stands, unless it has a hole.
pub(super) fn walk(
    judge: Judge<'_>,
    start: Option<&Line>,
    steps: &[Step],
    fuel: &mut Fuel<'_>,
    mut report: impl FnMut(&Configuration, &Step, &Line, Option<Doubt>),
) -> Option<Configuration> {
    let mut current = start.map(|line| judge.start(line));
    for (index, step) in steps.iter().enumerate() {
        current = match (current, &step.line) {
            (Some(from), Some(to)) => {
                // A step that never settles leaves something for those after it.
                let allowance = if index + 1 == steps.len() { fuel.left() } else { fuel.left() - fuel.left() / 4 };
                match fuel.within(allowance, |fuel| judge.follow(&from, step.how, to, fuel)) {
                    Ok(Some(next)) => Some(next),
                    unproved => {
                        report(&from, step, to, unproved.err());
                        Some(judge.resume(&from, step.how, to, fuel))
                    }
                }
            }
            // After a hole, nothing is known of the state that a line leaves unsaid.
            (None, Some(line)) => {
                Some(judge.start(line)).filter(|start| start.store.state.len() == line.state.iter().flatten().count())
            }
            (_, None) => None,
        };
    }
    current
}

fn wrong_step(
    judge: Judge<'_>,
    words: Words<'_>,
    from: &Configuration,
    step: &Step,
    to: &Line,
    fuel: &mut Fuel<'_>,
) -> Remark {
    let expected = judge.expected(from, step.how, fuel);
    let mut message = explain(words, step.how, &judge.mistake(from, step.how, to, fuel));
    if let Some(expected) = expected.filter(|expected| fuel.spend(u64::from(expected.term.nodes())).is_ok()) {
        let opening = if step.how == Move::Strategy { "The next step gives" } else { "The leftmost redex gives" };
        message += &format!("\n{opening} `{}`.", wording::line(words.style, &expected));
        if !wording::is_writable(&expected.term) {
            message += " A location or continuation cannot be written, so go past it with `~>*`.";
        }
    }
    Remark::new(Code::BadStep, step.at, message)
}

fn explain(words: Words<'_>, how: Move, mistake: &Mistake) -> String {
    let (beta, eta, strategy) = (words.beta(), words.eta(), words.strategy());
    match (mistake, how) {
        (Mistake::SameTerm, _) => {
            "This is the same term as before, up to the names of bound variables.\nA renaming is written `~a>`."
                .to_owned()
        }
        (Mistake::Captures(name), Move::Alpha) => {
            format!("This captures `{name}`, which was free before the renaming.")
        }
        (Mistake::Captures(name), _) => {
            format!(
                "This captures `{name}`.\nRename the bound `{name}` before you substitute a term with a free `{name}`."
            )
        }
        (Mistake::OtherMove(Move::Beta), Move::Strategy | Move::Many) => format!(
            "This is a valid {beta} step, but not the one that {strategy} takes.\n{} `~b>` allows any redex.",
            words.strategy_summary()
        ),
        (Mistake::OtherMove(other), _) => {
            let kind = match other {
                Move::Definition => "only folds or unfolds definitions".to_owned(),
                Move::Beta => format!("is a {beta} step"),
                Move::Eta => format!("is an {eta} step"),
                _ => format!("is the step that {strategy} takes"),
            };
            format!("This {kind}, so write `{}` instead of `{}`.", wording::arrow(*other), wording::arrow(how))
        }
        (Mistake::Skips(count), _) => {
            let count = if *count == 2 { "two".to_owned() } else { count.to_string() };
            let advice = if how == Move::Strategy { ", or use `~>*`" } else { "" };
            format!("This is {count} steps, not one.\nWrite each of them{advice}.")
        }
        (Mistake::Backwards, _) => "This step goes backwards: this term reduces to the one before it.".to_owned(),
        (Mistake::State(location, Some(contents)), _) => {
            format!("The state is wrong: `{location}` holds {} here.", words.term(contents))
        }
        (Mistake::State(location, None), _) => format!("The state is wrong: `{location}` has no value yet."),
        (Mistake::Finished(outcome), _) => {
            format!("There is no step for {strategy} to take: the term before {}.", words.ending(outcome))
        }
        (Mistake::NoRedex, Move::Eta) => format!("The term before has no {eta}-redex."),
        (Mistake::NoRedex, _) => format!("The term before has no {beta}-redex."),
        (Mistake::OffTheWay, _) => format!(
            "This is {beta}-equivalent to the term before, but {strategy} does not pass through it.\n\
             `~>*` follows the strategy. `~b>` allows any redex."
        ),
        (Mistake::Other, Move::Strategy) => format!("This is not the step that {strategy} takes."),
        (Mistake::Other, Move::Many) => format!("This is not among the steps that {strategy} takes."),
        (Mistake::Other, Move::Beta) => format!("No one {beta} step gives this term."),
        (Mistake::Other, Move::Eta) => format!("No one {eta} step gives this term."),
        (Mistake::Other, Move::Alpha) => "This differs by more than the names of bound variables.".to_owned(),
        (Mistake::Other, Move::Definition) => "This differs by more than folding or unfolding definitions.".to_owned(),
    }
}
