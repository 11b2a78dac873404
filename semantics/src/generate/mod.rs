//! Random programs for property tests: legal source in their language, and well typed where it has types.
//!
//! A term is grown from the type it must have. `ul` and `ue` follow types too, but slip now and then, so that some of
//! their programs get stuck. Only `lambda` has free variables. A few names serve all binders, so shadowing is common.

mod commands;
mod definitions;
mod eliminations;
mod introductions;
mod pure;
mod sample;
mod types;

use pfun_language::{Construct, Language, Numerals, Strategy, Typing};
pub use sample::{Declaration, Item, Sample};

use crate::name::{Binder, Name, NodeId};
use crate::term::{Kind, Pattern, Scope, Term};
use crate::types::{Constructor, Type, TypeKind};

const NAMES: [&str; 6] = ["x", "y", "z", "f", "x'", "k"];

/// The same arguments always give the same program. Effects appear only under the eager strategy.
pub fn sample(language: Language, strategy: Strategy, seed: u64) -> Sample {
    let (random, available, type_variables) = (Random(seed), Vec::new(), Vec::new());
    let mut generator = Generator { language, strategy, random, available, type_variables, items: Vec::new() };
    let size = 4 + generator.random.below(28);
    let (term, ty) = if generator.has(Construct::Commands) {
        generator.imperative_program(size)
    } else if language.spec().numerals == Numerals::Church {
        (generator.pure_program(size), Type::error())
    } else {
        generator.functional_program(size)
    };
    Sample::new(language, strategy, generator.items, term, language.is_typed().then_some(ty))
}

/// Each language with each of its strategies.
pub fn settings() -> impl Iterator<Item = (Language, Strategy)> {
    Language::ALL.into_iter().flat_map(|language| {
        let later = language.spec().strategies.iter().skip(1).copied();
        [language.default_strategy()].into_iter().chain(later).map(move |strategy| (language, strategy))
    })
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn pick_if_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }
}

struct Generator {
    language: Language,
    strategy: Strategy,
    random: Random,
    /// Terms that may be used here, with their types: variables, definitions, and recursive calls that end.
    available: Vec<(Term, Type)>,
    type_variables: Vec<Name>,
    items: Vec<Item>,
}

impl Generator {
    fn has(&self, construct: Construct) -> bool {
        let is_effect = matches!(
            construct,
            Construct::References | Construct::Sequencing | Construct::Exceptions | Construct::Continuations
        );
        self.language.has(construct) && (!is_effect || self.strategy == Strategy::Eager)
    }

    fn typing(&self) -> Typing {
        self.language.spec().typing
    }

    /// A term of type `ty` with roughly `size` choices in it.
    fn term(&mut self, ty: &Type, size: usize) -> Term {
        if !self.language.is_typed() && self.random.one_in(120) {
            let wrong = self.ty(1);
            return self.term(&wrong, size / 2);
        }
        let found = match size {
            0 if self.random.one_in(5) => None,
            0 => self.available_of(ty),
            _ if self.random.one_in(3) => None,
            _ => (0..12).find_map(|_| self.elimination(ty, size - 1)),
        };
        found.unwrap_or_else(|| self.introduction(ty, size.saturating_sub(1)))
    }

    /// A term for a place where nothing else says what its type is.
    fn synthesised(&mut self, ty: &Type, size: usize) -> Term {
        let term = self.term(ty, size);
        let is_product =
            |kind: &TypeKind| matches!(kind, TypeKind::Con(Constructor::Product, parts) if parts.len() > 2);
        let is_needed = match self.typing() {
            Typing::Bidirectional | Typing::Subtyping => true,
            // `exn` and `throw` leave their type open, which a numbered projection cannot work with.
            _ => self.has(Construct::Tuples) && self.has(Construct::Exceptions) && ty.any(&is_product),
        };
        let is_plain = matches!(term.kind(), Kind::Var(_) | Kind::Global(_) | Kind::Ascribe(..));
        let is_wanted = if is_needed { !is_plain } else { self.can_write(ty) && self.random.one_in(16) };
        if is_wanted { Term::new(Kind::Ascribe(term, ty.clone())) } else { term }
    }

    fn can_write(&self, ty: &Type) -> bool {
        self.has(Construct::TypeAbstraction)
            || (self.has(Construct::Types) && ty.is_monotype() && ty.free_variables().is_empty())
    }

    /// The annotation of a binder or keyword, where the language has one and needs it or chance wants it.
    fn annotation(&mut self, ty: &Type) -> Option<Type> {
        let is_optional = self.language.spec().recursive_definitions || self.typing() == Typing::Bidirectional;
        (self.can_write(ty) && (!is_optional || self.random.one_in(4))).then(|| ty.clone())
    }

    fn available_of(&mut self, ty: &Type) -> Option<Term> {
        let fitting = self.available.iter().filter(|(_, found)| self.fits(found, ty));
        let terms: Vec<_> = fitting.map(|(term, _)| term.clone()).collect();
        self.random.pick_if_any(&terms)
    }

    fn name(&mut self) -> Name {
        Name::new_static(self.random.pick(&NAMES))
    }

    /// A pattern for `ty` that binds none of the `taken` names, and adds its own to them.
    fn pattern(&mut self, ty: &Type, taken: &mut Vec<Name>) -> Pattern {
        if let Some(parts @ [_, _]) = ty.arguments_of(Constructor::Product)
            && self.random.one_in(2)
        {
            return Pattern::Tuple(NodeId::NONE, parts.iter().map(|part| self.pattern(part, taken)).collect());
        }
        let name = self.name();
        if taken.contains(&name) || self.random.one_in(12) {
            return Pattern::Wild(NodeId::NONE);
        }
        taken.push(name.clone());
        Pattern::Name(Binder::new(name))
    }

    fn bind(&mut self, pattern: &Pattern, ty: &Type) {
        match pattern {
            Pattern::Wild(_) => {}
            Pattern::Name(Binder { name, .. }) => {
                self.available.retain(|(term, _)| !term.free().mentions(name));
                self.available.push((Term::var(name.clone()), ty.clone()));
            }
            Pattern::Tuple(_, parts) => parts.iter().zip(ty.children()).for_each(|(part, ty)| self.bind(part, ty)),
        }
    }

    /// Forgets afterwards whatever `inside` binds or hides.
    fn locally<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let (available, type_variables) = (self.available.clone(), self.type_variables.len());
        let result = inside(self);
        self.available = available;
        self.type_variables.truncate(type_variables);
        result
    }

    fn scope_of(&mut self, pattern: Pattern, bound: &Type, body: impl FnOnce(&mut Self) -> Term) -> Box<Scope> {
        let body = self.locally(|this| {
            this.bind(&pattern, bound);
            body(this)
        });
        Box::new(Scope { pattern, annotation: self.annotation(bound), body })
    }

    /// A random binder of type `bound`, over a term of type `ty`.
    fn scope(&mut self, bound: &Type, ty: &Type, size: usize) -> Box<Scope> {
        let pattern = self.pattern(bound, &mut Vec::new());
        self.scope_of(pattern, bound, |this| this.term(ty, size))
    }
}

fn named(name: impl Into<Name>) -> Pattern {
    Pattern::Name(Binder::new(name))
}

fn unannotated(mut scope: Box<Scope>) -> Box<Scope> {
    scope.annotation = None;
    scope
}
