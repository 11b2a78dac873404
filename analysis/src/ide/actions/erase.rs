//! Type erasure (Park 13.2). An erased term is no longer one of System F, so the whole file changes language.

use pfun_language::{Construct, Language, Numerals, Strategy};
use pfun_semantics::term::Part;
use pfun_semantics::{Kind, NodeId, Term};
use pfun_syntax::TextRange;

use super::{ActionKind, CodeAction};
use crate::body::Body;
use crate::queries::db::{Db, FileId};
use crate::queries::imports::requested;
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolved;
use crate::text::{TextEdit, indentation, line_end, line_start, newline};

pub(super) fn erase_types(db: &dyn Db, file: FileId) -> Option<CodeAction> {
    let (outline, text) = (outline(db, file), file.text(db));
    let is_whole =
        || outline.items.iter().all(|item| item.lowered(db).error.is_none()) && requested(db, file).is_empty();
    if !outline.language.has(Construct::TypeAbstraction) || !is_whole() {
        return None;
    }
    let runs = || outline.items.iter().filter(|item| !resolved(db, **item).body.terms().is_empty());
    let first_strategy = runs().next()?.strategy(db);
    let is_pure = runs().flat_map(|item| resolved(db, *item).body.terms()).flat_map(Term::subterms).all(is_pure_form);
    let suits = |language: &Language| match language.spec() {
        _ if language.is_typed() => false,
        spec if spec.numerals == Numerals::Church => is_pure,
        spec => {
            !is_pure
                && runs()
                    .all(|item| (item.strategy(db) == Strategy::Eager) == spec.strategies.contains(&Strategy::Eager))
        }
    };
    let target = Language::ALL.into_iter().find(suits)?;
    let has_choice = target.spec().strategies.len() > 1;
    let mut edits = Vec::new();
    for (item, place) in outline.placed() {
        match &item.lowered(db).body {
            Body::Lang(_) => {
                // The default of the old language is not that of the new one.
                let must_be_stated = has_choice && first_strategy == outline.language.default_strategy();
                let strategy = if must_be_stated {
                    format!("{}{}#strategy {first_strategy}", newline(text), indentation(text, place.start()))
                } else {
                    String::new()
                };
                edits.push(TextEdit::replace(place, format!("#lang {target}{strategy}")));
            }
            Body::Strategy(_) if has_choice => {}
            body if matches!(body, Body::Strategy(_)) || !body.types().is_empty() => {
                edits.push(TextEdit::replace(whole_lines(text, place), ""))
            }
            body => {
                let erased =
                    body.terms().into_iter().flat_map(Term::subterms).flat_map(|term| erasures(db, item, term));
                edits.extend(erased.map(|range| TextEdit::replace(range + place.start(), "")));
            }
        }
    }
    edits.sort_by_key(|edit| edit.range.start());
    Some(CodeAction::new(format!("Erase the types, giving a `{target}` file"), ActionKind::Rewrite, edits))
}

fn is_pure_form(term: &Term) -> bool {
    let has_tuple_pattern = term
        .parts()
        .iter()
        .any(|part| matches!(part, Part::Scope(scope) if matches!(scope.pattern, pfun_semantics::Pattern::Tuple(..))));
    !has_tuple_pattern
        && !matches!(
            term.kind(),
            Kind::Int(_) | Kind::Bool(_) | Kind::Op(..) | Kind::If(..) | Kind::Tuple(_) | Kind::Builtin(_)
        )
}

/// The text that gives the types of this one node.
fn erasures<'db>(db: &'db dyn Db, item: Item<'db>, term: &Term) -> Vec<TextRange> {
    let outer = |id: NodeId| item.source(db, id).map(|source| source.bracketed);
    let own = item.range_within(db, term.id());
    let erased = |part: Part<'_>| match (part, term.kind()) {
        (Part::TypeScope(_, body), _) => Some((own.start(), outer(body.id())?.start())),
        (Part::Type(_), Kind::TyApp(function, _)) => Some((outer(function.id())?.end(), own.end())),
        // `let f x : A = e` writes the type before the term.
        (Part::Type(ty), Kind::Ascribe(inner, _)) if outer(ty.id())?.start() < outer(inner.id())?.start() => {
            let colon = item.text(db)[..outer(ty.id())?.start().into()].trim_end().trim_end_matches(':').trim_end();
            Some((pfun_syntax::TextSize::of(colon), outer(ty.id())?.end()))
        }
        (Part::Type(ty), Kind::Ascribe(inner, _)) => Some((outer(inner.id())?.end(), outer(ty.id())?.end())),
        (Part::Scope(scope), _) => {
            Some((item.range_within(db, scope.pattern.id()).end(), outer(scope.annotation.as_ref()?.id())?.end()))
        }
        _ => None,
    };
    term.parts()
        .into_iter()
        .filter_map(erased)
        .filter(|(start, end)| start < end)
        .map(|(start, end)| TextRange::new(start, end))
        .collect()
}

/// With its line, if nothing else is on it.
fn whole_lines(text: &str, range: TextRange) -> TextRange {
    let (start, end) = (line_start(text, range.start()), line_end(text, range.end()));
    let is_alone = text[TextRange::new(start, range.start())].trim().is_empty()
        && text[TextRange::new(range.end(), end)].trim().is_empty();
    let line_break = if text[end.into()..].starts_with(newline(text)) { newline(text) } else { "" };
    if is_alone { TextRange::new(start, end + pfun_syntax::TextSize::of(line_break)) } else { range }
}
