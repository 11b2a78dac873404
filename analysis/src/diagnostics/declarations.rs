//! What is wrong with an item as a whole: duplicates, cycles, missing signatures, strategies and imports.

use pfun_language::{Construct, Language, Strategy, Typing};
use pfun_semantics::{Constructor, Kind, NodeId, Term, Type, TypeKind};
use pfun_syntax::{TextRange, TextSize};

use super::{Change, Code, Draft, Severity, Spot};
use crate::body::Body;
use crate::ide::directives::Directive;
use crate::queries::db::{Db, FileId};
use crate::queries::imports::{ImportFailure, imports};
use crate::queries::infer::{exported_type, typed};
use crate::queries::order::place;
use crate::queries::outline::{Item, Key};
use crate::queries::resolve::resolved;
use crate::queries::scope::scope;
use crate::queries::standing::{is_foreign_subtype_claim, is_recursive_abbreviation, lacks_signature, standing};
use crate::text::{quote, quoted_list, type_style};

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let (language, resolved) = (item.language(db), resolved(db, item));
    let mut drafts = Vec::new();
    if resolved.is_duplicate {
        drafts.extend(scope(db, item.file(db)).duplicates.get(&item).map(|first| duplicate(db, item, *first)));
    }
    if is_recursive_abbreviation(db, item) {
        drafts.extend(recursive(db, item));
    }
    if lacks_signature(db, item) {
        drafts.extend(missing_signature(db, item));
    }
    if let Some((at, construct)) = resolved.effect.and_then(|_| resolved.effect_barred_by(item.strategy(db))) {
        let (strategy, effect) = (item.strategy(db), construct.description());
        let message = format!("The `{strategy}` strategy has no rules for {effect}. Effects need `#strategy eager`.");
        let fix = Change::SetDirective(Directive::Strategy(Strategy::Eager));
        drafts.push(
            Draft::error(Code::NotInLanguage, Spot::of(db, item, at), message)
                .with_fix("Switch to `#strategy eager`", [fix]),
        );
    }
    match &resolved.body {
        Body::Strategy(word) if language.strategy_named(&word.name).is_none() => {
            drafts.extend(
                Strategy::from_name(&word.name)
                    .map(|strategy| foreign_strategy(Spot::of(db, item, word.id), language, strategy)),
            );
        }
        _ if is_foreign_subtype_claim(db, item, resolved) => {
            let others = || Language::ALL.into_iter().filter(|other| other.spec().typing == Typing::Subtyping);
            let message = language.lack_of("subtyping", others());
            drafts
                .push(Draft::error(Code::NotInLanguage, Spot::of(db, item, NodeId::NONE), message).offering(others()));
        }
        _ => {}
    }
    drafts
}

fn duplicate<'db>(db: &'db dyn Db, item: Item<'db>, first: Item<'db>) -> Draft<'db> {
    let name = quote(first.name(db).map_or("", |name| name));
    let message = match item.key(db) {
        Key::Import(_) => format!("This file declares {name}, and so does one imported above. Rename one of the two."),
        _ if first.file(db) != item.file(db) => {
            format!("{name} is already declared by an imported file. Give this one another name.")
        }
        Key::Signature(_) => format!("{name} already has a signature. Keep one of the two."),
        _ => format!("{name} is defined twice. A name has one definition, so rename or remove one of them."),
    };
    Draft::error(Code::DuplicateDefinition, Spot::of_name(db, item), message)
        .with_related(Spot::of_name(db, first), "The first one is here.")
}

fn recursive<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Draft<'db>> {
    let (language, resolved) = (item.language(db), resolved(db, item));
    let Body::Definition { name, term, .. } = &resolved.body else { return None };
    let (usage, used) = term.subterms().find_map(|usage| {
        let Kind::Global(used) = usage.kind() else { return None };
        let used = resolved.declared(used)?.definition?;
        (place(db, used).leader == place(db, item).leader).then_some((usage, used))
    })?;
    let (own, other) = (quote(&name.name), quote(used.name(db)?));
    let cycle = if used == item {
        format!("{own} is defined in terms of itself.")
    } else {
        format!("{own} uses {other}, which leads back to {own}.")
    };
    let remedy = match () {
        _ if language.has(Construct::Fix) => "For recursion, use `fix`.",
        _ if language.has(Construct::Pcf) => "For recursion, use `rec`.",
        _ if language.has(Construct::Commands) => "To repeat a command, use `while`.",
        _ if language.is_typed() => "This language has no recursion.",
        _ => "For recursion, use a fixed point combinator.",
    };
    let message = format!(
        "{cycle}\nIn `{language}` a definition is only an abbreviation, so this one would unfold forever. {remedy}"
    );
    let draft = Draft::error(Code::RecursiveDefinition, Spot::of(db, item, usage.id()), message);
    Some(match fixed_point(db, item, term).filter(|_| place(db, item).is_alone) {
        Some(changes) => draft.with_fix("Take a fixed point", changes),
        None => draft,
    })
}

/// Rewrites `f x = e` as `f = fix f. λx. e`, in the language's own terms.
fn fixed_point<'db>(db: &'db dyn Db, item: Item<'db>, term: &Term) -> Option<Vec<Change<'db>>> {
    let (language, style, text) = (item.language(db), type_style(db, item), item.text(db));
    let (name, lambda) = (item.name(db)?, style.charset.pick("λ", "\\"));
    let ty = Some(&typed(db, item).ty).filter(|ty| !ty.has_error());
    let binder = ty.map_or_else(|| name.to_string(), |ty| format!("{name}:{}", style.cut_at(usize::MAX).ty(ty)));
    let (open, close) = match () {
        _ if language.has(Construct::Fix) => (format!("fix {binder}. "), ""),
        _ if language.has(Construct::Pcf) => (format!("rec ({lambda}{binder}. "), ")"),
        _ if language.is_typed() => return None,
        // Call by value needs the η-expanded combinator.
        _ => {
            let half = if item.strategy(db) == Strategy::Eager { "(λx. g (λv. x x v))" } else { "(λx. g (x x))" };
            (format!("(λg. {half} {half}) (λ").replace('λ', lambda) + &format!("{name}. "), ")")
        }
    };
    let Body::Definition { name: written, parameters, .. } = &item.lowered(db).body else { return None };
    let body = std::iter::successors(Some(term), |term| term.children().first().copied()).nth(*parameters)?;
    let name_end = item.range_within(db, written.id).end();
    let equals = pfun_syntax::tokens(language, text).find(|token| token.kind == pfun_syntax::SyntaxKind::Equals)?.range;
    let parameters = text[TextRange::new(name_end, equals.start())].trim();
    let abstraction = if parameters.is_empty() { String::new() } else { format!("{lambda}{parameters}. ") };
    let head = TextRange::new(name_end, item.source(db, body.id())?.bracketed.start());
    let has_comment = pfun_syntax::tokens(language, &text[head]).any(|token| token.kind.is_comment());
    (!has_comment).then(|| {
        vec![
            Change::Replace(Spot { item, range: head }, format!(" = {open}{abstraction}")),
            Change::Replace(Spot { item, range: TextRange::empty(TextSize::of(text)) }, close.to_owned()),
        ]
    })
}

fn missing_signature<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Draft<'db>> {
    let (name, language) = (item.name(db)?, item.language(db));
    let message = format!("{} has no signature. In `{language}` every definition needs one.", quote(name));
    let draft = Draft::error(Code::MissingSignature, Spot::of_name(db, item), message);
    let ty = exported_type(db, item);
    if ty.has_error() {
        return Some(draft);
    }
    // A signature here has no type variables, and any type will do for one.
    let signature = format!("{name} :: {}", type_style(db, item).cut_at(usize::MAX).ty(&with_int_for_variables(ty)));
    Some(draft.with_fix(format!("Insert the signature `{signature}`"), [Change::InsertAbove(item, signature)]))
}

fn with_int_for_variables(ty: &Type) -> Type {
    if matches!(ty.kind(), TypeKind::Var(_)) {
        Type::base(Constructor::Int)
    } else {
        ty.map_children(with_int_for_variables)
    }
}

fn foreign_strategy(at: Spot<'_>, language: Language, strategy: Strategy) -> Draft<'_> {
    let others = || Language::ALL.into_iter().filter(|other| other.spec().strategies.contains(&strategy));
    let own = match language.spec().strategies {
        [] => "It has no choice of strategy".to_owned(),
        own => format!("It offers {}", quoted_list(own.iter().map(|strategy| strategy.name()), "and")),
    };
    let message = format!("The language `{language}` has no `{strategy}` strategy. {own}.");
    let note = format!("`{strategy}` needs {}.", quoted_list(others().map(Language::name), "or"));
    Draft::error(Code::NotInLanguage, at, message).with_note(&note).offering(others())
}

pub(super) fn of_imports(db: &dyn Db, file: FileId) -> Vec<Draft<'_>> {
    let whole = imports(db, file).iter().filter(|(item, _)| item.lowered(db).error.is_none());
    let drafts = whole.filter_map(|(item, target)| {
        let Body::Import(path) = &item.lowered(db).body else { return None };
        let (at, path, language) = (Spot::of(db, *item, path.id), quote(&path.name), item.language(db));
        let message = match target {
            Ok(target) => return broken_import(db, at, &path, *target),
            Err(ImportFailure::NotPfun) => format!("Only `.pfun` files can be imported, and {path} is not one."),
            Err(ImportFailure::Absolute) => format!("{path} is an absolute path. Write it relative to this file."),
            Err(ImportFailure::Unsaved) => format!("{path} is relative to this file, which is in no folder yet. Save it first."),
            Err(ImportFailure::Unreadable(cause)) => format!("{path} cannot be imported: {}.", cause.trim_end_matches('.')),
            Err(ImportFailure::Cyclic) => format!("Importing {path} leads back to this file. Imports cannot form a cycle."),
            Err(ImportFailure::OtherLanguage(other)) => {
                format!("{path} is written in `{other}`, and this file in `{language}`. An import must be in the same language.")
            }
        };
        Some(Draft::error(Code::BadImport, at, message))
    });
    drafts.collect()
}

fn broken_import<'db>(db: &'db dyn Db, at: Spot<'db>, path: &str, target: FileId) -> Option<Draft<'db>> {
    let broken = &standing(db, target).broken;
    let mut declared = scope(db, target).names.iter().filter_map(|name| scope(db, target).values.get(name)?.item());
    let first = declared.find_map(|item| broken.get(&item))?;
    let message = format!("{path} has an error in {}. Whatever needs that will not run.", quote(first.name(db)?));
    Some(
        Draft::error(Code::BadImport, at, message)
            .with_severity(Severity::Warning)
            .with_related(Spot::of_name(db, *first), "The error is in here."),
    )
}
