//! Habits from other languages. Each gets its own message and a fix, and is then parsed as it was meant.

use pfun_language::{Construct, Notation};
use rowan::TextRange;

use super::{Mark, Parser};
use crate::SyntaxKind::*;
use crate::layout::colon_ascribes;
use crate::{Edit, SyntaxError};

const CONS: &str = "Cons is written `:` here. `::` gives a type, as in `x :: int`.";

impl Parser<'_> {
    /// How the language's own examples start a function.
    fn lambda(&self) -> &'static str {
        if self.language.spec().notation == Notation::Ml { "fn " } else { "λ" }
    }

    /// Steps over the `let`, `let rec`, `val` or `fun` before a definition.
    pub(super) fn skip_definition_keyword(&mut self) -> bool {
        let word = self.nth_text(0);
        if !matches!(word, "let" | "val" | "fun") {
            return false;
        }
        let length = if self.nth_text(1) == "rec" && self.nth(2) == Name { 2 } else { 1 };
        let (parameters, after) = self.after_parameters(length + 1);
        let is_habit = self.nth(length) == Name
            && after == Equals
            && match self.current() {
                LetKw => self.let_is_never_closed(),
                FunKw => true,
                // `val x = x + 1` is a fine definition of `val`, but `val x = 1` is meant to define `x`.
                _ if word == "let" || self.language.spec().free_variables => false,
                _ => length == 2 || (word == "val") == (parameters == 0) && self.reads_as_defined_name(),
            };
        if !is_habit {
            return false;
        }
        let (range, name) = (self.range().cover(self.nth_range(length - 1)), self.nth_range(length));
        let words = if length == 2 { format!("{word} rec") } else { word.to_owned() };
        let message = match word {
            "let" => format!("This `let` has no `in`. A definition at the top level needs no `{words}`."),
            _ => format!("A definition needs no `{words}`. Start it with the name it defines."),
        };
        let error = SyntaxError::new(range, message);
        self.report(|_| error.with_fix(format!("Remove `{words}`"), [Edit::delete(range.start(), name.start())]));
        self.skip_while(|p| p.position < length);
        true
    }

    fn let_is_never_closed(&self) -> bool {
        let mut open = 0;
        self.tokens.iter().all(|token| {
            open += i64::from(token.kind == LetKw) - i64::from(token.kind == InKw);
            open > 0
        })
    }

    /// The second token is never used again, or only as a function with a name longer than a parameter's.
    fn reads_as_defined_name(&self) -> bool {
        let name = self.nth_text(1);
        let mut uses = (2..self.tokens.len()).filter(|n| self.nth_text(*n) == name);
        uses.all(|n| name.chars().count() > 2 && self.nth(n + 1).starts_argument())
    }

    /// `pred n = …` where there is no `=` to compare with, or `nil = …` before something that is not a number.
    pub(super) fn check_keyword_as_definition(&mut self) {
        let cannot_compare = !self.language.has(Construct::Integers) && self.current().is_prefix();
        if self.current().is_keyword() && cannot_compare && self.after_parameters(1).1 == Equals {
            self.report(|p| p.keyword_as_name(p.range()));
        }
    }

    pub(super) fn skip_let_rec(&mut self) {
        let is_habit = self.at(RecKw) || self.at_word("rec") && self.language.has(Construct::Fix);
        if is_habit && self.nth(1) == Name {
            self.report(Parser::let_rec);
            self.leaf(Error);
        }
    }

    fn let_rec(&self) -> SyntaxError {
        let fixed_point = if self.language.has(Construct::Fix) { "fix" } else { "rec" };
        let name = self.nth_text(1);
        let message =
            format!("There is no `let rec`. A local function calls itself through `{fixed_point} {name}. …`.");
        let error = SyntaxError::new(self.range(), message);
        if self.after_parameters(2).1 != Equals {
            return error;
        }
        let Some(equals) = self.tokens_from(2).iter().find(|token| token.kind == Equals) else { return error };
        let parameters = self.text[TextRange::new(self.nth_range(1).end(), equals.range.start())].trim();
        let function = if parameters.is_empty() { String::new() } else { format!(" {}{parameters}.", self.lambda()) };
        let edit = Edit::replace(self.range().cover(equals.range), format!("{name} = {fixed_point} {name}.{function}"));
        error.with_fix(format!("Use `{fixed_point} {name}.`"), [edit])
    }

    /// `fun x -> e` and `lambda x. e`.
    pub(super) fn at_foreign_function(&self) -> bool {
        let word = self.nth_text(0);
        // Looking only from the first of several such words keeps this linear.
        if !matches!(word, "fun" | "lambda") || self.previous().kind == Name && !self.at(FunKw) {
            return false;
        }
        match self.after_parameters(1) {
            (0, _) => false,
            (_, Arrow) => true,
            (_, FatArrow) => !self.awaited.contains(FatArrow),
            (count, Dot) => count == 1 || word == "lambda",
            _ => false,
        }
    }

    pub(super) fn foreign_function(&mut self) {
        let mark = self.mark();
        self.report(|p| {
            let (word, lambda) = (p.nth_text(0), p.lambda());
            let mut edits = vec![Edit::replace(TextRange::new(p.range().start(), p.nth_range(1).start()), lambda)];
            if let Some([last, arrow]) =
                p.tokens_from(0).array_windows().find(|[_, next]| matches!(next.kind, Arrow | FatArrow | Dot))
            {
                edits.push(Edit::replace(TextRange::new(last.range.end(), arrow.range.end()), "."));
            }
            let message = format!("A function is written `{lambda}x. e` or `\\x -> e` here, not with `{word}`.");
            SyntaxError::new(p.range(), message).with_fix(format!("Write `{lambda}x. e`"), edits)
        });
        self.bump();
        self.function();
        self.finish(mark, LambdaExpr);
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
