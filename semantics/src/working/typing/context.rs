//! The context Γ of a typing judgement.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::name::{Name, primed};
use crate::types::Type;
use crate::working::Pen;

/// Longer than this, the file's part of the context is called Γ.
const LONGEST_INLINE: usize = 40;
const MOST_SHOWN: usize = 12;

#[derive(Clone)]
pub(super) struct Context {
    outer: Rc<Outer>,
    /// The latest first. A type variable has no type.
    local: rpds::List<(Name, Option<Type>)>,
}

struct Outer {
    types: FxHashMap<Name, Type>,
    text: String,
}

impl Context {
    /// With the definition of Γ, if it is abbreviated.
    pub(super) fn outermost(pen: Pen<'_>, bindings: Vec<(Name, Type)>) -> (Context, Option<String>) {
        let mut text = pen.list(bindings.iter().map(|(name, ty)| binding(pen, name, ty)), ", ");
        let name = pen.style.charset.pick("Γ", "Gamma");
        let is_long = text.chars().count() > LONGEST_INLINE;
        let legend =
            is_long.then(|| pen.spelled(&format!("{name} = {}", std::mem::replace(&mut text, name.to_owned()))));
        let outer = Rc::new(Outer { types: bindings.into_iter().collect(), text });
        (Context { outer, local: rpds::List::new() }, legend)
    }

    pub(super) fn with(&self, name: &Name, ty: Type) -> Context {
        Context { outer: self.outer.clone(), local: self.local.push_front((name.clone(), Some(ty))) }
    }

    /// A variable that would hide another is primed, as the checker primes it.
    pub(super) fn with_type_variable(&self, name: &Name) -> Context {
        let is_taken = |name: &Name| self.local.iter().any(|(known, ty)| ty.is_none() && known == name);
        let name = if is_taken(name) { primed(name, is_taken) } else { name.clone() };
        Context { outer: self.outer.clone(), local: self.local.push_front((name, None)) }
    }

    pub(super) fn local(&self, name: &Name) -> Option<&Type> {
        self.local.iter().find_map(|(known, ty)| ty.as_ref().filter(|_| known == name))
    }

    pub(super) fn outer(&self, name: &Name) -> Option<&Type> {
        self.outer.types.get(name)
    }

    /// Without the bindings that later ones hide.
    pub(super) fn text(&self, pen: Pen<'_>) -> String {
        let mut seen = FxHashSet::default();
        let mut visible = self.local.iter().filter(|(name, ty)| seen.insert((name.clone(), ty.is_some())));
        let entry =
            |(name, ty): &(Name, Option<Type>)| ty.as_ref().map_or(format!("{name} type"), |ty| binding(pen, name, ty));
        let mut entries: Vec<String> = visible.by_ref().take(MOST_SHOWN).map(entry).collect();
        entries.extend(visible.next().map(|_| "…".to_owned()));
        entries.extend(Some(self.outer.text.clone()).filter(|text| !text.is_empty()));
        pen.list_backwards(entries.into_iter(), ", ")
    }
}

pub(super) fn binding(pen: Pen<'_>, name: &Name, ty: &Type) -> String {
    format!("{name} {} {}", pen.style.has_type(), pen.ty(ty))
}
