//! The axioms: what each redex reduces to. One arm per rule.

use dashu_int::IBig;
use pfun_language::Numerals;

use super::{BUILD_COST, Contraction, Halt, Rule, Stepper};
use crate::arithmetic;
use crate::name::Name;
use crate::program::{Exhausted, Fuel, Meaning, Stuck};
use crate::subst::Substitution;
use crate::term::{Builtin, Kind, MAX_TERM_SIZE, Pattern, Prefix, Scope, Term};

/// `None` if the term is no redex.
type Contracted = Result<Option<Contraction>, Halt>;

fn by(rule: Rule, reduct: Term) -> Contracted {
    Ok(Some(Contraction { rule, reduct }))
}

impl Stepper<'_, '_> {
    /// The search has already evaluated whatever operands the strategy wants as values.
    pub(super) fn contract(&mut self, term: &Term) -> Contracted {
        match term.kind() {
            Kind::App(function, argument) => self.application(term, function, argument),
            Kind::Let(bound, scope) => self.enter(Rule::Let, scope, bound),
            Kind::Rec(scope) => self.enter(Rule::Unroll, scope, term),
            Kind::Global(name) => self.global(name),
            Kind::Int(n) if self.program.language.spec().numerals == Numerals::Church => {
                by(Rule::Abbreviation, church(n, self.fuel)?)
            }
            Kind::Op(op, left, right) => match (left.kind(), right.kind()) {
                (Kind::Int(m), Kind::Int(n)) => {
                    self.fuel.spend(arithmetic::cost(*op, m, n))?;
                    by(Rule::Op, arithmetic::apply(*op, m, n)?.into())
                }
                _ => Ok(None),
            },
            Kind::If(condition, yes, no) => match condition.kind() {
                Kind::Bool(true) => by(Rule::IfTrue, yes.clone()),
                Kind::Bool(false) => by(Rule::IfFalse, no.clone()),
                _ => Ok(None),
            },
            Kind::Ifz(subject, zero, other) => match subject.kind() {
                Kind::Int(n) => by(Rule::Ifz, if n.is_zero() { zero } else { other }.clone()),
                _ => Ok(None),
            },
            Kind::Case(subject, branches) => match subject.kind() {
                Kind::Prefix(Prefix::Inl, _, payload) => self.enter(Rule::CaseLeft, &branches[0], payload),
                Kind::Prefix(Prefix::Inr, _, payload) => self.enter(Rule::CaseRight, &branches[1], payload),
                _ => Ok(None),
            },
            Kind::TyApp(function, ty) => match function.kind() {
                Kind::TyLam(binder, body) => {
                    self.substitute(Rule::TypeBeta, &Substitution::of_type(binder.name.clone(), ty.clone()), body)
                }
                _ => Ok(None),
            },
            Kind::Prefix(prefix, _, operand) => self.prefixed(term, *prefix, operand),
            Kind::Assign(target, value) => self.assignment(term, target, value),
            Kind::Seq(first, rest) => match first.kind() {
                Kind::Skip | Kind::Tuple(_) => by(Rule::Sequence, rest.clone()),
                _ => Ok(None),
            },
            Kind::While(condition, body) => {
                let again = Term::new(Kind::Seq(body.clone(), term.clone()));
                by(Rule::Loop, Term::new(Kind::If(condition.clone(), again, Term::new(Kind::Skip))))
            }
            Kind::Try(value, _) => by(Rule::TryValue, value.clone()),
            Kind::Callcc(scope) => self.enter(Rule::Callcc, scope, &Term::new(Kind::Continuation(self.context()))),
            Kind::Throw(value, target) => match target.kind() {
                Kind::Continuation(context) => by(Rule::Throw, plug(context, value)),
                _ => Ok(None),
            },
            Kind::Constant(name, value) => {
                self.store.constants.insert_mut((**name).clone(), Some(value.clone()));
                by(Rule::Settle, value.clone())
            }
            _ => Ok(None),
        }
    }

    fn application(&mut self, term: &Term, function: &Term, argument: &Term) -> Contracted {
        match (function.kind(), argument.kind()) {
            (Kind::Lam(scope), _) => self.enter(Rule::Beta, scope, argument),
            (Kind::Fun(itself), _) => {
                let Some(Contraction { reduct: unrolled, .. }) = self.enter(Rule::Beta, itself, function)? else {
                    return Ok(None);
                };
                self.application(term, &unrolled, argument)
            }
            (Kind::Builtin(builtin), operand) => match (builtin, operand) {
                (Builtin::Fst, Kind::Tuple(parts)) if parts.len() == 2 => by(Rule::Fst, parts[0].clone()),
                (Builtin::Snd, Kind::Tuple(parts)) if parts.len() == 2 => by(Rule::Snd, parts[1].clone()),
                (Builtin::Hd, Kind::Cons(head, _)) => by(Rule::Hd, head.clone()),
                (Builtin::Tl, Kind::Cons(_, tail)) => by(Rule::Tl, tail.clone()),
                (Builtin::Hd | Builtin::Tl, Kind::Nil) => Err(Stuck::EmptyList(*builtin).into()),
                (Builtin::Elist, Kind::Nil) => by(Rule::ElistNil, Term::bool(true)),
                (Builtin::Elist, Kind::Cons(..)) => by(Rule::ElistCons, Term::bool(false)),
                (Builtin::Not, Kind::Bool(b)) => by(Rule::Not, Term::bool(!b)),
                _ => Ok(None),
            },
            _ => self.defined_function(term),
        }
    }

    /// FID: a defined function takes all its arguments in one step.
    fn defined_function(&mut self, term: &Term) -> Contracted {
        let Some((mut body, arguments)) = self.saturated(term) else { return Ok(None) };
        let mut bindings: Vec<(Name, Term)> = Vec::new();
        for argument in arguments {
            let Kind::Lam(scope) = body.kind() else { return Ok(None) };
            let Some(matched) = scope.pattern.matching(argument) else { return Ok(None) };
            bindings.retain(|(name, _)| !scope.pattern.binds(name));
            bindings.extend(matched);
            body = scope.body.clone();
        }
        self.substitute(Rule::Function, &Substitution::of_terms(bindings), &body)
    }

    fn global(&mut self, name: &Name) -> Contracted {
        let rule = if self.program.language.spec().recursive_definitions { Rule::Constant } else { Rule::Abbreviation };
        match self.program.definitions.lookup(name) {
            Meaning::Defined { arity: 0, body } if self.shares_constants() => match self.store.constants.get(name) {
                Some(Some(value)) => by(rule, value.clone()),
                _ if matches!(body.kind(), Kind::Lam(_) | Kind::Fun(_) | Kind::Int(_) | Kind::Bool(_)) => {
                    by(rule, body)
                }
                _ => {
                    self.store.constants.insert_mut(name.clone(), None);
                    by(rule, Term::new(Kind::Constant(Box::new(name.clone()), body)))
                }
            },
            Meaning::Defined { arity: 0, body } => by(rule, body),
            Meaning::Location => match self.store.state.iter().find(|(location, _)| location == name) {
                Some((_, Some(contents))) => by(Rule::Fetch, contents.clone()),
                _ => Err(Stuck::Unassigned(name.clone()).into()),
            },
            Meaning::Defined { .. } | Meaning::Assumed => Ok(None),
        }
    }

    fn prefixed(&mut self, term: &Term, prefix: Prefix, operand: &Term) -> Contracted {
        match (prefix, operand.kind()) {
            (Prefix::Proj(index), Kind::Tuple(parts)) => match parts.get((index as usize).wrapping_sub(1)) {
                Some(part) => by(Rule::Proj, part.clone()),
                None => Ok(None),
            },
            (Prefix::Unfold, Kind::Prefix(Prefix::Fold, _, folded)) => by(Rule::Unfold, folded.clone()),
            (Prefix::Pred, Kind::Int(n)) => by(Rule::Pred, Term::int((n - IBig::ONE).max(IBig::ZERO))),
            (Prefix::Rec, _) => by(Rule::Unroll, Term::app(operand.clone(), term.clone())),
            (Prefix::Ref, _) => {
                let location = u32::try_from(self.store.cells.len()).map_err(|_| Exhausted::Memory)?;
                self.store.cells.push_back_mut(operand.clone());
                by(Rule::Allocate, Term::new(Kind::Location(location)))
            }
            (Prefix::Deref, Kind::Location(location)) => match self.store.cells.get(*location as usize) {
                Some(contents) => by(Rule::Dereference, contents.clone()),
                None => Ok(None),
            },
            _ => Ok(None),
        }
    }

    fn assignment(&mut self, term: &Term, target: &Term, value: &Term) -> Contracted {
        if let Some(name) = self.assigned_location(term) {
            match self.store.state.iter_mut().find(|(location, _)| location == name) {
                Some((_, contents)) => *contents = Some(value.clone()),
                None => self.store.state.push((name.clone(), Some(value.clone()))),
            }
            return by(Rule::Assign, Term::new(Kind::Skip));
        }
        match target.kind() {
            Kind::Location(location) if self.store.cells.set_mut(*location as usize, value.clone()) => {
                by(Rule::Assign, Term::unit())
            }
            _ => Ok(None),
        }
    }

    /// The body of `scope`, with `value` for its binder.
    pub(super) fn enter(&mut self, rule: Rule, scope: &Scope, value: &Term) -> Contracted {
        let Some(bindings) = scope.pattern.matching(value) else { return Ok(None) };
        self.substitute(rule, &Substitution::of_terms(bindings), &scope.body)
    }

    fn substitute(&mut self, rule: Rule, substitution: &Substitution, body: &Term) -> Contracted {
        let (reduct, rebuilt) = substitution.apply_noting(body, &mut self.renamings);
        self.fuel.spend(BUILD_COST * rebuilt)?;
        if reduct.size() > MAX_TERM_SIZE {
            return Err(Exhausted::Memory.into());
        }
        by(rule, reduct)
    }

    /// The IMP location on the left of an assignment.
    pub(super) fn assigned_location<'t>(&self, term: &'t Term) -> Option<&'t Name> {
        let Kind::Assign(target, _) = term.kind() else { return None };
        let Kind::Global(name) = target.kind() else { return None };
        (self.program.definitions.lookup(name) == Meaning::Location).then_some(name)
    }

    pub(super) fn arity(&self, name: &Name) -> Option<usize> {
        match self.program.definitions.lookup(name) {
            Meaning::Defined { arity, .. } => Some(arity),
            Meaning::Location | Meaning::Assumed => None,
        }
    }

    /// The definition and arguments of a defined function that has just as many as it takes.
    fn saturated<'t>(&self, application: &'t Term) -> Option<(Term, Vec<&'t Term>)> {
        if !self.program.language.spec().recursive_definitions {
            return None;
        }
        let (head, arguments) = application.spine();
        let Kind::Global(name) = head.kind() else { return None };
        match self.program.definitions.lookup(name) {
            Meaning::Defined { arity, body } if arity == arguments.len() => Some((body, arguments)),
            _ => None,
        }
    }

    /// What the call `application` would match against what; nothing if it is not yet a call.
    pub(super) fn parameters_and_arguments<'t>(&self, application: &'t Term) -> Vec<(Pattern, &'t Term)> {
        let Kind::App(function, argument) = application.kind() else { return Vec::new() };
        let (mut body, arguments) = match function.kind() {
            Kind::Lam(_) => (function.clone(), vec![argument]),
            Kind::Fun(itself) => (itself.body.clone(), vec![argument]),
            _ => match self.saturated(application) {
                Some(call) => call,
                None => return Vec::new(),
            },
        };
        let pair_up = |argument| {
            let Kind::Lam(scope) = body.kind() else { return None };
            let pattern = scope.pattern.clone();
            body = scope.body.clone();
            Some((pattern, argument))
        };
        arguments.into_iter().map_while(pair_up).collect()
    }
}

/// The Church numeral for `n`, paid for.
pub(crate) fn church(n: &IBig, fuel: &mut Fuel<'_>) -> Result<Term, Exhausted> {
    let length = u32::try_from(n).ok().filter(|n| *n < MAX_TERM_SIZE).ok_or(Exhausted::Memory)?;
    fuel.spend(BUILD_COST * u64::from(length))?;
    Term::church(n).ok_or(Exhausted::Memory)
}

/// κ⟦value⟧. A continuation inside κ has a gap of its own.
fn plug(context: &Term, value: &Term) -> Term {
    match context.kind() {
        Kind::Gap => value.clone(),
        Kind::Continuation(_) => context.clone(),
        _ => context.map_children(|child| plug(child, value)),
    }
}
