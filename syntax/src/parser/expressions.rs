//! Operators, applications and atoms. A chain of one precedence is one node, however long.

use pfun_language::Construct;

use super::Parser;
use crate::SyntaxKind::*;
use crate::layout::colon_ascribes;
use crate::{Precedence, SyntaxError};

impl Parser<'_> {
    /// An expression that may hold `;`.
    pub(super) fn sequence(&mut self) {
        self.operation(&|_| true);
    }

    /// An expression that ends at `;`: the last part of a binder, `if` or `while`.
    pub(super) fn expression(&mut self) {
        self.operation(&|level| level > Precedence::Sequence);
    }

    fn operation(&mut self, allowed: &dyn Fn(Precedence) -> bool) {
        let mark = self.mark();
        self.application();
        while let Some(level) = self.operator_level().filter(|level| allowed(*level)) {
            let mut first = None;
            while self.operator_level() == Some(level) {
                if level == Precedence::Comparison {
                    self.check_comparison(first);
                }
                first = Some(self.range());
                self.operator();
                self.operation(&|tighter| tighter > level);
            }
            self.finish(mark, OperatorExpr);
        }
    }

    fn operator_level(&self) -> Option<Precedence> {
        let kind = self.current();
        let ascribes = match kind {
            // Where a colon could start a type or a list, what follows decides.
            Colon => self.at_awaited() && self.nth(1) != Number && self.nth_text(1) != "nil",
            DoubleColon => self.at_awaited() && (!self.language.has(Construct::Lists) || self.type_ahead(1).is_some()),
            _ => false,
        };
        kind.precedence().filter(|_| !ascribes)
    }

    fn operator(&mut self) {
        let construct = match self.current() {
            Semicolon if self.nth(1) == End || self.nth(1).closes_bracket() => return self.trailing_semicolon(),
            Semicolon if self.awaited.contains(RBracket) && !self.language.has(Construct::Sequencing) => {
                return self.semicolon_in_list();
            }
            Colon | DoubleColon if self.at(DoubleColon) || !self.language.has(Construct::Lists) => {
                return self.misused_colon();
            }
            Semicolon | Assign => Construct::Sequencing,
            And | Or => Construct::Logic,
            Colon => Construct::Lists,
            _ => Construct::Integers,
        };
        self.bump_requiring(construct);
    }

    fn application(&mut self) {
        self.skip_strays(true);
        let mark = self.mark();
        self.argument();
        let mut applied = false;
        loop {
            self.skip_strays(false);
            if self.at_type_argument() {
                let argument = self.mark();
                self.type_argument();
                self.require(Construct::TypeAbstraction, self.range_from(argument));
            } else if self.current().starts_argument() {
                self.check_adjacent_commands();
                self.argument();
            } else {
                break;
            }
            applied = true;
        }
        // Stray tokens go inside a node too, so that the parent's children stay in their places.
        if applied || self.orphans > mark.orphans + 1 {
            self.require(Construct::Functions, self.range_from(mark));
            self.finish(mark, ApplyExpr);
        }
    }

    /// Steps over tokens that can neither continue an expression nor end it.
    fn skip_strays(&mut self, before_operand: bool) {
        let stray = |p: &Self| !p.current().starts_argument() && p.current().precedence().is_none() && !p.at_awaited();
        if stray(self) {
            self.report(if before_operand { Parser::missing_operand } else { Parser::stray_token });
            self.skip_while(stray);
        }
    }

    fn at_type_argument(&self) -> bool {
        if !self.at(LBracket) || self.language.has(Construct::Pcf) {
            return false;
        }
        if self.language.has(Construct::TypeAbstraction) {
            return !matches!(self.nth(1), Number | TrueKw | FalseKw);
        }
        // Otherwise the question is only which construct to report, and a list wins where there are lists.
        let is_no_list = matches!(self.nth(1), Forall | Mu) || self.nth(1) == Name && self.nth(2) == Arrow;
        is_no_list
            || (self.nth_text(0) == "⟦" || colon_ascribes(self.language))
                && self.nth(1) != RBracket
                && self.type_ahead(1).is_some_and(|end| self.nth(end) == RBracket)
    }

    fn type_argument(&mut self) {
        let mark = self.mark();
        self.bracketed(Parser::ty);
        self.finish(mark, TypeArgument);
    }

    /// An atom, a prefix form, or a form that runs as far right as it can.
    pub(super) fn argument(&mut self) {
        match self.current() {
            Name | FunKw if self.at_foreign_function() => self.nested(MissingExpr, Parser::foreign_function),
            Name => self.leaf(NameExpr),
            Hole => self.leaf(HoleExpr),
            kind if kind.is_constant() => self.leaf(LiteralExpr),
            Minus if self.at_negative_number(0) => {
                let mark = self.mark();
                self.bump();
                self.bump();
                self.require(Construct::Integers, self.range_from(mark));
                self.finish(mark, LiteralExpr);
            }
            kind if kind.starts_argument() => self.nested(MissingExpr, |p| match kind {
                LParen => p.parenthesised(),
                LBracket => p.square_brackets(),
                RecKw if p.rec_is_prefix() => p.prefix_form(),
                _ if kind.is_prefix() => p.prefix_form(),
                _ => p.open_form(),
            }),
            _ => {
                self.report(Parser::missing_operand);
                self.missing(MissingExpr);
            }
        }
    }

    fn parenthesised(&mut self) {
        let mark = self.mark();
        let colon = if self.language.has(Construct::Lists) { DoubleColon } else { Colon };
        let length = self.bracketed(|p| {
            p.separated(|p| {
                let element = p.mark();
                p.awaiting(&[colon, DoubleColon], Parser::sequence);
                if p.at(colon) || p.at(DoubleColon) {
                    p.bump_requiring(Construct::Types);
                    p.scheme();
                    p.finish(element, AscriptionExpr);
                }
            })
        });
        if length != 1 {
            self.require_tuple(length, mark);
        }
        self.finish(mark, if length == 1 { ParenExpr } else { TupleExpr });
    }

    fn square_brackets(&mut self) {
        let (mark, may_group) = (self.mark(), self.square_brackets_may_group());
        let length = self.bracketed(|p| p.separated(Parser::sequence));
        if length == 1 && may_group {
            return self.finish(mark, ParenExpr);
        }
        self.require(Construct::Lists, self.range_from(mark));
        self.finish(mark, ListExpr);
    }

    /// COMP31311 groups λ-terms with square brackets, so they do wherever they mean nothing else. Outside PCF, `[1]`
    /// is more likely meant as a list.
    fn square_brackets_may_group(&self) -> bool {
        let has = |construct| self.language.has(construct);
        let is_singleton = self.nth(1).is_constant() && self.nth(2) == RBracket;
        has(Construct::Pcf)
            || has(Construct::Functions) && !has(Construct::Lists) && !has(Construct::TypeAbstraction) && !is_singleton
    }

    /// Tells PCF's `rec t` from `rec x. e`, in either language.
    fn rec_is_prefix(&self) -> bool {
        if self.language.has(Construct::Pcf) {
            !(self.nth(1) == Name && self.nth(2) == Dot)
        } else {
            let function = if self.nth(1) == LParen { self.nth(2) } else { self.nth(1) };
            matches!(function, Lambda | FnKw)
        }
    }

    fn prefix_form(&mut self) {
        let (mark, keyword, range) = (self.mark(), self.current(), self.range());
        match keyword {
            Bang => self.check_dereference(),
            RecKw => self.require(Construct::Pcf, range),
            ProjKw if !matches!(self.nth_text(0)["proj".len()..].parse::<u32>(), Ok(1..)) => self.report(|_| {
                SyntaxError::new(range, "No tuple has a component with this number. The first one is `proj1`.")
            }),
            _ => {}
        }
        self.bump();
        if keyword.takes_type_argument() && self.at(LBracket) && !self.at_list_operand() {
            self.type_argument();
        }
        for _ in 0..if keyword == IfzKw { 3 } else { 1 } {
            if !self.current().starts_argument() && !self.at_negative_number(0) {
                self.report(|p| p.missing_argument(keyword, range));
            }
            self.argument();
        }
        self.finish(mark, PrefixExpr);
    }

    /// `inl [x]` injects a list, while `inl[X] e` has an annotation.
    fn at_list_operand(&self) -> bool {
        let annotates = |end| {
            self.nth(end) == RBracket && (self.nth(end + 1).starts_argument() || self.at_negative_number(end + 1))
        };
        self.language.has(Construct::Lists)
            && self.evident_type_ahead(1).is_none()
            && !self.type_ahead(1).is_some_and(annotates)
    }
}
