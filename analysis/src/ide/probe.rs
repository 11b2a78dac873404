//! What could stand at the cursor, found by analysing the item with a made-up name there.

use pfun_semantics::typing::{Detail, TypeTable};
use pfun_syntax::{TextRange, TextSize};

use crate::body::Body;
use crate::diagnostics::typing::retype::check_with;
use crate::occurrences::{Occurrence, occurrences};
use crate::queries::db::{Db, FileId};
use crate::queries::order::place;
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolve;
use crate::text::line_start;

const MARKER: &str = "theNameAtTheCursor";

pub(super) struct Probe<'db> {
    pub(super) item: Item<'db>,
    /// As lowering leaves it.
    pub(super) body: Body,
    pub(super) table: TypeTable,
}

impl<'db> Probe<'db> {
    /// `None` where `word` would begin a new item.
    pub(super) fn new(db: &'db dyn Db, file: FileId, word: TextRange) -> Option<Self> {
        let (outline, text) = (outline(db, file), file.text(db));
        let (item, extent) = outline.item_before(word.start())?;
        let column =
            text[TextRange::new(line_start(text, word.start()).min(word.start()), word.start())].chars().count();
        if word.start() > extent.end() && column <= outline.margin as usize {
            return None;
        }
        let (before, after) =
            (TextRange::new(extent.start(), word.start()), TextRange::new(word.end(), extent.end().max(word.end())));
        let parsed = pfun_syntax::parse_item(outline.language, &format!("{}{MARKER} {}", &text[before], &text[after]));
        let (body, _) = crate::lower::lower(&parsed);
        let edited = resolve(db, item, &body, true);
        let table = check_with(db, item, &edited, Detail::Table).swap_remove(place(db, item).index).table;
        Some(Probe { item, body, table })
    }

    /// `None` where the parser could make nothing of it.
    pub(super) fn marker(&self) -> Option<Occurrence<'_>> {
        occurrences(&self.body).into_iter().find(|found| found.name == MARKER)
    }
}

/// The word that the cursor is in or ends, which may be empty. `None` inside a comment, a number or quotes.
pub(super) fn word_at(db: &dyn Db, file: FileId, offset: TextSize) -> Option<TextRange> {
    use pfun_syntax::SyntaxKind::{BlockComment, Name, Number, Quoted, Underscore};
    let outline = outline(db, file);
    let start = outline.item_before(offset).map_or(TextSize::default(), |(_, place)| place.start());
    let tokens = pfun_syntax::tokens(outline.language, file.text(db).get(start.into()..)?);
    let mut touching =
        tokens.map(|token| (token.kind, token.range + start)).skip_while(|(_, range)| range.end() < offset);
    let mut word = TextRange::empty(offset);
    while let Some((kind, range)) = touching.next().filter(|(_, range)| range.start() <= offset) {
        let is_after_start = range.start() < offset;
        match kind {
            BlockComment if !range.contains(offset) => {}
            Number | Quoted if is_after_start => return None,
            _ if kind.is_comment() && is_after_start => return None,
            _ if word.is_empty() && (matches!(kind, Name | Underscore) || kind.is_keyword() || kind.is_directive()) => {
                word = range
            }
            _ => {}
        }
    }
    Some(word)
}
