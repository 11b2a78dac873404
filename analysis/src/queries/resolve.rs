//! Name resolution: what each name that lowering left open refers to.

use pfun_language::{Construct, Language, Strategy, constructs_of_word};
use pfun_semantics::term::{Part, PartMut};
use pfun_semantics::{Binder, Builtin, Kind, Name, NodeId, Term, Type};
use rustc_hash::FxHashMap;

use super::db::Db;
use super::outline::{Item, Key};
use super::resolve_types::{BASE_TYPES, TypeResolver, Unknown, abbreviations};
use super::scope::{Declared, FileScope, NameKey, scope};
use crate::body::{Body, Claim};

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Resolved<'db> {
    pub(crate) body: Body,
    /// Sorted by name.
    pub(crate) references: Vec<(NameKey, Declared<'db>)>,
    pub(crate) problems: Vec<NameProblem>,
    /// A definition's signature.
    pub(crate) signature: Option<Item<'db>>,
    /// The first effect that the item writes.
    pub(crate) effect: Option<(NodeId, Construct)>,
    pub(crate) has_syntax_error: bool,
    /// The item declares a name that another also does.
    pub(crate) is_duplicate: bool,
    /// It uses an abbreviation that has an error.
    pub(crate) has_broken_type: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum NameProblem {
    Unbound { name: Name, at: Vec<NodeId> },
    UnboundType { name: Name, at: NodeId },
    NotInLanguage { construct: Construct, at: NodeId },
    RepeatedBinder { name: Name, first: NodeId, second: NodeId },
    RecursiveType { name: Name, at: NodeId },
    TypeTooLarge { at: NodeId },
}

impl<'db> Resolved<'db> {
    pub(crate) fn declared(&self, name: &Name) -> Option<Declared<'db>> {
        let index = self.references.binary_search_by(|(known, _)| known.0.cmp(name)).ok()?;
        Some(self.references[index].1)
    }

    /// The effect that `strategy` cannot run, if there is one.
    pub(crate) fn effect_barred_by(&self, strategy: Strategy) -> Option<(NodeId, Construct)> {
        self.effect.filter(|_| strategy != Strategy::Eager)
    }
}

#[salsa::tracked]
pub(crate) fn resolved<'db>(db: &'db dyn Db, item: Item<'db>) -> Resolved<'db> {
    resolve(db, item, &item.lowered(db).body, item.lowered(db).error.is_some())
}

/// Resolves `body` as though it stood in place of `item`, which lets an edit be tried before it is offered.
pub(crate) fn resolve<'db>(db: &'db dyn Db, item: Item<'db>, body: &Body, has_syntax_error: bool) -> Resolved<'db> {
    let (language, scope) = (item.language(db), scope(db, item.file(db)));
    let known = || &abbreviations(db, item.file(db)).meanings;
    let meaning_of = |name: &Name| scope.types.contains_key(name).then(|| known().get(name).cloned()).flatten();
    let mut resolver = Resolver {
        language,
        scope,
        allows_free: language.spec().free_variables || matches!(body, Body::Assert { claim: Claim::Closed(_), .. }),
        types: TypeResolver::new(language, &meaning_of),
        references: Vec::new(),
        unbound: FxHashMap::default(),
        effect: None,
    };
    let resolved_body = match body {
        Body::TypeAbbreviation { name, ty } => {
            let ty = match abbreviations(db, item.file(db)).problems.get(&item) {
                Some(problems) => {
                    resolver.types.problems.clone_from(problems);
                    Type::error()
                }
                None => resolver.types.resolve(ty, Unknown::IsUnbound),
            };
            Body::TypeAbbreviation { name: name.clone(), ty }
        }
        _ => body.map(&mut resolver, Resolver::term, |this, ty| this.types.resolve(ty, Unknown::MayBeVariable)),
    };
    if let Body::Definition { parameters, term, .. } = body {
        resolver.check_parameters(term, *parameters);
    }
    let Resolver { mut references, unbound, types, effect, .. } = resolver;
    references.sort_by(|a, b| a.0.cmp(&b.0));
    references.dedup_by(|a, b| a.0 == b.0);
    let mut unbound: Vec<_> = unbound.into_iter().collect();
    unbound.sort_by_key(|(_, at)| at.first().copied());
    let mut problems = types.problems;
    if problems.is_empty() && !language.is_typed() {
        let type_name = unbound.iter().find(|(name, _)| is_base_type(name));
        problems.extend(type_name.map(|(_, at)| NameProblem::NotInLanguage { construct: Construct::Types, at: at[0] }));
    }
    // `try 1 with 2` and `inl[int] 1` read as applications here. Their other words are part of the same mistake.
    if problems.iter().any(|problem| matches!(problem, NameProblem::NotInLanguage { .. })) {
        unbound.retain(|(name, _)| constructs_of_word(name).is_empty() && !is_base_type(name));
    }
    problems.extend(unbound.into_iter().map(|(name, at)| NameProblem::Unbound { name, at }));
    let own = match item.key(db) {
        Key::Definition(name) | Key::Signature(name) => scope.values.get(name),
        _ => None,
    };
    Resolved {
        body: resolved_body,
        references,
        problems,
        signature: own.filter(|own| own.definition == Some(item) && !own.is_ambiguous).and_then(|own| own.signature),
        effect: effect.filter(|_| language.has(Construct::References)),
        has_syntax_error,
        is_duplicate: own.is_some_and(|own| own.is_ambiguous) || scope.duplicates.contains_key(&item),
        has_broken_type: types.met_broken_abbreviation,
    }
}

/// What `name` means where the file does not declare it.
pub(crate) fn predefined(language: Language, name: &str) -> Option<Kind> {
    match name {
        "T" | "True" if language.has(Construct::Booleans) => Some(Kind::Bool(true)),
        "F" | "False" if language.has(Construct::Booleans) => Some(Kind::Bool(false)),
        _ => Builtin::from_name(name).filter(|builtin| language.has(builtin.construct())).map(Kind::Builtin),
    }
}

/// The construct of another language that an unbound word would begin.
fn foreign_construct(name: &str) -> Option<Construct> {
    match Builtin::from_name(name) {
        Some(builtin) => Some(builtin.construct()),
        None if ["in", "then", "else", "of", "with", "to", "do", "type"].contains(&name) => None,
        None => constructs_of_word(name).first().copied(),
    }
}

fn is_base_type(name: &str) -> bool {
    BASE_TYPES.iter().any(|(base, ..)| name == *base)
}

struct Resolver<'r, 'db> {
    language: Language,
    scope: &'db FileScope<'db>,
    allows_free: bool,
    types: TypeResolver<'r>,
    references: Vec<(NameKey, Declared<'db>)>,
    unbound: FxHashMap<Name, Vec<NodeId>>,
    effect: Option<(NodeId, Construct)>,
}

impl Resolver<'_, '_> {
    fn term(&mut self, term: &Term) -> Term {
        if let Kind::Global(name) = term.kind() {
            return self.global(name, term);
        }
        if let Kind::Var(_) | Kind::Int(_) = term.kind() {
            return term.clone();
        }
        self.effect = self.effect.or_else(|| Some((term.id(), term.kind().effect()?)));
        let mut has_types = false;
        term.kind().visit_parts(|part| {
            has_types |= part.ty().is_some() || matches!(part, Part::TypeScope(..));
            if let Part::Scope(scope) = part {
                self.check_distinct(&scope.pattern.binders());
            }
        });
        if !has_types {
            return term.map_children(|child| self.term(child));
        }
        term.map_parts(|part| match part {
            PartMut::Term(child) => *child = self.term(child),
            PartMut::Type(ty) => *ty = self.types.resolve(ty, Unknown::MayBeVariable),
            PartMut::Scope(scope) => {
                scope.annotation = scope.annotation.as_ref().map(|ty| self.types.resolve(ty, Unknown::MayBeVariable));
                scope.body = self.term(&scope.body);
            }
            PartMut::TypeScope(binder, body) => {
                self.types.bound.push(binder.name.clone());
                *body = self.term(body);
                self.types.bound.pop();
            }
        })
    }

    fn global(&mut self, name: &Name, term: &Term) -> Term {
        if let Some(declared) = self.scope.values.get(name) {
            self.references.push((NameKey(name.clone()), *declared));
            return term.clone();
        }
        if let Some(kind) = predefined(self.language, name) {
            return Term::written(kind, term.id());
        }
        match foreign_construct(name) {
            _ if self.allows_free && !self.scope.is_incomplete => {}
            Some(construct) if !self.scope.is_incomplete => self.types.not_in_language(construct, term.id()),
            _ => self.unbound.entry(name.clone()).or_default().push(term.id()),
        }
        Term::written(Kind::Free(name.clone()), term.id())
    }

    /// The notes require a definition's parameters to be distinct.
    fn check_parameters(&mut self, mut term: &Term, parameters: usize) {
        let mut binders = Vec::new();
        for _ in 0..parameters {
            let Kind::Lam(scope) = term.kind() else { break };
            binders.extend(scope.pattern.binders());
            term = &scope.body;
        }
        self.check_distinct(&binders);
    }

    fn check_distinct(&mut self, binders: &[&Binder]) {
        if binders.len() < 2 {
            return;
        }
        let mut sorted = binders.to_vec();
        sorted.sort_by_key(|binder| &binder.name);
        if let Some([first, second]) = sorted.windows(2).find(|pair| pair[0].name == pair[1].name) {
            let problem = NameProblem::RepeatedBinder { name: first.name.clone(), first: first.id, second: second.id };
            if !self.types.problems.contains(&problem) {
                self.types.problems.push(problem);
            }
        }
    }
}
