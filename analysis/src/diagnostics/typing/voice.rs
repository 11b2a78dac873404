//! What the messages about one item are made from: its code, its types and its places.

use pfun_language::Language;
use pfun_semantics::blame::arity;
use pfun_semantics::print::Style;
use pfun_semantics::term::Part;
use pfun_semantics::typing::type_of_builtin;
use pfun_semantics::{Kind, Name, NodeId, Pattern, Term, Type};

use crate::body::{Body, Role};
use crate::diagnostics::Spot;
use crate::occurrences::{ancestors, locals_at};
use crate::queries::db::Db;
use crate::queries::infer::shown_type;
use crate::queries::outline::Item;
use crate::queries::resolve::{Resolved, resolved};
use crate::text::{quote, type_style};

/// A type is cut here, so that a message stays a message. A note says where two long types differ.
const TYPE_BYTES: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Voice<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) item: Item<'db>,
    pub(super) language: Language,
    pub(super) resolved: &'db Resolved<'db>,
}

impl<'db> Voice<'db> {
    pub(super) fn new(db: &'db dyn Db, item: Item<'db>) -> Self {
        Voice { db, item, language: item.language(db), resolved: resolved(db, item) }
    }

    pub(super) fn spot(self, id: NodeId) -> Spot<'db> {
        match self.parameter_opening(id) {
            Some(pattern) => Spot::of(self.db, self.item, pattern.id()),
            None => Spot::of(self.db, self.item, id),
        }
    }

    pub(super) fn role(self, id: NodeId) -> Option<Role> {
        self.item.source(self.db, id).map(|source| source.role)
    }

    pub(super) fn code(self, id: NodeId) -> String {
        quote(self.item.text_of(self.db, id))
    }

    /// The node as the subject of a sentence.
    pub(super) fn subject(self, id: NodeId) -> String {
        match (self.parameter_opening(id), self.role(id)) {
            (Some(pattern), _) => format!("The function that takes {}", self.code(pattern.id())),
            (_, Some(Role::Binder)) => format!("The pattern {}", self.code(id)),
            (_, None) => "The end of this list".to_owned(),
            _ => self.code(id),
        }
    }

    /// The parameter, if the node is an abstraction that has no `λ` of its own.
    pub(super) fn parameter_opening(self, id: NodeId) -> Option<&'db Pattern> {
        if self.role(id)? != Role::Fragment {
            return None;
        }
        if let Kind::Lam(scope) = self.term(id)?.kind() { Some(&scope.pattern) } else { None }
    }

    pub(super) fn style(self) -> Style<'db> {
        type_style(self.db, self.item)
    }

    pub(super) fn ty(self, ty: &Type) -> String {
        format!("`{}`", self.style().cut_at(TYPE_BYTES).ty(ty))
    }

    /// For a fix, where it must read back.
    pub(super) fn whole_type(self, ty: &Type) -> String {
        self.style().cut_at(usize::MAX).ty(ty)
    }

    pub(super) fn terms(self) -> impl Iterator<Item = &'db Term> {
        self.resolved.body.terms().into_iter().flat_map(Term::subterms)
    }

    pub(super) fn term(self, id: NodeId) -> Option<&'db Term> {
        self.terms().find(|term| id.is_written() && term.id() == id)
    }

    pub(super) fn parent(self, id: NodeId) -> Option<&'db Term> {
        ancestors(&self.resolved.body, id).into_iter().nth_back(1)
    }

    /// The binder of a variable, and the term that introduces it.
    pub(super) fn binding(self, variable: &Term) -> Option<(NodeId, &'db Term)> {
        let Kind::Var(name) = variable.kind() else { return None };
        let binder = locals_at(&self.resolved.body, variable.id()).into_iter().find(|binder| binder.name == *name)?;
        let binds = |part: Part<'_>| matches!(part, Part::Scope(scope) if scope.pattern.binders().contains(&binder));
        Some((binder.id, self.terms().find(|term| term.parts().into_iter().any(binds))?))
    }

    /// The item that gives a name its type.
    pub(super) fn declaration(self, term: &Term) -> Option<Item<'db>> {
        let Kind::Global(name) = term.kind() else { return None };
        self.resolved.declared(name).and_then(|declared| declared.signature.or(declared.definition))
    }

    /// The type of a predefined function or of a name of the file, if it is known.
    pub(super) fn declared_type(self, term: &Term) -> Option<Type> {
        match term.kind() {
            Kind::Builtin(builtin) if !builtin.is_keyword_in(self.language) => Some(type_of_builtin(*builtin)),
            _ => shown_type(self.db, self.declaration(term)?),
        }
    }

    pub(super) fn type_in_words(self, name: &Name, item: Item<'db>) -> Option<String> {
        Some(format!("{} has type {}.", quote(name), self.ty(&shown_type(self.db, item)?)))
    }

    /// How many arguments a named function takes.
    pub(super) fn arity(self, function: &Term) -> Option<usize> {
        match (self.declared_type(function), self.declaration(function).map(|item| &resolved(self.db, item).body)) {
            (Some(ty), _) => Some(arity(&ty)),
            (None, Some(Body::Definition { parameters, .. })) => Some(*parameters),
            _ => None,
        }
    }
}
