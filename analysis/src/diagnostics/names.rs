//! Names that mean nothing, and what the student may have meant.

use pfun_language::Construct;
use pfun_semantics::{Builtin, Kind, Name, NodeId, Op, Term};
use pfun_syntax::{TextRange, TextSize};

use super::spelling::{nearest, split};
use super::typing::retype::{self, retyped};
use super::{Change, Code, Draft, Severity, Spot};
use crate::body::Body;
use crate::occurrences::locals_at;
use crate::queries::db::{Db, FileId};
use crate::queries::outline::{Item, listing};
use crate::queries::resolve::{NameProblem, predefined, resolved};
use crate::queries::resolve_types::BASE_TYPES;
use crate::queries::scope::scope;
use crate::text::{quote, type_style};

/// Suggestions cost a pass over the item and the names in scope, so both are bounded.
const MOST_ADVISED: usize = 20;
const MOST_CANDIDATES: usize = 1_000;
/// The checker's work for trying one item's fixes, of each kind.
const EFFORT: u64 = 400_000;

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let spot = |id: &NodeId| Spot::of(db, item, *id);
    let clause = equation_head(db, item);
    let in_clause =
        |at: &[NodeId]| clause.is_some_and(|head| at.first().is_some_and(|id| head.contains_range(spot(id).range)));
    let mut has_explained_clause = false;
    let draft = |(index, problem): (usize, &NameProblem)| {
        Some(match problem {
            // The failed import has been reported, and may well declare the name.
            NameProblem::Unbound { .. } | NameProblem::UnboundType { .. } if scope(db, item.file(db)).is_incomplete => {
                return None;
            }
            NameProblem::Unbound { name, at } => {
                let mut draft =
                    Draft::error(Code::UnboundName, spot(at.first()?), format!("{} is not defined.", quote(name)));
                draft.related.extend(
                    at.iter().skip(1).take(MOST_ADVISED).map(|id| (spot(id), "It is also used here.".to_owned())),
                );
                if index < MOST_ADVISED && has_few_unknown_names(db, item.file(db)) {
                    draft = advise(db, item, draft, name, at);
                }
                if in_clause(at) {
                    if std::mem::replace(&mut has_explained_clause, true) {
                        return None;
                    }
                    draft = draft.with_note(
                        "This item reads as a comparison, since a parameter cannot be a pattern such as `0` or `(x : xs)`. Write one definition, and tell the cases apart with `if`.",
                    );
                }
                draft
            }
            NameProblem::UnboundType { name, at } => unbound_type(db, item, name, spot(at)),
            NameProblem::NotInLanguage { construct, at } => Draft::not_in_language(db, spot(at), *construct),
            NameProblem::RepeatedBinder { name, first, second } => {
                let message = format!("{} is bound twice here. Give each variable a name of its own.", quote(name));
                Draft::error(Code::DuplicateDefinition, spot(second), message)
                    .with_related(spot(first), "The first one is here.")
            }
            NameProblem::RecursiveType { name, at } => recursive_type(db, item, name, spot(at)),
            NameProblem::TypeTooLarge { at } => super::typing::too_large(spot(at)),
        })
    };
    let mut drafts: Vec<_> = resolved(db, item).problems.iter().enumerate().filter_map(draft).collect();
    if item.language(db).spec().free_variables {
        drafts.extend(joined_free_variables(db, item));
    }
    drafts
}

/// The left side of `f 0 = …` or `f (x : xs) = …`, which other languages read as one case of a definition.
fn equation_head<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<TextRange> {
    let Body::Expression(term) = &item.lowered(db).body else { return None };
    let Kind::Op(Op::Eq, left, _) = term.kind() else { return None };
    let is_pattern = |term: &Term| !matches!(term.kind(), Kind::App(..) | Kind::Op(..) | Kind::Lam(_) | Kind::If(..));
    let (head, arguments) = left.spine();
    let is_equation = matches!(head.kind(), Kind::Global(_))
        && !arguments.is_empty()
        && arguments.iter().all(|argument| argument.subterms().all(is_pattern));
    is_equation.then(|| item.range_within(db, left.id()))
}

/// Whether the changes bring no new error. `None` if the item is too large to try them.
fn is_sound<'db>(db: &'db dyn Db, item: Item<'db>, changes: &[Change<'db>]) -> Option<bool> {
    let problems = resolved(db, item).problems.len();
    (retype::cost(db, item) * problems.clamp(1, MOST_ADVISED) as u64 <= EFFORT).then(|| {
        retyped(db, item, changes).is_some_and(|after| {
            let clashes = after.errors.iter().filter(|error| error.problem.is_clash()).count();
            after.resolved.problems.len() < problems && clashes <= retype::errors(db, item)
        })
    })
}

fn advise<'db>(db: &'db dyn Db, item: Item<'db>, draft: Draft<'db>, name: &Name, uses: &[NodeId]) -> Draft<'db> {
    let body = &resolved(db, item).body;
    if let Some(Advice { note, fix }) =
        body.terms().into_iter().flat_map(Term::subterms).find_map(|term| misplaced_let(db, item, term, name, uses[0]))
    {
        let sound = fix.filter(|(_, changes)| is_sound(db, item, changes) == Some(true));
        return sound
            .into_iter()
            .fold(draft.with_note(&note), |draft, (title, changes)| draft.with_fix(title, changes));
    }
    if item.language(db).has(Construct::Commands) {
        let declaration = format!("{name} = 0");
        let note =
            format!("Declare a location with its initial value, `{declaration}`, or with its type, `{name} :: int`.");
        return draft
            .with_note(&note)
            .with_fix(format!("Declare `{declaration}`"), [Change::InsertAbove(item, declaration)]);
    }
    let known = names_in_scope(db, item, body, uses[0]);
    let everywhere = |text: &str| {
        uses.iter().map(|id| Change::Replace(Spot::of(db, item, *id), text.to_owned())).collect::<Vec<_>>()
    };
    // As an argument, `xy` may mean two arguments or one.
    let joined = split(name, &known).into_iter().flat_map(|parts| [parts.clone(), format!("({parts})")]);
    let guesses: Vec<String> = joined.chain(nearest(name, &known).into_iter().map(str::to_owned)).collect();
    let sound = guesses.iter().find(|guess| is_sound(db, item, &everywhere(guess)) == Some(true));
    let Some(guess) = sound.or(guesses.first()) else { return draft };
    let why = if guess.contains(' ') { "Letters written together make one name. " } else { "" };
    let draft = draft.with_note(&format!("{why}Did you mean `{guess}`?"));
    if sound.is_some() { draft.with_fix(format!("Write `{guess}`"), everywhere(guess)) } else { draft }
}

struct Advice<'db> {
    note: String,
    fix: Option<(String, Vec<Change<'db>>)>,
}

/// Advice for a name that a `let` binds, but not where it is used.
fn misplaced_let<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    term: &Term,
    name: &Name,
    usage: NodeId,
) -> Option<Advice<'db>> {
    let (binding, follows) = match term.kind() {
        Kind::Seq(first, rest) => (first, Some(rest)),
        _ => (term, None),
    };
    let Kind::Let(bound, scope) = binding.kind() else { return None };
    let holds_usage = |term: &Term| item.range_within(db, term.id()).contains_range(item.range_within(db, usage));
    if !scope.pattern.binds(name) || !holds_usage(follows.unwrap_or(bound)) {
        return None;
    }
    let insert = move |offset: TextSize, text: &str| {
        Change::Replace(Spot { item, range: TextRange::empty(offset) }, text.to_owned())
    };
    if follows.is_some() {
        let (start, end) =
            (item.source(db, scope.body.id())?.bracketed.start(), item.range_within(db, term.id()).end());
        let note = "A `let` ends at `;`. To keep its variable for what follows, put the body in brackets.";
        let is_open = item.source(db, binding.id()).is_some_and(|source| source.range == source.bracketed);
        let changes = vec![insert(start, "("), insert(end, ")")];
        return is_open.then(|| Advice {
            note: note.to_owned(),
            fix: Some(("Bracket the body of the `let`".to_owned(), changes)),
        });
    }
    let note = format!("`let` is never recursive, so `{name}` is not in scope in its own definition.");
    let keyword = [(Construct::Rec, "rec"), (Construct::Fix, "fix")]
        .into_iter()
        .find(|(construct, _)| item.language(db).has(*construct));
    let source = *item.source(db, bound.id())?;
    let change = keyword.and_then(|(_, keyword)| {
        if source.role == crate::body::Role::Term {
            return Some(vec![insert(source.bracketed.start(), &format!("{keyword} {name}. "))]);
        }
        // `let f x = e` becomes `let f = rec f. fn x. e`.
        let text = &item.text(db)[source.range];
        let equals = pfun_syntax::tokens(item.language(db), text)
            .find(|token| token.kind == pfun_syntax::SyntaxKind::Equals)?
            .range;
        let (parameters, lambda) = (text[..equals.start().into()].trim_end(), type_style(db, item).lambda());
        let head = Spot { item, range: TextRange::at(source.range.start(), equals.end()) };
        Some(vec![Change::Replace(head, format!("= {keyword} {name}. {lambda}{parameters}."))])
    });
    let title = keyword.map(|(_, keyword)| format!("Make it recursive with `{keyword}`"));
    Some(Advice { note, fix: title.zip(change) })
}

/// Nearest first: locals, the file's names, then predefined ones.
fn names_in_scope<'db>(db: &'db dyn Db, item: Item<'db>, body: &Body, at: NodeId) -> Vec<Name> {
    let language = item.language(db);
    let locals = locals_at(body, at).into_iter().map(|binder| binder.name.clone()).take(MOST_CANDIDATES);
    let globals = scope(db, item.file(db)).names.iter().take(MOST_CANDIDATES).cloned();
    let builtins = Builtin::ALL.into_iter().map(Builtin::name).filter(|name| predefined(language, name).is_some());
    let constants = ["true", "false", "nil"].into_iter().filter(|word| language.is_keyword(word));
    locals.chain(globals).chain(builtins.chain(constants).map(Name::new_static)).collect()
}

/// Advice costs a pass over the names in scope, which a file with thousands of unknown ones cannot afford.
#[salsa::tracked(returns(copy))]
fn has_few_unknown_names(db: &dyn Db, file: FileId) -> bool {
    const MOST_ITEMS: usize = 200;
    listing(db, file).items.iter().filter(|item| !resolved(db, **item).problems.is_empty()).nth(MOST_ITEMS).is_none()
}

/// A free variable is no error, but `λx. λy. xy` is surely not what was meant.
fn joined_free_variables<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let body = &resolved(db, item).body;
    let long_free = body.terms().into_iter().flat_map(Term::subterms).filter_map(|term| match term.kind() {
        Kind::Free(name) if name.chars().nth(1).is_some() => Some((term.id(), name)),
        _ => None,
    });
    let draft = |(id, name): (NodeId, &Name)| {
        let (parts, at) = (split(name, &names_in_scope(db, item, body, id))?, Spot::of(db, item, id));
        let message = format!("{} is one name, and a free variable here. Did you mean `{parts}`?", quote(name));
        let draft = Draft::error(Code::JoinedNames, at, message).with_severity(Severity::Warning);
        Some(draft.with_fix(format!("Write `{parts}`"), [Change::Replace(at, parts)]))
    };
    long_free.take(MOST_ADVISED).filter_map(draft).collect()
}

fn unbound_type<'db>(db: &'db dyn Db, item: Item<'db>, name: &Name, at: Spot<'db>) -> Draft<'db> {
    let language = item.language(db);
    let draft = Draft::error(Code::UnboundName, at, format!("There is no type {}.", quote(name)));
    let bases =
        BASE_TYPES.iter().filter(|(.., construct)| language.has(*construct)).map(|(name, ..)| Name::new_static(name));
    let mut known: Vec<Name> = scope(db, item.file(db)).types.keys().map(|key| key.0.clone()).collect();
    known.sort();
    known.truncate(MOST_CANDIDATES);
    known.extend(bases);
    match nearest(name, &known).first() {
        Some(nearest) => {
            let (draft, fix) =
                (draft.with_note(&format!("Did you mean `{nearest}`?")), [Change::Replace(at, (*nearest).to_owned())]);
            if is_sound(db, item, &fix) == Some(true) {
                draft.with_fix(format!("Write `{nearest}`"), fix)
            } else {
                draft
            }
        }
        None if language.has(Construct::TypeAbstraction) => {
            draft.with_note(&format!("A type variable must be bound, by `Λ{name}.` in a term or `∀{name}.` in a type."))
        }
        None if language.has(Construct::TypeVariables) => {
            draft.with_note("An abbreviation cannot have type variables.")
        }
        None => draft,
    }
}

fn recursive_type<'db>(db: &'db dyn Db, item: Item<'db>, name: &Name, at: Spot<'db>) -> Draft<'db> {
    let message =
        format!("The type {} is defined in terms of itself, but `type` only makes an abbreviation.", quote(name));
    let draft = Draft::error(Code::RecursiveDefinition, at, message);
    match &item.lowered(db).body {
        Body::TypeAbbreviation { ty, .. } if item.language(db).has(Construct::RecursiveTypes) && ty.mentions(name) => {
            let start = Spot {
                item,
                range: TextRange::empty(item.source(db, ty.id()).map_or(at.range, |source| source.bracketed).start()),
            };
            let binder = format!("{}{name}. ", type_style(db, item).charset.pick("μ", "mu "));
            draft
                .with_note("For a recursive type, use `μ`.")
                .with_fix("Take a fixed point", [Change::Replace(start, binder)])
        }
        _ => draft,
    }
}
