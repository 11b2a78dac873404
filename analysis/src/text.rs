//! Small pieces of wording and editing that several features share.

use pfun_semantics::print::Style;
pub use pfun_syntax::Edit as TextEdit;
use pfun_syntax::{TextRange, TextSize};
use unicode_width::UnicodeWidthChar;

use crate::queries::db::{Db, FileId, Workspace};
use crate::queries::outline::Item;
use crate::queries::resolve_types::display_abbreviations;

/// The most bytes of a type that a message or a hover shows.
const TYPE_BYTES: usize = 2_000;
const QUOTE_WIDTH: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdit {
    pub file: FileId,
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

/// A paragraph of a hover or a tooltip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Code(String),
    /// Our own words, in which backquotes mark code.
    Text(String),
    /// The user's words, in which nothing is markup.
    Comment(String),
}

/// The edits must not overlap.
pub fn apply_edits(text: &str, edits: &[TextEdit]) -> String {
    let mut sorted: Vec<&TextEdit> = edits.iter().collect();
    sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in sorted {
        result.push_str(text.get(copied..edit.range.start().into()).unwrap_or_default());
        result.push_str(&edit.text);
        copied = edit.range.end().into();
    }
    result + text.get(copied..).unwrap_or_default()
}

/// Prints whole, and as written.
pub(crate) fn value_style<'db>(db: &'db dyn Db, item: Item<'db>) -> Style<'db> {
    Style::new(item.language(db), Workspace::get(db).charset(db))
}

/// Prints types for people: short, and by the file's abbreviations.
pub(crate) fn type_style<'db>(db: &'db dyn Db, item: Item<'db>) -> Style<'db> {
    Style { abbreviations: display_abbreviations(db, item.file(db)), ..value_style(db, item).cut_at(TYPE_BYTES) }
}

/// At most `width` columns, ending in `ellipsis` if it had to be cut.
pub(crate) fn cut_to_width(text: &str, width: usize, ellipsis: &str) -> String {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0).max(1);
        used > width
    });
    overflow.map_or_else(|| text.to_owned(), |(end, _)| format!("{}{ellipsis}", text[..end].trim_end()))
}

/// On one line, and cut if it is long.
fn shortened(code: &str) -> String {
    let words: Vec<&str> = code.split_whitespace().take(QUOTE_WIDTH).collect();
    cut_to_width(&words.join(" "), QUOTE_WIDTH, "…")
}

/// The student's own code in backquotes.
pub(crate) fn quote(code: &str) -> String {
    format!("`{}`", shortened(code))
}

/// A list of the student's own words, each as [`quote`] gives it.
pub(crate) fn quoted_list<S: AsRef<str>>(words: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    pfun_language::quoted_list(words.into_iter().map(|word| shortened(word.as_ref())), conjunction)
}

/// Counting from 0.
pub(crate) fn ordinal(index: usize) -> String {
    const WORDS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
    let number = index + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, last) => ["st", "nd", "rd"][last - 1],
    };
    WORDS.get(index).map_or_else(|| format!("{number}{suffix}"), |word| (*word).to_owned())
}

/// "1 step" or "2 steps".
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub(crate) fn line_start(text: &str, offset: TextSize) -> TextSize {
    let before = &text[..offset.into()];
    let start = before.rfind(['\n', '\r']).map_or(if before.starts_with('\u{feff}') { 3 } else { 0 }, |end| end + 1);
    TextSize::of(&text[..start])
}

pub(crate) fn line_end(text: &str, offset: TextSize) -> TextSize {
    let rest = &text[offset.into()..];
    offset + TextSize::of(&rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())])
}

/// The file's own line end.
pub(crate) fn newline(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|end| &text[end..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// The blanks that open the line on which `offset` lies.
pub(crate) fn indentation(text: &str, offset: TextSize) -> &str {
    let line = &text[TextRange::new(line_start(text, offset).min(offset), offset)];
    &line[..line.len() - line.trim_start().len()]
}

/// Adds `line` as an item of its own, above the line on which `offset` lies.
pub(crate) fn insert_line_above(text: &str, offset: TextSize, line: &str) -> TextEdit {
    TextEdit::insert(line_start(text, offset), format!("{}{line}{}", indentation(text, offset), newline(text)))
}
