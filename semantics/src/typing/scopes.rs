//! The context Γ, with lookup in constant time however long a chain of `let`s grows.

use rustc_hash::FxHashMap;

use crate::name::Name;

pub(super) struct Scopes<T> {
    visible: FxHashMap<Name, T>,
    hidden: Vec<(Name, Option<T>)>,
}

impl<T> Scopes<T> {
    pub(super) fn new() -> Self {
        Scopes { visible: FxHashMap::default(), hidden: Vec::new() }
    }

    pub(super) fn get(&self, name: &Name) -> Option<&T> {
        self.visible.get(name)
    }

    pub(super) fn get_mut(&mut self, name: &Name) -> Option<&mut T> {
        self.visible.get_mut(name)
    }

    pub(super) fn bind(&mut self, name: &Name, value: T) {
        self.hidden.push((name.clone(), self.visible.insert(name.clone(), value)));
    }

    pub(super) fn mark(&self) -> usize {
        self.hidden.len()
    }

    pub(super) fn restore(&mut self, mark: usize) {
        for (name, previous) in self.hidden.drain(mark..).rev() {
            match previous {
                Some(value) => self.visible.insert(name, value),
                None => self.visible.remove(&name),
            };
        }
    }
}
