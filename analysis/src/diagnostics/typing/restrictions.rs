//! What a language's typing discipline forbids or asks for, though nothing clashes.

use pfun_language::{Construct, Generalisation, Language, Typing};
use pfun_semantics::typing::{Detail, Problem, TypeError, check_term, is_introduction};
use pfun_semantics::{Kind, NodeId, Prefix, Term, Type};
use pfun_syntax::TextRange;

use super::case::{FileEnvironment, effort};
use super::retype::retyped;
use super::too_large;
use super::voice::Voice;
use crate::body::Role;
use crate::diagnostics::{Change, Code, Draft, Spot};
use crate::queries::infer::typed;
use crate::text::{quote, quoted_list};

const VALUE_RESTRICTION: &str = "Only a value, such as a function, a constant or a name, can be polymorphic. Anything else might make a reference, which must hold one type. This is the value restriction.";

impl<'db> Voice<'db> {
    pub(super) fn restriction(self, error: &TypeError) -> Draft<'db> {
        let (at, this) = (self.spot(error.at), self.subject(error.at));
        match &error.problem {
            Problem::Ambiguous { ty } => self.ambiguous(error.at, ty),
            Problem::NotAValue { signature } => {
                let message =
                    format!("{this} is not a value, so it cannot have the polymorphic type {}.", self.ty(signature));
                let draft = Draft::error(Code::AmbiguousType, at, message).with_note(VALUE_RESTRICTION);
                let draft = self.resolved.signature.into_iter().fold(draft, |draft, signature| {
                    draft.with_related(Spot::of(self.db, signature, NodeId::NONE), "The signature is here.")
                });
                self.with_eta_expansion(draft, error.at)
            }
            Problem::MissingAnnotation => self.missing_annotation(error.at),
            Problem::Impredicative { ty } => {
                let others = || {
                    Language::ALL
                        .into_iter()
                        .filter(|other| other.spec().typing == Typing::Explicit { predicative: false })
                };
                let is = if self.role(error.at) == Some(Role::Type) {
                    format!("{} is a polytype", self.ty(ty))
                } else {
                    format!("{this} involves the polytype {}", self.ty(ty))
                };
                let (language, names) = (self.language, quoted_list(others().map(Language::name), "or"));
                let message = format!("{is}, but `{language}` allows only a monotype here. This needs {names}.");
                Draft::error(Code::NotInLanguage, at, message)
                    .with_note(&format!("In `{language}` only a definition or a `let` can name a polymorphic value, and its `∀`s all come first."))
                    .offering(others())
            }
            Problem::NotALocation => {
                Draft::error(Code::TypeMismatch, at, format!("{this} is not a location, so it cannot be assigned to."))
                    .with_note("A location is declared as `l = 0` or `l :: int`.")
            }
            _ => too_large(at),
        }
    }

    fn has_value_restriction(self) -> bool {
        self.language.spec().typing == Typing::Unification(Generalisation::Values)
    }

    fn ambiguous(self, at: NodeId, ty: &Type) -> Draft<'db> {
        let (name, open) = (self.item.name(self.db).map_or("", |name| name), ty.free_variables());
        let message = format!(
            "The type of {} is not settled: it is {}, and nothing says what {} {}.",
            quote(name),
            self.ty(ty),
            quoted_list(open.iter().take(6), "and"),
            if open.len() == 1 { "is" } else { "are" }
        );
        let bindings: Vec<_> = open.into_iter().map(|name| (name, self.plain_type())).collect();
        let signature = format!("{name} :: {}", self.whole_type(&ty.substitute(&bindings)));
        let advice = format!("Choose one type with an annotation, or with a signature such as {}.", quote(&signature));
        let draft = if self.has_value_restriction() {
            let draft = Draft::error(Code::AmbiguousType, self.spot(at), message).with_note(&format!(
                "It is not generalised, because {} is not a value. {VALUE_RESTRICTION}",
                self.code(at)
            ));
            self.with_eta_expansion(draft.with_note(&advice), at)
        } else {
            Draft::error(Code::AmbiguousType, Spot::of_name(self.db, self.item), message).with_note(&format!(
                "`{}` generalises nothing, so a definition has exactly one type. {advice}",
                self.language
            ))
        };
        // An instance of an inferred type always checks, but `sub` only guesses at the type of an open term.
        if self.language.spec().typing == Typing::Subtyping {
            return draft;
        }
        draft.with_fix(
            format!("Insert the signature {}", quote(&signature)),
            [Change::InsertAbove(self.item, signature)],
        )
    }

    fn plain_type(self) -> Type {
        use pfun_semantics::Constructor::{Int, Nat};
        Type::base(if self.language.has(Construct::Integers) { Int } else { Nat })
    }

    /// For a clash that generalising this `let` would have avoided.
    pub(super) fn withheld(self, draft: Draft<'db>, binder: NodeId) -> Draft<'db> {
        let name = self.code(binder);
        let bound = self.terms().find_map(|term| match term.kind() {
            Kind::Let(bound, scope) if scope.pattern.id() == binder => Some(bound.id()),
            _ => None,
        });
        let mut draft = draft;
        draft.related.retain(|(spot, _)| *spot != self.spot(binder));
        let draft =
            draft.with_related(self.spot(binder), format!("{name} is bound here, with one type for all its uses."));
        match bound.filter(|_| self.has_value_restriction()) {
            Some(bound) => {
                let note = format!("{name} is not generalised, because {} is not a value. {VALUE_RESTRICTION}", self.code(bound));
                self.with_eta_expansion(draft.with_note(&note), bound)
            }
            None => draft.with_note(&format!(
                "`{}` generalises nothing, so all the uses of {name} share one type. Bind it once for each type you need.",
                self.language
            )),
        }
    }

    /// `fn x. e x` is a value. It would repeat the effects of `e`, so it is offered only where the item has none.
    fn with_eta_expansion(self, draft: Draft<'db>, bound: NodeId) -> Draft<'db> {
        let Some(term) = self.term(bound).filter(|_| {
            !crate::queries::standing::standing(self.db, self.item.file(self.db)).effectful.contains_key(&self.item)
        }) else {
            return draft;
        };
        let is_taken = |name: &pfun_semantics::Name| term.free().mentions(name);
        let variable = if is_taken(&"x".into()) { pfun_semantics::name::primed("x", is_taken) } else { "x".into() };
        let (open, close) = if matches!(term.kind(), Kind::App(..)) { ("", "") } else { ("(", ")") };
        let lambda = self.style().lambda();
        let changes = self.around(bound, format!("{lambda}{variable}. {open}"), format!("{close} {variable}"));
        self.with_checked_fix(draft, format!("Make it a value: `{lambda}{variable}. … {variable}`"), changes)
    }

    fn around(self, id: NodeId, before: String, after: String) -> Vec<Change<'db>> {
        let range = self.item.range_within(self.db, id);
        let insert = |offset, text| Change::Replace(Spot { item: self.item, range: TextRange::empty(offset) }, text);
        vec![insert(range.start(), before), insert(range.end(), after)]
    }

    fn with_checked_fix(self, draft: Draft<'db>, title: String, changes: Vec<Change<'db>>) -> Draft<'db> {
        let after = Some(&changes)
            .filter(|_| self.can_afford_a_check())
            .and_then(|changes| retyped(self.db, self.item, changes));
        let is_better = after.is_some_and(|after| after.errors.len() < typed(self.db, self.item).errors.len());
        if is_better { draft.with_fix(title, changes) } else { draft }
    }

    fn can_afford_a_check(self) -> bool {
        super::retype::cost(self.db, self.item) * typed(self.db, self.item).errors.len() as u64
            <= effort(self.db, self.item.file(self.db))
    }

    fn missing_annotation(self, at: NodeId) -> Draft<'db> {
        let (this, term) = (self.subject(at), self.term(at));
        let error = |message| Draft::error(Code::MissingAnnotation, self.spot(at), message);
        if self.role(at) == Some(Role::Binder) {
            let (name, lambda) = (self.item.text_of(self.db, at), self.style().lambda());
            return error(format!("The parameter {} needs a type.", quote(name))).with_note(&format!(
                "`{}` does not infer the types of parameters. Write {}, with its type for `A`.",
                self.language,
                quote(&format!("{lambda}{name}:A. …"))
            ));
        }
        if self.language.spec().typing != Typing::Bidirectional || !term.is_some_and(is_introduction) {
            let keyword = match (term.map(Term::kind), self.parent(at).map(Term::kind)) {
                (_, Some(Kind::Prefix(prefix @ (Prefix::Proj(_) | Prefix::Unfold), ..))) => prefix.keyword(),
                _ => Prefix::Fold.keyword(),
            };
            let how = match keyword.as_str() {
                "fold" | "unfold" => {
                    format!("`{keyword}` cannot guess the recursive type. Name it, as in `{keyword}[C] e`.")
                }
                _ => format!(
                    "`{keyword}` cannot guess how many components the tuple has. Give its type, as in `(e : A × B × C)`."
                ),
            };
            return error(format!("The type of {} is not known here, so it needs an annotation.", self.code(at)))
                .with_note(&how);
        }
        let is_whole = self.resolved.body.terms().first().is_some_and(|root| root.id() == at);
        let name = self.item.name(self.db).filter(|_| is_whole);
        let how = match name {
            Some(name) => format!("Give the definition a signature, `{name} :: A`"),
            None => "Write `(e : A)`".to_owned(),
        };
        let draft = error(format!(
            "{this} needs a type annotation, since nothing around it says which type it should have."
        ))
        .with_note(&format!(
            "Bidirectional typing only checks such a term against a type that is given. {how}, with its type for `A`."
        ));
        let Some(ty) = self.inferred(at).map(|ty| self.whole_type(&ty)) else { return draft };
        match name {
            Some(name) => {
                let signature = format!("{name} :: {ty}");
                let is_right = term.is_some_and(|term| self.checks_against_inferred(term));
                if !is_right {
                    return draft;
                }
                draft.with_fix(
                    format!("Insert the signature {}", quote(&signature)),
                    [Change::InsertAbove(self.item, signature)],
                )
            }
            None => {
                let is_bracketed = self.item.source(self.db, at).is_some_and(|source| source.bracketed != source.range);
                let (open, close) = if is_bracketed { ("", "") } else { ("(", ")") };
                let changes = self.around(at, open.to_owned(), format!(" : {ty}{close}"));
                self.with_checked_fix(draft, format!("Annotate it with {}", quote(&ty)), changes)
            }
        }
    }

    /// The type that unification finds for a node, if it finds just one.
    fn inferred(self, id: NodeId) -> Option<Type> {
        let root = self.resolved.body.terms().into_iter().find(|root| root.subterms().any(|term| term.id() == id))?;
        let environment = FileEnvironment { db: self.db, file: self.item.file(self.db) };
        let checked =
            self.can_afford_a_check().then(|| check_term(Language::Stlc, root, &environment, Detail::Table))?;
        checked.table.types.get(&id).filter(|ty| checked.errors.is_empty() && ty.free_variables().is_empty()).cloned()
    }

    fn checks_against_inferred(self, term: &Term) -> bool {
        let environment = FileEnvironment { db: self.db, file: self.item.file(self.db) };
        self.inferred(term.id()).is_some_and(|ty| {
            let annotated = Term::new(Kind::Ascribe(term.clone(), ty));
            check_term(self.language, &annotated, &environment, Detail::Summary).errors.len()
                < typed(self.db, self.item).errors.len()
        })
    }
}
