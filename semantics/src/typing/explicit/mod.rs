//! Checking and synthesis, for the languages whose types are written out: `bidirectional`, `sub`, System F and IMP.

mod check;
mod synthesise;

use pfun_language::{Generalisation, Language, Typing};

pub use synthesise::is_introduction;

use super::infer::blanked;
use super::scopes::Scopes;
use super::{Checked, Detail, Environment, Member, Problem, Reason, TypeError, TypeTable, infer, subtype};
use crate::alpha::same_type;
use crate::name::{Name, NodeId};
use crate::term::{Pattern, Scope, Term};
use crate::types::{Constructor, MAX_TYPE_SIZE, Type};

/// The total size of the types that one item may handle.
const MAX_WORK: u64 = 50_000_000;

pub(super) fn member(language: Language, member: Member<'_>, environment: &dyn Environment, detail: Detail) -> Checked {
    attempt(language, member, environment, detail, MAX_WORK).0
}

pub(super) fn attempt(
    language: Language,
    member: Member<'_>,
    environment: &dyn Environment,
    detail: Detail,
    limit: u64,
) -> (Checked, u64) {
    let mut checker = Checker {
        language,
        typing: language.spec().typing,
        member,
        environment,
        locals: Scopes::new(),
        type_variables: Vec::new(),
        shapes: None,
        errors: Vec::new(),
        table: (detail == Detail::Table).then(TypeTable::default),
        work: 0,
        limit,
    };
    let mut ty = match member.signature {
        Some(signature) => {
            checker.require_prenex(member.term.id(), signature);
            checker.check(member.term, signature, Reason::Signature);
            signature.clone()
        }
        None => checker.synthesise(member.term),
    };
    if checker.is_exhausted() {
        checker.errors = vec![TypeError::new(member.term.id(), Problem::TooLarge)];
    } else if member.name.is_some() && checker.shapes.is_some() && !ty.free_variables().is_empty() {
        if checker.errors.is_empty() {
            checker.report(member.term.id(), Problem::Ambiguous { ty: ty.clone() });
        }
        ty = blanked(&ty);
    }
    checker.errors.truncate(infer::MAX_ERRORS);
    (Checked { ty, errors: checker.errors, table: checker.table.unwrap_or_default() }, checker.work)
}

struct Checker<'c> {
    language: Language,
    typing: Typing,
    member: Member<'c>,
    environment: &'c dyn Environment,
    locals: Scopes<Type>,
    /// Each `Λ` variable in scope, beside the variable that stands for it: a primed one, if it shadows another.
    type_variables: Vec<(Name, Name)>,
    /// In `sub`, the types that unification finds with `nat` read as `int`. They fill in missing annotations.
    shapes: Option<TypeTable>,
    errors: Vec<TypeError>,
    table: Option<TypeTable>,
    work: u64,
    limit: u64,
}

impl Checker<'_> {
    fn is_exhausted(&self) -> bool {
        self.work > self.limit
    }

    fn report(&mut self, at: NodeId, problem: Problem) -> Type {
        self.errors.push(TypeError::new(at, problem));
        Type::error()
    }

    fn note(&mut self, id: NodeId, ty: &Type) {
        if let Some(table) = self.table.as_mut().filter(|_| id.is_written()) {
            table.types.insert(id, ty.clone());
        }
    }

    fn charged(&mut self, ty: Type) -> Type {
        self.work += if ty.size() > MAX_TYPE_SIZE { self.limit + 1 } else { u64::from(ty.size()) };
        if self.is_exhausted() { Type::error() } else { ty }
    }

    fn has_subtyping(&self) -> bool {
        self.typing == Typing::Subtyping
    }

    fn is_predicative(&self) -> bool {
        self.typing == Typing::Explicit { predicative: true }
    }

    /// The rule Sub, or plain equality.
    fn expect(&mut self, at: NodeId, actual: &Type, expected: &Type, reason: Reason) {
        if !self.agrees(actual, expected) {
            self.report(at, Problem::Mismatch { actual: actual.clone(), expected: expected.clone(), reason });
        }
    }

    fn agrees(&self, actual: &Type, expected: &Type) -> bool {
        if self.has_subtyping() { subtype::is_subtype(actual, expected) } else { same_type(actual, expected) }
    }

    /// An annotation, in terms of the variables that stand for the `Λ`s around it.
    fn written(&mut self, ty: &Type) -> Type {
        let renamed = ty.free_variables().into_iter().filter_map(|name| {
            let (_, stand_in) = self.type_variables.iter().rev().find(|(written, _)| *written == name)?;
            (*stand_in != name).then(|| (name, Type::var(stand_in.clone())))
        });
        ty.substitute(&renamed.collect::<Vec<_>>())
    }

    /// `ty`, unless it is a polytype where a predicative language allows none.
    fn monotype(&mut self, at: NodeId, ty: Type) -> Type {
        if self.is_predicative() && !ty.is_monotype() { self.report(at, Problem::Impredicative { ty }) } else { ty }
    }

    fn require_prenex(&mut self, at: NodeId, ty: &Type) {
        self.monotype(at, ty.prenex().1.clone());
    }

    /// The arguments of `actual`, which has to be a type of this form.
    fn eliminate(
        &mut self,
        at: NodeId,
        actual: Type,
        constructor: Constructor,
        arity: usize,
        needed: &'static str,
    ) -> Vec<Type> {
        match actual.arguments_of(constructor) {
            Some(arguments) if arguments.len() == arity => return arguments.to_vec(),
            _ if actual.is_error() => {}
            _ => drop(self.report(at, Problem::WrongForm { actual, needed })),
        }
        vec![Type::error(); arity]
    }

    fn within<R>(&mut self, scope: &Scope, ty: &Type, body: impl FnOnce(&mut Self, &Term) -> R) -> R {
        let outer = self.locals.mark();
        self.bind(&scope.pattern, ty);
        let result = body(self, &scope.body);
        self.locals.restore(outer);
        result
    }

    fn bind(&mut self, pattern: &Pattern, ty: &Type) {
        self.note(pattern.id(), ty);
        match pattern {
            Pattern::Wild(_) => {}
            Pattern::Name(binder) => self.locals.bind(&binder.name, ty.clone()),
            Pattern::Tuple(id, parts) => {
                let constructor = if parts.is_empty() { Constructor::Unit } else { Constructor::Product };
                let types = self.eliminate(*id, ty.clone(), constructor, parts.len(), "a tuple of this length");
                crate::stack::deep(|| parts.iter().zip(&types).for_each(|(part, ty)| self.bind(part, ty)));
            }
        }
    }

    /// The type of a node that lacks an annotation, up to `nat` and `int`. Only `sub` can do without one.
    fn shape_of(&mut self, id: NodeId) -> Type {
        if !self.has_subtyping() {
            return self.report(id, Problem::MissingAnnotation);
        }
        let shapes = self.shapes.get_or_insert_with(|| {
            let mut found =
                infer::group(self.language, Generalisation::Never, &[self.member], self.environment, Detail::Table);
            found.pop().unwrap_or_else(Checked::unknown).table
        });
        shapes.types.get(&id).cloned().unwrap_or_else(Type::error)
    }

    /// Checks a self-referring term against the `narrow` type if it can, and else against the `wide` one.
    fn narrowest(&mut self, term: &Term, narrow: Type, wide: Type) -> Type {
        let errors = self.errors.len();
        self.check(term, &narrow, Reason::Recursion);
        if self.errors.len() == errors || narrow == wide {
            return narrow;
        }
        self.errors.truncate(errors);
        // Nested second tries multiply, so they are charged dearly.
        self.work += 20 * u64::from(term.nodes());
        self.check(term, &wide, Reason::Recursion);
        wide
    }
}
