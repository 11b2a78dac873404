//! Everything that is underlined. Each item's diagnostics are drafted without positions, and placed at the very end.

mod code;
pub(crate) mod declarations;
mod lints;
mod names;
mod spelling;
pub(crate) mod typing;

pub use code::Code;
use pfun_language::{Construct, Language};
use pfun_semantics::NodeId;
pub use pfun_syntax::Fix;
use pfun_syntax::{ErrorKind, SyntaxError, TextRange};

use crate::ide::directives::{Directive, directive_edits};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::type_file;
use crate::queries::outline::{Item, listing, outline};
use crate::text::{TextEdit, insert_line_above};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    /// For editors only.
    Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// The first line stands alone.
    pub message: String,
    pub range: TextRange,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
    pub is_unnecessary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub file: FileId,
    pub range: TextRange,
    pub message: String,
}

/// A range counted from the start of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Spot<'db> {
    pub(crate) item: Item<'db>,
    pub(crate) range: TextRange,
}

impl<'db> Spot<'db> {
    pub(crate) fn of(db: &'db dyn Db, item: Item<'db>, id: NodeId) -> Spot<'db> {
        Spot { item, range: item.range_within(db, id) }
    }

    /// The name that the item declares, or else all of it.
    pub(crate) fn of_name(db: &'db dyn Db, item: Item<'db>) -> Spot<'db> {
        Spot::of(db, item, item.lowered(db).body.binder().map_or(NodeId::NONE, |binder| binder.id))
    }

    fn in_file(self, db: &'db dyn Db) -> TextRange {
        self.range + self.item.range(db).start()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum Change<'db> {
    Replace(Spot<'db>, String),
    /// A new item above this one.
    InsertAbove(Item<'db>, String),
    SetDirective(Directive),
}

/// A diagnostic that does not yet know where its items stand.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Draft<'db> {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// In the file that is being checked, as is every change.
    pub(crate) at: Spot<'db>,
    pub(crate) related: Vec<(Spot<'db>, String)>,
    pub(crate) fixes: Vec<(String, Vec<Change<'db>>)>,
}

impl<'db> Draft<'db> {
    pub(crate) fn error(code: Code, at: Spot<'db>, message: impl Into<String>) -> Self {
        Draft { code, severity: Severity::Error, message: message.into(), at, related: Vec::new(), fixes: Vec::new() }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Draft { severity, ..self }
    }

    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.message = format!("{}\n{note}", self.message);
        self
    }

    pub(crate) fn with_related(mut self, at: Spot<'db>, message: impl Into<String>) -> Self {
        self.related.push((at, message.into()));
        self
    }

    pub(crate) fn with_fix(mut self, title: impl Into<String>, changes: impl IntoIterator<Item = Change<'db>>) -> Self {
        self.fixes.push((title.into(), changes.into_iter().collect()));
        self
    }

    pub(crate) fn offering(self, languages: impl IntoIterator<Item = Language>) -> Self {
        languages.into_iter().fold(self, |draft, language| {
            draft.with_fix(format!("Switch to `#lang {language}`"), [Change::SetDirective(Directive::Lang(language))])
        })
    }

    pub(crate) fn not_in_language(db: &'db dyn Db, at: Spot<'db>, construct: Construct) -> Self {
        let message = at.item.language(db).lack_of_construct(construct);
        Draft::error(Code::NotInLanguage, at, message).offering(construct.languages())
    }

    fn of_syntax(item: Item<'db>, error: &SyntaxError) -> Self {
        let spot = |range| Spot { item, range };
        let mut draft = Draft::error(code_of(error), spot(error.range), &error.message);
        draft.related.extend(error.related.iter().map(|related| (spot(related.range), related.message.clone())));
        for fix in &error.fixes {
            draft = draft.with_fix(
                &fix.title,
                fix.edits.iter().map(|edit| Change::Replace(spot(edit.range), edit.text.clone())),
            );
        }
        if let ErrorKind::NotInLanguage(construct) = error.kind { draft.offering(construct.languages()) } else { draft }
    }

    pub(crate) fn placed(&self, db: &'db dyn Db) -> Diagnostic {
        let (file, range) = (self.at.item.file(db), self.at.in_file(db));
        let edits = |change: &Change<'db>| match change {
            Change::Replace(spot, text) => vec![TextEdit::replace(spot.in_file(db), text)],
            Change::InsertAbove(item, line) => vec![insert_line_above(file.text(db), item.range(db).start(), line)],
            Change::SetDirective(directive) => directive_edits(db, file, range.start(), *directive),
        };
        let related = |(spot, message): &(Spot<'db>, String)| Related {
            file: spot.item.file(db),
            range: spot.in_file(db),
            message: message.clone(),
        };
        Diagnostic {
            code: self.code,
            severity: self.severity,
            message: self.message.clone(),
            range,
            related: self.related.iter().map(related).collect(),
            fixes: self
                .fixes
                .iter()
                .map(|(title, changes)| Fix { title: title.clone(), edits: changes.iter().flat_map(edits).collect() })
                .collect(),
            is_unnecessary: self.code == Code::UnusedVariable,
        }
    }
}

fn code_of(error: &SyntaxError) -> Code {
    match error.kind {
        ErrorKind::Syntax => Code::Syntax,
        ErrorKind::NotInLanguage(_) => Code::NotInLanguage,
        ErrorKind::Limit => Code::Limit,
    }
}

/// In source order.
pub(crate) fn of_file(db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = drafts(db, file).iter().map(|draft| draft.placed(db)).collect();
    all.extend(outline(db, file).errors.iter().map(|error| between_items(file, error)));
    all.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    // Several items may blame one mistake in a definition that they share.
    all.dedup_by(|later, earlier| later.range == earlier.range && later.code == earlier.code);
    all
}

#[salsa::tracked]
fn drafts<'db>(db: &'db dyn Db, file: FileId) -> Vec<Draft<'db>> {
    type_file(db, file);
    let mut drafts = declarations::of_imports(db, file);
    drafts.extend(listing(db, file).items.iter().flat_map(|item| of_item(db, *item)).cloned());
    drafts
}

#[salsa::tracked]
fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    // Whatever else looks wrong in a half-typed item may only be a result of that.
    if let Some(error) = &item.lowered(db).error {
        return vec![Draft::of_syntax(item, error)];
    }
    let mut drafts = declarations::of_item(db, item);
    drafts.extend(names::of_item(db, item));
    if drafts.iter().all(|draft| !matches!(draft.code, Code::RecursiveDefinition | Code::NotInLanguage)) {
        drafts.extend(typing::of_item(db, item));
    }
    // A hole may be where an unused variable is about to go.
    if drafts.iter().all(|draft| draft.severity != Severity::Error && draft.code != Code::Hole) {
        drafts.extend(lints::of_item(db, item));
    }
    drafts
}

fn between_items(file: FileId, error: &SyntaxError) -> Diagnostic {
    let related =
        |related: &pfun_syntax::Related| Related { file, range: related.range, message: related.message.clone() };
    Diagnostic {
        code: code_of(error),
        severity: Severity::Error,
        message: error.message.clone(),
        range: error.range,
        related: error.related.iter().map(related).collect(),
        fixes: error.fixes.clone(),
        is_unnecessary: false,
    }
}
