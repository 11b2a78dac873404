//! Type inference as the notes do it, with explicit substitutions. A call's premises are the calls that it makes.

mod clauses;
mod substitution;
mod unify;

use pfun_language::{Construct, Language, RuleBook, quoted_list};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use self::substitution::Substitution;
use super::stems::{capital_stem, stem};
use super::tree::grow;
use super::typing::Declared;
use super::{Derivation, Noted, Pen, Refusal, Window};
use crate::name::{Binder, Name};
use crate::program::Fuel;
use crate::stack::deep;
use crate::term::{Kind, Pattern, Scope, Term};
use crate::types::{MAX_TYPE_SIZE, Type};

/// Every call is written out, so this is far less than the checker can do.
const MOST_WORK: u64 = 5_000_000;
const CALL_COST: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Phi,
    W,
}

pub struct Inference {
    pub calls: Derivation,
    /// `None` if the algorithm fails.
    pub ty: Option<Type>,
}

impl Algorithm {
    pub fn suits(self, language: Language) -> bool {
        let is_fun = language.is_typed() && language.spec().rules == RuleBook::Fun;
        is_fun || (self == Algorithm::W && language.has(Construct::TypeVariables))
    }

    /// `name` is that of the definition whose term this is.
    pub fn run(
        self,
        pen: Pen<'_>,
        name: Option<&Name>,
        term: &Term,
        declared: &[Declared],
        window: Window<'_>,
        fuel: &Fuel<'_>,
    ) -> Result<Noted<Inference>, Refusal> {
        let title = if self == Algorithm::Phi { pen.style.charset.pick("Φ", "Phi") } else { "W" };
        if !self.suits(pen.language()) {
            let suited = Language::ALL.into_iter().filter(|language| self.suits(*language));
            return Err(format!(
                "{title} is for {}, and this file's language is `{}`.",
                quoted_list(suited.map(Language::name), "and"),
                pen.language()
            ));
        }
        let (mut term, mut notes) = (term.clone(), Vec::new());
        for unknown in declared.iter().filter(|declared| declared.ty.is_none()) {
            let Some(name) = name.filter(|name| **name == unknown.name) else {
                return Err(format!(
                    "{title} has no clause for mutual recursion. Give `{}` a signature.",
                    unknown.name
                ));
            };
            let scope = Scope {
                pattern: Pattern::Name(Binder::new(name.clone())),
                annotation: None,
                body: itself(&term, name),
            };
            term = Term::written(Kind::Rec(Box::new(scope)), term.id());
            notes.push(format!("The definition uses itself, so it is read as rec {name}."));
        }
        let fuel = &mut fuel.beside(MOST_WORK);
        let mut run = Run { algorithm: self, title, pen, declared, counts: FxHashMap::default(), fuel };
        let mut calls = Vec::new();
        let ty = match run.infer(&Context::new(), &term, &mut calls) {
            Ok((_, ty)) => Some(ty),
            Err(Stop::Fail) => None,
            Err(Stop::NoClause(construct)) => return Err(format!("{title} has no clause for {construct}.")),
            Err(Stop::TooLarge) => return Err(format!("{title} makes too many calls on this term to write them out.")),
        };
        let calls = grow(
            pen,
            window,
            calls.pop().unwrap_or_else(|| Derivation::new("", String::new(), term.id())),
            |mut call| {
                let premises = std::mem::take(&mut call.premises);
                (call, premises)
            },
        )?;
        Ok(Noted { shown: Inference { calls, ty }, notes })
    }
}

/// The term with its own name as a variable. Nothing captures it, or it would have been a variable already.
fn itself(term: &Term, name: &Name) -> Term {
    match term.kind() {
        Kind::Global(used) if used == name => Term::written(Kind::Var(name.clone()), term.id()),
        _ => term.map_children(|child| itself(child, name)),
    }
}

type Context = Vec<(Name, Type)>;
type Inferred = Result<(Substitution, Type), Stop>;

enum Stop {
    Fail,
    NoClause(String),
    TooLarge,
}

struct Run<'r, 'f> {
    algorithm: Algorithm,
    title: &'static str,
    pen: Pen<'r>,
    declared: &'r [Declared],
    counts: FxHashMap<char, usize>,
    fuel: &'r mut Fuel<'f>,
}

impl Run<'_, '_> {
    /// Adds the call to `calls`.
    fn infer(&mut self, context: &Context, term: &Term, calls: &mut Vec<Derivation>) -> Inferred {
        self.charge(&Vec::from_iter(context.iter().map(|(_, ty)| ty)))?;
        let (rule, separator) = match self.algorithm {
            Algorithm::Phi => (capital_stem(term), " ⊢"),
            Algorithm::W => (stem(term), ","),
        };
        let mut node = Derivation::new(rule, String::new(), term.id());
        let result = deep(|| self.clause(context, term, &mut node));
        let shown = match &result {
            Ok((substitution, ty)) => {
                self.charge(&[ty])?;
                self.fuel.spend(substitution.weight()).map_err(|_| Stop::TooLarge)?;
                Some(format!("({}, {})", self.written(substitution), self.pen.ty(ty)))
            }
            Err(Stop::Fail) => None,
            Err(Stop::NoClause(_) | Stop::TooLarge) => return result,
        };
        node.conclusion = format!("{}({}{separator} {})", self.title, self.context(context), self.pen.term(term));
        self.fuel.spend(node.conclusion.len() as u64).map_err(|_| Stop::TooLarge)?;
        self.record(node, shown, calls);
        result
    }

    fn record(&self, mut call: Derivation, result: Option<String>, calls: &mut Vec<Derivation>) {
        let failed = if self.algorithm == Algorithm::Phi { "FAIL" } else { "fail" };
        call.conclusion = format!("{} = {}", call.conclusion, result.as_deref().unwrap_or(failed));
        calls.push(call);
    }

    fn charge(&mut self, types: &[&Type]) -> Result<(), Stop> {
        let size: u64 = types.iter().map(|ty| u64::from(ty.size())).sum();
        let is_affordable = size <= u64::from(MAX_TYPE_SIZE) && self.fuel.spend(CALL_COST + size).is_ok();
        is_affordable.then_some(()).ok_or(Stop::TooLarge)
    }

    /// Φ has a family of names for each purpose, as its examples do. W counts through the Greek alphabet.
    fn fresh(&mut self, family: char) -> Name {
        const GREEK: [char; 8] = ['α', 'β', 'γ', 'δ', 'ε', 'ζ', 'θ', 'κ'];
        const LATIN: [char; 8] = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
        let count = self.counts.entry(if self.algorithm == Algorithm::Phi { family } else { 'α' }).or_default();
        let index = std::mem::replace(count, *count + 1);
        let letter = self.pen.style.charset.pick(GREEK, LATIN)[index % GREEK.len()];
        match (self.algorithm, index / GREEK.len()) {
            (Algorithm::Phi, _) if index <= 2 => format_smolstr!("{family}{}", "'".repeat(index)),
            (Algorithm::Phi, _) => format_smolstr!("{family}{index}"),
            (Algorithm::W, 0) => format_smolstr!("{letter}"),
            (Algorithm::W, round) => format_smolstr!("{letter}{round}"),
        }
    }

    fn written(&self, substitution: &Substitution) -> String {
        match self.algorithm {
            Algorithm::Phi => substitution.as_table(self.pen),
            Algorithm::W => substitution.as_composition(self.pen),
        }
    }

    fn context(&self, context: &Context) -> String {
        let binding = |(name, ty): &(Name, Type)| format!("{name} {} {}", self.pen.style.has_type(), self.pen.ty(ty));
        match self.algorithm {
            _ if !context.is_empty() => self.pen.list_backwards(context.iter().rev().map(binding), ", "),
            Algorithm::Phi => "∅".to_owned(),
            Algorithm::W => "·".to_owned(),
        }
    }
}
