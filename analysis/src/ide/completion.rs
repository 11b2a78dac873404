//! Completion: names in scope with those that fit first, then keywords, directives and snippets.

use pfun_language::{Construct, KEYWORDS, Language};
use pfun_semantics::print::Style;
use pfun_semantics::typing::{canonical, fits, type_of_builtin};
use pfun_semantics::{Builtin, Constructor, Type};
use pfun_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::comments::documentation_of;
use super::hover::summary;
use super::probe::{Probe, word_at};
use super::symbols::is_function;
use crate::occurrences::{Namespace, locals_at, occurrences};
use crate::queries::db::{Db, FileId, Workspace};
use crate::queries::infer::shown_type;
use crate::queries::outline::outline;
use crate::queries::resolve::predefined;
use crate::queries::resolve_types::{BASE_TYPES, display_abbreviations};
use crate::queries::scope::scope;
use crate::text::line_start;
use crate::{Analysis, Cancellable};

const DETAIL_BYTES: usize = 200;

const DIRECTIVES: [(&str, &str); 5] = [
    ("#lang", "the language of this file"),
    ("#strategy", "how the items below are evaluated"),
    ("#import", "use another file's definitions"),
    ("#assert", "a claim to check"),
    ("#steps", "a reduction to check, step by step"),
];

/// A label, the construct it needs, and the snippet, in which `λ` stands for the language's own spelling.
const SNIPPETS: &[(&str, Construct, &str)] = &[
    ("fn x. …", Construct::Functions, "λ${1:x}. $0"),
    ("if … then … else …", Construct::Booleans, "if $1 then $2 else $0"),
    ("let … = … in …", Construct::Let, "let ${1:x} = $2 in $0"),
    ("rec f. …", Construct::Rec, "rec ${1:f}. λ${2:x}. $0"),
    ("fix f:A. …", Construct::Fix, "fix ${1:f}:${2:A}. $0"),
    ("case … of …", Construct::Sums, "case $1 of inl ${2:x}. $3 | inr ${4:y}. $0"),
    ("try … with …", Construct::Exceptions, "try $1 with $0"),
    ("throw … to …", Construct::Continuations, "throw $1 to $0"),
    ("ifz … … …", Construct::Pcf, "ifz $1 [$2] [$3]$0"),
    ("while … do …", Construct::Commands, "while $1 do ($0)"),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    pub replace: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// In the snippet syntax of LSP and TextMate.
    pub snippet: Option<String>,
    pub comment: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Local,
    Function,
    Constant,
    Type,
    Keyword,
    Directive,
    /// What follows a directive.
    Value,
    Snippet,
}

impl Completion {
    fn new(label: &str, kind: CompletionKind, detail: Option<&str>) -> Completion {
        Completion { label: label.to_owned(), kind, detail: detail.map(str::to_owned), snippet: None, comment: None }
    }
}

impl Analysis {
    pub fn completions(&self, file: FileId, offset: TextSize) -> Cancellable<Completions> {
        self.with_types(file, |db| match word_at(db, file, offset) {
            Some(replace) => Completions { replace, items: complete(db, file, replace) },
            None => Completions { replace: TextRange::empty(offset), items: Vec::new() },
        })
    }
}

fn complete(db: &dyn Db, file: FileId, word: TextRange) -> Vec<Completion> {
    let (language, text) = (outline(db, file).language, file.text(db));
    let value = |name, summary| Completion::new(name, CompletionKind::Value, Some(summary));
    let directives =
        DIRECTIVES.iter().map(|(name, summary)| Completion::new(name, CompletionKind::Directive, Some(summary)));
    let line = text[TextRange::new(line_start(text, word.start()).min(word.start()), word.start())].trim();
    match line {
        _ if text[word].starts_with('#') => return directives.collect(),
        "#lang" => {
            return Language::ALL.iter().map(|language| value(language.name(), language.spec().summary)).collect();
        }
        "#strategy" => {
            return language
                .spec()
                .strategies
                .iter()
                .map(|strategy| value(strategy.name(), strategy.summary()))
                .collect();
        }
        _ if ["#lang", "#strategy", "#import"].iter().any(|directive| line.starts_with(directive)) => {
            return Vec::new();
        }
        _ => {}
    }
    let style = Style {
        abbreviations: display_abbreviations(db, file),
        ..Style::new(language, Workspace::get(db).charset(db))
    }
    .cut_at(DETAIL_BYTES);
    let probe = Probe::new(db, file, word);
    let marker = probe.as_ref().and_then(Probe::marker);
    let mut items = match marker {
        // A new name is the student's to choose.
        Some(marker) if marker.is_binder && marker.binder.is_some() => return Vec::new(),
        Some(marker) if marker.namespace == Namespace::Type => return types(db, file, probe.as_ref(), style),
        _ => names(db, file, probe.as_ref(), style),
    };
    let claims = ["typable", "normal", "closed"].into_iter().filter(|_| matches!(line, "#assert" | "#assert not"));
    let keywords = KEYWORDS.iter().map(|(word, _)| *word).filter(|word| language.is_keyword(word)).chain(claims);
    let listed: FxHashSet<String> = items.iter().map(|item| item.label.clone()).collect();
    items.extend(
        keywords
            .filter(|word| !listed.contains(*word))
            .map(|word| Completion::new(word, CompletionKind::Keyword, None)),
    );
    items.extend(SNIPPETS.iter().filter(|(_, construct, _)| language.has(*construct)).map(|(label, _, snippet)| {
        Completion {
            snippet: Some(snippet.replace('λ', &style.lambda().replace('\\', "\\\\"))),
            ..Completion::new(label, CompletionKind::Snippet, None)
        }
    }));
    items.extend(directives.filter(|_| {
        line.is_empty()
            && (probe.is_none() || word.start() == probe.as_ref().map_or(word, |probe| probe.item.range(db)).start())
    }));
    items
}

fn names<'db>(db: &'db dyn Db, file: FileId, probe: Option<&Probe<'db>>, style: Style<'_>) -> Vec<Completion> {
    let (language, scope) = (style.language, scope(db, file));
    let at = probe.and_then(|probe| Some((probe, probe.marker()?.id)));
    let mut found: Vec<(Completion, Option<Type>)> = Vec::new();
    for (probe, binder) in
        at.iter().flat_map(|(probe, id)| locals_at(&probe.body, *id).into_iter().map(move |binder| (probe, binder)))
    {
        let ty = probe.table.types.get(&binder.id).filter(|ty| !ty.is_error());
        let ty = ty.map(|ty| if language.has(Construct::TypeVariables) { canonical(ty) } else { ty.clone() });
        found.push((Completion::new(&binder.name, CompletionKind::Local, None), ty));
    }
    for (name, declared) in scope.names.iter().filter_map(|name| Some((name, *scope.values.get(name)?))) {
        let Some(item) = declared.item() else { continue };
        let kind = if is_function(db, item) { CompletionKind::Function } else { CompletionKind::Constant };
        found.push((
            Completion { comment: documentation_of(db, declared), ..Completion::new(name, kind, None) },
            shown_type(db, item),
        ));
    }
    for builtin in Builtin::ALL
        .into_iter()
        .filter(|builtin| predefined(language, builtin.name()).is_some() && !builtin.is_keyword_in(language))
    {
        let completion = Completion {
            comment: Some(summary(builtin).to_owned()),
            ..Completion::new(builtin.name(), CompletionKind::Function, None)
        };
        found.push((completion, language.is_typed().then(|| type_of_builtin(builtin))));
    }
    let (boolean, list) =
        (Type::base(Constructor::Bool), Type::forall("X".into(), Type::con(Constructor::List, [Type::var("X")])));
    for (word, ty) in [("true", &boolean), ("false", &boolean), ("nil", &list)]
        .into_iter()
        .filter(|(word, _)| language.is_keyword(word))
    {
        found.push((Completion::new(word, CompletionKind::Keyword, None), language.is_typed().then(|| ty.clone())));
    }

    let expected = at.and_then(|(probe, id)| probe.table.expected.get(&id));
    let (mut seen, mut described) = (FxHashSet::default(), FxHashMap::default());
    let mut ranked: Vec<(Fit, Completion)> = Vec::with_capacity(found.len());
    for (completion, ty) in found.into_iter().filter(|(completion, _)| seen.insert(completion.label.clone())) {
        let describe = |ty: &Option<Type>| (fit(ty.as_ref(), expected), ty.as_ref().map(|ty| style.ty(ty)));
        let (fit, detail) = described.entry(ty).or_insert_with_key(describe).clone();
        ranked.push((fit, Completion { detail, ..completion }));
    }
    ranked.sort_by_key(|(fit, _)| *fit);
    ranked.into_iter().map(|(_, completion)| completion).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exactly,
    /// Nothing is known of its type yet, so it could be anything.
    Possibly,
    OnceApplied,
    Not,
}

fn fit(ty: Option<&Type>, expected: Option<&Type>) -> Fit {
    /// How many arguments to try.
    const MOST_ARGUMENTS: usize = 8;
    let is_unknown = |ty: &Type| matches!(ty.shape(), pfun_semantics::TypeKind::Var(_));
    let Some(expected) = expected.filter(|expected| !is_unknown(expected)) else { return Fit::Exactly };
    let Some(ty) = ty.filter(|ty| !is_unknown(ty)) else { return Fit::Possibly };
    let results = std::iter::successors(Some(ty.prenex().1), |ty| ty.arguments_of(Constructor::Arrow)?.get(1));
    match results.take(MOST_ARGUMENTS).position(|result| fits(result, expected)) {
        Some(0) => Fit::Exactly,
        Some(_) => Fit::OnceApplied,
        None => Fit::Not,
    }
}

fn types<'db>(db: &'db dyn Db, file: FileId, probe: Option<&Probe<'db>>, style: Style<'_>) -> Vec<Completion> {
    let language = style.language;
    let marker = probe.and_then(Probe::marker).map(|marker| marker.id);
    let written = probe
        .iter()
        .flat_map(|probe| occurrences(&probe.body))
        .filter(|found| found.namespace == Namespace::Type && Some(found.id) != marker);
    let mut abbreviations: Vec<&str> = scope(db, file).types.keys().map(|key| key.0.as_str()).collect();
    abbreviations.sort_unstable();
    let bases = BASE_TYPES
        .iter()
        .filter(|(name, _, construct)| language.has(*construct) && !name.starts_with(char::is_uppercase));
    let types = written.map(|found| found.name.as_str()).chain(abbreviations).chain(bases.map(|(name, ..)| *name));
    let words = [
        ("forall", Construct::TypeAbstraction),
        ("mu", Construct::RecursiveTypes),
        ("ref", Construct::References),
        ("cont", Construct::Continuations),
    ];
    let keywords = words
        .into_iter()
        .filter(|(_, construct)| language.has(*construct))
        .map(|(word, _)| (word, CompletionKind::Keyword));
    let mut seen = FxHashSet::default();
    let all = types.map(|name| (name, CompletionKind::Type)).chain(keywords).filter(|(name, _)| seen.insert(*name));
    all.map(|(name, kind)| Completion::new(name, kind, None)).collect()
}
