//! Names that mean nothing, and what the student may have meant.

use pfun_language::Construct;
use pfun_semantics::{Builtin, Kind, Name, NodeId, Term};
use pfun_syntax::{TextRange, TextSize};

use super::{Change, Code, Draft, Severity, Spot};
use crate::body::Body;
use crate::occurrences::locals_at;
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::resolve::{NameProblem, predefined, resolved};
use crate::queries::resolve_types::BASE_TYPES;
use crate::queries::scope::scope;
use crate::text::{quote, type_style};

/// Suggestions cost a pass over the item and the names in scope, so both are bounded.
const MOST_ADVISED: usize = 20;
const MOST_CANDIDATES: usize = 1_000;
const LONGEST_ADVISED: usize = 40;

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let spot = |id: &NodeId| Spot::of(db, item, *id);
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
                if index < MOST_ADVISED { advise(db, item, draft, name, at) } else { draft }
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

fn advise<'db>(db: &'db dyn Db, item: Item<'db>, draft: Draft<'db>, name: &Name, uses: &[NodeId]) -> Draft<'db> {
    let body = &resolved(db, item).body;
    if let Some(binding) =
        body.terms().into_iter().flat_map(Term::subterms).find_map(|term| misplaced_let(db, item, term, name, uses[0]))
    {
        return binding(draft);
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
    let mut draft = draft;
    if let Some(parts) = split(name, &known) {
        draft = draft.with_note(&format!("Letters written together make one name. Did you mean `{parts}`?"));
        draft = draft.with_fix(format!("Write `{parts}`"), everywhere(&parts));
    } else if let Some(nearest) = nearest(name, &known) {
        draft = draft
            .with_note(&format!("Did you mean `{nearest}`?"))
            .with_fix(format!("Write `{nearest}`"), everywhere(nearest));
    }
    draft
}

type Advice<'db> = Box<dyn FnOnce(Draft<'db>) -> Draft<'db> + 'db>;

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
        return is_open.then(|| -> Advice<'db> {
            Box::new(move |draft| {
                draft.with_note(note).with_fix("Bracket the body of the `let`", [insert(start, "("), insert(end, ")")])
            })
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
    Some(Box::new(move |draft| match title.zip(change) {
        Some((title, change)) => draft.with_note(&note).with_fix(title, change),
        None => draft.with_note(&note),
    }))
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

/// `xy` as `x y`, with as few parts as can be.
fn split(name: &str, known: &[Name]) -> Option<String> {
    if name.len() > LONGEST_ADVISED {
        return None;
    }
    let mut best: Vec<Option<Vec<&str>>> = vec![None; name.len() + 1];
    best[0] = Some(Vec::new());
    for (start, _) in name.char_indices() {
        let Some(parts) = best[start].clone() else { continue };
        for part in known.iter().filter(|part| name[start..].starts_with(part.as_str())) {
            let slot = &mut best[start + part.len()];
            if slot.as_ref().is_none_or(|longer| longer.len() > parts.len() + 1) {
                *slot = Some([&parts[..], &[part.as_str()]].concat());
            }
        }
    }
    best.pop()?.filter(|parts| parts.len() > 1).map(|parts| parts.join(" "))
}

fn nearest<'n>(name: &str, known: &'n [Name]) -> Option<&'n str> {
    // What other languages call the predefined functions.
    const SYNONYMS: [(&str, &str); 5] =
        [("head", "hd"), ("tail", "tl"), ("null", "elist"), ("first", "fst"), ("second", "snd")];
    let length = name.chars().count();
    let tolerance = match length {
        0..=1 => 0,
        2..=5 => 1,
        _ => 2,
    };
    let lowercase = name.to_lowercase();
    let distance = |candidate: &str| {
        if SYNONYMS.contains(&(name, candidate)) {
            0
        } else {
            strsim::osa_distance(&lowercase, &candidate.to_lowercase())
        }
    };
    let plausible = known
        .iter()
        .map(Name::as_str)
        .filter(|candidate| length <= LONGEST_ADVISED && candidate.chars().count().abs_diff(length) <= 3);
    plausible
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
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
    match nearest(name, &known) {
        Some(nearest) => draft
            .with_note(&format!("Did you mean `{nearest}`?"))
            .with_fix(format!("Write `{nearest}`"), [Change::Replace(at, nearest.to_owned())]),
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
