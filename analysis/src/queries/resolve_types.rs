//! Name resolution in types, and the meanings of type abbreviations.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use pfun_language::{Construct, Language};
use pfun_semantics::types::MAX_TYPE_SIZE;
use pfun_semantics::{Constructor, Name, NodeId, Quantifier, Type, TypeKind};
use rustc_hash::FxHashMap;

use super::db::{Db, FileId};
use super::imports::imported_files;
use super::outline::{Item, Key, listing};
use super::resolve::NameProblem;
use super::scope::scope;
use crate::body::Body;

pub(crate) const BASE_TYPES: &[(&str, Constructor, Construct)] = &[
    ("int", Constructor::Int, Construct::Integers),
    ("Int", Constructor::Int, Construct::Integers),
    ("bool", Constructor::Bool, Construct::Booleans),
    ("Bool", Constructor::Bool, Construct::Booleans),
    ("nat", Constructor::Nat, Construct::Naturals),
    ("unit", Constructor::Unit, Construct::Unit),
    ("void", Constructor::Void, Construct::Void),
    ("ι", Constructor::Iota, Construct::BaseTypes),
    ("iota", Constructor::Iota, Construct::BaseTypes),
    ("cmd", Constructor::Cmd, Construct::Commands),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unknown {
    MayBeVariable,
    /// An abbreviation has no parameters.
    IsUnbound,
}

pub(super) struct TypeResolver<'r> {
    language: Language,
    meaning_of: &'r dyn Fn(&Name) -> Option<Type>,
    pub(super) bound: Vec<Name>,
    pub(super) problems: Vec<NameProblem>,
    pub(super) met_broken_abbreviation: bool,
}

impl<'r> TypeResolver<'r> {
    pub(super) fn new(language: Language, meaning_of: &'r dyn Fn(&Name) -> Option<Type>) -> Self {
        TypeResolver { language, meaning_of, bound: Vec::new(), problems: Vec::new(), met_broken_abbreviation: false }
    }

    pub(super) fn resolve(&mut self, ty: &Type, unknown: Unknown) -> Type {
        let resolved = self.walk(ty, unknown, unknown == Unknown::MayBeVariable);
        if resolved.size() <= MAX_TYPE_SIZE {
            return resolved;
        }
        self.problems.push(NameProblem::TypeTooLarge { at: ty.id() });
        Type::error()
    }

    /// Once for each construct in an item: its later uses are the same mistake.
    pub(super) fn not_in_language(&mut self, construct: Construct, at: NodeId) {
        let is_known = |problem: &NameProblem| matches!(problem, NameProblem::NotInLanguage { construct: known, .. } if *known == construct);
        if !self.problems.iter().any(is_known) {
            self.problems.push(NameProblem::NotInLanguage { construct, at });
        }
    }

    fn walk(&mut self, ty: &Type, unknown: Unknown, is_outermost: bool) -> Type {
        match ty.kind() {
            TypeKind::Var(name) => Type::written(self.named(name, ty.id(), unknown), ty.id()),
            TypeKind::Bind(Quantifier::Forall, ..)
                if !is_outermost && !self.language.has(Construct::TypeAbstraction) =>
            {
                self.not_in_language(Construct::TypeAbstraction, ty.id());
                Type::written(TypeKind::Error, ty.id())
            }
            TypeKind::Bind(_, binder, _) => {
                self.bound.push(binder.name.clone());
                let resolved = ty.map_children(|body| self.walk(body, unknown, is_outermost));
                self.bound.pop();
                resolved
            }
            _ => ty.map_children(|child| self.walk(child, unknown, false)),
        }
    }

    fn named(&mut self, name: &Name, at: NodeId, unknown: Unknown) -> TypeKind {
        let language = self.language;
        if self.bound.contains(name) {
            return TypeKind::Var(name.clone());
        }
        if let Some(meaning) = (self.meaning_of)(name) {
            self.met_broken_abbreviation |= meaning.is_error();
            return TypeKind::Alias(name.clone(), meaning);
        }
        match BASE_TYPES.iter().find(|(known, ..)| known == name) {
            Some((_, constructor, construct)) if language.has(*construct) => {
                return TypeKind::Con(*constructor, Default::default());
            }
            _ if language.has(Construct::TypeVariables) && unknown == Unknown::MayBeVariable => {
                return TypeKind::Var(name.clone());
            }
            _ if language.has(Construct::BaseTypes) => return TypeKind::Opaque(name.clone()),
            Some((.., construct)) => self.not_in_language(*construct, at),
            None if language.spec().signatures_required => self.not_in_language(Construct::TypeVariables, at),
            None if self
                .problems
                .iter()
                .any(|problem| matches!(problem, NameProblem::UnboundType { name: known, .. } if known == name)) => {}
            None => self.problems.push(NameProblem::UnboundType { name: name.clone(), at }),
        }
        TypeKind::Error
    }
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Abbreviations<'db> {
    /// The error type for one that has an error.
    pub(crate) meanings: FxHashMap<Name, Type>,
    pub(crate) problems: FxHashMap<Item<'db>, Vec<NameProblem>>,
}

#[salsa::tracked]
pub(crate) fn abbreviations<'db>(db: &'db dyn Db, file: FileId) -> Abbreviations<'db> {
    let (language, in_scope) = (listing(db, file).language, &scope(db, file).types);
    let mut result = Abbreviations::default();
    for imported in imported_files(db, file) {
        let theirs = &pfun_semantics::stack::deep(|| abbreviations(db, imported)).meanings;
        for (name, ty) in theirs {
            result.meanings.entry(name.clone()).or_insert_with(|| ty.clone());
        }
    }
    let mut graph = DiGraph::<(&Name, Item<'db>, &Type), NodeId>::new();
    let mut nodes: FxHashMap<&Name, NodeIndex> = FxHashMap::default();
    for item in &listing(db, file).items {
        if let Key::TypeAbbreviation(name) = item.key(db)
            && in_scope.get(name) == Some(item)
            && let Body::TypeAbbreviation { ty, .. } = &item.lowered(db).body
        {
            nodes.insert(name, graph.add_node((name, *item, ty)));
        }
    }
    for user in graph.node_indices() {
        let ty = graph[user].2;
        ty.visit_free(&mut |usage, name| {
            if let Some(used) = nodes.get(name) {
                graph.add_edge(user, *used, usage.id());
            }
        });
    }
    for mut cycle in kosaraju_scc(&graph) {
        cycle.sort();
        for node in &cycle {
            let (name, item, ty) = graph[*node];
            let recursion = graph
                .edges(*node)
                .filter(|edge| cycle.binary_search(&edge.target()).is_ok())
                .map(|edge| NameProblem::RecursiveType { name: name.clone(), at: *edge.weight() });
            let mut problems: Vec<NameProblem> = recursion.last().into_iter().collect();
            let mut meaning = Type::error();
            if problems.is_empty() {
                let meaning_of = |name: &Name| result.meanings.get(name).cloned();
                let mut resolver = TypeResolver::new(language, &meaning_of);
                let resolved = resolver.resolve(ty, Unknown::IsUnbound);
                problems = resolver.problems;
                if problems.is_empty() && !resolver.met_broken_abbreviation && item.lowered(db).error.is_none() {
                    meaning = with_one_alias(resolved);
                }
            }
            result.meanings.insert(name.clone(), meaning);
            if !problems.is_empty() {
                result.problems.insert(item, problems);
            }
        }
    }
    result
}

/// Keeps a chain of abbreviations that only rename each other from taking quadratic time to look through.
fn with_one_alias(ty: Type) -> Type {
    match ty.kind() {
        TypeKind::Alias(name, meaning) if let TypeKind::Alias(_, inner) = meaning.kind() => {
            Type::written(TypeKind::Alias(name.clone(), inner.clone()), ty.id())
        }
        _ => ty,
    }
}

/// The abbreviations that people would rather read than their meanings, by name.
#[salsa::tracked]
pub(crate) fn display_abbreviations(db: &dyn Db, file: FileId) -> Vec<(Name, Type)> {
    /// Each is compared with each part of a printed type.
    const MOST: usize = 100;
    let mut known: Vec<_> =
        abbreviations(db, file).meanings.iter().map(|(name, ty)| (name.clone(), ty.clone())).collect();
    known.sort_by(|a, b| a.0.cmp(&b.0));
    known.truncate(MOST);
    known
}
