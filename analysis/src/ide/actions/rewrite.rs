//! The one way to offer a rewrite: the edited text must parse back to the intended term, and have the same type.

use pfun_language::{Language, Strategy};
use pfun_semantics::alpha::{same_term, same_type};
use pfun_semantics::term::Path;
use pfun_semantics::typing::{Detail, TypeTable};
use pfun_semantics::{Kind, Term, Type};
use pfun_syntax::TextRange;

use super::{ActionKind, CodeAction};
use crate::body::{Body, Role, Source};
use crate::diagnostics::typing::retype::check_with;
use crate::ide::cursor::Cursor;
use crate::occurrences::{Occurrence, ancestors};
use crate::queries::db::Db;
use crate::queries::infer::{type_table, typed};
use crate::queries::order::{group_of, place};
use crate::queries::outline::{Item, listing};
use crate::queries::resolve::{Resolved, resolve, resolved};
use crate::queries::standing::{obstacle, standing};
use crate::text::{TextEdit, apply_edits, value_style};

/// Actions are asked for on every move of the cursor, so a larger item or result gets no rewrites.
pub(super) const MAX_SIZE: u32 = 3_000;

/// The term under the cursor, in a definition or expression that has no error.
pub(super) struct Site<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) cursor: Cursor<'db>,
    pub(super) language: Language,
    /// From the item's whole term down to the one under the cursor.
    pub(super) ancestors: Vec<&'db Term>,
    pub(super) path: Path,
    pub(super) name: Option<Occurrence<'db>>,
    pub(super) table: TypeTable,
    /// Arguments may be evaluated first, so moving or dropping one can change the result.
    pub(super) is_strict: bool,
    pub(super) has_effects: bool,
}

impl<'db> Site<'db> {
    pub(super) fn at(db: &'db dyn Db, cursor: Cursor<'db>) -> Option<Self> {
        let (item, file) = (cursor.item, cursor.item.file(db));
        let body = &resolved(db, item).body;
        let root = term_of(body).filter(|root| root.size() <= MAX_SIZE && obstacle(db, item).is_none())?;
        let name = cursor.occurrence(db);
        // At the end of a name the cursor is still on it.
        let on_name = name.filter(|found| !found.is_binder).and_then(|found| root.at(&root.path_to(found.id)?));
        let id = on_name.or_else(|| cursor.term(db))?.id();
        let is_strict = |item: &Item<'db>| matches!(item.strategy(db), Strategy::Eager | Strategy::Applicative);
        Some(Site {
            db,
            cursor,
            language: item.language(db),
            ancestors: ancestors(body, id),
            path: root.path_to(id)?,
            name,
            table: type_table(db, item),
            // A definition runs under the strategy of whoever uses it.
            is_strict: is_strict(&item) || (item.name(db).is_some() && listing(db, file).items.iter().any(is_strict)),
            has_effects: standing(db, file).effectful.contains_key(&item),
        })
    }

    pub(super) fn item(&self) -> Item<'db> {
        self.cursor.item
    }

    pub(super) fn root(&self) -> &'db Term {
        self.ancestors[0]
    }

    /// How deep the term under the cursor lies.
    pub(super) fn depth(&self) -> usize {
        self.path.len()
    }

    pub(super) fn term(&self) -> &'db Term {
        self.ancestors[self.depth()]
    }

    /// Where the ancestor at `depth` stands, if it is an expression in its own right.
    pub(super) fn source(&self, depth: usize) -> Option<&'db Source> {
        self.item().source(self.db, self.ancestors[depth].id()).filter(|source| source.role == Role::Term)
    }

    /// Where the term under the cursor stands, if it is just what is selected.
    pub(super) fn selected(&self) -> Option<&'db Source> {
        self.source(self.depth())
            .filter(|source| self.cursor.range.contains_range(source.range) && !source.range.is_empty())
    }

    pub(super) fn text(&self, range: TextRange) -> &'db str {
        &self.item().text(self.db)[range]
    }

    pub(super) fn type_of(&self, term: &Term) -> Option<&Type> {
        self.table.types.get(&term.id())
    }

    /// Writes `replacement` in place of the ancestor at `depth`, in brackets only if it needs them.
    pub(super) fn replace(
        &self,
        depth: usize,
        replacement: &Term,
        title: impl Into<String>,
        kind: ActionKind,
    ) -> Option<CodeAction> {
        let range = self.source(depth)?.bracketed;
        let has_comment = pfun_syntax::tokens(self.language, self.text(range)).any(|token| token.kind.is_comment());
        if has_comment || replacement.size() > MAX_SIZE {
            return None;
        }
        let text = value_style(self.db, self.item()).term(replacement);
        let intended = self.root().replace_at(&self.path[..depth], replacement.clone());
        let mut candidates = self.spellings(range, &text).map(|edit| vec![edit]);
        // A λ keeps the brackets that were there, though it could do without them as a last argument.
        if replacement.is_abstraction() && range != self.source(depth)?.range {
            candidates.reverse();
        }
        self.offer(candidates, &intended, title, kind)
    }

    /// `text` for `range`, bare and then in brackets. Brackets that were removed may have kept words apart.
    pub(super) fn spellings(&self, range: TextRange, text: &str) -> [TextEdit; 2] {
        let (whole, is_wordy) = (self.item().text(self.db), |c: char| c.is_alphanumeric() || "_'′".contains(c));
        let gap = |neighbour: Option<char>| if neighbour.is_some_and(is_wordy) { " " } else { "" };
        let (before, after) =
            (gap(whole[..range.start().into()].chars().next_back()), gap(whole[range.end().into()..].chars().next()));
        [TextEdit::replace(range, format!("{before}{text}{after}")), TextEdit::replace(range, format!("({text})"))]
    }

    /// The first candidate that is right. Its edits count from the start of the item.
    pub(super) fn offer(
        &self,
        candidates: impl IntoIterator<Item = Vec<TextEdit>>,
        intended: &Term,
        title: impl Into<String>,
        kind: ActionKind,
    ) -> Option<CodeAction> {
        let is_intended = |edited: &Resolved<'db>| term_of(&edited.body).is_some_and(|term| same_term(term, intended));
        let (edits, edited) = candidates
            .into_iter()
            .find_map(|edits| self.reread(&edits).filter(is_intended).map(|edited| (edits, edited)))?;
        (edited.problems.is_empty() && self.keeps_types(&edited))
            .then(|| CodeAction::new(title, kind, self.placed(edits)))
    }

    pub(super) fn placed(&self, edits: Vec<TextEdit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| edit.shifted(self.cursor.start)).collect()
    }

    /// `None` unless the edited item is whole, and still the same kind of item.
    pub(super) fn reread(&self, edits: &[TextEdit]) -> Option<Resolved<'db>> {
        let parsed = pfun_syntax::parse_item(self.language, &apply_edits(self.item().text(self.db), edits));
        let (body, _) = crate::lower::lower(&parsed);
        (parsed.error.is_none() && body.name() == self.item().name(self.db))
            .then(|| resolve(self.db, self.item(), &body, false))
    }

    fn keeps_types(&self, edited: &Resolved<'db>) -> bool {
        let (db, item) = (self.db, self.item());
        let mut members = group_of(db, item).into_iter().zip(check_with(db, item, edited, Detail::Summary));
        members.all(|(member, checked)| checked.errors.is_empty() && same_type(&checked.ty, &typed(db, member).ty))
    }

    /// The body of a `rec` has to stay a function, or it would need its own value.
    pub(super) fn is_recursive_body(&self, depth: usize) -> bool {
        depth.checked_sub(1).is_some_and(|parent| matches!(self.ancestors[parent].kind(), Kind::Rec(_) | Kind::Fun(_)))
    }

    /// Whether `used` is this very item, or one that needs it.
    pub(super) fn leads_back(&self, used: Item<'db>) -> bool {
        let recursive = &crate::queries::order::running_order(self.db, self.item().file(self.db)).recursive;
        place(self.db, used).leader == place(self.db, self.item()).leader
            || (recursive.contains(&used) && recursive.contains(&self.item()))
    }
}

pub(super) fn term_of(body: &Body) -> Option<&Term> {
    match body {
        Body::Definition { term, .. } | Body::Expression(term) => Some(term),
        _ => None,
    }
}
