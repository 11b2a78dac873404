//! A text with its lines and columns. A line ends at LF, CRLF or a lone CR.

use std::sync::{Arc, OnceLock};

use pfun_analysis::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    Character,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct Text {
    text: Arc<str>,
    index: OnceLock<Index>,
}

/// Every look-up is a binary search, so that a file of one long line costs no more than any other.
#[derive(Debug)]
struct Index {
    line_starts: Vec<u32>,
    /// The start of the text, and the end of each non-ASCII character. Between marks, all units advance together.
    marks: Vec<Mark>,
}

/// One place, counted from the start of the text in each [`Unit`].
type Mark = [u32; 3];

impl Index {
    fn new(text: &str) -> Index {
        let mut index = Index { line_starts: vec![0], marks: vec![[0; 3]] };
        let bytes = text.as_bytes();
        for (at, &byte) in bytes.iter().enumerate().filter(|(_, byte)| !matches!(byte, 0x0E..0xC0)) {
            if byte == b'\n' || byte == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                index.line_starts.push(at as u32 + 1);
            } else if !byte.is_ascii() {
                let [utf8, utf16, characters] = index.marks[index.marks.len() - 1];
                let (ascii, width) = (at as u32 - utf8, byte.leading_ones());
                index.marks.push([at as u32 + width, utf16 + ascii + 1 + width / 4, characters + ascii + 1]);
            }
        }
        index
    }

    fn convert(&self, count: u32, from: Unit, to: Unit) -> u32 {
        let mark = self.marks[self.marks.partition_point(|mark| mark[from as usize] <= count) - 1];
        mark[to as usize].saturating_add(count - mark[from as usize])
    }
}

impl Text {
    pub fn new(text: impl Into<Arc<str>>) -> Text {
        Text { text: text.into(), index: OnceLock::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn shared(&self) -> Arc<str> {
        self.text.clone()
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.text))
    }

    fn boundary_before(&self, offset: u32) -> TextSize {
        TextSize::new(self.text.floor_char_boundary(offset as usize) as u32)
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.index().line_starts.partition_point(|start| *start <= offset.into()) as u32 - 1
    }

    /// A line without its ending, or nothing if the text has no such line.
    pub fn line(&self, line: u32) -> Option<TextRange> {
        let starts = &self.index().line_starts;
        let start = *starts.get(line as usize)?;
        let end = starts.get(line as usize + 1).map_or(self.text.len(), |end| *end as usize);
        Some(TextRange::at(start.into(), TextSize::of(self.text[start as usize..end].trim_end_matches(['\n', '\r']))))
    }

    pub fn line_around(&self, offset: TextSize) -> TextRange {
        self.line(self.line_of(offset)).unwrap_or_default()
    }

    pub fn line_column(&self, offset: TextSize, unit: Unit) -> LineColumn {
        let offset = self.boundary_before(offset.into());
        let range = self.line_around(offset);
        let count = |offset: TextSize| self.index().convert(offset.into(), Unit::Utf8, unit);
        LineColumn { line: self.line_of(offset), column: count(offset.min(range.end())) - count(range.start()) }
    }

    /// A place past the end of its line, or of the text, is that end. One inside a character is the character's start.
    pub fn offset(&self, place: LineColumn, unit: Unit) -> TextSize {
        let Some(line) = self.line(place.line) else { return TextSize::of(self.as_str()) };
        let count = self.index().convert(line.start().into(), Unit::Utf8, unit).saturating_add(place.column);
        self.boundary_before(self.index().convert(count, unit, Unit::Utf8)).min(line.end())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_one_character_at_a_time() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let pieces: Vec<_> =
                (0..20).map(|_| ["a", "λ", "→", "𝔹", "\n", "\r\n", "\r "][random.usize(..7)]).collect();
            let text = Text::new(pieces.concat());
            for unit in [Unit::Utf8, Unit::Utf16, Unit::Character] {
                let (mut offset, mut place) = (TextSize::new(0), LineColumn { line: 0, column: 0 });
                for piece in &pieces {
                    assert_eq!(text.line_column(offset, unit), place);
                    assert_eq!(text.offset(place, unit), offset);
                    if piece.starts_with(['\n', '\r']) {
                        assert_eq!(text.offset(LineColumn { column: u32::MAX, ..place }, unit), offset);
                        place = LineColumn { line: place.line + 1, column: u32::from(piece.ends_with(' ')) };
                    } else {
                        let widths = [piece.len(), piece.encode_utf16().count(), 1];
                        for _ in 0..widths[unit as usize] {
                            assert_eq!(text.offset(place, unit), offset);
                            place.column += 1;
                        }
                    }
                    offset += TextSize::of(*piece);
                }
                assert_eq!(text.offset(LineColumn { line: 99, column: 0 }, unit), offset);
            }
        }
    }
}
