//! Types under inference: a graph of slots, with unification, generalisation by levels, and instantiation.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::alpha::same_type;
use crate::name::{Name, type_variable};
use crate::stack::deep;
use crate::types::{Constructor, Quantifier, Type, TypeKind};

/// Past these, inference gives up with a `limit`: a few nested `let`s can make types of any size.
const MAX_SLOTS: usize = 4_000_000;
const MAX_WORK: u64 = 100_000_000;

const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Ty(u32);

pub(super) type Arguments = SmallVec<[Ty; 4]>;

#[derive(Clone)]
enum Slot {
    /// A variable with a name is rigid: the user wrote it, and it stands for any type.
    Variable {
        level: u32,
        name: Option<Name>,
    },
    Link(Ty),
    Con(Constructor, Arguments),
    /// An opaque or recursive type, which has no variables to fill in.
    Closed(Type),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clash {
    Mismatch,
    Infinite,
}

pub(super) struct Unifier {
    slots: Vec<Slot>,
    /// What the unification in progress has overwritten, so that a failed one leaves no trace.
    trail: Vec<(Ty, Slot)>,
    visited: Vec<u32>,
    visit: u32,
    work: u64,
    pub(super) limit: u64,
    /// How many `let`s enclose the term being typed. A variable made deeper than this may be generalised.
    pub(super) level: u32,
    /// `sub` finds the shapes of its types with `nat` read as `int`.
    merges_numbers: bool,
}

impl Unifier {
    pub(super) fn new(merges_numbers: bool) -> Unifier {
        Unifier {
            slots: Vec::with_capacity(64),
            trail: Vec::new(),
            visited: Vec::new(),
            visit: 0,
            work: 0,
            limit: MAX_WORK,
            level: 0,
            merges_numbers,
        }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.slots.len() > MAX_SLOTS || self.work > self.limit
    }

    pub(super) fn work(&self) -> u64 {
        self.work + self.slots.len() as u64
    }

    fn add(&mut self, slot: Slot) -> Ty {
        self.slots.push(slot);
        Ty(self.slots.len() as u32 - 1)
    }

    fn slot(&self, ty: Ty) -> &Slot {
        &self.slots[ty.0 as usize]
    }

    fn set(&mut self, ty: Ty, slot: Slot) {
        self.trail.push((ty, std::mem::replace(&mut self.slots[ty.0 as usize], slot)));
    }

    pub(super) fn fresh(&mut self) -> Ty {
        self.add(Slot::Variable { level: self.level, name: None })
    }

    pub(super) fn rigid(&mut self, name: &Name) -> Ty {
        self.add(Slot::Variable { level: self.level, name: Some(name.clone()) })
    }

    /// Lets a rigid variable be filled in from now on, unless something outside its scope has its type.
    pub(super) fn release(&mut self, rigid: Ty) -> bool {
        let is_local = matches!(self.slot(rigid), Slot::Variable { level, .. } if *level > self.level);
        if is_local {
            self.slots[rigid.0 as usize] = Slot::Variable { level: self.level, name: None };
        }
        is_local
    }

    pub(super) fn con(&mut self, constructor: Constructor, arguments: &[Ty]) -> Ty {
        let merged = self.merges_numbers && constructor == Constructor::Nat;
        self.add(Slot::Con(if merged { Constructor::Int } else { constructor }, arguments.into()))
    }

    fn find(&mut self, mut ty: Ty) -> Ty {
        while let Slot::Link(next) = *self.slot(ty) {
            self.work += 1;
            if let Slot::Link(further) = *self.slot(next) {
                self.set(ty, Slot::Link(further));
            }
            ty = next;
        }
        ty
    }

    pub(super) fn is_unknown(&mut self, ty: Ty) -> bool {
        let ty = self.find(ty);
        matches!(self.slot(ty), Slot::Variable { name: None, .. })
    }

    pub(super) fn arguments_of(&mut self, ty: Ty, constructor: Constructor) -> Option<Arguments> {
        let ty = self.find(ty);
        match self.slot(ty) {
            Slot::Con(found, arguments) if *found == constructor => Some(arguments.clone()),
            _ => None,
        }
    }

    pub(super) fn closed(&mut self, ty: Ty) -> Option<Type> {
        let ty = self.find(ty);
        if let Slot::Closed(closed) = self.slot(ty) { Some(closed.clone()) } else { None }
    }

    /// The arguments of `ty` as a type of this form, which an unknown type is made to take.
    pub(super) fn split(&mut self, ty: Ty, constructor: Constructor, arity: usize) -> Option<Arguments> {
        let ty = self.find(ty);
        let Slot::Variable { level, name: None } = *self.slot(ty) else {
            return self.arguments_of(ty, constructor).filter(|arguments| arguments.len() == arity);
        };
        let arguments: Arguments = (0..arity).map(|_| self.add(Slot::Variable { level, name: None })).collect();
        self.slots[ty.0 as usize] = Slot::Con(constructor, arguments.clone());
        Some(arguments)
    }

    pub(super) fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        self.trail.clear();
        let result = self.unify_slots(a, b);
        while result.is_err()
            && let Some((ty, slot)) = self.trail.pop()
        {
            self.slots[ty.0 as usize] = slot;
        }
        result
    }

    fn unify_slots(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let (a, b) = (self.find(a), self.find(b));
        let (older, newer) = (a.min(b), a.max(b));
        self.work += 1;
        match (self.slot(older), self.slot(newer)) {
            _ if a == b || self.is_exhausted() => Ok(()),
            (_, Slot::Variable { name: None, level }) => self.fill(newer, *level, older),
            (Slot::Variable { name: None, level }, _) => self.fill(older, *level, newer),
            (Slot::Con(c, xs), Slot::Con(d, ys)) if c == d && xs.len() == ys.len() => {
                let (xs, ys) = (xs.clone(), ys.clone());
                if !xs.is_empty() {
                    deep(|| xs.into_iter().zip(ys).try_for_each(|(x, y)| self.unify_slots(x, y)))?;
                    // Shared parts are then compared once.
                    let (older, newer) = (self.find(older), self.find(newer));
                    if older != newer {
                        self.set(newer, Slot::Link(older));
                    }
                }
                Ok(())
            }
            (Slot::Closed(x), Slot::Closed(y)) if same_type(x, y) => Ok(()),
            _ => Err(Clash::Mismatch),
        }
    }

    fn fill(&mut self, variable: Ty, level: u32, ty: Ty) -> Result<(), Clash> {
        let inside = self.variables(ty);
        if inside.contains(&variable) {
            return Err(Clash::Infinite);
        }
        inside.into_iter().for_each(|inner| self.lower(inner, level));
        self.set(variable, Slot::Link(ty));
        Ok(())
    }

    fn lower(&mut self, variable: Ty, to: u32) {
        if let Slot::Variable { level, name } = self.slot(variable)
            && *level > to
        {
            self.set(variable, Slot::Variable { level: to, name: name.clone() });
        }
    }

    /// Each once, left to right.
    pub(super) fn variables(&mut self, ty: Ty) -> Arguments {
        self.visit += 1;
        self.visited.resize(self.slots.len(), 0);
        let (mut found, mut pending) = (Arguments::new(), SmallVec::<[Ty; 16]>::from_slice(&[ty]));
        while let Some(ty) = pending.pop() {
            let ty = self.find(ty);
            self.work += 1;
            if std::mem::replace(&mut self.visited[ty.0 as usize], self.visit) != self.visit {
                match self.slot(ty) {
                    Slot::Variable { .. } => found.push(ty),
                    Slot::Con(_, arguments) => pending.extend(arguments.iter().rev().copied()),
                    Slot::Link(_) | Slot::Closed(_) => {}
                }
            }
        }
        found
    }

    /// The variables of `ty` that nothing in the context mentions. Unless `generalise`, they join the context.
    pub(super) fn close(&mut self, ty: Ty, generalise: bool) -> Arguments {
        let mut local = self.variables(ty);
        local.retain(|variable| matches!(self.slot(*variable), Slot::Variable { level, .. } if *level > self.level));
        for variable in &local {
            if let Slot::Variable { level, .. } = &mut self.slots[variable.0 as usize] {
                *level = if generalise { GENERIC } else { self.level };
            }
        }
        local
    }

    pub(super) fn instantiate(&mut self, ty: Ty) -> Ty {
        self.copy(ty, &mut FxHashMap::default())
    }

    fn copy(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        self.work += 4;
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        let copy = match self.slot(ty).clone() {
            Slot::Variable { level: GENERIC, .. } => self.fresh(),
            Slot::Con(constructor, arguments) if !arguments.is_empty() => {
                let copied: Arguments =
                    deep(|| arguments.iter().map(|argument| self.copy(*argument, copies)).collect());
                if copied == arguments { ty } else { self.con(constructor, &copied) }
            }
            _ => return ty,
        };
        copies.insert(ty, copy);
        copy
    }

    /// An instance of a polytype or open type, with unknowns for its variables.
    pub(super) fn import_fresh(&mut self, ty: &Type) -> Ty {
        let mut variables = FxHashMap::default();
        self.import(ty, &mut |unifier, name| *variables.entry(name.clone()).or_insert_with(|| unifier.fresh()))
    }

    /// Leading quantifiers are dropped: `variable` says what each name stands for.
    pub(super) fn import(&mut self, ty: &Type, variable: &mut impl FnMut(&mut Unifier, &Name) -> Ty) -> Ty {
        self.import_body(ty.prenex().1, variable)
    }

    fn import_body(&mut self, ty: &Type, variable: &mut impl FnMut(&mut Unifier, &Name) -> Ty) -> Ty {
        match ty.shape() {
            TypeKind::Var(name) => variable(self, name),
            TypeKind::Con(constructor, arguments) => {
                let arguments: Arguments = deep(|| arguments.iter().map(|ty| self.import_body(ty, variable)).collect());
                self.con(*constructor, &arguments)
            }
            TypeKind::Opaque(_) | TypeKind::Bind(Quantifier::Mu | Quantifier::Forall, ..) => {
                self.add(Slot::Closed(ty.clone()))
            }
            TypeKind::Error | TypeKind::Alias(..) => self.fresh(),
        }
    }

    pub(super) fn export(&mut self, ty: Ty, naming: &mut Naming) -> Type {
        let ty = self.find(ty);
        if let Some(exported) = naming.exported.get(&ty) {
            return exported.clone();
        }
        let exported = match self.slot(ty).clone() {
            Slot::Variable { name: Some(name), .. } if naming.keeps_written && naming.given.insert(name.clone()) => {
                Type::var(name)
            }
            Slot::Variable { .. } => Type::var(naming.next_name()),
            Slot::Con(constructor, arguments) => {
                deep(|| Type::con(constructor, arguments.into_iter().map(|argument| self.export(argument, naming))))
            }
            Slot::Closed(closed) => closed,
            Slot::Link(_) => Type::error(),
        };
        naming.exported.insert(ty, exported.clone());
        exported
    }
}

/// Gives variables their names, `X Y Z …`, in order of appearance across several types.
#[derive(Default)]
pub(super) struct Naming {
    exported: FxHashMap<Ty, Type>,
    keeps_written: bool,
    reserved: FxHashSet<Name>,
    given: FxHashSet<Name>,
    count: usize,
}

impl Naming {
    /// Rigid variables keep the names that the user wrote, and the others avoid `written`.
    pub(super) fn keeping(written: &FxHashSet<Name>) -> Naming {
        Naming { keeps_written: true, reserved: written.clone(), ..Naming::default() }
    }

    fn next_name(&mut self) -> Name {
        loop {
            let name = type_variable(self.count);
            self.count += 1;
            if !self.reserved.contains(&name) {
                return name;
            }
        }
    }
}
