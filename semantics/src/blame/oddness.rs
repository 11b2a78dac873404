//! How unlike a student's intended definition one looks, whatever its type. Of two edits that both type, the one that
//! leaves the plainer definition is the likelier. The scale is that of [`super::Slip::cost`].

use super::Unit;
use super::shapes::{Infix, parameters};
use crate::name::Name;
use crate::term::{Builtin, Kind, Pattern, Term};

/// Hardly ever meant, so it outweighs a small slip at the use.
const VERY_ODD: i32 = 32;
/// Seldom meant.
const ODD: i32 = 26;
/// Sometimes meant, as in `drop` and `gcd`.
const UNUSUAL: i32 = 14;
const MOST_PARAMETERS: usize = 8;

/// `arity` gives the number of arguments that a named function takes.
pub(super) fn of(unit: &Unit, arity: &impl Fn(&Term) -> usize) -> i32 {
    let (patterns, body) = parameters(&unit.term);
    let Some(name) = unit.name.as_ref().filter(|_| (1..=MOST_PARAMETERS).contains(&patterns.len())) else { return 0 };
    let name_of =
        |pattern: &'_ Pattern| if let Pattern::Name(binder) = pattern { binder.name.clone() } else { "_".into() };
    let parameters: Vec<Name> = patterns.into_iter().map(name_of).collect();
    let (mut calls, mut pending) = (Vec::new(), vec![body]);
    while let Some(term) = pending.pop() {
        let (head, arguments) = term.spine();
        pending.extend(head.children().into_iter().chain(arguments.iter().copied()));
        calls.push((head, arguments));
    }
    let definition = Definition { name, parameters, body, calls };
    let is_partial = |result: &&Term| {
        let (head, arguments) = result.spine();
        matches!(head.kind(), Kind::Global(used) if used != name) && arguments.len() < arity(head)
    };
    let holes = definition.count(|term| matches!(term.kind(), Kind::Hole(_)));
    // A hole may stand for something that goes unused.
    ODD * (definition.unused() - holes).max(0)
        + ODD * definition.results().into_iter().filter(is_partial).count() as i32
        + definition.recursive_calls().map(|arguments| definition.of_recursion(arguments)).sum::<i32>()
        + (0..definition.parameters.len()).map(|index| definition.of_parameter(index)).sum::<i32>()
}

struct Definition<'d> {
    name: &'d Name,
    parameters: Vec<Name>,
    body: &'d Term,
    /// Every term that is not part of a longer application, as its head and its arguments.
    calls: Vec<(&'d Term, Vec<&'d Term>)>,
}

impl<'d> Definition<'d> {
    fn count(&self, test: impl Fn(&Term) -> bool) -> i32 {
        self.body.subterms().filter(|term| test(term)).count() as i32
    }

    fn recursive_calls(&self) -> impl Iterator<Item = &[&'d Term]> {
        let own = self.calls.iter().filter(|(head, _)| matches!(head.kind(), Kind::Global(used) if used == self.name));
        own.map(|(_, arguments)| arguments.as_slice())
    }

    /// The arguments of the calls of parameters.
    fn handed_over(&self) -> impl Iterator<Item = &'d Term> {
        let calls = self.calls.iter().filter(|(head, _)| self.parameters.iter().any(|name| is_variable(head, name)));
        calls.flat_map(|(_, arguments)| arguments.iter().copied())
    }

    fn results(&self) -> Vec<&'d Term> {
        let (mut results, mut pending) = (Vec::new(), vec![self.body]);
        while let Some(term) = pending.pop() {
            match term.kind() {
                Kind::If(_, yes, no) => pending.extend([yes, no]),
                Kind::Let(_, scope) => pending.push(&scope.body),
                _ => results.push(term),
            }
        }
        results
    }

    /// Whether the recursion goes down this parameter as a list.
    fn walks(&self, index: usize) -> bool {
        let is_rest = |argument: &&Term| selects(argument, Builtin::Tl, &self.parameters[index]);
        self.recursive_calls().any(|arguments| arguments.get(index).is_some_and(is_rest))
    }

    fn passed_on(&self, index: usize) -> i32 {
        let is_same = |argument: &&Term| is_variable(argument, &self.parameters[index]);
        self.recursive_calls().filter(|arguments| arguments.get(index).is_some_and(is_same)).count() as i32
    }

    /// Parameters that are at most passed on, and lists whose elements a given function never sees.
    fn unused(&self) -> i32 {
        let is_unused = |(index, name): &(usize, &Name)| {
            let is_ignored = || self.walks(*index) && self.handed_over().next().is_some() && !self.reads_head(name);
            !name.starts_with('_')
                && (self.count(|term| is_variable(term, name)) == self.passed_on(*index) || is_ignored())
        };
        self.parameters.iter().enumerate().filter(is_unused).count() as i32
    }

    fn reads_head(&self, list: &Name) -> bool {
        self.count(|term| selects(term, Builtin::Hd, list)) > 0
    }

    fn of_recursion(&self, arguments: &[&Term]) -> i32 {
        if arguments.len() < self.parameters.len() {
            return ODD;
        }
        let is_astray = |(argument, own): &(&&Term, &Name)| {
            let mentions = |name: &Name| argument.free().mentions(name);
            selects(argument, Builtin::Hd, own) || (!mentions(own) && self.parameters.iter().any(mentions))
        };
        UNUSUAL * arguments.iter().zip(&self.parameters).filter(is_astray).count() as i32
    }

    fn of_parameter(&self, index: usize) -> i32 {
        let name = &self.parameters[index];
        if !self.walks(index) {
            // A test that comes out the same all the way down.
            let is_constant =
                self.passed_on(index) > 0 && self.passed_on(index) == self.recursive_calls().count() as i32;
            let is_tested =
                |term: &Term| matches!(term.kind(), Kind::If(condition, ..) if is_variable(condition, name));
            return if is_constant { VERY_ODD * self.count(is_tested) } else { 0 };
        }
        // The list, or the rest of it, where an element usually stands.
        let is_list = |term: &Term| is_variable(term, name) || selects(term, Builtin::Tl, name);
        let as_element = self.count(|term| match (term.kind(), Infix::of(term)) {
            (_, Some((Infix::Cons, element, _))) => is_list(element),
            (Kind::Tuple(parts), _) => parts.iter().any(is_list),
            (Kind::App(test, operand), _) => {
                *test.kind() == Kind::Builtin(Builtin::Elist) && selects(operand, Builtin::Hd, name)
            }
            _ => false,
        });
        let as_argument = self.handed_over().filter(|argument| is_list(argument)).count() as i32;
        let as_result = self.results().into_iter().filter(|result| is_list(result));
        let as_result: i32 = as_result.map(|result| if is_variable(result, name) { UNUSUAL } else { VERY_ODD }).sum();
        // `tails` puts the list itself before `:`, but little puts the rest of it there.
        let is_rest_first =
            |term: &Term| matches!(term.kind(), Kind::Cons(element, _) if selects(element, Builtin::Tl, name));
        ODD * as_element
            + (VERY_ODD - ODD) * self.count(is_rest_first)
            + VERY_ODD * as_argument
            + if self.reads_head(name) { 0 } else { as_result }
    }
}

fn is_variable(term: &Term, name: &Name) -> bool {
    matches!(term.kind(), Kind::Var(own) if own == name)
}

fn selects(term: &Term, selector: Builtin, name: &Name) -> bool {
    matches!(term.kind(), Kind::App(function, list) if *function.kind() == Kind::Builtin(selector) && is_variable(list, name))
}
