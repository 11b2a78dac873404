//! What binders bind: names, `_` and tuples, each with an optional type.

use pfun_language::Construct;

use super::{Mark, Parser};
use crate::SyntaxError;
use crate::SyntaxKind::*;

impl Parser<'_> {
    /// Takes the parameters at hand, and returns how many.
    pub(super) fn parameters(&mut self, annotated: bool) -> usize {
        let mut count = 0;
        while matches!(self.current(), Name | Underscore | LParen) || self.at_keyword_as_name() {
            self.parameter(annotated);
            count += 1;
        }
        count
    }

    /// With `annotated`, a type may follow without brackets around the two. Returns whether it has a type.
    pub(super) fn parameter(&mut self, annotated: bool) -> bool {
        let mark = self.mark();
        let mut typed = false;
        if self.at(LParen) {
            self.nested(MissingPattern, |p| {
                let length = p.bracketed(|p| p.separated(|p| typed |= p.parameter(true)));
                if length != 1 {
                    p.require_tuple(length, mark);
                }
                if length > 1 && typed {
                    let message = "Give one type to the whole tuple, as in `((x, y) : A × B)`, not one to each part.";
                    p.report(|p| SyntaxError::new(p.range_from(mark), message));
                }
                p.finish(mark, if length == 1 { ParenPattern } else { TuplePattern });
            });
        } else if !self.eat_wildcard() {
            self.name("a name to bind");
        }
        typed || annotated && self.annotation(mark)
    }

    pub(super) fn annotation(&mut self, pattern: Mark) -> bool {
        let found = self.at(Colon) || self.at(DoubleColon);
        if found {
            self.bump_requiring(Construct::Types);
            self.ty();
            self.finish(pattern, TypedPattern);
        }
        found
    }

    pub(super) fn eat_wildcard(&mut self) -> bool {
        let found = self.at(Underscore);
        if found {
            self.leaf(WildcardPattern);
        }
        found
    }

    pub(super) fn name(&mut self, expected: &str) {
        if self.at(Name) {
            return self.leaf(NamePattern);
        }
        let mark = self.mark();
        if self.at_keyword_as_name() {
            self.report(|p| p.keyword_as_name(p.range()));
            self.bump();
        } else {
            self.report(|p| p.expected(expected));
            self.eat(Number);
        }
        self.finish(mark, MissingPattern);
    }

    fn at_keyword_as_name(&self) -> bool {
        self.current().is_keyword() && matches!(self.nth(1), Dot | Equals | Colon | Comma | Arrow | FatArrow)
    }
}
