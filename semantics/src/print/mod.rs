//! The one printer. What it prints parses back, in the same file, to an α-equivalent term or an equal type.

mod terms;
mod types;

use std::ops::Range;

use pfun_language::{Charset, Language, Notation, RuleBook};

use crate::name::Name;
use crate::program::State;
use crate::subst::unhide;
use crate::term::Term;
use crate::types::Type;

#[derive(Clone, Copy, Debug)]
pub struct Style<'s> {
    pub language: Language,
    pub charset: Charset,
    /// Output is cut with `…` once it has this many bytes.
    pub limit: usize,
    /// A part of a type that equals one of these prints as its name.
    pub abbreviations: &'s [(Name, Type)],
}

/// A printed term, with where each subterm lies in the text.
pub struct Printed {
    pub text: String,
    /// Byte ranges in the order of [`Term::subterms`], without brackets. Shorter than that if the text was cut.
    pub spans: Vec<Range<usize>>,
}

impl<'s> Style<'s> {
    pub(crate) const DEBUG: Style<'static> = Style::new(Language::Stlc, Charset::Unicode).cut_at(10_000);

    pub const fn new(language: Language, charset: Charset) -> Style<'s> {
        Style { language, charset, limit: usize::MAX, abbreviations: &[] }
    }

    pub const fn cut_at(self, limit: usize) -> Style<'s> {
        Style { limit, ..self }
    }

    pub fn term(self, term: &Term) -> String {
        self.print(None, |printer| printer.whole_term(&unhide(term))).text
    }

    pub fn term_with_spans(self, term: &Term) -> Printed {
        self.print(Some(Vec::new()), |printer| printer.whole_term(&unhide(term)))
    }

    /// As it would stand after a function.
    pub fn argument(self, term: &Term) -> String {
        self.print(None, |printer| printer.argument(&unhide(term))).text
    }

    pub fn ty(self, ty: &Type) -> String {
        self.print(None, |printer| printer.whole_type(ty)).text
    }

    /// `⟨l ↦ 1, m ↦ true⟩`, leaving out locations that have no contents.
    pub fn state(self, state: &State) -> String {
        let printed = self.print(None, |printer| {
            printer.symbol("⟨", "<");
            let assigned = state.iter().filter_map(|(name, contents)| Some((name, contents.as_ref()?)));
            for (index, (name, contents)) in assigned.enumerate() {
                printer.push(if index == 0 { "" } else { ", " });
                printer.push(name);
                printer.symbol(" ↦ ", " |-> ");
                printer.whole_term(contents);
            }
            printer.symbol("⟩", ">");
        });
        printed.text
    }

    /// What opens an abstraction, up to its variable.
    pub fn lambda(self) -> &'static str {
        match self.language.spec().notation {
            Notation::Ml => "fn ",
            Notation::Lambda => self.charset.pick("λ", "\\"),
        }
    }

    /// What stands between a term and its type in this language's judgements.
    pub fn has_type(self) -> &'static str {
        let spec = self.language.spec();
        if spec.notation == Notation::Ml || spec.rules == RuleBook::Imp { "::" } else { ":" }
    }

    fn print(self, spans: Option<Vec<Range<usize>>>, write: impl FnOnce(&mut Printer<'s>)) -> Printed {
        let mut printer = Printer { style: self, text: String::new(), spans, is_cut: false };
        write(&mut printer);
        Printed { text: printer.text, spans: printer.spans.unwrap_or_default() }
    }
}

struct Printer<'s> {
    style: Style<'s>,
    text: String,
    spans: Option<Vec<Range<usize>>>,
    is_cut: bool,
}

impl Printer<'_> {
    fn push(&mut self, text: &str) {
        if self.is_cut {
            return;
        }
        let room = self.style.limit.saturating_sub(self.text.len());
        if text.len() <= room {
            self.text.push_str(text);
            return;
        }
        // A long numeral or name shows its start; anything shorter is left out whole.
        if text.len() > 16 {
            self.text.push_str(&text[..text.floor_char_boundary(room)]);
        }
        self.text.push_str(self.style.charset.pick("…", "..."));
        self.is_cut = true;
    }

    fn symbol(&mut self, unicode: &str, ascii: &str) {
        self.push(self.style.charset.pick(unicode, ascii));
    }

    fn bracketed(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.push(if needed { "(" } else { "" });
        crate::stack::deep(|| write(self));
        self.push(if needed { ")" } else { "" });
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, mut write: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            write(self, item);
        }
    }
}
