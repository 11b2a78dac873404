//! Collects the output, with the file's own line ends and no space at the end of a line.

use pretty::{Render, RenderAnnotated};

use super::WIDTH;
use crate::lexer::{is_invisible, is_line_end};

pub(super) struct Writer {
    text: String,
    line_end: &'static str,
    margin: usize,
    is_empty: bool,
    // Whitespace waits here until some text follows it.
    breaks: usize,
    spaces: usize,
}

impl Writer {
    /// Takes the byte-order mark and the last line end from `source`.
    pub(super) fn new(source: &str, margin: usize) -> Writer {
        let line_end = match source.rfind(is_line_end).map(|end| &source.as_bytes()[..=end]) {
            Some([.., b'\r', b'\n']) => "\r\n",
            Some([.., b'\r']) => "\r",
            _ => "\n",
        };
        let text = if source.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" }.to_owned();
        Writer { text, line_end, margin, is_empty: true, breaks: 0, spaces: 0 }
    }

    pub(super) fn break_lines(&mut self, count: usize) {
        self.breaks += count;
        self.spaces = 0;
    }

    pub(super) fn indent(&mut self, spaces: usize) {
        self.spaces += spaces;
    }

    /// One space, or as many as reach `column`.
    pub(super) fn space_to(&mut self, column: usize) {
        self.spaces = if column == 0 { 1 } else { column.saturating_sub(column_after(&self.text)).max(1) };
    }

    pub(super) fn text(&mut self, text: &str) {
        let spaces = match (self.is_empty, self.breaks) {
            (true, _) => self.margin,
            (false, 0) => self.spaces,
            (false, breaks) => {
                self.text.extend(std::iter::repeat_n(self.line_end, breaks));
                // Without a bound, deep nesting would make the output quadratic.
                self.margin + self.spaces.min(WIDTH)
            }
        };
        self.text.extend(std::iter::repeat_n(' ', spaces));
        self.text.push_str(text);
        (self.is_empty, self.breaks, self.spaces) = (false, 0, 0);
    }

    pub(super) fn finish(mut self, end_last_line: bool) -> String {
        if end_last_line && !self.is_empty {
            self.text.push_str(self.line_end);
        }
        self.text
    }
}

pub(super) fn column_after(text: &str) -> usize {
    let line = &text[text.rfind(is_line_end).map_or(0, |end| end + 1)..];
    line.chars().filter(|c| !is_invisible(*c)).fold(0, |column, c| if c == '\t' { column | 7 } else { column } + 1)
}

impl Render for Writer {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, Self::Error> {
        match text {
            "\n" => self.break_lines(1),
            _ if text.bytes().all(|byte| byte == b' ') => self.indent(text.len()),
            _ => self.text(text),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

/// An annotation is the column that a comment should start in.
impl RenderAnnotated<'_, usize> for Writer {
    fn push_annotation(&mut self, column: &usize) -> Result<(), Self::Error> {
        self.space_to(*column);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}
