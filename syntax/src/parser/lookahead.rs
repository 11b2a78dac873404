//! Questions about the tokens ahead, where one spelling has two readings.

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::Token;
use crate::layout::after_parameters;

/// Looking no further keeps the parser linear. What reads as a type for this long is one.
const HORIZON: usize = 256;

impl Parser<'_> {
    pub(super) fn tokens_from(&self, n: usize) -> &[Token] {
        self.tokens.get(self.position + n..).unwrap_or_default()
    }

    /// How many parameters start `n` tokens ahead, and what follows them.
    pub(super) fn after_parameters(&self, n: usize) -> (usize, SyntaxKind) {
        after_parameters(self.tokens_from(n).iter().map(|token| token.kind), self.language)
    }

    /// The same, for a question that may be asked at every token.
    pub(super) fn after_few_parameters(&self, n: usize) -> (usize, SyntaxKind) {
        after_parameters(self.tokens_from(n).iter().take(HORIZON).map(|token| token.kind), self.language)
    }

    /// Whether there is no space between the tokens `n` and `n + 1` ahead.
    pub(super) fn touches_next(&self, n: usize) -> bool {
        self.nth_range(n).end() == self.nth_range(n + 1).start()
    }

    pub(super) fn at_negative_number(&self, n: usize) -> bool {
        self.nth(n) == Minus && self.nth(n + 1) == Number && self.touches_next(n)
    }

    /// If what starts `n` tokens ahead could be a type, or the start of one, how far ahead it ends.
    pub(super) fn type_ahead(&self, n: usize) -> Option<usize> {
        let (mut depth, mut after_type, mut in_binder) = (0, false, false);
        for index in n..n + HORIZON {
            let kind = self.nth(index);
            match kind {
                End => return Some(index),
                RParen | RBracket | Comma if depth == 0 => return Some(index),
                RParen | RBracket if after_type => depth -= 1,
                LParen | LBracket if !after_type => depth += 1,
                Forall | Mu => in_binder = true,
                Dot if in_binder => in_binder = false,
                Name if matches!(self.nth_text(index), "forall" | "mu") => in_binder = true,
                Name if !after_type || in_binder || self.nth_text(index) == "cont" => {}
                Arrow | Plus | Star | Comma | RefKw => {}
                _ => return None,
            }
            after_type = matches!(kind, Name | RParen | RBracket) && self.nth_text(index) != "ref";
        }
        Some(n + HORIZON)
    }

    /// Like [`Self::type_ahead`], for a type that could not be an expression in anyone's eyes.
    pub(super) fn evident_type_ahead(&self, n: usize) -> Option<usize> {
        self.type_ahead(n).filter(|end| {
            (n..*end).any(|index| {
                matches!(self.nth(index), Arrow | Forall | Mu)
                    || matches!(self.nth_text(index), "int" | "Int" | "bool" | "Bool" | "nat" | "unit")
            })
        })
    }

    /// The tokens ahead that no bracket ahead encloses, up to the bracket that closes the current one.
    pub(super) fn outside_brackets(&self, n: usize) -> impl Iterator<Item = &Token> {
        let mut depth = 0;
        let levels = self.tokens_from(n).iter().map(move |token| {
            depth += i64::from(token.kind.opens_bracket()) - i64::from(token.kind.closes_bracket());
            (token, depth)
        });
        levels.take_while(|(_, depth)| *depth >= 0).filter(|(_, depth)| *depth == 0).map(|(token, _)| token)
    }
}
