//! The comment that documents an item: the one directly above it, on lines of its own.

use pfun_syntax::{TextRange, TextSize, Token};

use crate::queries::db::Db;
use crate::queries::outline::{Item, outline};
use crate::queries::scope::Declared;

const MOST_BYTES: usize = 4_000;

/// In file offsets.
pub(super) fn comments_above<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<TextRange> {
    let (file, start) = (item.file(db), item.range(db).start());
    let previous = start.checked_sub(1.into()).and_then(|before| outline(db, file).item_before(before));
    let gap = TextRange::new(previous.map_or(TextSize::default(), |(_, range)| range.end()), start);
    let text = &file.text(db)[gap];
    let (mut comments, mut is_own_line) = (Vec::new(), previous.is_none());
    for Token { kind, range } in pfun_syntax::tokens(item.language(db), text) {
        if kind.is_comment() {
            comments.extend(is_own_line.then_some(range + gap.start()));
            continue;
        }
        let line_ends = line_ends(&text[range]);
        is_own_line |= line_ends > 0;
        if line_ends > 1 {
            comments.clear();
        }
    }
    comments
}

pub(super) fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

pub(super) fn documentation<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<String> {
    let text = item.file(db).text(db);
    let lines = comments_above(db, item).into_iter().flat_map(|range| {
        let comment = &text[range];
        let words = comment.strip_prefix("{-").and_then(|rest| rest.strip_suffix("-}"));
        words.unwrap_or_else(|| comment.trim_start_matches('-')).trim().lines().map(str::trim)
    });
    let mut words = lines.collect::<Vec<_>>().join("\n").trim().to_owned();
    words.truncate(words.floor_char_boundary(MOST_BYTES));
    (!words.is_empty()).then_some(words)
}

pub(super) fn documentation_of<'db>(db: &'db dyn Db, declared: Declared<'db>) -> Option<String> {
    declared.signature.into_iter().chain(declared.definition).find_map(|item| documentation(db, item))
}
