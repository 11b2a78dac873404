//! The wording of errors that any rule may meet: something is missing, or something is in the way.

use pfun_language::Construct;
use rowan::TextRange;

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::{Edit, SyntaxError};

impl Parser<'_> {
    /// The current token, as a message shows it.
    pub(super) fn found(&self) -> String {
        quote(self.nth_text(0))
    }

    pub(super) fn expected(&self, what: &str) -> SyntaxError {
        let message = match self.current() {
            End if self.tokens.is_empty() => format!("I expected {what}."),
            End => format!("I expected {what} after {}.", quote(&self.text[self.range()])),
            _ => format!("I expected {what} here, but found {}.", self.found()),
        };
        SyntaxError::new(self.range(), message)
    }

    /// The form that `keyword` starts lacks its next part.
    pub(super) fn unfinished(&self, keyword: TextRange, what: &str) -> SyntaxError {
        let word = &self.text[keyword];
        if self.at(End) {
            SyntaxError::new(keyword, format!("This `{word}` is unfinished: it still needs {what}."))
        } else {
            self.expected(what).with_related(keyword, format!("This is the `{word}` that needs it."))
        }
    }

    pub(super) fn unclosed(&self, opener: TextRange) -> SyntaxError {
        let open = &self.text[opener];
        let close = match open {
            "[" => "]",
            "⟦" => "⟧",
            "⟨" => "⟩",
            "<" => ">",
            _ => ")",
        };
        let error = SyntaxError::new(opener, format!("This `{open}` is never closed."))
            .with_fix(format!("Add `{close}`"), [Edit::insert(self.previous().range.end(), close)]);
        match self.current() {
            End => error,
            _ => error.with_related(self.range(), format!("I expected `{close}` before this.")),
        }
    }

    pub(super) fn keyword_as_name(&self, range: TextRange) -> SyntaxError {
        let (word, language) = (&self.text[range], self.language);
        SyntaxError::new(range, format!("`{word}` is a keyword in `{language}`, so it cannot be a name."))
    }

    pub(super) fn wrong_separator(&self) -> SyntaxError {
        let spaced = TextRange::new(self.previous().range.end(), self.range().end());
        if self.at(Comma) && self.after_parameters(1).0 > 0 && self.after_parameters(1).1 != End {
            let space = if self.touches_next(0) { " " } else { "" };
            return SyntaxError::new(self.range(), "Bound names are separated by spaces, not commas.")
                .with_fix("Remove the comma", [Edit::replace(spaced, space)]);
        }
        self.expected("`.` and a body").with_fix("Replace it with `.`", [Edit::replace(spaced, ".")])
    }

    pub(super) fn missing_argument(&self, keyword: SyntaxKind, range: TextRange) -> SyntaxError {
        let word = &self.text[range];
        let message = match keyword {
            Bang => return self.missing_operand(),
            _ if self.at(Equals) && self.previous().range == range => return self.keyword_as_name(range),
            IfzKw => "`ifz` takes three arguments: a number, the result for zero, and the result otherwise.".to_owned(),
            _ => format!("`{word}` needs an argument. It is a keyword, so to pass it around write `λx. {word} x`."),
        };
        SyntaxError::new(range, message)
    }

    pub(super) fn missing_operand(&self) -> SyntaxError {
        if let Some(error) = self.operator_habit().or_else(|| self.meaningless_token()) {
            return error;
        }
        match self.current() {
            Underscore => {
                SyntaxError::new(self.range(), "`_` binds nothing, so it has no value. For a hole, write `?`.")
                    .with_replacement("?")
            }
            _ if self.position == 0 && !self.at(End) && !self.current().closes_bracket() => {
                SyntaxError::new(self.range(), format!("An item cannot start with {}.", self.found()))
            }
            _ if self.position == 0 && !self.at(End) => self.stray_token(),
            _ => self.expected("an expression"),
        }
    }

    pub(super) fn missing_type(&self) -> SyntaxError {
        if self.nth_text(0) == "'" && self.nth(1) == Name {
            let error = SyntaxError::new(self.range(), "A type variable is a plain name here, with no `'` before it.");
            let quotes = self.tokens.iter().filter(|token| &self.text[token.range] == "'");
            return error.with_fix("Remove the quotes", quotes.map(|token| Edit::replace(token.range, "")));
        }
        self.meaningless_token().unwrap_or_else(|| self.expected("a type"))
    }

    /// A token after a complete phrase, which nothing is waiting for.
    pub(super) fn stray_token(&self) -> SyntaxError {
        if let Some(error) = self.meaningless_token() {
            return error;
        }
        let (found, range) = (self.found(), self.range());
        let error = |message: String| SyntaxError::new(range, message);
        let orphan = |owner: &str| error(format!("This {found} has no `{owner}` before it to belong to."));
        match self.current() {
            RParen | RBracket | RAngle => self.stray_closer(),
            ThenKw | ElseKw => orphan("if"),
            InKw => orphan("let"),
            OfKw => orphan("case"),
            WithKw => orphan("try"),
            ToKw => orphan("throw"),
            DoKw => orphan("while"),
            Bar if self.language.has(Construct::Sums) => {
                error("This `|` has no `case` to belong to. A `case` has exactly two branches.".to_owned())
            }
            Bar if self.language.has(Construct::Logic) => {
                error("There is no operator `|`. \"Or\" is `||`, and a choice is made with `if`.".to_owned())
                    .with_replacement("||")
            }
            Comma => error("A comma belongs inside brackets, as in `(a, b)`. Arguments need only spaces.".to_owned()),
            Dot if self.previous().kind == Number && self.nth(1) == Number => {
                error("Numbers are whole here, so they have no decimal point.".to_owned())
            }
            Dot => error("This `.` follows no binder. A function is written `λx. e` or `\\x. e`.".to_owned()),
            StepArrow => error(format!("{found} belongs in `#steps`.")),
            Arrow | FatArrow if self.awaited.contains(StepArrow) => {
                error(format!("A step is written `~>`, not {found}.")).with_replacement("~>")
            }
            FatArrow | Evaluates | Equivalent | Subtype if self.tokens[0].kind != AssertDirective => {
                error(format!("{found} makes a claim, so it belongs in `#assert`."))
            }
            Arrow if !self.awaited.contains(Subtype) => {
                error(format!("This {found} follows no binder. A function is written `\\x -> e` or `λx. e`."))
            }
            kind if kind.is_directive() => error(format!("{found} must start a line.")),
            kind if kind.is_keyword() && !kind.starts_argument() => self.keyword_as_name(range),
            _ => error(format!("I did not expect {found} here.")),
        }
    }

    fn stray_closer(&self) -> SyntaxError {
        let (found, range) = (self.found(), self.range());
        for (closer, text) in [(RParen, ")"), (RBracket, "]")] {
            if self.awaited.contains(closer) && self.tokens_from(1).iter().all(|token| token.kind != closer) {
                return self.expected(&format!("`{text}`")).with_replacement(text);
            }
        }
        SyntaxError::new(range, format!("This {found} closes nothing."))
            .with_fix("Remove it", [Edit::replace(range, "")])
    }

    /// A token that is wrong wherever it stands in a term.
    fn meaningless_token(&self) -> Option<SyntaxError> {
        let error = |message: &str| SyntaxError::new(self.range(), message);
        Some(match (self.current(), self.nth_text(0)) {
            (DoubleSemicolon, _) => error("An item needs no `;;`. It ends where the next one starts, at the margin.")
                .with_fix("Remove `;;`", [self.deletion()]),
            (Quoted, _) => error("There are no strings here. Only `#import` takes text in quotes."),
            (LAngle, _) if self.language.has(Construct::Commands) => {
                error("A state belongs in `#steps`, or after the `=>` of an `#assert`.")
            }
            (LAngle, _) => error("Angle brackets mean nothing here. A pair is written `(a, b)`."),
            (Unknown, "{" | "}") => error("Braces mean nothing here. Group with `(` and `)`."),
            (Unknown, "&") => error("There is no operator `&`. \"And\" is `&&`.").with_replacement("&&"),
            (Unknown, "(*") => {
                error("This `(*` has no meaning here. A comment is written `{- … -}`, and `*` needs two operands.")
            }
            (Unknown, _) => error(&format!("I can make no sense of {} here.", self.found())),
            _ => return None,
        })
    }

    /// Removes the current token, with the spaces before it on its line.
    pub(super) fn deletion(&self) -> Edit {
        let before = self.text[..self.range().start().into()].trim_end_matches(' ');
        Edit::delete(rowan::TextSize::of(before), self.range().end())
    }
}

/// A token in backquotes, cut short, or by number if it would not show.
fn quote(token: &str) -> String {
    const LONGEST: usize = 30;
    match token.chars().next() {
        Some('`') => "a backquote".to_owned(),
        Some(c) if !c.is_ascii_graphic() && (c == '\u{FFFD}' || c.escape_debug().len() > 1) => {
            format!("the character U+{:04X}", c as u32)
        }
        _ if token.chars().count() > LONGEST => format!("`{}…`", token.chars().take(LONGEST).collect::<String>()),
        _ => format!("`{token}`"),
    }
}
