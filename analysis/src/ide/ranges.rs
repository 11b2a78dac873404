//! Folding and selection ranges.

use pfun_syntax::{TextRange, TextSize};

use super::comments::line_ends;
use super::cursor::Cursor;
use crate::queries::db::FileId;
use crate::queries::outline::outline;
use crate::{Analysis, Cancellable};

/// A long chain nests as deep as it is long, and clients read the answer by recursion.
const MOST_SELECTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub is_comment: bool,
}

impl Analysis {
    /// Each item, and each run of comments, that takes more than one line.
    pub fn folding_ranges(&self, file: FileId) -> Cancellable<Vec<Fold>> {
        self.with_db(|db| {
            let (outline, text) = (outline(db, file), file.text(db));
            if outline.is_too_large {
                return Vec::new();
            }
            let mut comments: Vec<TextRange> = Vec::new();
            let (mut continues_run, mut follows_code) = (false, false);
            for token in pfun_syntax::tokens(outline.language, text) {
                if !token.kind.is_trivia() {
                    (continues_run, follows_code) = (false, true);
                } else if !token.kind.is_comment() {
                    let line_ends = line_ends(&text[token.range]);
                    (continues_run, follows_code) = (continues_run && line_ends < 2, follows_code && line_ends == 0);
                } else {
                    match comments.last_mut().filter(|_| continues_run) {
                        Some(run) => *run = run.cover(token.range),
                        None => comments.push(token.range),
                    }
                    continues_run = !follows_code;
                }
            }
            let items = outline.ranges.iter().map(|range| Fold { range: *range, is_comment: false });
            let mut folds: Vec<Fold> =
                items.chain(comments.into_iter().map(|range| Fold { range, is_comment: true })).collect();
            folds.retain(|fold| text[fold.range].contains(['\n', '\r']));
            folds.sort_by_key(|fold| fold.range.start());
            folds
        })
    }

    /// Innermost first, ending with the whole file.
    pub fn selection_ranges(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<TextRange>> {
        self.with_db(|db| {
            let mut ranges = Vec::new();
            if let Some(Cursor { item, start, range }) = Cursor::at(db, file, offset) {
                let nodes = item.lowered(db).map.nodes.iter().flat_map(|source| [source.range, source.bracketed]);
                let tokens = pfun_syntax::tokens(item.language(db), item.text(db))
                    .filter(|token| token.kind.is_comment() || !token.kind.is_trivia());
                ranges.extend(
                    nodes
                        .chain(tokens.map(|token| token.range))
                        .filter(|node| node.contains_range(range) && !node.is_empty())
                        .map(|node| node + start),
                );
                ranges.sort_by_key(|range| (!range.contains(offset) && item.range(db).contains(offset), range.len()));
                ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
                ranges.truncate(MOST_SELECTIONS);
                ranges.push(item.range(db));
            }
            ranges.push(TextRange::up_to(TextSize::of(file.text(db))));
            ranges.dedup();
            ranges
        })
    }
}
