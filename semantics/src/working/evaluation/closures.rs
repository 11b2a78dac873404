//! η ⊢ e ↪ v: evaluation with environments and closures (Park 9.2).

use super::pass::{Move, Rules};
use crate::machines::environment::{Environment, Reduced, Value, Writer, reduce};
use crate::program::{Fuel, Outcome, Program};
use crate::term::{Kind, Term};
use crate::working::Pen;
use crate::working::fragment::{operands, unfolding};

pub(super) struct ByClosures<'c> {
    pub(super) pen: Pen<'c>,
    pub(super) program: Program<'c>,
}

impl Rules for ByClosures<'_> {
    type Goal = (Term, Environment);
    type Value = Value;

    fn start(&self, term: &Term) -> Self::Goal {
        (term.clone(), Environment::new())
    }

    fn next(
        &self,
        (term, environment): &Self::Goal,
        values: &[Value],
        fuel: &mut Fuel<'_>,
    ) -> Result<Move<Self::Goal, Value>, Outcome> {
        if let Some(body) = unfolding(self.program, term, fuel)? {
            return Ok(Move::Last(self.start(&body)));
        }
        if let Some(index) = operands(term).nth(values.len()) {
            return Ok(Move::Premise((term.children()[index].clone(), environment.clone())));
        }
        Ok(match reduce(term, environment, values, fuel)? {
            Reduced::Value(value) => Move::Conclude(value),
            Reduced::Enter(term, environment) => Move::Last((term, environment)),
        })
    }

    fn rule(&self, (term, _): &Self::Goal, values: &[Value]) -> String {
        let name = super::substitution::park_rule(self.program, term, values.first().map(|value| &value.form));
        match term.kind() {
            _ if name == "def" => name,
            Kind::Rec(_) => "Fun_e".to_owned(),
            _ => name + "_e",
        }
    }

    fn judgement(&self, (term, environment): &Self::Goal, value: Option<&Value>) -> String {
        let value = value.map_or("?".to_owned(), |value| Writer::new(self.pen).value(value));
        format!("{} ⊢ {} ↪ {value}", Writer::new(self.pen).environment(environment), self.pen.term(term))
    }

    fn subject<'g>(&self, goal: &'g Self::Goal) -> &'g Term {
        &goal.0
    }

    fn outcome(&self, value: &Value, fuel: &Fuel<'_>) -> Outcome {
        value.outcome(fuel)
    }
}
