//! The table of languages. Every other crate asks this one what a language has, and never matches on its name.

mod construct;
mod strategy;
mod table;
mod wording;

pub use construct::{Construct, KEYWORDS, constructs_of_word};
pub use strategy::Strategy;
pub use table::{Generalisation, Language, Notation, Numerals, RuleBook, Spec, Typing};
pub use wording::quoted_list;

/// Which of two equal spellings to print.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Charset {
    #[default]
    Unicode,
    Ascii,
}

impl Charset {
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        match self {
            Charset::Unicode => unicode,
            Charset::Ascii => ascii,
        }
    }
}
