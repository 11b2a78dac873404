//! Takes the clashes one at a time: tries the edits near each, blames the likeliest, makes it, and goes on.

use pfun_language::Typing;

use super::shapes::{Infix, arity, bound_along, holds, parameters};
use super::slips::Site;
use super::trial::{Trials, Version};
use super::{Case, Fault, MOST_MISTAKES, Mistake, Place, Repair, Slip, oddness};
use crate::free::Sort;
use crate::name::NodeId;
use crate::term::{Kind, Term};
use crate::types::{Type, TypeKind};
use crate::typing::{Detail, Problem, check_term};

// On the scale of `Slip::cost`.
/// A term is wrong in some way that no known slip describes.
const UNKNOWN_SLIP: i32 = 44;
/// The function is wrong, not its argument. No term's size counts for more than this.
const WRONG_FUNCTION: i32 = 12;
/// A clash that an edit leaves, which takes another mistake to explain.
const FURTHER_CLASH: i32 = 40;
/// Another item fails after the edit.
const FAILING_WITNESS: i32 = 24;
/// The edit is to a definition that types as it stands.
const SOUND_DEFINITION: i32 = 26;
/// Decides a tie for the place where the checker met the clash.
const ELSEWHERE: i32 = 2;
/// An edit this much less likely than the likeliest is still worth offering.
const MARGIN: i32 = 16;

const MOST_SITES: usize = 400;
const MOST_NAMES: usize = 6;
const MOST_REPAIRS: usize = 3;
const MOST_OTHERS: usize = 3;

/// `None` if the effort does not cover even the program as it stands.
pub(super) fn mistakes(case: &Case<'_>, effort: u64, poll: &dyn Fn()) -> Option<Vec<Mistake>> {
    let mut trials = Trials::new(case, effort, poll);
    let mut version = trials.original()?;
    let mut found: Vec<Mistake> = Vec::new();
    while found.len() < MOST_MISTAKES {
        let Some(clash) = version.clashes(case.failing).next().cloned() else { break };
        let Some((mistake, next)) = Round::new(&mut trials, &version, clash).run() else { break };
        found.push(mistake);
        version = next;
    }
    found.extend(version.clashes(case.failing).cloned().map(Mistake::as_reported));
    // An edit's own nodes are not the student's to mend.
    found.retain(|mistake| mistake.at.node.is_written());
    (!found.is_empty()).then_some(found)
}

/// A way to end a clash: an edit, or without one, leave to disagree for the term at that place.
struct Candidate {
    at: Place,
    edit: Option<(Slip, Term)>,
    cost: i32,
    after: Version,
}

struct Round<'r, 't> {
    trials: &'r mut Trials<'t>,
    before: &'r Version,
    clash: Fault,
    failing: usize,
    clashes: usize,
    candidates: Vec<Candidate>,
}

impl<'r, 't> Round<'r, 't> {
    fn new(trials: &'r mut Trials<'t>, before: &'r Version, clash: Fault) -> Self {
        let failing = trials.case.failing;
        Round { trials, before, clash, failing, clashes: before.clashes(failing).count(), candidates: Vec::new() }
    }

    fn run(mut self) -> Option<(Mistake, Version)> {
        let reported = self.clash.place();
        let excused = self.trials.edited(self.before, reported.unit, |version| version.excused.push(reported))?;
        // Later clashes need their share.
        let reserve = if self.clashes > 1 { self.trials.effort / 3 } else { 0 };
        self.trials.effort -= reserve;
        self.try_everything();
        self.trials.effort += reserve;
        self.candidates.sort_by_key(|candidate| candidate.cost);
        let Some(best) = self.candidates.first() else { return Some((Mistake::as_reported(self.clash), excused)) };
        Some((self.mistake(best), best.after.clone()))
    }

    /// Nearest first, until the work runs out.
    fn try_everything(&mut self) -> Option<()> {
        let (before, reported) = (self.before, self.clash.place());
        self.try_excusing(reported, 0)?;
        if before.units[reported.unit].signature.is_some() {
            self.try_without_signature(reported)?;
        }
        let types = self.clashing_types();
        let mut suspects: Vec<usize> = (0..before.units.len()).filter(|unit| before.units[*unit].is_suspect).collect();
        suspects.sort_by_key(|unit| unit.abs_diff(reported.unit));
        for unit in suspects {
            let root = &before.units[unit].term;
            self.trials.spend(u64::from(root.nodes()))?;
            let terms: Vec<&Term> = root.subterms().filter(|term| term.id().is_written()).collect();
            let centre = terms.iter().position(|term| unit == reported.unit && term.id() == reported.node);
            let mut sites: Vec<(usize, &Term)> = terms.into_iter().enumerate().collect();
            sites.sort_by_key(|(index, _)| index.abs_diff(centre.unwrap_or(0)));
            for (_, term) in sites.into_iter().take(MOST_SITES) {
                self.try_site(Place { unit, node: term.id() }, term, &types)?;
            }
        }
        Some(())
    }

    /// What a wrong annotation or a missing type argument may have been meant to say.
    fn clashing_types(&self) -> Vec<Type> {
        let case = self.trials.case;
        let types = match &self.clash.error.problem {
            Problem::NotAFunction { argument, .. } => {
                let argument = self.term_at(Place { unit: self.clash.unit, node: *argument });
                let small = argument.filter(|term| term.nodes() < MOST_SITES as u32 && !self.unifies());
                small
                    .map(|term| check_term(case.language, term, case.environment, Detail::Summary).ty)
                    .into_iter()
                    .collect()
            }
            problem => problem.types().into_iter().flatten().cloned().collect::<Vec<_>>(),
        };
        let is_unknown =
            |kind: &TypeKind| *kind == TypeKind::Error || (self.unifies() && matches!(kind, TypeKind::Var(_)));
        types.into_iter().filter(|ty| !ty.any(&is_unknown)).collect()
    }

    fn unifies(&self) -> bool {
        matches!(self.trials.case.language.spec().typing, Typing::Unification(_))
    }

    fn is_failing(&self, unit: usize) -> bool {
        self.trials.case.groups[self.failing].contains(&unit)
    }

    fn term_at(&self, place: Place) -> Option<&'r Term> {
        self.before.units[place.unit].term.subterms().find(|term| term.id() == place.node)
    }

    fn try_site(&mut self, at: Place, term: &Term, types: &[Type]) -> Option<()> {
        let (before, case) = (self.before, self.trials.case);
        let root = &before.units[at.unit].term;
        self.trials.spend(u64::from(root.nodes()))?;
        let path = root.find_path(&|other| other.is_same_node(term))?;
        let is_applied = matches!(path.split_last(), Some((0, up)) if root.at(up).is_some_and(|up| matches!(up.kind(), Kind::App(..))));
        let is_sound = self.is_in_sound_function(at.unit, &path);
        let is_settled = is_applied && matches!(term.kind(), Kind::Global(_) | Kind::Builtin(_));
        if self.unifies() && self.is_failing(at.unit) && at != self.clash.place() && !is_settled && !is_sound {
            self.try_excusing(at, if is_applied { WRONG_FUNCTION } else { 0 })?;
        }
        let mut names: Vec<Kind> =
            bound_along(root, &path).into_iter().take(MOST_NAMES).cloned().map(Kind::Var).collect();
        if let Kind::Ascribe(_, ty) = term.kind()
            && let TypeKind::Var(name) = ty.kind()
            && !case.environment.type_of(name).is_error()
        {
            names.push(Kind::Global(name.clone()));
        }
        let arity = self.arity(term.spine().0);
        for (slip, replacement) in (Site { language: case.language, term, is_applied, arity, names, types }).edits() {
            if is_sound && slip != Slip::Annotation {
                continue;
            }
            let after = self.trials.edited(before, at.unit, |version| {
                version.units[at.unit].term = root.replace_at(&path, replacement.clone());
            })?;
            // Dropping an argument would hide whatever is wrong inside it.
            let dropped = if let Slip::ExtraArgument(_) = slip { term.nodes() - replacement.nodes() - 2 } else { 0 };
            self.consider(at, Some((slip, replacement)), slip.cost() + 4 * dropped.min(100) as i32, after);
        }
        Some(())
    }

    /// Whether `path` leads into a closed function that types, and is named by a `let` or applied on the spot. Like a
    /// definition, it is not to blame for a wrong argument.
    fn is_in_sound_function(&self, unit: usize, path: &[usize]) -> bool {
        let mut term = &self.before.units[unit].term;
        for index in path {
            let Some(child) = term.children().get(*index).copied() else { break };
            let is_function =
                *index == 0 && matches!(term.kind(), Kind::Let(..) | Kind::App(..)) && child.is_abstraction();
            if is_function && !child.free().has_any(Sort::Variable) {
                return self.clash.unit != unit || !holds(child, self.clash.error.at);
            }
            term = child;
        }
        false
    }

    /// The most arguments that a function is likely to be given.
    fn arity(&self, function: &Term) -> usize {
        match function.kind() {
            Kind::Var(_) => usize::MAX,
            Kind::Builtin(_) => 1,
            Kind::Global(name) => match self.before.units.iter().position(|unit| unit.name.as_ref() == Some(name)) {
                Some(unit) => parameters(&self.before.units[unit].term).0.len().max(arity(&self.before.types[unit])),
                None => arity(&self.trials.case.environment.type_of(name)),
            },
            _ => 0,
        }
    }

    fn try_excusing(&mut self, at: Place, surcharge: i32) -> Option<()> {
        let after = self.trials.edited(self.before, at.unit, |version| version.excused.push(at))?;
        // Without a clash of its own, the term has only been cut off from the uses of a polymorphic name.
        if after.fault_at(at).is_some() {
            let size = self.term_at(at).map_or(1, Term::nodes);
            self.consider(at, None, UNKNOWN_SLIP + surcharge + (2 * size.ilog2() as i32).min(WRONG_FUNCTION), after);
        }
        Some(())
    }

    fn try_without_signature(&mut self, at: Place) -> Option<()> {
        let inferred = self.trials.edited(self.before, at.unit, |version| version.units[at.unit].signature = None)?;
        let ty = inferred.types[at.unit].clone();
        if !ty.has_error() && ty.free_variables().is_empty() {
            let after = self.trials.edited(self.before, at.unit, |version| {
                (version.units[at.unit].signature, version.types[at.unit]) = (Some(ty.clone()), ty);
            })?;
            let term = self.before.units[at.unit].term.clone();
            self.consider(at, Some((Slip::Signature, term)), Slip::Signature.cost(), after);
        }
        Some(())
    }

    fn consider(&mut self, at: Place, edit: Option<(Slip, Term)>, mut cost: i32, after: Version) {
        let remaining = after.clashes(self.failing).count();
        // With several clashes, the edit has to end the one in hand, and must not just move it.
        let is_new = |fault: &Fault| self.before.clashes(self.failing).all(|old| old.place() != fault.place());
        let is_moved = |fault: &Fault| {
            // A wrong annotation would put its own type into every message about the term.
            matches!(edit, Some((Slip::Annotation, _)))
                || (is_new(fault)
                    && edit.is_some()
                    && fault.unit == at.unit
                    && self.term_at(at).is_some_and(|term| holds(term, fault.error.at)))
        };
        let is_unmended =
            |fault: &Fault| fault.place() == self.clash.place() || !fault.error.at.is_written() || is_moved(fault);
        if remaining >= self.clashes || after.clashes(self.failing).any(is_unmended) {
            return;
        }
        let witnesses = (0..after.faults.len()).filter(|group| *group != self.failing);
        cost += FURTHER_CLASH * remaining as i32;
        cost += FAILING_WITNESS * witnesses.filter(|group| after.clashes(*group).next().is_some()).count() as i32;
        cost += if at == self.clash.place() { 0 } else { ELSEWHERE };
        let oddness = |version: &Version| oddness::of(&version.units[at.unit], &|function| self.arity(function));
        let odder = if edit.is_some() { oddness(&after) - oddness(self.before) } else { 0 };
        cost += odder;
        if !self.is_failing(at.unit) {
            // A definition that types is blamed only if it also looks wrong by itself.
            if odder >= 0 || remaining > 0 || self.breaks_anything(&after) {
                return;
            }
            cost += SOUND_DEFINITION;
        }
        self.candidates.push(Candidate { at, edit, cost, after });
    }

    /// Whether something that was in order is no longer.
    fn breaks_anything(&self, after: &Version) -> bool {
        let others = |faults: &[Fault]| faults.iter().filter(|fault| !fault.error.problem.is_clash()).count();
        self.before
            .faults
            .iter()
            .zip(&after.faults)
            .any(|(before, after)| (before.is_empty() && !after.is_empty()) || others(after) > others(before))
    }

    fn mistake(&self, best: &Candidate) -> Mistake {
        let fault = self.view_from(best);
        let is_inside =
            fault.unit == best.at.unit && self.term_at(best.at).is_none_or(|term| holds(term, fault.error.at));
        let ends_several = best.after.clashes(self.failing).count() + 1 < self.clashes;
        let at = match &best.edit {
            Some((Slip::Annotation, term)) if ends_several => Place {
                node: term.parts().into_iter().find_map(|part| part.ty()).map_or(best.at.node, Type::id),
                ..best.at
            },
            Some((Slip::Annotation, _)) => fault.place(),
            _ if is_inside => fault.place(),
            _ => best.at,
        };
        // Beside an edit that says just what was meant, others would only distract.
        let is_vague = best.edit.as_ref().is_none_or(|(slip, _)| {
            matches!(
                slip,
                Slip::Constant
                    | Slip::Variable
                    | Slip::Operator
                    | Slip::MissingArgument(_)
                    | Slip::ElementForList
                    | Slip::ListForElement
            )
        });
        let overlaps = |other: Place| {
            let contains = |outer: Place, inner: NodeId| self.term_at(outer).is_some_and(|term| holds(term, inner));
            other.unit == at.unit && (other == at || contains(other, at.node) || contains(at, other.node))
        };
        let mut repairs: Vec<Repair> = Vec::new();
        for (rank, candidate) in self.candidates.iter().enumerate() {
            let Some((slip, replacement)) = candidate.edit.clone() else { continue };
            let is_near =
                candidate.cost <= best.cost + MARGIN && overlaps(candidate.at) && repairs.len() < MOST_REPAIRS;
            if rank == 0 || (is_near && is_vague) || slip == Slip::Signature {
                let (ty, is_cure) = (candidate.after.types[candidate.at.unit].clone(), self.is_cure(candidate));
                repairs.push(Repair { slip, at: candidate.at, replacement, ty, is_likeliest: rank == 0, is_cure });
            }
        }
        let mut others: Vec<Fault> = Vec::new();
        for candidate in self.candidates.iter().filter(|candidate| candidate.edit.is_none() && !overlaps(candidate.at))
        {
            let is_leaf = self.term_at(candidate.at).is_some_and(|term| term.children().is_empty());
            others.extend(
                candidate.after.fault_at(candidate.at).filter(|_| is_leaf && others.len() < MOST_OTHERS).cloned(),
            );
        }
        Mistake { at, fault, origin: self.clash.unit, repairs, others }
    }

    /// The clashes that the edit leaves must be ones that were there before.
    fn is_cure(&self, candidate: &Candidate) -> bool {
        let was_there = |fault: &Fault| self.before.clashes(self.failing).any(|old| old.place() == fault.place());
        let is_inside = |fault: &Fault| {
            fault.unit == candidate.at.unit
                && self.term_at(candidate.at).is_some_and(|term| holds(term, fault.error.at))
        };
        !self.breaks_anything(&candidate.after)
            && candidate.after.clashes(self.failing).all(|fault| was_there(fault) && !is_inside(fault))
    }

    /// The clash as it looks from the blamed term or one of its operands, or failing that, as it was met.
    fn view_from(&self, best: &Candidate) -> Fault {
        let Some(term) = self.term_at(best.at) else { return self.clash.clone() };
        let operands = Infix::of(term).map_or_else(|| term.spine().1, |(_, left, right)| vec![right, left]);
        let is_reported = |term: &&Term| self.clash.place() == Place { unit: best.at.unit, node: term.id() };
        let remaining = best.after.clashes(self.failing).count();
        let view = |term: &Term| {
            let at = Place { unit: best.at.unit, node: term.id() };
            let excusing = self.candidates.iter().find(|other| other.at == at && other.edit.is_none())?;
            excusing.after.fault_at(at).filter(|_| excusing.after.clashes(self.failing).count() <= remaining)
        };
        let nearest_first = [term].into_iter().chain(operands.iter().copied().filter(is_reported));
        let seen = nearest_first.chain(operands.iter().copied()).find_map(view);
        let inside =
            || self.before.clashes(self.failing).find(|old| old.unit == best.at.unit && holds(term, old.error.at));
        seen.or_else(inside).unwrap_or(&self.clash).clone()
    }
}
