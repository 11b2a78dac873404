//! Making each view, and how much of it to make.

use std::ops::ControlFlow;

use pfun_language::Strategy;
use pfun_semantics::program::{Fuel, Outcome, Program};
use pfun_semantics::working::evaluation::Semantics;
use pfun_semantics::working::inference::Algorithm;
use pfun_semantics::working::justification::justify;
use pfun_semantics::working::trace::Tracer;
use pfun_semantics::working::{Derivation, Noted, Pen, Refusal, Sink, Window, ending, forecast, graph, typing};
use pfun_semantics::{Kind, Term};

use super::subject::Subject;
use super::{Content, End, Extent, Query, RowStream, Steps, View, Working};
use crate::body::{Body, Claim};
use crate::denote::{Denotation, DenotationOptions, denotation};
use crate::text::{type_style, value_style};

/// The most that a view shows unless it is asked for another amount.
struct Limits {
    rows: usize,
    /// Of a run that is not known to end.
    endless_rows: usize,
    tree_nodes: usize,
    tree_depth: usize,
    graph_nodes: usize,
    /// Of one term in a trace.
    term_nodes: u32,
}

const SCREEN: Limits =
    Limits { rows: 200, endless_rows: 200, tree_nodes: 400, tree_depth: 40, graph_nodes: 60, term_nodes: 600 };
const DOCUMENT: Limits = Limits {
    rows: 100_000,
    endless_rows: 1_000,
    tree_nodes: 2_000,
    tree_depth: 400,
    graph_nodes: 200,
    term_nodes: 20_000,
};
/// Of one term in a judgement, a graph or a machine's configuration, which each hold several.
const PART_NODES: u32 = 300;
const DEEPEST_TREE: usize = 10_000;
/// A step that is written out costs far more than one of the fast evaluator's.
const STEP_COST_RATIO: u64 = 2;

impl Query {
    fn limits(&self) -> &'static Limits {
        if self.extent == Extent::Screen { &SCREEN } else { &DOCUMENT }
    }

    fn window(&self) -> Window<'_> {
        let Limits { tree_nodes, tree_depth, .. } = *self.limits();
        let depth =
            self.count.filter(|_| self.extent == Extent::Document).map_or(tree_depth, |count| count.min(DEEPEST_TREE));
        Window { path: &self.path, nodes: self.count.unwrap_or(tree_nodes), depth }
    }
}

type Made = Result<Noted<Content>, Refusal>;

impl Subject<'_> {
    pub(super) fn working(&self, query: &Query, stream: RowStream<'_>) -> Working {
        let Noted { shown, notes } = self.content(query, stream).unwrap_or_else(|why| Content::Message(why).into());
        Working {
            heading: self.heading(),
            view: query.view,
            content: shown,
            notes,
            has_error: self.obstacle().is_some(),
        }
    }

    fn content(&self, query: &Query, stream: RowStream<'_>) -> Made {
        let Subject { db, item, .. } = *self;
        let (language, window) = (item.language(db), query.window());
        let pen = Pen::new(value_style(db, item), PART_NODES);
        match query.view {
            View::DeBruijn | View::Graph if !language.spec().free_variables => Err(format!(
                "This view is for pure λ-terms (`#lang lambda`), and this file's language is `{language}`."
            )),
            View::Trace | View::DeBruijn | View::Secd | View::Css | View::C | View::E => {
                self.running(|program, term, fuel| self.steps(query, program, term, fuel, stream))
            }
            View::Graph => self.running(|program, term, fuel| {
                let most = query.count.unwrap_or(query.limits().graph_nodes);
                Ok(Content::Graph(graph::graph(pen, program, term, most, fuel)?).into())
            }),
            View::Typing => self.typing(Pen::new(type_style(db, item), PART_NODES), window),
            View::Evaluation | View::Closures => self.running(|program, term, fuel| {
                let semantics =
                    if query.view == View::Closures { Semantics::Closures } else { Semantics::Substitution };
                let Noted { shown: (tree, _), notes } = semantics.derive(pen, program, term, window, fuel)?;
                Ok(self.tree(tree, notes))
            }),
            View::Step => self.running(|program, term, fuel| {
                Ok(self.tree(justify(pen, program, term, &query.choices, query.step, window, fuel)?, Vec::new()))
            }),
            View::Phi | View::W => {
                let algorithm = if query.view == View::Phi { Algorithm::Phi } else { Algorithm::W };
                let (term, poll) = (self.term()?, || db.unwind_if_revision_cancelled());
                let run =
                    algorithm.run(pen, item.name(db), term, &self.declared(term), window, &Fuel::new(0, &poll))?;
                Ok(self.tree(run.shown.calls, run.notes))
            }
            View::Denotation => {
                let options = DenotationOptions { size: query.size, ..DenotationOptions::default() };
                match denotation(db, item, &options, self.settings.budget) {
                    Denotation::Tables(tables) => Ok(Content::Tables(tables).into()),
                    Denotation::Refused(why) => Err(why),
                }
            }
        }
    }

    fn typing(&self, pen: Pen<'_>, window: Window<'_>) -> Made {
        let language = self.item.language(self.db);
        if !language.is_typed() {
            return Err(format!("`{language}` is untyped, so it has no typing derivations."));
        }
        if let Body::Assert { claim: Claim::Subtype(lower, upper), .. } = self.body() {
            return Ok(self.tree(typing::subtyping(pen, lower, upper, window)?, Vec::new()));
        }
        let term = self.term()?;
        let Noted { shown, notes } = typing::derive(pen, term, &self.declared(term), &|term| self.check(term), window)?;
        Ok(self.tree(shown, notes))
    }

    fn tree(&self, tree: Derivation, notes: Vec<String>) -> Noted<Content> {
        let locate = |id| self.item.source(self.db, id).map(|source| source.range + self.range.start());
        Noted { shown: Content::Tree(tree.placed(&locate)), notes }
    }

    fn steps(&self, query: &Query, program: Program<'_>, term: &Term, fuel: &Fuel<'_>, stream: RowStream<'_>) -> Made {
        let (limits, machine) = (query.limits(), query.view.machine());
        // A machine is call by value whatever the item's strategy.
        let is_other_strategy = machine.is_some() && program.strategy != Strategy::Eager;
        let notes =
            Vec::from_iter(is_other_strategy.then(|| {
                format!("This machine is call by value, while the item's strategy is `{}`.", program.strategy)
            }));
        let program = if is_other_strategy { Program { strategy: Strategy::Eager, ..program } } else { program };
        let is_short = query.extent == Extent::Screen && query.from <= DOCUMENT.endless_rows;
        let ends = !is_short
            && match forecast(program, term, fuel) {
                Outcome::Budget(_) => false,
                // A trace ends where it repeats, while a machine's stack may grow for ever.
                Outcome::Diverges => machine.is_none(),
                _ => true,
            };
        let fuel = &mut fuel.beside(fuel.left().saturating_mul(if ends { STEP_COST_RATIO } else { 1 }));
        // A document counts steps, and the first row is none.
        let first = usize::from(query.extent == Extent::Document && query.count.is_none());
        let mut left = query.count.unwrap_or(if ends { limits.rows } else { limits.endless_rows }) + first;

        let pen =
            Pen::new(value_style(self.db, self.item), if machine.is_some() { PART_NODES } else { limits.term_nodes });
        let is_strong = program.strategy.reduces_under_binders() || !query.choices.is_empty();
        let arrow = if machine.is_some() {
            self.settings.charset.pick("↦", "|->").to_owned()
        } else {
            pen.step_arrow(is_strong)
        };
        let take = &mut |row| {
            left = left.saturating_sub(1);
            stream(&arrow, row)?;
            if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let sink = Sink { from: query.from, take };
        let outcome = match machine {
            Some(machine) => machine.run(pen, program, term, fuel, sink)?,
            None => {
                Tracer { pen, program, is_nameless: query.view == View::DeBruijn }.run(term, &query.choices, fuel, sink)
            }
        };
        let end = outcome.map(|outcome| {
            let message = match &outcome {
                Outcome::Value(_) if machine.is_some() => "a final configuration".to_owned(),
                Outcome::Value(value) if *value.kind() == Kind::Skip => "a final configuration".to_owned(),
                Outcome::Value(_) if program.strategy.reduces_under_binders() => "a normal form".to_owned(),
                outcome => ending(outcome),
            };
            End { outcome: outcome.name(), message }
        });
        Ok(Noted { shown: Content::Steps(Steps { from: query.from, arrow, rows: Vec::new(), end }), notes })
    }
}
