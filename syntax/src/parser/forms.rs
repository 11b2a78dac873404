//! The forms that start with a keyword or a binder and run as far right as they can.

use pfun_language::Construct;
use rowan::TextRange;

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::{Edit, SyntaxError};

impl Parser<'_> {
    pub(super) fn open_form(&mut self) {
        let mark = self.mark();
        let kind = match self.current() {
            Lambda | FnKw => {
                self.bump_requiring(Construct::Functions);
                self.check_arrow_after_annotation();
                self.function();
                LambdaExpr
            }
            BigLambda => {
                self.bump_requiring(Construct::TypeAbstraction);
                self.type_variables();
                self.expression();
                TypeLambdaExpr
            }
            LetKw => self.let_chain(),
            IfKw => self.if_chain(),
            CaseKw => self.case(),
            TryKw => self.two_parts(WithKw, "`with` and a handler", TryExpr),
            ThrowKw => self.two_parts(ToKw, "`to` and a continuation", ThrowExpr),
            WhileKw => self.two_parts(DoKw, "`do` and a command", WhileExpr),
            _ => self.binder(),
        };
        self.finish(mark, kind);
    }

    /// What follows a λ.
    pub(super) fn function(&mut self) {
        self.awaiting(&[Dot, Arrow, FatArrow], |p| {
            p.parameter(true);
            p.parameters(true);
        });
        if !self.eat(Arrow) && !self.eat(FatArrow) {
            self.expect_dot();
        }
        self.expression();
    }

    /// `rec x. e`, `fix x:A. e`, `callcc x. e` and `fun f x:A. e`.
    fn binder(&mut self) -> SyntaxKind {
        let keyword = self.current();
        if keyword == RecKw {
            self.require(Construct::Rec, self.range());
        }
        self.bump();
        self.awaiting(&[Dot], |p| {
            let mark = p.mark();
            if !p.eat_wildcard() {
                p.name("a name to bind");
            }
            if keyword == FunKw {
                p.parameter(true);
                p.parameters(true);
            } else {
                p.annotation(mark);
            }
        });
        self.expect_dot();
        self.expression();
        BinderExpr
    }

    pub(super) fn expect_dot(&mut self) {
        if matches!(self.current(), Arrow | FatArrow | Equals | Comma) {
            self.report(Parser::wrong_separator);
            self.bump();
        } else if !self.eat(Dot) {
            self.report(|p| p.expected("`.` and a body"));
        }
    }

    /// Takes the keyword at hand, an expression, and then `closer`. Returns whether that was there.
    fn enclosed(&mut self, closer: SyntaxKind) -> bool {
        self.bump();
        self.awaiting(&[closer], Parser::sequence);
        self.eat(closer)
    }

    fn two_parts(&mut self, separator: SyntaxKind, expected: &str, kind: SyntaxKind) -> SyntaxKind {
        let keyword = self.range();
        if !self.enclosed(separator) {
            self.report(|p| p.unfinished(keyword, expected));
        }
        self.expression();
        kind
    }

    fn let_chain(&mut self) -> SyntaxKind {
        while self.at(LetKw) {
            let (mark, keyword) = (self.mark(), self.range());
            self.bump();
            self.skip_let_rec();
            self.awaiting(&[InKw], |p| {
                p.awaiting(&[Equals], |p| {
                    let named = p.at(Name);
                    let typed = p.parameter(false);
                    if named {
                        p.parameters(false);
                    }
                    if !typed && (p.at(Colon) || p.at(DoubleColon)) {
                        p.bump_requiring(Construct::Types);
                        p.scheme();
                    }
                });
                p.expect_equals();
                p.sequence();
            });
            if !self.eat(InKw) {
                self.report(|p| p.unfinished(keyword, "`in` and a body"));
            }
            self.finish(mark, LetBinding);
        }
        self.expression();
        LetExpr
    }

    fn if_chain(&mut self) -> SyntaxKind {
        while self.at(IfKw) {
            let (mark, keyword) = (self.mark(), self.range());
            self.awaiting(&[ElseKw], |p| {
                if !p.enclosed(ThenKw) {
                    p.report(|p| p.unfinished(keyword, "`then`"));
                }
                p.sequence();
            });
            if !self.eat(ElseKw) {
                self.report(|p| p.missing_else(keyword));
            }
            self.finish(mark, IfBranch);
        }
        self.expression();
        IfExpr
    }

    fn case(&mut self) -> SyntaxKind {
        let keyword = self.range();
        if !self.awaiting(&[Bar], |p| p.enclosed(OfKw)) {
            self.report(|p| p.unfinished(keyword, "`of`"));
        }
        self.eat(Bar);
        let first = (self.current(), self.range());
        self.awaiting(&[Bar], |p| p.arm(Parser::sequence));
        if !self.eat(Bar) {
            let other = if first.0 == InrKw { "inl" } else { "inr" };
            self.report(|p| p.unfinished(keyword, &format!("a second branch, `| {other} x. …`")));
        } else if self.at(first.0) {
            self.report(|p| p.repeated_arm(first.1));
        }
        self.arm(Parser::expression);
        CaseExpr
    }

    fn arm(&mut self, body: fn(&mut Self)) {
        let mark = self.mark();
        if !self.eat(InlKw) && !self.eat(InrKw) {
            self.report(|p| p.expected("`inl` or `inr`"));
        }
        self.awaiting(&[Dot, Arrow, FatArrow], |p| p.parameter(false));
        self.expect_dot();
        body(self);
        self.finish(mark, CaseArm);
    }

    fn repeated_arm(&self, first: TextRange) -> SyntaxError {
        let (this, other) = if self.at(InlKw) { ("inl", "inr") } else { ("inr", "inl") };
        SyntaxError::new(self.range(), format!("Both branches are for `{this}`. One must be for `{other}`."))
            .with_related(first, "The first branch is here.")
            .with_replacement(other)
    }

    fn missing_else(&self, keyword: TextRange) -> SyntaxError {
        let (advice, branch) = if self.language.has(Construct::Commands) {
            ("To do nothing when the test fails, write `else skip`.", " else skip")
        } else {
            ("It needs a value for when the test fails, too.", " else ?")
        };
        SyntaxError::new(keyword, format!("This `if` has no `else`. {advice}"))
            .with_fix(format!("Add `{}`", branch.trim_start()), [Edit::insert(self.previous().range.end(), branch)])
    }
}
