//! The denotation of a term (COMP31311 Definition 33), with Booleans, products and sums.
//!
//! An abstraction is tabulated only when something asks for its number, so a type inside a term may be huge.

use std::rc::Rc;

use super::Refusal;
use super::sets::{Form, Set, components, injection, result_of};
use crate::name::Name;
use crate::program::Fuel;
use crate::stack::deep;
use crate::step::church;
use crate::term::{Builtin, Kind, Pattern, Prefix, Scope, Term};

/// In the fast evaluator's steps. It also bounds memory, since a node allocates at most once.
const NODE_COST: u64 = 20;

#[derive(Clone)]
pub(super) enum Value {
    /// An element of a base set, or a Boolean.
    Atom(u64),
    Tuple(Rc<Shared<Vec<Value>>>),
    Injection(usize, Rc<Shared<Vec<Value>>>),
    Abstraction(Valuation, Term),
    Builtin(Builtin),
    /// The function with this number, from one set to another.
    Numbered(Set, Set, u64),
}

/// Drops its contents under the stack guard, since values can nest as deeply as the budget allows.
pub(super) struct Shared<T: Default>(T);

impl<T: Default> Drop for Shared<T> {
    fn drop(&mut self) {
        let contents = std::mem::take(&mut self.0);
        deep(|| drop(contents));
    }
}

type Binding = (Name, Value, Valuation);

#[derive(Clone, Default)]
pub(super) struct Valuation(Option<Rc<Shared<Option<Binding>>>>);

impl Valuation {
    fn with(self, pattern: &Pattern, value: Value) -> Valuation {
        match (pattern, value) {
            (Pattern::Name(binder), value) => {
                Valuation(Some(Rc::new(Shared(Some((binder.name.clone(), value, self))))))
            }
            (Pattern::Tuple(_, patterns), Value::Tuple(parts)) => deep(|| {
                patterns.iter().zip(&parts.0).fold(self, |all, (pattern, part)| all.with(pattern, part.clone()))
            }),
            _ => self,
        }
    }

    fn bindings(&self) -> impl Iterator<Item = &Binding> {
        fn first(valuation: &Valuation) -> Option<&Binding> {
            valuation.0.as_ref()?.0.as_ref()
        }
        std::iter::successors(first(self), |(_, _, rest)| first(rest))
    }
}

/// Whether the model gives this form a meaning. Digits have one only as Church numerals.
pub(super) fn is_interpreted(term: &Term, has_church_numerals: bool) -> bool {
    use Kind::*;
    match term.kind() {
        Var(_) | Lam(_) | App(..) | Let(..) | Bool(_) | If(..) | Tuple(_) | Case(..) => true,
        Builtin(builtin) => matches!(builtin, self::Builtin::Fst | self::Builtin::Snd | self::Builtin::Not),
        Prefix(prefix, ..) => {
            matches!(prefix, self::Prefix::Inl | self::Prefix::Inr | self::Prefix::Proj(_) | self::Prefix::Abort)
        }
        Int(_) => has_church_numerals,
        _ => false,
    }
}

pub(super) fn denote(term: &Term, valuation: &Valuation, fuel: &mut Fuel<'_>) -> Result<Value, Refusal> {
    fuel.spend(NODE_COST)?;
    let meaningless = || Refusal::Term(term.clone());
    let within = |scope: &Scope, value, fuel: &mut Fuel<'_>| {
        denote(&scope.body, &valuation.clone().with(&scope.pattern, value), fuel)
    };
    deep(|| match term.kind() {
        // bcVar
        Kind::Var(name) => {
            let (distance, (_, value, _)) =
                valuation.bindings().enumerate().find(|(_, (bound, ..))| bound == name).ok_or_else(meaningless)?;
            fuel.spend(distance as u64)?;
            Ok(value.clone())
        }
        // scAbs
        Kind::Lam(_) => Ok(Value::Abstraction(valuation.clone(), term.clone())),
        // scApp
        Kind::App(function, argument) => {
            apply(&denote(function, valuation, fuel)?, denote(argument, valuation, fuel)?, fuel)
        }
        Kind::Let(bound, scope) => within(scope, denote(bound, valuation, fuel)?, fuel),
        Kind::Int(n) => denote(&church(n, fuel)?, valuation, fuel),
        Kind::Bool(b) => Ok(Value::Atom(u64::from(*b))),
        Kind::Builtin(builtin) => Ok(Value::Builtin(*builtin)),
        Kind::If(condition, yes, no) => match denote(condition, valuation, fuel)? {
            Value::Atom(0) => denote(no, valuation, fuel),
            _ => denote(yes, valuation, fuel),
        },
        Kind::Tuple(parts) => {
            let parts = parts.iter().map(|part| denote(part, valuation, fuel)).collect::<Result<_, _>>()?;
            Ok(Value::Tuple(Rc::new(Shared(parts))))
        }
        Kind::Prefix(Prefix::Proj(index), _, tuple) => {
            component(&denote(tuple, valuation, fuel)?, (*index as usize).wrapping_sub(1)).ok_or_else(meaningless)
        }
        Kind::Prefix(side @ (Prefix::Inl | Prefix::Inr), _, payload) => {
            Ok(inject(usize::from(*side == Prefix::Inr), denote(payload, valuation, fuel)?))
        }
        Kind::Case(subject, branches) => match denote(subject, valuation, fuel)? {
            Value::Injection(side, payload) => within(&branches[side], payload.0[0].clone(), fuel),
            _ => Err(meaningless()),
        },
        // No valuation reaches an `abort`, whose operand would be an element of the empty set.
        _ => Err(meaningless()),
    })
}

fn component(tuple: &Value, index: usize) -> Option<Value> {
    if let Value::Tuple(parts) = tuple { parts.0.get(index).cloned() } else { None }
}

fn inject(side: usize, payload: Value) -> Value {
    Value::Injection(side, Rc::new(Shared(vec![payload])))
}

/// Only a term without the type it was given gets here.
fn ill_typed() -> Refusal {
    Refusal::Type(crate::types::Type::error())
}

pub(super) fn apply(function: &Value, argument: Value, fuel: &mut Fuel<'_>) -> Result<Value, Refusal> {
    match (function, &argument) {
        (Value::Abstraction(valuation, term), _) if let Kind::Lam(scope) = term.kind() => {
            denote(&scope.body, &valuation.clone().with(&scope.pattern, argument), fuel)
        }
        (Value::Numbered(_, to, _), _) if to.size() == Some(1) => Ok(element(to, 0)),
        (Value::Numbered(from, to, function), _) => {
            Ok(element(to, result_of(from, to, *function, number(&argument, from, fuel)?)))
        }
        (Value::Builtin(Builtin::Not), Value::Atom(b)) => Ok(Value::Atom(b ^ 1)),
        (Value::Builtin(builtin), _) => {
            component(&argument, usize::from(*builtin == Builtin::Snd)).ok_or_else(ill_typed)
        }
        _ => Err(ill_typed()),
    }
}

pub(super) fn element(set: &Set, number: u64) -> Value {
    match &*set.form {
        Form::Base | Form::Bool => Value::Atom(number),
        Form::Product(parts) => {
            let values = parts.iter().zip(components(parts, number)).map(|(set, part)| element(set, part));
            Value::Tuple(Rc::new(Shared(values.collect())))
        }
        Form::Sum(sides) => {
            let (side, payload) = injection(sides, number);
            inject(side, sides.get(side).map_or(Value::Atom(0), |set| element(set, payload)))
        }
        Form::Functions(from, to) => Value::Numbered(from.clone(), to.clone(), number),
    }
}

/// The inverse of [`element`].
pub(super) fn number(value: &Value, set: &Set, fuel: &mut Fuel<'_>) -> Result<u64, Refusal> {
    fuel.spend(NODE_COST)?;
    if set.counted()? == 1 {
        return Ok(0);
    }
    match (value, &*set.form) {
        (Value::Atom(number) | Value::Numbered(_, _, number), _) => Ok(*number),
        (Value::Tuple(parts), Form::Product(sets)) => {
            parts.0.iter().zip(sets).try_fold(0, |all, (part, set)| Ok(all * set.counted()? + number(part, set, fuel)?))
        }
        (Value::Injection(side, payload), Form::Sum(sides)) if let [left, _] = &sides[..] => {
            Ok(*side as u64 * left.counted()? + number(&payload.0[0], &sides[*side], fuel)?)
        }
        (_, Form::Functions(from, to)) => (0..from.counted()?).try_fold(0, |all, argument| {
            Ok(all * to.counted()? + number(&apply(value, element(from, argument), fuel)?, to, fuel)?)
        }),
        _ => Err(ill_typed()),
    }
}
