//! `#assert` and `#steps`, with the states and configurations of commands.

use pfun_language::Construct;

use super::Parser;
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::layout::colon_ascribes;

impl Parser<'_> {
    pub(super) fn assertion(&mut self) -> SyntaxKind {
        self.bump();
        while self.at_word("not") && !self.is_relation(self.nth(1)) {
            self.bump_as(NotKw);
        }
        let mark = self.mark();
        let kind = match (self.relation_ahead(), self.nth_text(0)) {
            (Some(Subtype), _) => {
                self.awaiting(&[Subtype], |p| {
                    p.ty();
                    p.skip_until_awaited();
                });
                self.bump_requiring(Construct::Types);
                self.ty();
                SubtypeClaim
            }
            (None, "typable") => self.property(TypableKw),
            (None, "normal") => self.property(NormalKw),
            (None, "closed") => self.property(ClosedKw),
            _ => self.relation(),
        };
        self.finish(mark, kind);
        AssertItem
    }

    fn is_relation(&self, kind: SyntaxKind) -> bool {
        matches!(kind, FatArrow | Evaluates | DoubleColon | Equivalent | Subtype)
            || kind == Colon && colon_ascribes(self.language)
    }

    /// The symbol between the two sides of the claim. The `=>` of `fn x => e` and a binder's `:` are not.
    fn relation_ahead(&self) -> Option<SyntaxKind> {
        let mut in_binder = false;
        self.outside_brackets(0).map(|token| token.kind).find(|kind| {
            let found = self.is_relation(*kind) && !(in_binder && matches!(kind, FatArrow | Colon | DoubleColon));
            in_binder = match kind {
                Lambda | FnKw | RecKw | FixKw | FunKw | CallccKw | LetKw | OfKw | Bar => true,
                Dot | FatArrow | Arrow | Equals => false,
                _ => in_binder,
            };
            found
        })
    }

    fn property(&mut self, keyword: SyntaxKind) -> SyntaxKind {
        self.bump_as(keyword);
        self.sequence();
        PropertyClaim
    }

    fn relation(&mut self) -> SyntaxKind {
        let missing = self.relation_ahead().is_none().then(|| self.missing_relation());
        if let Some(error) = missing.clone().filter(|_| self.at(End)) {
            self.report(|_| error);
        }
        let has_state = self.at_configuration();
        let colon = if colon_ascribes(self.language) { Colon } else { DoubleColon };
        self.awaiting(&[FatArrow, Evaluates, DoubleColon, colon, Equivalent], Parser::subject);
        if has_state && !matches!(self.current(), FatArrow | Evaluates) {
            self.report(|p| p.expected("`=>` and a final state"));
        }
        match self.current() {
            DoubleColon | Colon => {
                self.bump_requiring(Construct::Types);
                self.scheme();
                TypeClaim
            }
            Equivalent => {
                self.bump();
                self.sequence();
                EquivalenceClaim
            }
            _ => {
                if !self.eat(FatArrow) && !self.eat(Evaluates) {
                    self.report(|p| missing.unwrap_or_else(|| p.expected("`=>` and a value")));
                }
                if self.at_state() {
                    self.state()
                } else {
                    self.subject()
                }
                EvaluatesClaim
            }
        }
    }

    fn missing_relation(&self) -> SyntaxError {
        let equals = self.outside_brackets(0).filter(|token| matches!(token.kind, Equals | DoubleEquals)).last();
        match equals {
            Some(equals) => {
                SyntaxError::new(equals.range, "To claim what an expression evaluates to, write `e => value`.")
                    .with_replacement("=>")
            }
            None => SyntaxError::new(
                self.range().cover(self.nth_range(self.tokens.len())),
                "This claims nothing yet. A claim looks like `e => value`, `e :: type`, `M =b= N` or `typable e`.",
            ),
        }
    }

    pub(super) fn steps(&mut self) -> SyntaxKind {
        self.bump();
        self.awaiting(&[StepArrow], |p| {
            p.subject();
            while p.at(StepArrow) {
                let mark = p.mark();
                p.bump();
                p.subject();
                p.finish(mark, Step);
            }
        });
        StepsItem
    }

    fn at_configuration(&self) -> bool {
        self.language.has(Construct::Commands)
            && self.at(LParen)
            && self.outside_brackets(1).any(|token| token.kind == Comma)
    }

    /// An expression, or a command with its state.
    fn subject(&mut self) {
        if !self.at_configuration() {
            return self.sequence();
        }
        let mark = self.mark();
        self.bracketed(|p| {
            p.awaiting(&[Comma], Parser::sequence);
            if p.eat(Comma) && p.at_state() {
                p.state();
            } else {
                p.report(|p| p.expected("a state such as `⟨l ↦ 1⟩` or `<l |-> 1>`"));
            }
        });
        self.finish(mark, Configuration);
        self.skip_until_awaited();
    }

    fn at_state(&self) -> bool {
        self.at(LAngle) && matches!(self.nth(2), MapsTo)
            || self.language.has(Construct::Commands) && matches!(self.current(), LAngle | Less)
    }

    fn state(&mut self) {
        let (mark, opener) = (self.mark(), self.range());
        let closer = if self.at(Less) { Greater } else { RAngle };
        self.bump_requiring(Construct::Commands);
        self.awaiting(&[closer], |p| {
            if !p.at(closer) {
                p.separated(Parser::state_entry);
            }
        });
        if !self.eat(closer) {
            self.report(|p| p.unclosed(opener));
        }
        self.finish(mark, State);
    }

    fn state_entry(&mut self) {
        let mark = self.mark();
        if self.at(Name) {
            self.leaf(NameExpr);
        } else {
            self.report(|p| p.expected("a location"));
            self.missing(MissingExpr);
        }
        if matches!(self.current(), Arrow | Equals | Assign | Colon) {
            self.report(|p| p.expected("`↦` or `|->`").with_replacement("|->"));
            self.bump();
        } else if !self.eat(MapsTo) {
            self.report(|p| p.expected("`↦` or `|->`"));
        }
        if matches!(self.current(), Number | TrueKw | FalseKw | Name | Hole) || self.at_negative_number(0) {
            self.argument();
        } else {
            self.report(|p| p.expected("an integer or a Boolean"));
            self.missing(MissingExpr);
        }
        self.finish(mark, StateEntry);
        self.skip_until_awaited();
    }
}
