//! Giving the selected expression a name.

use pfun_language::Construct;
use pfun_semantics::alpha::{same_term, same_type};
use pfun_semantics::free::Sort;
use pfun_semantics::term::Part;
use pfun_semantics::typing::{Detail, Environment, Member, check};
use pfun_semantics::{Binder, Constructor, Kind, Name, Pattern, Scope, Term, Type};
use pfun_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::alpha::FreshNames;
use super::rewrite::{Site, term_of};
use super::{ActionKind, CodeAction};
use crate::body::Body;
use crate::ide::comments::comments_above;
use crate::occurrences::locals_at;
use crate::queries::infer::{declared_type, exported_type, typed};
use crate::queries::resolve::{resolve, resolved};
use crate::text::{TextEdit, insert_line_above, type_style};

pub(super) fn to_let(site: &Site<'_>) -> Option<CodeAction> {
    let selected = site.selected().filter(|_| site.language.has(Construct::Let))?;
    let depth = (0..site.depth()).rev().find(|parent| !may_lift_over(site, *parent)).map_or(0, |parent| parent + 1);
    let (host, name) = (site.source(depth)?, FreshNames::new(site.db, site.item()).like("v"));
    let body = site.ancestors[depth].replace_at(&site.path[depth..], Term::var(name.clone()));
    let binding = Kind::Let(
        site.term().clone(),
        Box::new(Scope { pattern: Pattern::Name(Binder::new(name.clone())), annotation: None, body }),
    );
    let intended = site.root().replace_at(&site.path[..depth], Term::new(binding));

    let [usage, _] = site.spellings(selected.bracketed, &name);
    let whole = host.range.cover(usage.range);
    let (before, after) =
        (TextRange::new(whole.start(), usage.range.start()), TextRange::new(usage.range.end(), whole.end()));
    let (bound, body) = (site.text(selected.range), format!("{}{}{}", site.text(before), usage.text, site.text(after)));
    let texts =
        [format!("let {name} = {bound} in {}", body.trim()), format!("let {name} = ({bound}) in ({})", body.trim())];
    let candidates = texts.iter().flat_map(|text| site.spellings(whole, text)).map(|edit| vec![edit]);
    site.offer(candidates, &intended, "Extract to a `let`", ActionKind::Extract)
}

/// Whether the selection may be evaluated before the ancestor at `depth` begins.
fn may_lift_over(site: &Site<'_>, depth: usize) -> bool {
    let (parent, index) = (site.ancestors[depth], site.path[depth]);
    let parts = parent.parts();
    let is_under_binder = !matches!(parts.iter().filter(|part| part.term().is_some()).nth(index), Some(Part::Term(_)));
    let is_conditional = match parent.kind() {
        Kind::If(..) | Kind::Ifz(..) => index > 0,
        kind => matches!(kind, Kind::Try(..)),
    };
    let keeps_order = || {
        !site.is_strict
            || site.is_total(site.term())
            || parent.children()[..index].iter().all(|earlier| site.is_total(earlier))
    };
    !is_under_binder && !is_conditional && keeps_order()
}

/// The variables that the selection uses become the new definition's parameters.
pub(super) fn to_definition(site: &Site<'_>) -> Option<CodeAction> {
    let (db, item, term, selected) = (site.db, site.item(), site.term(), site.selected()?);
    let mut parameters = locals_at(&resolved(db, item).body, term.id());
    parameters.retain(|binder| term.free().contains(Sort::Variable, &binder.name));
    parameters.reverse();
    // A constant is evaluated once, and an IMP expression would become a location.
    let is_command = site.type_of(term).is_some_and(|ty| ty.is(Constructor::Cmd));
    let may_move =
        if site.language.has(Construct::Commands) { is_command } else { !parameters.is_empty() || site.is_pure(term) };
    let passes_values =
        !site.is_strict || parameters.iter().all(|binder| site.is_total(&Term::var(binder.name.clone())));
    if !may_move
        || site.is_recursive_body(site.depth())
        || !passes_values
        || site.uses(term).any(|used| site.leads_back(used))
    {
        return None;
    }

    let name = FreshNames::new(db, item).like(if parameters.is_empty() { "c" } else { "f" });
    let call = parameters.iter().fold(name.to_string(), |call, binder| format!("{call} {}", binder.name));
    let called =
        |head| parameters.iter().fold(Term::new(head), |call, binder| Term::app(call, Term::var(binder.name.clone())));
    let intended = site.root().replace_at(&site.path, called(Kind::Free(name.clone())));
    let is_intended = |edit: &TextEdit| {
        site.reread(std::slice::from_ref(edit))
            .is_some_and(|edited| term_of(&edited.body).is_some_and(|term| same_term(term, &intended)))
    };
    let usage = site.spellings(selected.bracketed, &call).into_iter().find(is_intended)?;

    let definition = format!("{call} = {}", site.text(selected.range));
    let parsed = pfun_syntax::parse_item(site.language, &definition);
    let extracted = resolve(db, item, &crate::lower::lower(&parsed).0, false);
    let Body::Definition { term: function, .. } = &extracted.body else { return None };
    let needs_signature = site.language.is_typed() && !site.language.has(Construct::TypeVariables) && !is_command;
    let signature = if needs_signature { Some(signature_for(site, &parameters)?) } else { None };
    let user = site.root().replace_at(&site.path, called(Kind::Global(name.clone())));
    if parsed.error.is_some()
        || !extracted.problems.is_empty()
        || !keeps_type(site, &name, function, signature.as_ref(), &user)
    {
        return None;
    }

    // Above the item's signature and comment, which belong with it.
    let first = resolved(db, item)
        .signature
        .filter(|signature| signature.range(db).start() < site.cursor.start)
        .unwrap_or(item);
    let top = comments_above(db, first).first().map_or(first.range(db), |comment| *comment).start();
    let lines = signature
        .map(|ty| format!("{name} :: {}", type_style(db, item).cut_at(usize::MAX).ty(&ty)))
        .into_iter()
        .chain([definition]);
    let above = lines
        .map(|line| insert_line_above(item.file(db).text(db), top, &line))
        .reduce(|a, b| TextEdit { text: a.text + &b.text, ..b })?;
    Some(CodeAction::new(
        "Extract to a definition",
        ActionKind::Extract,
        [vec![above], site.placed(vec![usage])].concat(),
    ))
}

fn signature_for(site: &Site<'_>, parameters: &[&Binder]) -> Option<Type> {
    let arrow = |to, binder: &&Binder| Some(Type::arrow(site.table.types.get(&binder.id)?.clone(), to));
    parameters
        .iter()
        .rev()
        .try_fold(site.type_of(site.term())?.clone(), arrow)
        .filter(|ty| ty.free_variables().is_empty() && !ty.has_error())
}

/// Types the new definition, and then the item as its `user`.
fn keeps_type(site: &Site<'_>, name: &Name, function: &Term, signature: Option<&Type>, user: &Term) -> bool {
    let (db, item, resolved) = (site.db, site.item(), resolved(site.db, site.item()));
    let mut known: FxHashMap<Name, Type> =
        resolved.references.iter().map(|(name, declared)| (name.0.clone(), declared_type(db, *declared))).collect();
    let type_of = |member: Member<'_>, known: &dyn Environment| {
        check(site.language, &[member], known, Detail::Summary)
            .pop()
            .filter(|checked| checked.errors.is_empty())
            .map(|checked| checked.ty)
    };
    if !site.language.is_typed() {
        return true;
    }
    let Some(ty) = type_of(Member { name: Some(name), term: function, signature }, &known) else { return false };
    known.insert(name.clone(), ty);
    let own = Member {
        name: item.name(db),
        term: user,
        signature: resolved.signature.map(|signature| exported_type(db, signature)),
    };
    type_of(own, &known).is_some_and(|ty| same_type(&ty, &typed(db, item).ty))
}
