//! Code actions: the fixes of diagnostics, and rewrites that keep an item's type and result.

mod alpha;
mod erase;
mod eta;
mod extract;
mod reduce;
mod rewrite;
mod totality;

use pfun_language::Charset;
use pfun_syntax::TextRange;

use self::rewrite::Site;
use super::cursor::Cursor;
use crate::body::Body;
use crate::claims;
use crate::diagnostics::{self, Diagnostic};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::shown_type;
use crate::queries::resolve::resolved;
use crate::queries::standing::lacks_signature;
use crate::text::{TextEdit, cut_to_width, insert_line_above, type_style};
use crate::{Analysis, Cancellable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
    /// The range of the diagnostic that it mends.
    pub fixes: Option<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Inline,
    Extract,
    /// Acts on the whole file.
    Source,
}

impl CodeAction {
    fn new(title: impl Into<String>, kind: ActionKind, edits: Vec<TextEdit>) -> CodeAction {
        CodeAction { title: title.into(), kind, edits, fixes: None }
    }
}

impl Analysis {
    pub fn code_actions(&self, file: FileId, range: TextRange) -> Cancellable<Vec<CodeAction>> {
        self.with_types(file, |db| {
            let touching =
                diagnostics::of_file(db, file).into_iter().filter(|found| found.range.intersect(range).is_some());
            let mut actions: Vec<CodeAction> = touching.flat_map(quick_fixes).collect();
            if let Some(cursor) = Cursor::over(db, file, range) {
                let steps = claims::actions(db, cursor.item, range).into_iter();
                actions.extend(steps.map(|(title, edits)| CodeAction::new(title, ActionKind::Rewrite, edits)));
                actions.extend(alpha::actions(db, cursor));
                actions.extend(insert_signature(db, cursor));
                actions.extend(Site::at(db, cursor).iter().flat_map(rewrites));
                actions.extend(erase::erase_types(db, file));
            }
            actions.extend(convert_symbols(db, file));
            actions
        })
    }
}

fn quick_fixes(diagnostic: Diagnostic) -> impl Iterator<Item = CodeAction> {
    let fixes = Some(diagnostic.range);
    diagnostic
        .fixes
        .into_iter()
        .map(move |fix| CodeAction { fixes, ..CodeAction::new(fix.title, ActionKind::QuickFix, fix.edits) })
}

fn rewrites(site: &Site<'_>) -> impl Iterator<Item = CodeAction> {
    let offers = [
        reduce::redex,
        reduce::selection,
        reduce::inline_definition,
        reduce::inline_let,
        eta::reduce,
        eta::expand,
        extract::to_let,
        extract::to_definition,
    ];
    offers.into_iter().filter_map(move |offer| offer(site))
}

fn insert_signature<'db>(db: &'db dyn Db, cursor: Cursor<'db>) -> Option<CodeAction> {
    const TITLE_WIDTH: usize = 70;
    let (item, resolved) = (cursor.item, resolved(db, cursor.item));
    let Body::Definition { name, .. } = &resolved.body else { return None };
    // A missing signature has a fix of its own.
    if resolved.signature.is_some() || resolved.is_duplicate || lacks_signature(db, item) {
        return None;
    }
    let signature = format!("{} :: {}", name.name, type_style(db, item).cut_at(usize::MAX).ty(&shown_type(db, item)?));
    let edit = insert_line_above(item.file(db).text(db), cursor.start, &signature);
    Some(CodeAction::new(
        format!("Insert the signature `{}`", cut_to_width(&signature, TITLE_WIDTH, "…")),
        ActionKind::Rewrite,
        vec![edit],
    ))
}

fn convert_symbols(db: &dyn Db, file: FileId) -> impl Iterator<Item = CodeAction> {
    [(Charset::Unicode, "Unicode"), (Charset::Ascii, "ASCII")].into_iter().filter_map(move |(charset, name)| {
        let edits = pfun_syntax::convert_symbols(file.text(db), charset)
            .into_iter()
            .map(|(range, text)| TextEdit::replace(range, text));
        Some(CodeAction::new(format!("Convert the file to {name}"), ActionKind::Source, edits.collect()))
            .filter(|action| !action.edits.is_empty())
    })
}
