//! Type substitutions, as the two algorithms build and write them.

use crate::name::Name;
use crate::types::{Constructor, MAX_TYPE_SIZE, Type};
use crate::working::Pen;

/// Single replacements, applied from the first to the last.
#[derive(Clone, Default)]
pub(super) struct Substitution(Vec<(Name, Type)>);

impl Substitution {
    pub(super) fn single(variable: &Name, ty: &Type) -> Substitution {
        Substitution(vec![(variable.clone(), ty.clone())])
    }

    /// About the work of solving it.
    pub(super) fn weight(&self) -> u64 {
        self.0.len() as u64 * self.0.iter().map(|(_, ty)| u64::from(ty.size())).sum::<u64>()
    }

    /// A type that grows too large is left as it then is, for the caller to notice.
    pub(super) fn apply(&self, ty: &Type) -> Type {
        self.0.iter().fold(ty.clone(), |ty, replacement| {
            match ty.size() <= MAX_TYPE_SIZE && ty.mentions(&replacement.0) {
                true => ty.substitute(std::slice::from_ref(replacement)),
                false => ty,
            }
        })
    }

    pub(super) fn then(mut self, later: &Substitution) -> Substitution {
        self.0.extend(later.0.iter().cloned());
        self
    }

    /// The same substitution, with no variable that it replaces left in its types.
    fn solved(&self) -> Substitution {
        Substitution(self.0.iter().map(|(variable, ty)| (variable.clone(), self.apply(ty))).collect())
    }

    /// S^V: without its entries for these variables.
    pub(super) fn without(&self, variables: &[Name]) -> Substitution {
        let mut solved = self.solved();
        solved.0.retain(|(variable, _)| !variables.contains(variable));
        solved
    }

    /// `⟨V ↦ (X → U), X ↦ int⟩`
    pub(super) fn as_table(&self, pen: Pen<'_>) -> String {
        let entry = |(variable, ty): &(Name, Type)| match self.apply(ty) {
            ty if ty.is(Constructor::Arrow) => format!("{variable} ↦ ({})", pen.ty(&ty)),
            ty => format!("{variable} ↦ {}", pen.ty(&ty)),
        };
        format!("⟨{}⟩", pen.list(self.0.iter().rev().map(entry), ", "))
    }

    /// `{int/β} ∘ {β → γ/α}`
    pub(super) fn as_composition(&self, pen: Pen<'_>) -> String {
        let single = |(variable, ty): &(Name, Type)| format!("{{{}/{variable}}}", pen.ty(ty));
        if self.0.is_empty() { "id".to_owned() } else { pen.list(self.0.iter().rev().map(single), " ∘ ") }
    }
}
