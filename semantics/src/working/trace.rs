//! Reduction traces: the stepper's steps, each with its redex marked.

use std::ops::Range;

use pfun_language::Numerals;

use super::{Mark, MarkKind, Pen, Rich, Row, Sink};
use crate::de_bruijn::nameless;
use crate::program::{Fuel, Meaning, Outcome, Program};
use crate::stack::deep;
use crate::step::{BUILD_COST, Configuration, Cycle, Progress, Rule, Step, VISIT_COST, step, step_at};
use crate::term::{Kind, Path, Term};

const MOST_CANDIDATES: usize = 200;

/// The steps from a term: first those at the chosen paths, as far as they are redexes, and then the strategy's.
pub(super) struct Run<'r> {
    program: Program<'r>,
    choices: &'r [Path],
    cycle: Cycle,
    has_repeated: bool,
    pub(super) current: Configuration,
}

impl<'r> Run<'r> {
    pub(super) fn new(program: Program<'r>, term: &Term, choices: &'r [Path]) -> Run<'r> {
        let current = Configuration::start(program, term.clone());
        Run { program, choices, cycle: Cycle::new(&current), has_repeated: false, current }
    }

    /// Takes a step, and gives the configuration that it left.
    pub(super) fn advance(&mut self, fuel: &mut Fuel<'_>) -> Result<(Configuration, Step), Outcome> {
        if self.has_repeated {
            return Err(Outcome::Diverges);
        }
        let chosen = self.choices.split_off_first().and_then(|path| step_at(self.program, &self.current, path, fuel));
        let step = if let Some(step) = chosen {
            // Coming back by choice proves nothing about the strategy.
            self.cycle = Cycle::new(&step.next);
            step
        } else {
            self.choices = &[];
            let step = match step(self.program, &self.current, fuel) {
                Progress::Step(step) => step,
                Progress::End(outcome) => return Err(outcome),
            };
            fuel.spend(VISIT_COST * self.cycle.effort(&step.next))?;
            self.has_repeated = self.cycle.is_closed_by(&step.next);
            step
        };
        Ok((std::mem::replace(&mut self.current, step.next.clone()), step))
    }
}

pub struct Tracer<'t> {
    pub pen: Pen<'t>,
    pub program: Program<'t>,
    /// Shows de Bruijn indexes in place of bound variables.
    pub is_nameless: bool,
}

impl Tracer<'_> {
    /// Gives `sink` the rows. `None` if it had enough before the end.
    pub fn run(&self, term: &Term, choices: &[Path], fuel: &mut Fuel<'_>, sink: Sink<'_>) -> Option<Outcome> {
        let mut run = Run::new(self.program, term, choices);
        let mut last: Option<Step> = None;
        for index in 0.. {
            let current = run.current.clone();
            let mut next = run.advance(fuel);
            let mut has_enough = false;
            if index >= sink.from {
                let row = self.row(&current, last.as_ref(), next.as_ref().ok().map(|(_, step)| &step.redex[..]));
                let converted = u64::from(self.is_nameless) * u64::from(current.term.nodes());
                let depth = next.as_ref().map_or(0, |(_, step)| step.redex.len() as u64);
                let printed = (row.term.text.len() + row.context.as_ref().map_or(0, String::len)) as u64;
                if let (Err(exhausted), Ok(_)) =
                    (fuel.spend(BUILD_COST * (converted + depth) + VISIT_COST * printed), &next)
                {
                    next = Err(exhausted.into());
                }
                has_enough = (sink.take)(row).is_break();
            }
            match next {
                Err(outcome) => return Some(outcome),
                Ok(_) if has_enough => break,
                Ok((before, step)) => last = Some(Step { redex: reduct_path(&before.term, &step), ..step }),
            }
        }
        None
    }

    /// The `redex` of `last` says where its reduct lies.
    fn row(&self, current: &Configuration, last: Option<&Step>, redex: Option<&[usize]>) -> Row {
        let Tracer { pen, program, is_nameless } = self;
        let nameless = is_nameless.then(|| nameless(&current.term));
        let (shown, skipped) = pen.around(nameless.as_ref().unwrap_or(&current.term), redex.unwrap_or_default());
        let redex = redex.map(|path| &path[skipped..]);
        let printed = pen.style.term_with_spans(&shown);
        let dots = if skipped > 0 { pen.spelled("…") } else { String::new() };
        let framed = |text: &str| if skipped > 0 { format!("{dots} {text} {dots}") } else { text.to_owned() };
        let shift = if skipped > 0 { dots.len() + 1 } else { 0 };

        let mut marks = Vec::new();
        let mut mark = |bytes: Option<Range<usize>>, kind| {
            let is_shown = |bytes: &Range<usize>| printed.text.get(bytes.clone()).is_some_and(|text| !text.is_empty());
            marks.extend(
                bytes.filter(is_shown).map(|bytes| Mark { bytes: bytes.start + shift..bytes.end + shift, kind }),
            );
        };
        let span = |index: usize| printed.spans.get(index).cloned();
        mark(redex.and_then(|path| span(shown.preorder_index(path)?)), MarkKind::Redex);
        let renamings = last.filter(|_| !is_nameless).map(|step| step.renamings.clone()).unwrap_or_default();
        if pen.fits(&current.term) {
            let reduct = last.and_then(|step| Some((shown.at(&step.redex)?, shown.preorder_index(&step.redex)?)));
            mark(reduct.and_then(|(_, index)| span(index)), MarkKind::Reduct);
            if let Some((reduct, first)) = reduct.filter(|_| !renamings.is_empty()) {
                for (subterm, bytes) in reduct.subterms().zip(printed.spans.iter().skip(first)) {
                    let is_binder = matches!(subterm.kind(), Kind::Lam(_));
                    let start = bytes.start + if is_binder { pen.style.lambda().len() } else { 0 };
                    let renamed = renamings.iter().map(|renaming| &renaming.to).find(|name| match subterm.kind() {
                        Kind::Var(used) => used == *name,
                        Kind::Lam(scope) => scope.pattern.binds(name),
                        _ => false,
                    });
                    let bytes =
                        renamed.filter(|name| printed.text.get(start..).is_some_and(|text| text.starts_with(&***name)));
                    mark(bytes.map(|name| start..start + name.len()), MarkKind::Renamed);
                }
            }
            if program.language.spec().free_variables {
                for (index, path) in candidates(*program, &current.term, MOST_CANDIDATES) {
                    mark(span(index), MarkKind::Candidate(path));
                }
            }
        }
        let context = redex.filter(|path| visible_path(&shown, path).next().is_some());
        Row {
            rule: last.map(|step| pen.rule(step.rule.name(program.language, program.strategy))),
            renamings,
            context: context.map(|path| framed(&pen.style.term(&shown.replace_at(path, Term::new(Kind::Gap))))),
            term: Rich { text: framed(&printed.text), marks },
            store: pen.store(&current.store),
            parts: Vec::new(),
        }
    }
}

/// The steps of `path` that show in print: the wrapper of a constant does not.
pub(super) fn visible_path<'p>(mut term: &'p Term, path: &'p [usize]) -> impl Iterator<Item = usize> + 'p {
    path.iter().copied().filter(move |index| {
        let is_visible = !matches!(term.kind(), Kind::Constant(..));
        term = term.children().get(*index).copied().unwrap_or(term);
        is_visible
    })
}

/// Where the reduct lies after the step, which may have dropped a wrapper above it or made `succ 1` a numeral.
fn reduct_path(before: &Term, step: &Step) -> Path {
    let (mut term, mut path) = (&step.next.term, Path::new());
    for index in visible_path(before, &step.redex).filter(|_| step.rule != Rule::Throw) {
        while let Kind::Constant(_, inner) = term.kind() {
            path.push(0);
            term = inner;
        }
        let Some(child) = term.children().get(index).copied() else { break };
        path.push(index);
        term = child;
    }
    path
}

/// The first `most` redexes and abbreviations of a λ-term: where each comes in preorder, and its path.
pub(super) fn candidates(program: Program<'_>, term: &Term, most: usize) -> Vec<(usize, Path)> {
    struct Search<'s> {
        program: Program<'s>,
        most: usize,
        visited: usize,
        path: Path,
        found: Vec<(usize, Path)>,
    }
    fn visit(search: &mut Search<'_>, term: &Term) {
        let is_redex = match term.kind() {
            _ if search.found.len() >= search.most => return,
            Kind::App(function, _) => matches!(function.kind(), Kind::Lam(_)),
            Kind::Global(name) => matches!(search.program.definitions.lookup(name), Meaning::Defined { .. }),
            Kind::Int(_) => search.program.language.spec().numerals == Numerals::Church,
            kind => matches!(kind, Kind::Let(..)),
        };
        search.found.extend(is_redex.then(|| (search.visited, search.path.clone())));
        search.visited += 1;
        for (index, child) in term.children().into_iter().enumerate() {
            search.path.push(index);
            deep(|| visit(search, child));
            search.path.pop();
        }
    }
    let mut search = Search { program, most, visited: 0, path: Path::new(), found: Vec::new() };
    visit(&mut search, term);
    search.found
}
