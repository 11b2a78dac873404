//! Ways of writing functions and definitions that come from other languages. Each gets its own message and a fix,
//! and is then parsed as it was meant.

use pfun_language::{Construct, Notation};
use rowan::TextRange;

use super::Parser;
use crate::SyntaxKind::*;
use crate::{Edit, SyntaxError};

impl Parser<'_> {
    /// How the language's own examples start a function.
    pub(super) fn lambda(&self) -> &'static str {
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

    /// An item such as `fix = …` or `pred n = …`, where the `=` can only be meant to define.
    pub(super) fn check_keyword_as_definition(&mut self) {
        let keyword = self.current();
        let cannot_compare = !self.language.has(Construct::Integers);
        let defines = match self.after_parameters(1) {
            (0, Equals) => !keyword.is_constant() || matches!(self.nth(2), Lambda | FnKw | BigLambda),
            (_, Equals) => cannot_compare && keyword.is_prefix(),
            _ => false,
        };
        if keyword.is_keyword() && defines {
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
        if !matches!(word, "fun" | "lambda") {
            return false;
        }
        match self.after_few_parameters(1) {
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
}
