//! Replacing abbreviations by what they stand for.

use pfun_language::{Language, Numerals};
use rustc_hash::FxHashMap;

use crate::name::Name;
use crate::program::{Definitions, Meaning};
use crate::stack::deep;
use crate::term::{Kind, Term};

/// For each definition: `None` while it is being unfolded, and if that failed.
pub type Unfolded = FxHashMap<Name, Option<Term>>;

/// Unfolds every definition, and every Church numeral, unless one is recursive or the result is too large.
pub struct Unfolder<'u> {
    language: Language,
    definitions: &'u dyn Definitions,
    max_size: u32,
    done: Unfolded,
    earlier: Option<&'u Unfolded>,
}

impl<'u> Unfolder<'u> {
    pub fn new(language: Language, definitions: &'u dyn Definitions, max_size: u32) -> Self {
        Unfolder { language, definitions, max_size, done: Unfolded::default(), earlier: None }
    }

    /// Takes over what an unfolder with the same definitions and size has found.
    pub fn after(self, earlier: &'u Unfolded) -> Self {
        Unfolder { earlier: Some(earlier), ..self }
    }

    pub fn finish(self) -> Unfolded {
        self.done
    }

    pub fn unfold(&mut self, term: &Term) -> Option<Term> {
        // Unfolding never shrinks a term.
        if term.nodes() > self.max_size {
            return None;
        }
        let unfolded = match term.kind() {
            Kind::Global(name) if let Some(known) = self.done.get(name).or_else(|| self.earlier?.get(name)) => {
                known.clone()?
            }
            Kind::Global(name) => match self.definitions.lookup(name) {
                Meaning::Defined { body, .. } => {
                    self.done.insert(name.clone(), None);
                    let unfolded = deep(|| self.unfold(&body));
                    self.done.insert(name.clone(), unfolded.clone());
                    unfolded?
                }
                _ => term.clone(),
            },
            Kind::Int(n) if self.language.spec().numerals == Numerals::Church => {
                (*n < self.max_size.into()).then(|| Term::church(n))??
            }
            _ => {
                let (mut has_failed, mut size) = (false, 0u32);
                let unfolded = term.map_children(|child| {
                    let unfolded = if has_failed { None } else { self.unfold(child) };
                    size = size.saturating_add(unfolded.as_ref().map_or(u32::MAX, Term::size));
                    has_failed = size > self.max_size;
                    unfolded.unwrap_or_else(|| child.clone())
                });
                (!has_failed).then_some(unfolded)?
            }
        };
        (unfolded.size() <= self.max_size).then_some(unfolded)
    }
}
