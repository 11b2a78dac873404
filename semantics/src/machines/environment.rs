//! Environments and closures, and what each form does with the values of its operands (Park 9.2).

use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{mismatch, operate};
use crate::free::Sort;
use crate::name::Name;
use crate::program::{Exhausted, Fuel, Outcome, Shape, Stuck};
use crate::stack::deep;
use crate::step::{BUILD_COST, is_data};
use crate::subst::Substitution;
use crate::term::{Builtin, Kind, Pattern, Prefix, Scope, Term};
use crate::working::Pen;
use crate::working::fragment::builtin_call;

/// The latest binding first.
pub(crate) type Environment = rpds::List<(Name, Value)>;

#[derive(Clone)]
pub(crate) struct Value(Rc<Contents>);

pub(crate) struct Contents {
    /// A constant, the abstraction of a closure, or data whose children `parts` stand in for.
    pub(crate) form: Term,
    pub(crate) environment: Environment,
    parts: Vec<Value>,
}

impl Deref for Value {
    type Target = Contents;

    fn deref(&self) -> &Contents {
        &self.0
    }
}

impl Drop for Contents {
    fn drop(&mut self) {
        deep(|| drop((std::mem::take(&mut self.environment), std::mem::take(&mut self.parts))));
    }
}

impl Value {
    pub(super) fn constant(form: Term) -> Value {
        Value::closure(form, Environment::new())
    }

    pub(super) fn closure(form: Term, environment: Environment) -> Value {
        Value(Rc::new(Contents { form, environment, parts: Vec::new() }))
    }

    /// The end of a run that has this result. One that is too large to write out as a term is `…`.
    pub(crate) fn outcome(&self, fuel: &Fuel<'_>) -> Outcome {
        let term = self.read_back(&mut fuel.beside(Fuel::DEFAULT_STEPS / 100));
        Outcome::Value(term.unwrap_or_else(|_| Term::new(Kind::Elided)))
    }

    /// Park's v*.
    fn read_back(&self, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
        fuel.spend(BUILD_COST * u64::from(self.form.nodes()))?;
        let mut term = self.form.clone();
        for (index, part) in self.parts.iter().enumerate() {
            term = term.with_child(index, &deep(|| part.read_back(fuel))?);
        }
        let mut bindings = Vec::new();
        for name in self.form.free().of_sort(Sort::Variable) {
            if let Ok(value) = look_up(&self.environment, name) {
                bindings.push((name.clone(), deep(|| value.read_back(fuel))?));
            }
        }
        Ok(Substitution::of_terms(bindings).apply(&term))
    }
}

pub(crate) fn has_rule(term: &Term) -> bool {
    match term.kind() {
        _ if let Some((builtin, _)) = builtin_call(term) => {
            matches!(builtin, Builtin::Fst | Builtin::Snd | Builtin::Not)
        }
        Kind::Prefix(prefix, ..) => {
            matches!(
                prefix,
                Prefix::Inl | Prefix::Inr | Prefix::Proj(_) | Prefix::Fold | Prefix::Unfold | Prefix::Abort
            )
        }
        Kind::Var(_) | Kind::Int(_) | Kind::Bool(_) | Kind::Lam(_) | Kind::App(..) | Kind::Op(..) => true,
        Kind::If(..) | Kind::Let(..) | Kind::Tuple(_) | Kind::Case(..) => true,
        _ => is_recursive(term),
    }
}

/// `fun f x. e`, or `fix f. λx. e`, which Park reads as the same.
pub(crate) fn is_recursive(term: &Term) -> bool {
    matches!(term.kind(), Kind::Fun(scope) | Kind::Rec(scope) if matches!(scope.body.kind(), Kind::Lam(_)))
}

pub(super) fn look_up(environment: &Environment, name: &Name) -> Result<Value, Stuck> {
    let binding = environment.iter().find(|(bound, _)| bound == name);
    binding.map(|(_, value)| value.clone()).ok_or_else(|| Stuck::NoValue(name.clone()))
}

pub(super) fn bind(environment: Environment, pattern: &Pattern, value: &Value) -> Result<Environment, Stuck> {
    match (pattern, value.form.kind()) {
        (Pattern::Wild(_), _) => Ok(environment),
        (Pattern::Name(binder), _) => Ok(environment.push_front((binder.name.clone(), value.clone()))),
        (Pattern::Tuple(_, patterns), Kind::Tuple(_)) if patterns.len() == value.parts.len() => {
            patterns.iter().zip(&value.parts).try_fold(environment, |all, (pattern, part)| bind(all, pattern, part))
        }
        (Pattern::Tuple(..), _) => Err(Stuck::Expected(Shape::Pair)),
    }
}

pub(crate) enum Reduced {
    Value(Value),
    Enter(Term, Environment),
}

/// What `term` comes to, given the values of all its operands.
pub(crate) fn reduce(
    term: &Term,
    environment: &Environment,
    values: &[Value],
    fuel: &mut Fuel<'_>,
) -> Result<Reduced, Outcome> {
    let enter = |environment: &Environment, scope: &Scope, value: &Value| {
        Ok(Reduced::Enter(scope.body.clone(), bind(environment.clone(), &scope.pattern, value)?))
    };
    let first = values.first().map(|value| value.form.kind());
    let part = |index: usize| values.first().and_then(|value| value.parts.get(index)).ok_or_else(|| mismatch(term));
    let value = match (term.kind(), values, first) {
        (Kind::Var(name), ..) => look_up(environment, name)?,
        (Kind::Int(_) | Kind::Bool(_), ..) => Value::constant(term.clone()),
        (Kind::Lam(_) | Kind::Fun(_) | Kind::Rec(_), ..) => Value::closure(term.clone(), environment.clone()),
        _ if is_data(term) => {
            Value(Rc::new(Contents { form: term.clone(), environment: Environment::new(), parts: values.to_vec() }))
        }
        (Kind::App(..), [function, argument], Some(Kind::Lam(scope))) => {
            return enter(&function.environment, scope, argument);
        }
        (Kind::App(..), [function, argument], Some(Kind::Fun(itself) | Kind::Rec(itself)))
            if let Kind::Lam(scope) = itself.body.kind() =>
        {
            return enter(&bind(function.environment.clone(), &itself.pattern, function)?, scope, argument);
        }
        (Kind::App(..), [_], Some(operand)) => match (builtin_call(term), operand) {
            (Some((Builtin::Fst, _)), Kind::Tuple(_)) => part(0)?.clone(),
            (Some((Builtin::Snd, _)), Kind::Tuple(_)) => part(1)?.clone(),
            (Some((Builtin::Not, _)), Kind::Bool(b)) => Value::constant(Term::bool(!b)),
            _ => Err(mismatch(term))?,
        },
        (Kind::Op(op, ..), [left, right], _) => Value::constant(operate(*op, &left.form, &right.form, fuel)?),
        (Kind::If(_, yes, no), _, Some(Kind::Bool(b))) => {
            return Ok(Reduced::Enter(if *b { yes } else { no }.clone(), environment.clone()));
        }
        (Kind::Let(_, scope), [bound], _) => return enter(environment, scope, bound),
        (Kind::Case(_, branches), _, Some(Kind::Prefix(side, ..))) => {
            return enter(environment, &branches[usize::from(*side == Prefix::Inr)], part(0)?);
        }
        (Kind::Prefix(Prefix::Proj(index), ..), ..) => part((*index as usize).wrapping_sub(1))?.clone(),
        (Kind::Prefix(Prefix::Unfold, ..), ..) => part(0)?.clone(),
        _ => Err(mismatch(term))?,
    };
    Ok(Reduced::Value(value))
}

/// Prints in Park's notation. Closures share their environments, so the room counts down across all of them.
pub(crate) struct Writer<'w> {
    pen: Pen<'w>,
    room: usize,
}

impl<'w> Writer<'w> {
    pub(crate) fn new(pen: Pen<'w>) -> Writer<'w> {
        Writer { pen, room: pen.style.limit }
    }

    pub(crate) fn value(&mut self, value: &Value) -> String {
        self.pen.term(&self.as_term(value))
    }

    /// A term that prints as the value: a closure becomes a name that is spelled like it.
    pub(super) fn as_term(&mut self, value: &Value) -> Term {
        if !self.take_room(4) {
            return Term::new(Kind::Elided);
        }
        if value.form.is_abstraction() || is_recursive(&value.form) {
            let code = self.pen.term(&value.form);
            self.take_room(code.len());
            return Term::var(format!("[{}, {code}]", deep(|| self.environment(&value.environment))));
        }
        let mut parts = value.parts.iter();
        value.form.map_children(|child| parts.next().map_or_else(|| child.clone(), |part| self.as_term(part)))
    }

    /// Oldest first, and without the bindings that later ones hide.
    pub(crate) fn environment(&mut self, environment: &Environment) -> String {
        let (mut seen, mut bindings) = (FxHashSet::default(), Vec::new());
        for (name, value) in environment.iter().filter(|(name, _)| seen.insert(name.clone())) {
            if !self.take_room(name.len() + 4) {
                bindings.push("…".to_owned());
                break;
            }
            bindings.push(format!("{name} ↪ {}", self.value(value)));
        }
        bindings.reverse();
        if bindings.is_empty() { "·".to_owned() } else { bindings.join(", ") }
    }

    fn take_room(&mut self, bytes: usize) -> bool {
        self.room = self.room.saturating_sub(bytes);
        self.room > 0
    }
}
