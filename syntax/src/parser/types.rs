//! Types. Which names are base types, variables or abbreviations is not the parser's business.

use pfun_language::{Construct, Notation};

use super::Parser;
use crate::SyntaxKind::{self, *};

/// The infix operators, loosest first.
const OPERATORS: [(SyntaxKind, Construct); 3] =
    [(Arrow, Construct::Functions), (Plus, Construct::Sums), (Star, Construct::Pairs)];

impl Parser<'_> {
    /// A type that may start with `∀` in a language whose polymorphism is implicit.
    pub(super) fn scheme(&mut self) {
        if self.at_type_binder(Forall, "forall") && self.language.spec().notation == Notation::Ml {
            self.binder_type(Forall, Construct::TypeVariables, Parser::scheme);
        } else {
            self.ty();
        }
    }

    pub(super) fn ty(&mut self) {
        self.type_chain(&OPERATORS);
    }

    fn type_chain(&mut self, operators: &[(SyntaxKind, Construct)]) {
        let [(operator, construct), tighter @ ..] = operators else { return self.type_operand() };
        let mark = self.mark();
        self.type_chain(tighter);
        let mut length = 1;
        while self.at(*operator) {
            self.bump_requiring(*construct);
            self.type_chain(tighter);
            length += 1;
        }
        if length > 1 {
            if *operator == Star {
                self.require_tuple(length, mark);
            }
            self.finish(mark, OperatorType);
        }
    }

    fn at_type_binder(&self, symbol: SyntaxKind, word: &str) -> bool {
        self.at(symbol) || self.at_word(word) && self.nth(1) == Name && self.nth_text(1) != "cont"
    }

    fn binder_type(&mut self, symbol: SyntaxKind, construct: Construct, body: fn(&mut Self)) {
        self.nested(MissingType, |p| {
            let mark = p.mark();
            p.require(construct, p.range());
            p.bump_as(symbol);
            p.type_variables();
            body(p);
            p.finish(mark, BinderType);
        });
    }

    /// The names after `∀`, `μ` or `Λ`, and the dot.
    pub(super) fn type_variables(&mut self) {
        self.name("a type variable");
        while self.at(Name) {
            self.leaf(NamePattern);
        }
        self.expect_dot();
    }

    fn type_operand(&mut self) {
        let mark = self.mark();
        if self.at_type_binder(Forall, "forall") {
            return self.binder_type(Forall, Construct::TypeAbstraction, Parser::ty);
        }
        if self.at_type_binder(Mu, "mu") {
            return self.binder_type(Mu, Construct::RecursiveTypes, Parser::ty);
        }
        match self.current() {
            RefKw => {
                return self.nested(MissingType, |p| {
                    p.bump();
                    p.type_operand();
                    p.finish(mark, RefType);
                });
            }
            Name => self.leaf(NameType),
            LParen => self.nested(MissingType, |p| {
                let length = p.bracketed(|p| {
                    if p.at(RParen) {
                        p.report(Parser::empty_brackets_as_type);
                    }
                    p.separated(Parser::ty)
                });
                if length != 1 {
                    p.require_tuple(length, mark);
                }
                p.finish(mark, if length == 1 { ParenType } else { TupleType });
            }),
            LBracket => self.nested(MissingType, |p| {
                p.bracketed(Parser::ty);
                if !p.language.has(Construct::Pcf) {
                    p.require(Construct::Lists, p.range_from(mark));
                }
                p.finish(mark, if p.language.has(Construct::Pcf) { ParenType } else { ListType });
            }),
            _ => {
                self.report(Parser::missing_type);
                self.missing(MissingType);
            }
        }
        // `A cont cont` is one node.
        if self.at_word("cont") {
            while self.at_word("cont") {
                self.require(Construct::Continuations, self.range());
                self.bump_as(ContKw);
            }
            self.finish(mark, ContType);
        }
        self.check_type_application(mark);
    }
}
