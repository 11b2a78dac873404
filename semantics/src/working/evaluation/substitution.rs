//! P ⇓ V, by substitution (CO3008 Tables 4.2, 7.1, 7.2 and 7.4; MC208 Figures 2.4 and 2.6; Park 9.1).
//!
//! A rule evaluates some operands, and then the stepper's axiom for the same form says what they come to.

use std::ops::Range;

use pfun_language::{Notation, Numerals, RuleBook, Strategy};

use super::pass::{Move, Rules};
use crate::program::{Fuel, Meaning, Outcome, Program};
use crate::stack::deep;
use crate::step::{Configuration, Progress, VISIT_COST, contract, is_data, step};
use crate::term::{Builtin, Kind, Prefix, Term};
use crate::working::Pen;
use crate::working::fragment::{builtin_call, gives_value, operands};
use crate::working::stems::{capital_stem, stem};

pub(super) struct BySubstitution<'s> {
    pub(super) pen: Pen<'s>,
    pub(super) program: Program<'s>,
}

type Next = Result<Move<Configuration, Configuration>, Outcome>;

impl BySubstitution<'_> {
    fn is_eager(&self) -> bool {
        self.program.strategy == Strategy::Eager
    }

    fn is_value(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Outcome> {
        fuel.spend(VISIT_COST)?;
        let parts = match term.kind() {
            Kind::Int(_) => return Ok(self.program.language.spec().numerals != Numerals::Church),
            Kind::Bool(_) | Kind::Nil | Kind::Skip | Kind::Builtin(_) | Kind::Free(_) => return Ok(true),
            Kind::App(..) | Kind::Global(_) => {
                let (head, arguments) = term.spine();
                fuel.spend(arguments.len() as u64)?;
                match head.kind() {
                    Kind::Free(_) => arguments,
                    Kind::Global(_) if self.arity(head) > arguments.len() => arguments,
                    _ => return Ok(false),
                }
            }
            _ if is_data(term) => term.children().into_vec(),
            _ => return Ok(term.is_abstraction()),
        };
        let mut needed = parts.into_iter().filter(|_| self.is_eager());
        needed.try_fold(true, |all, part| Ok(all && deep(|| self.is_value(part, fuel))?))
    }

    fn arity(&self, head: &Term) -> usize {
        let Kind::Global(name) = head.kind() else { return 0 };
        if let Meaning::Defined { arity, .. } = self.program.definitions.lookup(name) { arity } else { 0 }
    }

    /// Whether FID applies: a declared function with all its arguments, which are values if they have to be.
    fn is_call(&self, term: &Term, fuel: &mut Fuel<'_>) -> Result<bool, Outcome> {
        let Kind::App(function, argument) = term.kind() else { return Ok(false) };
        Ok(matches!(function.spine().0.kind(), Kind::Global(_))
            && self.is_value(function, fuel)?
            && (!self.is_eager() || self.is_value(argument, fuel)?))
    }

    fn needed(&self, term: &Term) -> Range<usize> {
        match term.kind() {
            _ if self.is_eager() || builtin_call(term).is_some() => operands(term),
            Kind::App(..) => 0..1,
            Kind::Let(..) => 0..0,
            _ => operands(term),
        }
    }

    /// The conclusion for a term whose operands are evaluated.
    fn finish(&self, ready: Configuration, fuel: &mut Fuel<'_>) -> Next {
        let Some(contraction) = contract(self.program, &ready, fuel)? else {
            return match step(self.program, &ready, fuel) {
                // Under call by name, a tuple pattern evaluates its argument just far enough to match.
                Progress::Step(step) => Ok(Move::Last(step.next)),
                Progress::End(Outcome::Value(_)) => Ok(Move::Conclude(ready)),
                Progress::End(outcome) => Err(outcome),
            };
        };
        let is_final = match ready.term.kind() {
            Kind::Op(..) | Kind::Assign(..) | Kind::Prefix(Prefix::Pred, ..) => true,
            Kind::Global(name) => self.program.definitions.lookup(name) == Meaning::Location,
            _ if matches!(builtin_call(&ready.term), Some((Builtin::Elist | Builtin::Not, _))) => true,
            _ => self.is_eager() && gives_value(&ready.term),
        };
        Ok(if is_final { Move::Conclude(contraction.next) } else { Move::Last(contraction.next) })
    }

    fn fun_rule(&self, term: &Term, first: Option<&Term>) -> String {
        let name = match (term.kind(), first.map(Term::kind)) {
            (Kind::Global(_), _) => "CID",
            (Kind::If(..), Some(Kind::Bool(true))) => "COND1",
            (Kind::If(..), Some(Kind::Bool(false))) => "COND2",
            (_, Some(list)) if matches!(builtin_call(term), Some((Builtin::Elist, _))) => match list {
                Kind::Nil => "ELIST1",
                _ => "ELIST2",
            },
            // UL and UE have only this kind of function, and call the rule AP.
            (Kind::App(..), Some(Kind::Lam(_))) if self.is_fun() && builtin_call(term).is_none() => "AA",
            _ => return capital_stem(term),
        };
        name.to_owned()
    }

    fn imp_rule(&self, term: &Term, first: Option<&Term>) -> String {
        let name = match (term.kind(), first.map(Term::kind)) {
            (Kind::Int(_) | Kind::Bool(_), _) => "CONST",
            (Kind::Global(name), _) if self.program.definitions.lookup(name) == Meaning::Location => "LOC",
            (Kind::Global(_), _) => "def",
            (Kind::Op(op, ..), _) if op.is_comparison() => "OP2",
            (Kind::Op(..), _) => "OP1",
            (Kind::Assign(..), Some(Kind::Int(_))) => "ASS1",
            (Kind::Assign(..), Some(_)) => "ASS2",
            (Kind::If(..) | Kind::While(..), Some(Kind::Bool(b))) => {
                return capital_stem(term) + if *b { "1" } else { "2" };
            }
            _ => return capital_stem(term),
        };
        name.to_owned()
    }

    fn is_fun(&self) -> bool {
        self.pen.book() == RuleBook::Fun && self.pen.language().spec().notation == Notation::Ml
    }
}

pub(super) fn park_rule(program: Program<'_>, term: &Term, first: Option<&Term>) -> String {
    let name = match (term.kind(), first.map(Term::kind)) {
        (Kind::Global(_), _) => "def",
        (Kind::Int(_), _) if program.language.spec().numerals == Numerals::Church => "def",
        (Kind::If(..), Some(Kind::Bool(true))) => "IfTrue",
        (Kind::If(..), Some(Kind::Bool(false))) => "IfFalse",
        (Kind::Case(..), Some(Kind::Prefix(Prefix::Inl, ..))) => "CaseInl",
        (Kind::Case(..), Some(Kind::Prefix(Prefix::Inr, ..))) => "CaseInr",
        _ => return stem(term),
    };
    name.to_owned()
}

impl Rules for BySubstitution<'_> {
    type Goal = Configuration;
    type Value = Configuration;

    fn start(&self, term: &Term) -> Configuration {
        Configuration::start(self.program, term.clone())
    }

    fn next(&self, goal: &Configuration, values: &[Configuration], fuel: &mut Fuel<'_>) -> Next {
        let term = &goal.term;
        let now =
            |term: &Term| Configuration { term: term.clone(), store: values.last().unwrap_or(goal).store.clone() };
        if values.is_empty() && self.is_value(term, fuel)? {
            return Ok(Move::Conclude(goal.clone()));
        }
        if values.is_empty() && self.is_call(term, fuel)? {
            return self.finish(goal.clone(), fuel);
        }
        let needed = self.needed(term);
        if let Some(index) = needed.clone().nth(values.len()) {
            return Ok(Move::Premise(now(term.children()[index])));
        }
        if let Kind::While(_, body) = term.kind() {
            return Ok(match values {
                [condition] if *condition.term.kind() == Kind::Bool(true) => Move::Premise(now(body)),
                [_] => Move::Conclude(now(&Term::new(Kind::Skip))),
                _ => Move::Last(now(term)),
            });
        }
        let mut indices = 0usize..;
        let ready = now(&term.map_children(|child| {
            let value = indices.next().and_then(|index| values.get(index.checked_sub(needed.start)?));
            value.map_or(child, |value| &value.term).clone()
        }));
        match ready.term.kind() {
            _ if is_data(term) || (matches!(ready.term.kind(), Kind::Int(_)) && !values.is_empty()) => {
                Ok(Move::Conclude(ready))
            }
            // AP hands a declared or predefined function, with its evaluated argument, to that function's own rule.
            Kind::App(function, _)
                if builtin_call(term).is_none()
                    && matches!(function.spine().0.kind(), Kind::Global(_) | Kind::Builtin(_) | Kind::Free(_)) =>
            {
                Ok(Move::Last(ready))
            }
            _ => self.finish(ready, fuel),
        }
    }

    fn rule(&self, goal: &Configuration, values: &[Configuration]) -> String {
        let (term, first, fuel) = (&goal.term, values.first().map(|value| &value.term), &mut Fuel::new(0, &|| ()));
        let is_value = values.is_empty() && self.is_value(term, fuel) == Ok(true);
        match self.pen.book() {
            RuleBook::Imp => self.imp_rule(term, first),
            RuleBook::Fun if is_value => "VAL".to_owned(),
            _ if is_value && !matches!(term.kind(), Kind::Lam(_) | Kind::Bool(_)) => "Val".to_owned(),
            _ if values.is_empty() && self.is_call(term, fuel) == Ok(true) => "FID".to_owned(),
            RuleBook::Fun => self.fun_rule(term, first),
            RuleBook::Park | RuleBook::Pcf => park_rule(self.program, term, first),
        }
    }

    fn judgement(&self, goal: &Configuration, value: Option<&Configuration>) -> String {
        let Self { pen, .. } = self;
        let side = |configuration: &Configuration| match pen.store(&configuration.store) {
            Some(state) => format!("({}, {state})", pen.term(&configuration.term)),
            None => pen.term(&configuration.term),
        };
        let arrow = match pen.book() {
            _ if self.is_fun() => pen.style.charset.pick(if self.is_eager() { "⇓ᵉ" } else { "⇓ˡ" }, "⇓"),
            RuleBook::Park => "↪",
            _ => "⇓",
        };
        format!("{} {arrow} {}", side(goal), value.map_or("?".to_owned(), side))
    }

    fn subject<'g>(&self, goal: &'g Configuration) -> &'g Term {
        &goal.term
    }

    fn outcome(&self, value: &Configuration, _: &Fuel<'_>) -> Outcome {
        Outcome::Value(value.term.clone())
    }
}
