//! Writing to a terminal or a pipe.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use super::Status;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// Standard output. After a failed write it takes no more, and the command still ends with its own status.
pub struct Output {
    has_colour: bool,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new() -> Output {
        Output { has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never, failure: None }
    }

    /// Writes styled text, without the styles unless a terminal wants them.
    pub fn print(&mut self, text: &str) {
        if !self.has_colour {
            self.bytes(anstream::adapter::strip_str(text).to_string().as_bytes());
        } else if self.failure.is_none() {
            self.failure = anstream::stdout().write_all(text.as_bytes()).err();
        }
    }

    pub fn line(&mut self, text: impl Display) {
        self.print(&format!("{text}\n"));
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()).err();
        }
    }

    pub fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    /// A reader that has seen enough, as `head` does, is no fault. A full disk is.
    pub fn finish(self) -> Status {
        match self.failure {
            Some(error) if error.kind() != ErrorKind::BrokenPipe => complain(format_args!("cannot write: {error}")),
            _ => Status::Success,
        }
    }
}

/// Says on standard error why a command could not do its work.
pub fn complain(message: impl Display) -> Status {
    let _ = writeln!(anstream::stderr(), "{BAD}error{BAD:#}: {}", harmless(&message.to_string()));
    Status::Trouble
}

/// Whether a terminal would obey `character`, or reorder the text around it, instead of showing it.
pub fn steers_terminals(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Users' text with LF for every line end, and a visible stand-in for each control character.
pub fn harmless(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let stand_in = |character: char| match character {
        '\n' | '\r' => '\n',
        '\t' => '\t',
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if steers_terminals(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.replace("\r\n", "\n").chars().map(stand_in).collect()
}

/// As [`harmless`], for a name that must not start a line of its own.
pub fn harmless_name(name: &str) -> String {
    harmless(name).replace('\n', "␊")
}

/// `text`, cut to `most` characters.
pub fn cut(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
