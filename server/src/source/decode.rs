//! From bytes to text and back, for files as people save them.

use encoding_rs::WINDOWS_1252;
use pfun_analysis::{TextRange, TextSize};

use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    encoding: Encoding,
    has_mark: bool,
    /// The bytes that were not UTF-8, each with the offset of the character it was read as.
    legacy: Vec<(usize, u8)>,
}

/// Why some bytes are not a program's text.
#[derive(Debug)]
pub struct Undecodable {
    pub cause: String,
    /// The text as far as the fault, which lies at its end.
    pub before: String,
}

impl Undecodable {
    fn new(before: &str, cause: impl FnOnce(u32) -> String) -> Undecodable {
        let line = Text::new(before).line_of(TextSize::of(before)) + 1;
        Undecodable { cause: cause(line), before: before.to_owned() }
    }
}

/// While a text is rewritten, a legacy byte travels as the private-use character this far above it.
const LEGACY_BASE: u32 = 0x10_FE00;

pub fn decode(bytes: &[u8]) -> Result<Decoded, Undecodable> {
    let (encoding, body) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Undecodable::new("", |_| "it is in UTF-32; save it as UTF-8".to_owned()));
        }
        [0xEF, 0xBB, 0xBF, body @ ..] => (Encoding::Utf8, body),
        [0xFF, 0xFE, body @ ..] => (Encoding::Utf16Little, body),
        [0xFE, 0xFF, body @ ..] => (Encoding::Utf16Big, body),
        _ => (guess_encoding(bytes), bytes),
    };
    let mut decoded = Decoded { text: String::new(), encoding, has_mark: body.len() < bytes.len(), legacy: Vec::new() };
    match encoding {
        Encoding::Utf8 => decoded.read_utf8(body),
        Encoding::Utf16Little => decoded.read_utf16(body, u16::from_le_bytes)?,
        Encoding::Utf16Big => decoded.read_utf16(body, u16::from_be_bytes)?,
    }
    if let Some(zero) = decoded.text.find('\0') {
        let cause =
            |line| format!("it is a binary file, with a zero byte on line {line}; save the program as plain text");
        return Err(Undecodable::new(&decoded.text[..zero], cause));
    }
    if let Some((offset, byte)) = decoded.legacy_byte_outside_comments() {
        let cause = |line| format!("line {line} has the byte 0x{byte:02X}, which is not UTF-8; save the file as UTF-8");
        return Err(Undecodable::new(&decoded.text[..offset], cause));
    }
    Ok(decoded)
}

/// Programs are mostly ASCII, which in UTF-16 makes every other byte zero.
fn guess_encoding(bytes: &[u8]) -> Encoding {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let is_high = |side: usize| zeros(side) * 4 > pairs.len() && zeros(side) > zeros(1 - side) * 2;
    match (is_high(0), is_high(1)) {
        (true, _) => Encoding::Utf16Big,
        (_, true) => Encoding::Utf16Little,
        _ => Encoding::Utf8,
    }
}

impl Decoded {
    fn read_utf8(&mut self, bytes: &[u8]) {
        for chunk in bytes.utf8_chunks() {
            self.text.push_str(chunk.valid());
            for &byte in chunk.invalid() {
                self.legacy.push((self.text.len(), byte));
                self.text.push_str(&WINDOWS_1252.decode_without_bom_handling(&[byte]).0);
            }
        }
    }

    fn read_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(), Undecodable> {
        let (pairs, odd_byte) = bytes.as_chunks::<2>();
        let broken = |before: &str| {
            Undecodable::new(before, |line| format!("it is in UTF-16, with half a character on line {line}"))
        };
        for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
            self.text.push(character.map_err(|_| broken(&self.text))?);
        }
        if odd_byte.is_empty() { Ok(()) } else { Err(broken(&self.text)) }
    }

    /// Nothing says which code page a legacy byte is from. In a comment a wrong guess does no harm.
    fn legacy_byte_outside_comments(&self) -> Option<(usize, u8)> {
        self.legacy.first()?;
        let tokens = pfun_syntax::tokens(pfun_syntax::split(&self.text).language, &self.text);
        let comments: Vec<TextRange> =
            tokens.filter(|token| token.kind.is_comment()).map(|token| token.range).collect();
        self.legacy.iter().copied().find(|(offset, _)| {
            let offset = TextSize::new(*offset as u32);
            let next = comments.partition_point(|comment| comment.end() <= offset);
            !comments.get(next).is_some_and(|comment| comment.contains(offset))
        })
    }

    /// The bytes of the file after `change`, in the encoding it came in.
    pub fn rewrite(&self, change: impl FnOnce(&str) -> String) -> Vec<u8> {
        let mut legacy = self.legacy.iter().peekable();
        let disguise = |(offset, character)| match legacy.next_if(|(at, _)| *at == offset) {
            Some((_, byte)) => char::from_u32(LEGACY_BASE + u32::from(*byte)).unwrap_or(character),
            None => character,
        };
        let changed = change(&self.text.char_indices().map(disguise).collect::<String>());
        let mut bytes = Vec::with_capacity(changed.len());
        for character in self.has_mark.then_some('\u{FEFF}').into_iter().chain(changed.chars()) {
            let legacy_byte = u8::try_from(u32::from(character).wrapping_sub(LEGACY_BASE)).ok();
            let units = &mut [0; 2];
            let units = character.encode_utf16(units).iter();
            match (self.encoding, legacy_byte) {
                (Encoding::Utf8, Some(byte)) if !self.legacy.is_empty() => bytes.push(byte),
                (Encoding::Utf8, _) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                (Encoding::Utf16Little, _) => bytes.extend(units.flat_map(|unit| unit.to_le_bytes())),
                (Encoding::Utf16Big, _) => bytes.extend(units.flat_map(|unit| unit.to_be_bytes())),
            }
        }
        bytes
    }
}
