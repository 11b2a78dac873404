//! Code actions that carry on a `#steps`.

use pfun_semantics::Kind;
use pfun_semantics::claims::{Judge, Move};
use pfun_semantics::print::Style;
use pfun_semantics::program::{Fuel, Outcome, Program};
use pfun_semantics::step::{Configuration, Cycle, Progress, step};
use pfun_syntax::{TextRange, TextSize};

use super::lines::{Reduction, Step};
use super::{Hindrance, hindrance, steps, wording};
use crate::body::Body;
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::run::with_program;
use crate::text::{TextEdit, indentation, line_end, line_start, newline, value_style};

/// An editor asks at every move of the cursor, so this is a few milliseconds.
const BUDGET: u64 = 1_000_000;
const MOST_LINES: usize = 100;
/// In all the lines together.
const MOST_NODES: u32 = 20_000;
const NEXT: &str = "Write the next step";

/// Titles with edits. A line that is just a hole is filled, and otherwise lines are added at the end.
pub(crate) fn actions<'db>(db: &'db dyn Db, item: Item<'db>, cursor: TextRange) -> Vec<(String, Vec<TextEdit>)> {
    let Body::Steps { start, steps: stages } = &resolved(db, item).body else { return Vec::new() };
    if hindrance(db, item).is_some_and(|hindrance| hindrance != Hindrance::Hole(item)) {
        return Vec::new();
    }
    let style = value_style(db, item);
    let holes = || (0..stages.len()).filter(|index| matches!(stages[*index].1.term.kind(), Kind::Hole(_)));
    let range = |index: usize| item.range_of(db, stages[index].1.id);
    let hole = holes().find(|index| range(*index).intersect(cursor).is_some()).or_else(|| holes().next());
    let offered = with_program(db, item, item.strategy(db), BUDGET, |program, fuel| {
        let reduction = Reduction::read(db, item, program, start, stages).ok()?;
        let judge = Judge::new(program, &reduction.terms(), fuel).ok()?;
        let before = &reduction.steps[..hole.unwrap_or(stages.len())];
        let replacement = |title: &str, from: &Configuration, step: &Step, fuel: &mut Fuel<'_>| {
            let next = judge.expected(from, step.how, fuel)?;
            let is_writable = next.term.size() <= MOST_NODES && wording::is_writable(&next.term);
            let edit = || TextEdit::replace(item.range_of(db, step.at), wording::line(style, &next));
            is_writable.then(|| (title.to_owned(), vec![edit()]))
        };
        let (mut offered, spare) = (Vec::new(), &mut fuel.beside(BUDGET));
        let last = steps::walk(judge, reduction.start.as_ref(), before, fuel, |from, step, _, doubt| {
            if doubt.is_none() && offered.is_empty() && item.range_of(db, step.at).intersect(cursor).is_some() {
                offered.extend(replacement("Correct this step", from, step, spare));
            }
        });
        match (last, hole) {
            (Some(last), Some(hole)) => offered.extend(replacement(NEXT, &last, &reduction.steps[hole], spare)),
            (Some(last), None) => offered.extend(additions(db, item, continuation(program, style, last, spare))),
            (None, _) => {}
        }
        Some(offered)
    });
    offered.unwrap_or_default()
}

struct Continuation {
    /// Each with its arrow.
    lines: Vec<String>,
    /// The reduction ends after the last line.
    is_complete: bool,
}

fn continuation(
    program: Program<'_>,
    style: Style<'_>,
    mut current: Configuration,
    fuel: &mut Fuel<'_>,
) -> Continuation {
    let (mut lines, mut room, mut how) = (Vec::new(), MOST_NODES, Move::Strategy);
    let mut cycle = Cycle::new(&current);
    let is_complete = loop {
        current = match step(program, &current, fuel) {
            Progress::Step(_) if lines.len() == MOST_LINES => break false,
            Progress::Step(step) => step.next,
            Progress::End(outcome) => break !matches!(outcome, Outcome::Budget(_)),
        };
        if current.term.size() > room || fuel.spend(u64::from(current.term.nodes())).is_err() {
            break false;
        }
        if wording::is_writable(&current.term) {
            room -= current.term.size();
            lines.push(format!("{} {}", wording::arrow(how), wording::line(style, &current)));
            how = Move::Strategy;
        } else {
            how = Move::Many;
        }
        if cycle.is_closed_by(&current) {
            break false;
        }
    };
    Continuation { lines, is_complete }
}

fn additions<'db>(db: &'db dyn Db, item: Item<'db>, rest: Continuation) -> Vec<(String, Vec<TextEdit>)> {
    let (text, range) = (item.file(db).text(db), item.range(db));
    let own = indentation(text, range.start());
    let last = (line_start(text, range.end()) > range.start()).then(|| indentation(text, range.end()));
    let indent = last.filter(|last| last.len() > own.len()).map_or_else(|| format!("{own}  "), str::to_owned);
    let edit = |lines: &[String]| {
        let added: String = lines.iter().map(|line| format!("{}{indent}{line}", newline(text))).collect();
        vec![TextEdit::insert(after_comment(text, range.end()), added)]
    };
    let mut offered = Vec::from_iter(rest.lines.get(..1).map(|first| (NEXT.to_owned(), edit(first))));
    if rest.lines.len() > 1 {
        let title = match rest.is_complete {
            true => "Write the remaining steps".to_owned(),
            false => format!("Write the next {} steps", rest.lines.len()),
        };
        offered.push((title, edit(&rest.lines)));
    }
    offered
}

/// A comment at the end of the last line stays with that line.
fn after_comment(text: &str, end: TextSize) -> TextSize {
    let rest = TextRange::new(end, line_end(text, end));
    if text[rest].trim_start().starts_with("--") { rest.end() } else { end }
}
