//! The notes' abstract machines, configuration by configuration.

mod c;
mod css;
mod e;
pub(crate) mod environment;
mod secd;

use pfun_language::{Construct, Language};

use crate::arithmetic;
use crate::program::{Fuel, Outcome, Program, Shape, Stuck};
use crate::step::{BUILD_COST, VISIT_COST};
use crate::term::{Kind, Op, Prefix, Term};
use crate::working::fragment::{self, builtin_call, operands};
use crate::working::stems::stem;
use crate::working::{Pen, Refusal, Rich, Row, Sink};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Secd,
    Css,
    C,
    E,
}

impl Machine {
    fn name(self) -> &'static str {
        match self {
            Machine::Secd => "The SECD machine",
            Machine::Css => "The CSS machine",
            Machine::C => "Machine C",
            Machine::E => "Machine E",
        }
    }

    fn runs(self, language: Language) -> bool {
        language.has(if self == Machine::Css { Construct::Commands } else { Construct::Functions })
    }

    /// Names the construct that keeps the machine from running `term`.
    pub fn accepts(self, program: Program<'_>, term: &Term) -> Result<(), Refusal> {
        if !self.runs(program.language) {
            let runs = if self == Machine::Css { "the commands of `imp`" } else { "functional programs" };
            return Err(format!("{} runs {runs}, and this file's language is `{}`.", self.name(), program.language));
        }
        fragment::require(
            program,
            term,
            self.name(),
            match self {
                Machine::Secd => secd::has_rule,
                Machine::Css => css::has_rule,
                Machine::C => c::has_rule,
                Machine::E => environment::has_rule,
            },
        )
    }

    /// Gives `sink` the configurations. `None` if it had enough before the end.
    pub fn run(
        self,
        pen: Pen<'_>,
        program: Program<'_>,
        term: &Term,
        fuel: &mut Fuel<'_>,
        sink: Sink<'_>,
    ) -> Result<Option<Outcome>, Refusal> {
        self.accepts(program, term)?;
        Ok(match self {
            Machine::Secd => drive(secd::Secd::new(term), pen, program, fuel, sink),
            Machine::Css => drive(css::Css::new(program, term)?, pen, program, fuel, sink),
            Machine::C => drive(c::C::new(term), pen, program, fuel, sink),
            Machine::E => drive(e::E::new(term), pen, program, fuel, sink),
        })
    }
}

trait Rewrites {
    /// Makes one transition and names it, or says how the run ends.
    fn step(&mut self, program: Program<'_>, fuel: &mut Fuel<'_>) -> Result<String, Outcome>;

    /// The configuration in Unicode, and its components if the notes write it as an array.
    fn show(&self, pen: Pen<'_>) -> (String, Vec<(&'static str, String)>);
}

fn drive(
    mut machine: impl Rewrites,
    pen: Pen<'_>,
    program: Program<'_>,
    fuel: &mut Fuel<'_>,
    sink: Sink<'_>,
) -> Option<Outcome> {
    let (mut rule, mut landmark) = (None, String::new());
    for index in 0usize.. {
        let (text, parts) = machine.show(pen);
        let text = pen.spelled(&text);
        // A configuration that is printed whole is known by its text. The landmark moves as in Brent's method.
        let has_repeated = text == landmark && !text.contains(&pen.spelled("…"));
        if index == 0 || index.is_power_of_two() {
            landmark.clone_from(&text);
        }
        let next = match fuel.spend(BUILD_COST + VISIT_COST * text.len() as u64) {
            _ if has_repeated => Err(Outcome::Diverges),
            Ok(()) => machine.step(program, fuel),
            Err(exhausted) => Err(exhausted.into()),
        };
        let parts = parts.into_iter().map(|(label, text)| (label, pen.spelled(&text))).collect();
        let row = Row { rule: rule.take(), term: Rich { text, marks: Vec::new() }, parts, ..Row::default() };
        let has_enough = index >= sink.from && (sink.take)(row).is_break();
        match next {
            Err(outcome) => return Some(outcome),
            Ok(_) if has_enough => break,
            Ok(name) => rule = Some(name),
        }
    }
    None
}

/// In machines C and E, the transition that `term` makes when `done` of its operands are values. `last` is the latest.
fn transition(term: &Term, done: usize, last: Option<&Term>) -> String {
    let name = match (term.kind(), last.map(Term::kind)) {
        (Kind::App(..), _) if builtin_call(term).is_none() => ["Lam", "Arg", "App"][done.min(2)],
        (Kind::If(..), Some(Kind::Bool(true))) => "IfTrue",
        (Kind::If(..), Some(_)) => "IfFalse",
        (Kind::Case(..), Some(Kind::Prefix(Prefix::Inr, ..))) => "Case''",
        _ => return stem(term) + &"'".repeat(done.min(if done < operands(term).len() { 1 } else { 2 })),
    };
    name.to_owned()
}

/// `□; φ; φ`, from frames that come top first.
fn stack(pen: Pen<'_>, frames: impl Iterator<Item = String>) -> String {
    pen.list_backwards(frames.chain(["□".to_owned()]), "; ")
}

fn operate(op: Op, left: &Term, right: &Term, fuel: &mut Fuel<'_>) -> Result<Term, Outcome> {
    let (Kind::Int(m), Kind::Int(n)) = (left.kind(), right.kind()) else { Err(Stuck::Expected(Shape::Integer))? };
    fuel.spend(arithmetic::cost(op, m, n))?;
    Ok(arithmetic::apply(op, m, n)?.into())
}

/// Why no rule applies to a term whose operands are values.
fn mismatch(term: &Term) -> Stuck {
    Stuck::Expected(match term.kind() {
        _ if let Some((builtin, _)) = builtin_call(term) => builtin.operand_shape(),
        Kind::App(function, _) if function.is_abstraction() => Shape::Pair,
        Kind::App(..) => Shape::Function,
        Kind::Op(..) => Shape::Integer,
        Kind::If(..) => Shape::Boolean,
        Kind::Let(..) => Shape::Pair,
        _ => Shape::Other,
    })
}
