//! Names for the variables of a normal form. A binder keeps its name unless it would capture, and then gains primes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::placeholder;
use crate::free::Sort;
use crate::name::Name;
use crate::program::{Exhausted, Fuel};
use crate::term::Term;
use crate::types::Type;

/// Positions count the entries of the normal form's listing, which is in preorder.
struct Variable {
    is_type: bool,
    name: Name,
    binder: u32,
    /// The first position past the binder's body.
    end: u32,
    /// In ascending order.
    uses: SmallVec<[u32; 4]>,
    term: Option<Term>,
}

/// Numbered in the order of their binders.
#[derive(Default)]
pub struct Variables {
    all: Vec<Variable>,
    /// Those whose scope is being listed, each with how many subterms were waiting outside it.
    open: Vec<(usize, usize)>,
}

impl Variables {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_type(&self, variable: usize) -> bool {
        self.all[variable].is_type
    }

    pub fn open_scope(&mut self, sort: Sort, name: &Name, waiting: usize, position: usize) -> usize {
        let (is_type, name, binder) = (sort == Sort::TypeVariable, name.clone(), position as u32);
        self.open.push((self.all.len(), waiting));
        self.all.push(Variable { is_type, name, binder, end: u32::MAX, uses: SmallVec::new(), term: None });
        self.all.len() - 1
    }

    /// A scope ends when only the subterms outside it are still waiting.
    pub fn close_scopes(&mut self, waiting: usize, position: usize) {
        while let Some((variable, _)) = self.open.pop_if(|(_, outside)| *outside >= waiting) {
            self.all[variable].end = position as u32;
        }
    }

    pub fn note_use(&mut self, variable: usize, position: usize) {
        self.all[variable].uses.push(position as u32);
    }

    pub fn note_uses_in(&mut self, ty: &Type, position: usize) {
        placeholders(ty).for_each(|variable| self.note_use(variable, position));
    }

    pub fn choose_names(&mut self, fuel: &mut Fuel<'_>) -> Result<(), Exhausted> {
        // For each name, the variables that took it and may still be in scope, innermost last.
        let mut holders: FxHashMap<(bool, Name), Vec<usize>> = FxHashMap::default();
        for index in 0..self.all.len() {
            loop {
                let variable = &self.all[index];
                fuel.spend(4 + variable.name.len() as u64)?;
                let holders = holders.entry((variable.is_type, variable.name.clone())).or_default();
                while holders.pop_if(|holder| self.all[*holder].end <= variable.binder).is_some() {}
                if !holders.last().is_some_and(|holder| variable.clashes_with(&self.all[*holder])) {
                    holders.push(index);
                    break;
                }
                self.all[index].name = smol_str::format_smolstr!("{}'", variable.name);
            }
        }
        Ok(())
    }

    pub fn name(&self, variable: usize) -> &Name {
        &self.all[variable].name
    }

    /// One node serves every use.
    pub fn term(&mut self, variable: usize) -> Term {
        let Variable { term, name, .. } = &mut self.all[variable];
        term.get_or_insert_with(|| Term::var(name.clone())).clone()
    }

    /// `ty` with names in place of its placeholders.
    pub fn named(&self, ty: &Type) -> Type {
        let binding = |variable| (placeholder(variable), Type::var(self.name(variable).clone()));
        ty.substitute(&placeholders(ty).map(binding).collect::<Vec<_>>())
    }
}

impl Variable {
    /// Whether the two are bound by one pattern, or this one's body uses `outer`.
    fn clashes_with(&self, outer: &Variable) -> bool {
        let next_use = outer.uses.get(outer.uses.partition_point(|position| *position <= self.binder));
        outer.binder == self.binder || next_use.is_some_and(|position| *position < self.end)
    }
}

fn placeholders(ty: &Type) -> impl Iterator<Item = usize> {
    ty.free_variables().into_iter().filter_map(|name| name.strip_prefix('#')?.parse().ok())
}
