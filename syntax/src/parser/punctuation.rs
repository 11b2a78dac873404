//! Symbols used as other languages use them, or left out. Each gets its own message, and a fix where one is sure.

use pfun_language::Construct;
use rowan::TextRange;

use super::{Mark, Parser};
use crate::SyntaxKind::*;
use crate::layout::colon_ascribes;
use crate::{Edit, SyntaxError};

const CONS: &str = "Cons is written `:` here. `::` gives a type, as in `x :: int`.";

impl Parser<'_> {
    /// Called before an argument. Without functions, the likely slip is a missing word between two phrases.
    pub(super) fn check_adjacent_commands(&mut self) {
        let starts_command = self.nth(1) == Assign || matches!(self.current(), SkipKw | WhileKw | IfKw);
        if self.language.has(Construct::Functions) || !starts_command {
            return;
        }
        self.report(|p| {
            let (separator, space) = match (p.awaited.contains(DoKw), p.awaited.contains(ThenKw)) {
                (true, _) => ("do", " "),
                (_, true) => ("then", " "),
                _ => (";", ""),
            };
            SyntaxError::new(p.range(), format!("A command starts here, so it needs `{separator}` before it."))
                .with_fix(
                    format!("Add `{separator}`"),
                    [Edit::insert(p.previous().range.end(), [space, separator].concat())],
                )
        });
    }

    pub(super) fn check_dereference(&mut self) {
        let was_clean = self.error.is_none();
        self.require(Construct::References, self.range());
        if let Some(error) = self.error.as_mut().filter(|_| was_clean && self.language.has(Construct::Logic)) {
            error.message += " To negate a Boolean, write `not`.";
        }
    }

    /// `\x:int -> e`, called after the λ.
    pub(super) fn check_arrow_after_annotation(&mut self) {
        if self.error.is_some() || self.nth(1) != Colon || !self.language.is_typed() {
            return;
        }
        let mut arrow = None;
        for token in self.outside_brackets(2) {
            match token.kind {
                Dot | FatArrow => return,
                Arrow => arrow = arrow.or(Some(token.range)),
                _ => {}
            }
        }
        if let Some(arrow) = arrow {
            let message = "A parameter with a type needs a `.` before the body. An arrow is read as part of the type.";
            self.report(|_| SyntaxError::new(arrow, message));
        }
    }

    /// `x :: 1 :: nil` starts like a signature.
    pub(super) fn signature_is_cons(&self) -> bool {
        let is_term = |kind| matches!(kind, Number | NilKw | TrueKw | FalseKw | DoubleColon);
        self.language.has(Construct::Lists)
            && self.tokens_from(2).iter().all(|token| token.kind != Arrow)
            && (self.tokens_from(2).iter().any(|token| is_term(token.kind))
                || self.nth(2) == LBracket && self.nth(3) == RBracket)
    }

    pub(super) fn signature_with_one_colon(&mut self) -> bool {
        let is_habit = self.nth(1) == Colon
            && if colon_ascribes(self.language) {
                self.type_ahead(2).is_some() && self.nth_text(2) != "nil"
            } else {
                self.language.is_typed() && self.evident_type_ahead(2).is_some()
            };
        if is_habit {
            let error =
                SyntaxError::new(self.nth_range(1), "A signature is written with two colons, as in `f :: int`.");
            self.report(|_| error.with_replacement("::"));
        }
        is_habit
    }

    /// Takes a `::` that stands as an operator, or a `:` in a language without lists.
    pub(super) fn misused_colon(&mut self) {
        let range = self.range();
        if self.error.is_none() && self.evident_type_ahead(1).is_some() {
            self.require(Construct::Types, range);
            let message = format!("To give an expression a type, put both in brackets: `(e {} A)`.", self.nth_text(0));
            self.report(|_| SyntaxError::new(range, message));
        } else if !self.language.has(Construct::Lists) {
            self.require(Construct::Lists, range);
        } else {
            self.report(|_| SyntaxError::new(range, CONS).with_fix("Replace `::` with `:`", []));
            let fix =
                self.error.as_mut().filter(|error| error.message == CONS).and_then(|error| error.fixes.first_mut());
            if let Some(fix) = fix {
                fix.edits.push(Edit::replace(range, ":"));
            }
        }
        self.bump();
    }

    pub(super) fn trailing_semicolon(&mut self) {
        self.report(|p| {
            let message = match p.language.has(Construct::Sequencing) {
                true => "Nothing follows this `;`. It goes between two steps, not after the last.",
                false => "An item needs no `;`. It ends where the next one starts, at the margin.",
            };
            SyntaxError::new(p.range(), message).with_fix("Remove `;`", [p.deletion()])
        });
        self.bump();
    }

    pub(super) fn semicolon_in_list(&mut self) {
        self.report(|p| {
            let separators = p.outside_brackets(0).filter(|token| token.kind == Semicolon);
            SyntaxError::new(p.range(), "The elements of a list are separated by commas, as in `[1, 2]`.")
                .with_fix("Use commas", separators.map(|token| Edit::replace(token.range, ",")))
        });
        self.bump();
    }

    /// Called at a comparison, with the one before it in the same chain.
    pub(super) fn check_comparison(&mut self, before: Option<TextRange>) {
        if let Some(before) = before {
            self.report(|p| {
                let message = "Comparisons do not chain. Compare two things at a time, or add brackets.";
                SyntaxError::new(p.range(), message).with_related(before, "The first comparison is here.")
            });
        }
    }

    /// An operator where an operand should be.
    pub(super) fn operator_habit(&self) -> Option<SyntaxError> {
        let (previous, range) = (self.previous(), self.range());
        let pair = |message: &str| SyntaxError::new(previous.range.cover(range), message);
        let touching = previous.range.end() == range.start();
        Some(match (previous.kind, self.current(), self.nth(1)) {
            (Less, Greater, _) if touching => pair("\"Not equal\" is written `!=` or `≠`.").with_replacement("!="),
            (Equals, Less, _) if touching => pair("\"At most\" is written `<=` or `≤`.").with_replacement("<="),
            (Plus, Plus, _) if touching => pair("There is no operator `++`. To join lists, define a function."),
            (LParen, operator, RParen) if operator.precedence().is_some() => {
                let function = format!("{}x y. x {} y", self.lambda(), self.nth_text(0));
                SyntaxError::new(range, format!("An operator is not a value. To pass it around, write `{function}`."))
                    .with_replacement(&function)
            }
            (_, Minus, Number) => SyntaxError::new(range, "A negative number has no space after its sign.")
                .with_fix("Remove the space", [Edit::delete(range.end(), self.nth_range(1).start())]),
            (_, Minus, next) if next.starts_argument() => {
                let error = SyntaxError::new(range, "Only a number can have a sign. To negate `x`, write `0 - x`.");
                // After an operator, `0 - x` would need brackets.
                match previous.kind.precedence() {
                    Some(level) if level >= crate::Precedence::Sum => error,
                    _ => error.with_replacement("0 - "),
                }
            }
            _ => return None,
        })
    }

    pub(super) fn empty_brackets_as_type(&self) -> SyntaxError {
        let range = self.previous().range.cover(self.range());
        match self.language.has(Construct::Unit) {
            true => SyntaxError::new(range, "`()` is a value. Its type is written `unit`.").with_replacement("unit"),
            false => SyntaxError::not_in_language(range, self.language, Construct::Unit),
        }
    }

    /// `int list`, just after the type that starts at `mark`.
    pub(super) fn check_type_application(&mut self, mark: Mark) {
        if self.at_word("list") && self.nth(1) != Colon && self.language.has(Construct::Lists) {
            let element = self.range_from(mark);
            let list = format!("[{}]", &self.text[element]);
            let error = SyntaxError::new(element.cover(self.range()), "A list type is written in square brackets.");
            self.report(|_| error.with_replacement(&list));
            self.leaf(Error);
        }
    }
}
