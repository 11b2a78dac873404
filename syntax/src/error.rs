//! What the lexer, the layout rule and the parser report.

use pfun_language::{Construct, Language};
use rowan::{TextRange, TextSize};

use crate::{SyntaxKind, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub message: String,
    pub range: TextRange,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    NotInLanguage(Construct),
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(TextRange::empty(offset), text)
    }

    pub(crate) fn delete(start: TextSize, end: TextSize) -> Edit {
        Edit::replace(TextRange::new(start, end), "")
    }

    pub fn shifted(self, offset: TextSize) -> Edit {
        Edit { range: self.range + offset, ..self }
    }
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { kind: ErrorKind::Syntax, message: message.into(), range, related: Vec::new(), fixes: Vec::new() }
    }

    pub(crate) fn not_in_language(range: TextRange, language: Language, construct: Construct) -> SyntaxError {
        let message = language.lack_of_construct(construct);
        SyntaxError { kind: ErrorKind::NotInLanguage(construct), ..SyntaxError::new(range, message) }
    }

    pub(crate) fn with_related(mut self, range: TextRange, message: impl Into<String>) -> SyntaxError {
        self.related.push(Related { range, message: message.into() });
        self
    }

    pub(crate) fn with_fix(mut self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> SyntaxError {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }

    /// Offers to write `text` in place of what is underlined.
    pub(crate) fn with_replacement(self, text: &str) -> SyntaxError {
        let edit = Edit::replace(self.range, text);
        self.with_fix(format!("Replace it with `{text}`"), [edit])
    }

    /// The same error, for an item that starts at `offset`.
    pub fn shifted(mut self, offset: TextSize) -> SyntaxError {
        self.range += offset;
        self.related.iter_mut().for_each(|related| related.range += offset);
        self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| edit.range += offset);
        self
    }
}

/// What is wrong with a comment, if anything.
pub(crate) fn check_comment(text: &str, token: Token) -> Option<SyntaxError> {
    if !matches!(token.kind, SyntaxKind::UnclosedComment | SyntaxKind::ForeignComment) {
        return None;
    }
    let marker = TextSize::new(2);
    let opener = TextRange::at(token.range.start(), marker);
    let closer = TextRange::at(token.range.end() - marker, marker);
    let error = |message: &str| SyntaxError::new(opener, message);
    Some(match &text[opener] {
        "{-" => error("This comment is never closed, so it hides the rest of the file. End it with `-}`."),
        "//" => error("A comment starts with `--` here, not `//`. To divide, write `/`.")
            .with_replacement("--")
            .with_replacement("/"),
        "# " => error("A comment starts with `--` here. `#` starts a directive, with no space after it.")
            .with_fix("Replace it with `--`", [Edit::replace(opener, "-- ")]),
        style => error(&format!("A comment is written `{{- … -}}` here, not `{style} … {}`.", &text[closer]))
            .with_fix("Write `{- … -}`", [Edit::replace(opener, "{-"), Edit::replace(closer, "-}")]),
    })
}
