//! Inference by unification for a group of items: the context, the errors, and the types that come out.

use pfun_language::{Generalisation, Language, Typing};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::Deferred;
use super::scopes::Scopes;
use super::unify::{Arguments, Clash, Naming, Ty, Unifier};
use super::{Checked, Detail, Environment, Member, Problem, Reason, TypeError, TypeTable, is_value, quantify};
use crate::name::{Name, NodeId};
use crate::types::{MAX_TYPE_SIZE, Type, TypeKind};

/// Later errors add little, and each costs the export of two types.
pub(super) const MAX_ERRORS: usize = 20;
/// How many ungeneralised `let`s to try as the cause of an error.
const MAX_WITHHELD: usize = 8;

pub(super) fn group(
    language: Language,
    generalisation: Generalisation,
    members: &[Member<'_>],
    environment: &dyn Environment,
    detail: Detail,
) -> Vec<Checked> {
    let infer = |detail, forced| {
        let mut inference = Inference::new(language, generalisation, environment, detail, forced);
        (inference.run(members), inference.withheld)
    };
    let (mut results, withheld) = infer(detail, None);
    for (member, binder) in withheld.into_iter().take(MAX_WITHHELD) {
        if results[member].errors.iter().any(|error| error.withheld.is_none()) {
            let remaining = infer(Detail::Summary, Some((member, binder))).0.swap_remove(member).errors;
            let avoided =
                results[member].errors.iter_mut().filter(|error| remaining.iter().all(|other| other.at != error.at));
            avoided.for_each(|error| error.withheld = error.withheld.or(Some(binder)));
        }
    }
    results
}

pub(super) fn attempt(
    language: Language,
    generalisation: Generalisation,
    members: &[Member<'_>],
    environment: &dyn Environment,
    postponed: &[(usize, NodeId)],
    limit: u64,
) -> (Vec<Checked>, u64) {
    let mut inference = Inference::new(language, generalisation, environment, Detail::Summary, None);
    (inference.postponed, inference.unifier.limit) = (postponed, limit);
    (inference.run(members), inference.unifier.work())
}

/// What a postponed term has, and what its surroundings need.
pub(super) struct Meeting {
    pub(super) member: usize,
    pub(super) at: NodeId,
    pub(super) actual: Ty,
    pub(super) expected: Ty,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Monotype(Ty),
    Polytype(Ty),
    /// Already blamed once; it now agrees with everything.
    Blamed,
}

#[derive(Default)]
struct Findings {
    errors: Vec<TypeError>,
    types: Vec<(NodeId, Ty, Arguments)>,
    expected: Vec<(NodeId, Ty)>,
}

pub(super) struct Inference<'i> {
    pub(super) language: Language,
    pub(super) unifier: Unifier,
    pub(super) locals: Scopes<Binding>,
    pub(super) type_variables: FxHashMap<Name, Ty>,
    pub(super) written_names: FxHashSet<Name>,
    pub(super) deferred: Vec<Deferred>,
    /// Something here is broken or missing, so an open type proves nothing.
    pub(super) is_partial: bool,
    pub(super) has_hole: bool,
    pub(super) member: usize,
    /// Terms that meet their surroundings last of all, so that a clash they take part in is found at them.
    pub(super) postponed: &'i [(usize, NodeId)],
    pub(super) meetings: Vec<Meeting>,
    generalisation: Generalisation,
    environment: &'i dyn Environment,
    /// The members, and in an untyped language the free variables too.
    monomorphic: FxHashMap<Name, Ty>,
    findings: Vec<Findings>,
    detail: Detail,
    withheld: Vec<(usize, NodeId)>,
    /// A `let` to generalise whatever the rules say, to learn whether that was the trouble.
    forced: Option<(usize, NodeId)>,
}

impl<'i> Inference<'i> {
    fn new(
        language: Language,
        generalisation: Generalisation,
        environment: &'i dyn Environment,
        detail: Detail,
        forced: Option<(usize, NodeId)>,
    ) -> Self {
        Inference {
            language,
            unifier: Unifier::new(language.spec().typing == Typing::Subtyping),
            locals: Scopes::new(),
            type_variables: FxHashMap::default(),
            written_names: FxHashSet::default(),
            deferred: Vec::new(),
            is_partial: false,
            has_hole: false,
            member: 0,
            postponed: &[],
            meetings: Vec::new(),
            generalisation,
            environment,
            monomorphic: FxHashMap::default(),
            findings: Vec::new(),
            detail,
            withheld: Vec::new(),
            forced,
        }
    }

    fn run(&mut self, members: &[Member<'_>]) -> Vec<Checked> {
        self.unifier.level = 1;
        self.findings.resize_with(members.len(), Findings::default);
        let types: Vec<Ty> = members.iter().map(|_| self.unifier.fresh()).collect();
        for (member, ty) in members.iter().zip(&types) {
            if let (Some(name), None) = (member.name, member.signature) {
                self.monomorphic.insert(name.clone(), *ty);
            }
        }
        for (index, (member, ty)) in members.iter().zip(&types).enumerate() {
            self.member = index;
            self.type_variables.clear();
            match member.signature {
                Some(signature) => {
                    let signature = self.written_type(signature, &mut Vec::new());
                    self.check(member.term, signature, Reason::Signature);
                }
                None => self.check(member.term, *ty, Reason::Recursion),
            }
        }
        self.hold_meetings(0);
        self.solve_deferred();
        self.is_partial |= self.findings.iter().any(|findings| !findings.errors.is_empty());
        members.iter().zip(types).enumerate().map(|(index, (member, ty))| self.conclude(index, member, ty)).collect()
    }

    /// Those from the `first` on.
    pub(super) fn hold_meetings(&mut self, first: usize) {
        for Meeting { member, at, actual, expected, reason } in self.meetings.split_off(first) {
            self.member = member;
            self.expect(at, actual, expected, reason);
        }
    }

    fn conclude(&mut self, index: usize, member: &Member<'_>, ty: Ty) -> Checked {
        let mut findings = std::mem::take(&mut self.findings[index]);
        let at = member.term.id();
        let open = match member.signature {
            _ if self.unifier.is_exhausted() => None,
            Some(signature) => Some(signature.clone()),
            None => Some(self.unifier.export(ty, &mut Naming::default())),
        };
        let Some(open) = open.filter(|ty| ty.size() <= MAX_TYPE_SIZE) else {
            return Checked {
                ty: Type::error(),
                errors: vec![TypeError::new(at, Problem::TooLarge)],
                table: TypeTable::default(),
            };
        };
        let is_general = match self.generalisation {
            Generalisation::Always => true,
            Generalisation::Values => is_value(member.term),
            Generalisation::Lets | Generalisation::Never => false,
        };
        let is_open =
            || open.any(&|kind| matches!(kind, TypeKind::Var(_))) && !open.prenex().1.free_variables().is_empty();
        let must_be_closed =
            member.name.is_some() && self.language.is_typed() && !self.language.spec().signatures_required;
        let mut ty = open.clone();
        if member.signature.is_some() {
            if self.generalisation == Generalisation::Values && !is_general && is_open() && findings.errors.is_empty() {
                findings.errors.push(TypeError::new(at, Problem::NotAValue { signature: open.clone() }));
            }
        } else if self.is_partial || (self.has_hole && !is_general) {
            ty = blanked(&open);
        } else if is_general {
            ty = quantify(ty);
        } else if must_be_closed && is_open() {
            ty = blanked(&open);
            findings.errors.push(TypeError::new(at, Problem::Ambiguous { ty: open.clone() }));
        }
        Checked { ty, table: self.table(&findings), errors: findings.errors }
    }

    fn table(&mut self, findings: &Findings) -> TypeTable {
        let mut table = TypeTable::default();
        if self.detail == Detail::Summary {
            return table;
        }
        let mut naming = Naming::keeping(&self.written_names);
        // The whole term comes first, so its variables are named as in its polytype.
        for (id, ty) in &findings.expected {
            table.expected.insert(*id, self.unifier.export(*ty, &mut naming));
        }
        table.types = table.expected.clone();
        for (id, ty, generalised) in &findings.types {
            let body = self.unifier.export(*ty, &mut naming);
            let polytype = generalised.iter().rev().fold(body, |body, variable| {
                match self.unifier.export(*variable, &mut naming).kind() {
                    TypeKind::Var(name) => Type::forall(name.clone(), body),
                    _ => body,
                }
            });
            table.types.insert(*id, polytype);
        }
        table.types.retain(|_, ty| ty.size() <= MAX_TYPE_SIZE);
        table.expected.retain(|_, ty| ty.size() <= MAX_TYPE_SIZE);
        table
    }

    pub(super) fn note_expected(&mut self, id: NodeId, ty: Ty) {
        if self.detail == Detail::Table && id.is_written() {
            self.findings[self.member].expected.push((id, ty));
        }
    }

    pub(super) fn note_type(&mut self, id: NodeId, ty: Ty, generalised: Arguments) {
        if self.detail == Detail::Table && id.is_written() {
            self.findings[self.member].types.push((id, ty, generalised));
        }
    }

    pub(super) fn global(&mut self, name: &Name) -> Ty {
        if let Some(ty) = self.monomorphic.get(name) {
            return *ty;
        }
        let ty = self.environment.type_of(name);
        self.is_partial |= ty.has_error();
        self.unifier.import_fresh(&ty)
    }

    /// A free variable has one type throughout; an unbound name has been reported, and takes any.
    pub(super) fn undeclared(&mut self, name: &Name) -> Ty {
        let fresh = self.unifier.fresh();
        if self.language.spec().free_variables {
            return *self.monomorphic.entry(name.clone()).or_insert(fresh);
        }
        self.is_partial = true;
        fresh
    }

    /// Whether the `let` with this binder may be polymorphic.
    pub(super) fn generalises(&self, binder: NodeId, bound: &crate::Term) -> bool {
        match self.generalisation {
            _ if self.forced == Some((self.member, binder)) => true,
            Generalisation::Always | Generalisation::Lets => true,
            Generalisation::Values => is_value(bound),
            Generalisation::Never => false,
        }
    }

    pub(super) fn note_withheld(&mut self, binder: NodeId) {
        self.withheld.push((self.member, binder));
    }

    /// Unifies, or reports that the node `at` has the wrong type.
    pub(super) fn expect(&mut self, at: NodeId, actual: Ty, expected: Ty, reason: Reason) -> bool {
        let Err(clash) = self.unifier.unify(actual, expected) else { return true };
        self.note_type(at, actual, Arguments::new());
        self.report(at, [actual, expected], |[actual, expected]| match clash {
            Clash::Mismatch => Problem::Mismatch { actual, expected, reason },
            Clash::Infinite => Problem::Infinite { actual, expected, reason },
        });
        false
    }

    pub(super) fn report<const N: usize>(
        &mut self,
        at: NodeId,
        types: [Ty; N],
        problem: impl FnOnce([Type; N]) -> Problem,
    ) {
        if self.findings[self.member].errors.len() >= MAX_ERRORS {
            return;
        }
        let mut naming = Naming::keeping(&self.written_names);
        let types = types.map(|ty| self.unifier.export(ty, &mut naming));
        let problem = if types.iter().any(|ty| ty.size() > MAX_TYPE_SIZE) { Problem::TooLarge } else { problem(types) };
        self.findings[self.member].errors.push(TypeError::new(at, problem));
    }
}

/// The type with the error type for each variable.
pub(super) fn blanked(ty: &Type) -> Type {
    match ty.kind() {
        TypeKind::Var(_) => Type::error(),
        TypeKind::Bind(..) => ty.clone(),
        _ => ty.map_children(blanked),
    }
}
