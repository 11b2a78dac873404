//! Typing a case again after an edit, within an allowance of work.

use rustc_hash::FxHashMap;

use super::{Case, Fault, Place, Unit};
use crate::free::Sort;
use crate::name::Name;
use crate::types::Type;
use crate::typing::{Environment, Member, Problem, attempt};

/// What setting up one run of the checker costs, in its own measure of work.
const OVERHEAD: u64 = 40;

/// A version of the program, with what the checker makes of it.
#[derive(Clone)]
pub(super) struct Version {
    pub(super) units: Vec<Unit>,
    /// Already blamed: a clash at one of these no longer counts.
    pub(super) excused: Vec<Place>,
    pub(super) types: Vec<Type>,
    /// For each group.
    pub(super) faults: Vec<Vec<Fault>>,
}

impl Version {
    pub(super) fn clashes(&self, group: usize) -> impl Iterator<Item = &Fault> {
        self.faults[group]
            .iter()
            .filter(|fault| fault.error.problem.is_clash() && !self.excused.contains(&fault.place()))
    }

    pub(super) fn fault_at(&self, place: Place) -> Option<&Fault> {
        self.faults.iter().flatten().find(|fault| fault.place() == place && fault.error.problem.is_clash())
    }
}

pub(super) struct Trials<'t> {
    pub(super) case: &'t Case<'t>,
    pub(super) effort: u64,
    poll: &'t dyn Fn(),
    definitions: FxHashMap<&'t Name, usize>,
    /// For each group, the units that it refers to.
    needs: Vec<Vec<usize>>,
}

impl<'t> Trials<'t> {
    pub(super) fn new(case: &'t Case<'t>, effort: u64, poll: &'t dyn Fn()) -> Self {
        let named = case.units.iter().enumerate().filter_map(|(index, unit)| Some((unit.name.as_ref()?, index)));
        let definitions: FxHashMap<_, _> = named.collect();
        let needs_of = |units: &[Unit]| {
            let names = units.iter().flat_map(|unit| unit.term.free().of_sort(Sort::Outer));
            names.filter_map(|name| definitions.get(name).copied()).collect()
        };
        let needs = case.groups.iter().map(|group| needs_of(&case.units[group.clone()])).collect();
        Trials { case, effort, poll, definitions, needs }
    }

    pub(super) fn original(&mut self) -> Option<Version> {
        let units = self.case.units.clone();
        let types = units.iter().map(|unit| unit.signature.clone().unwrap_or_else(Type::error)).collect();
        let faults = vec![Vec::new(); self.case.groups.len()];
        let mut version = Version { units, excused: Vec::new(), types, faults };
        (0..self.case.groups.len()).try_for_each(|group| self.check(&mut version, group))?;
        Some(version)
    }

    /// `None` if the work runs out.
    pub(super) fn edited(&mut self, from: &Version, unit: usize, edit: impl FnOnce(&mut Version)) -> Option<Version> {
        self.spend(from.units.len() as u64)?;
        let mut version = from.clone();
        edit(&mut version);
        for (group, members) in self.case.groups.iter().enumerate() {
            if members.contains(&unit) || self.needs[group].iter().any(|used| version.types[*used] != from.types[*used])
            {
                self.check(&mut version, group)?;
            }
        }
        Some(version)
    }

    pub(super) fn spend(&mut self, work: u64) -> Option<()> {
        (self.poll)();
        self.effort = self.effort.saturating_sub(work);
        (self.effort > 0).then_some(())
    }

    fn check(&mut self, version: &mut Version, group: usize) -> Option<()> {
        let range = self.case.groups[group].clone();
        let members: Vec<Member<'_>> = version.units[range.clone()]
            .iter()
            .map(|unit| Member { name: unit.name.as_ref(), term: &unit.term, signature: unit.signature.as_ref() })
            .collect();
        self.spend(OVERHEAD + members.iter().map(|member| u64::from(member.term.nodes())).sum::<u64>())?;
        let excused = version.excused.iter().filter(|place| range.contains(&place.unit));
        let postponed: Vec<_> = excused.map(|place| (place.unit - range.start, place.node)).collect();
        let environment = Edited { trials: self, types: &version.types };
        let (results, mut work) = attempt(self.case.language, &members, &environment, &postponed, self.effort);
        version.faults[group].clear();
        for (unit, checked) in range.zip(results) {
            let shown = checked.errors.iter().filter_map(|error| error.problem.types()).flatten();
            work += shown.chain([&checked.ty]).map(|ty| u64::from(ty.size())).sum::<u64>();
            if checked.errors.iter().any(|error| error.problem == Problem::TooLarge) {
                work = u64::MAX / 2;
            }
            let is_known = checked.errors.is_empty() || version.units[unit].signature.is_some();
            version.types[unit] = if is_known { checked.ty } else { Type::error() };
            version.faults[group].extend(checked.errors.into_iter().map(|error| Fault { unit, error }));
            work = work.min(u64::MAX / 2);
        }
        self.spend(work)
    }
}

struct Edited<'e> {
    trials: &'e Trials<'e>,
    types: &'e [Type],
}

impl Environment for Edited<'_> {
    fn type_of(&self, name: &Name) -> Type {
        match self.trials.definitions.get(name) {
            Some(unit) => self.types[*unit].clone(),
            None => self.trials.case.environment.type_of(name),
        }
    }
}
