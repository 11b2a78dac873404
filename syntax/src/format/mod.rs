//! The formatter. It changes whitespace and nothing else.
//!
//! It keeps the line breaks an author chose, where they fall at a joint of the syntax, and adds those that the width
//! demands. So formatting twice changes nothing: the second run keeps the breaks of the first.

mod document;
mod joints;
mod writer;

use pfun_language::Language;
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::layout::{indentation, split_as};
use crate::lexer::is_line_end;
use crate::{ItemSpan, Layout, SyntaxNode, parse_item, split, tokens};
use writer::Writer;

const WIDTH: usize = 100;
const INDENT: isize = 2;

/// An item with an error stays as it is, byte for byte.
pub fn format(text: &str) -> String {
    let layout = split(text);
    if layout.is_too_large() {
        return text.to_owned();
    }
    let items: Vec<_> = layout.items.iter().map(|item| parse_item(layout.language, &text[item.range])).collect();
    // A broken item's later lines cannot move, so neither can the margin.
    let margin = if items.iter().any(|item| item.error.is_some()) { layout.margin as usize } else { 0 };
    let mut writer = Writer::new(text, margin);
    let mut end = TextSize::default();
    for (ItemSpan { range }, item) in layout.items.iter().zip(&items) {
        between_items(&mut writer, text, TextRange::new(end, range.start()), &layout);
        match item.error {
            Some(_) => writer.text(&text[*range]),
            None => write_item(&mut writer, &item.syntax(), &text[..range.end().into()], layout.language),
        }
        end = range.end();
    }
    let ends_in_comment = between_items(&mut writer, text, TextRange::new(end, TextSize::of(text)), &layout);
    let formatted = writer.finish(ends_in_comment != Some(UnclosedComment));
    if formatted == text || reads_the_same(text, &layout, &formatted) { formatted } else { text.to_owned() }
}

/// `source` ends with the item.
fn write_item(writer: &mut Writer, item: &SyntaxNode, source: &str, language: Language) {
    // The lines of a `let` or a sequence look best at the margin, where the layout rule allows that.
    let mut trial = Writer::new("", 0);
    document::render(item, source, 0, &mut trial);
    let trial = trial.finish(false);
    let stays_whole = !trial.contains(is_line_end) || split_as(language, &trial).items.len() == 1;
    document::render(item, source, if stays_whole { 0 } else { INDENT }, writer);
}

/// Writes the comments and line breaks in `gap`, and returns the kind of the last comment.
fn between_items(writer: &mut Writer, text: &str, gap: TextRange, layout: &Layout) -> Option<SyntaxKind> {
    const MOST_BLANK_LINES: usize = 2;
    let (mut space, mut last) = ("", None);
    for token in tokens(layout.language, &text[gap]) {
        let range = token.range + gap.start();
        if token.kind == Whitespace {
            space = &text[range];
            continue;
        }
        match line_breaks(space) {
            0 => writer.space_to(aligned_column(&text[..range.start().into()], token.kind)),
            breaks => writer.break_lines(breaks.min(MOST_BLANK_LINES + 1)),
        }
        // An indented comment straight after an item still belongs to it.
        if token.kind == LineComment && line_breaks(space) == 1 {
            writer.indent(indentation(space, false).unwrap_or(0).saturating_sub(layout.margin) as usize);
        }
        writer.text(comment_text(token.kind, &text[range]));
        (space, last) = ("", Some(token.kind));
    }
    match line_breaks(space) {
        0 => writer.space_to(0),
        breaks => writer.break_lines(breaks.min(MOST_BLANK_LINES + 1)),
    }
    last
}

fn line_breaks(space: &str) -> usize {
    space.matches(is_line_end).count() - space.matches("\r\n").count()
}

fn comment_text(kind: SyntaxKind, text: &str) -> &str {
    if kind == LineComment { text.trim_end() } else { text }
}

/// The column of a comment after `before`, if its author padded it to line up with others; otherwise 0.
fn aligned_column(before: &str, comment: SyntaxKind) -> usize {
    if comment != LineComment || !(before.ends_with("  ") || before.ends_with('\t')) {
        return 0;
    }
    writer::column_after(before)
}

/// The last guard: the same tokens, in the same items.
fn reads_the_same(text: &str, layout: &Layout, formatted: &str) -> bool {
    fn words(language: Language, item: &str) -> impl Iterator<Item = &str> {
        tokens(language, item).filter(|token| !token.kind.is_trivia()).map(|token| &item[token.range])
    }
    let new = split(formatted);
    let same_item = |(old, new): (&ItemSpan, &ItemSpan)| {
        words(layout.language, &text[old.range]).eq(words(layout.language, &formatted[new.range]))
    };
    new.language == layout.language
        && new.items.len() == layout.items.len()
        && layout.items.iter().zip(&new.items).all(same_item)
}
