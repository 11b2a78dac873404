//! Expressions that bind nothing.

use pfun_semantics::stack::deep;
use pfun_semantics::{Builtin, IBig, Kind, Op, Prefix, Term};
use pfun_syntax::ast::{self, AstNode, Expr};
use pfun_syntax::{Precedence, SyntaxElement, SyntaxKind, TextRange};

use super::{Lowering, composed, name_of, range_of};
use crate::body::Role;

impl Lowering {
    pub(super) fn term(&mut self, expr: &Expr) -> Term {
        let term = deep(|| self.form(expr));
        term.unwrap_or_else(|| self.written(Kind::Error(Vec::new()), range_of(expr)))
    }

    fn form(&mut self, expr: &Expr) -> Option<Term> {
        let range = range_of(expr);
        let kind = match expr {
            Expr::Name(name) => {
                let name = name_of(name);
                if self.bound.get(&name).is_some_and(|count| *count > 0) { Kind::Var(name) } else { Kind::Global(name) }
            }
            Expr::Literal(literal) => constant(literal)?,
            Expr::Hole(hole) => {
                let name = ast::first_token_text(hole.syntax()).strip_prefix('?');
                Kind::Hole(name.filter(|name| !name.is_empty()).map(composed))
            }
            Expr::Paren(paren) => return Some(self.bracketed(&paren.inner()?, range)),
            Expr::Tuple(tuple) => Kind::Tuple(tuple.components().map(|component| self.term(&component)).collect()),
            Expr::List(list) => {
                let elements: Vec<_> = list.elements().map(|element| self.term(&element)).collect();
                elements.into_iter().rfold(Kind::Nil, |tail, head| Kind::Cons(head, Term::new(tail)))
            }
            Expr::Ascription(ascription) => {
                let kind = Kind::Ascribe(self.term(&ascription.inner()?), self.ty(&ascription.ty()?));
                return Some(Term::written(kind, self.id(range, Role::Fragment)));
            }
            Expr::Apply(apply) => return self.application(apply),
            Expr::Operator(chain) => return self.operation(chain),
            Expr::Prefix(prefix) => self.prefix_form(prefix)?,
            Expr::Lambda(lambda) => return self.lambda(lambda),
            Expr::TypeLambda(lambda) => return self.type_lambda(lambda),
            Expr::Binder(binder) => self.binder_form(binder)?,
            Expr::Let(chain) => return self.let_chain(chain),
            Expr::If(chain) => return self.if_chain(chain),
            Expr::Case(case) => self.case(case)?,
            Expr::Try(form) => Kind::Try(self.term(&form.body()?), self.term(&form.handler()?)),
            Expr::Throw(form) => Kind::Throw(self.term(&form.value()?), self.term(&form.continuation()?)),
            Expr::While(form) => Kind::While(self.term(&form.condition()?), self.term(&form.body()?)),
            Expr::Missing(_) => return None,
        };
        Some(self.written(kind, range))
    }

    fn bracketed(&mut self, inner: &Expr, range: TextRange) -> Term {
        let term = self.term(inner);
        self.amend(term.id(), |source| {
            source.bracketed = range;
            // An ascription's own brackets do not group: they are part of it.
            if matches!(inner, Expr::Ascription(_)) {
                (source.range, source.focus, source.role) = (range, range, Role::Term);
            }
        });
        term
    }

    fn application(&mut self, apply: &ast::ApplyExpr) -> Option<Term> {
        let range = range_of(apply);
        // Stray tokens cut an application into pieces, each lowered alone.
        let (mut pieces, mut is_whole) = (Vec::new(), true);
        let mut piece: Option<(Term, TextRange)> = None;
        for child in apply.syntax().children() {
            let child_range = child.text_range();
            let so_far = piece.take();
            let (kind, start) = match (so_far, child.kind()) {
                (so_far, SyntaxKind::Error) => {
                    pieces.extend(so_far.map(|(term, _)| term));
                    is_whole = false;
                    continue;
                }
                (Some((function, start)), SyntaxKind::TypeArgument) => {
                    (Kind::TyApp(function, self.ty(&ast::TypeArgument::cast(child)?.ty()?)), start)
                }
                (Some((function, start)), _) => (Kind::App(function, self.term(&Expr::cast(child)?)), start),
                (None, _) => {
                    piece = Expr::cast(child).map(|function| (self.term(&function), child_range));
                    continue;
                }
            };
            piece = Some((self.written(kind, start.cover(child_range)), start));
        }
        let last = piece.map(|(term, _)| term);
        if is_whole {
            return last;
        }
        pieces.extend(last);
        Some(self.written(Kind::Error(pieces), range))
    }

    fn operation(&mut self, chain: &ast::OperatorExpr) -> Option<Term> {
        let mut operator = None;
        let mut left: Option<(Term, TextRange)> = None;
        // The left operands of a chain that groups to the right, each with the operator after it.
        let mut waiting = Vec::new();
        for element in chain.syntax().children_with_tokens() {
            let operand = match element {
                SyntaxElement::Node(node) => Expr::cast(node)?,
                SyntaxElement::Token(token) if token.kind().is_trivia() => continue,
                SyntaxElement::Token(token) => {
                    operator = Some((token.kind(), token.text_range()));
                    continue;
                }
            };
            let right = (self.term(&operand), range_of(&operand));
            left = Some(match (left, operator) {
                (Some(left), Some(operator)) if groups_left(operator.0) => self.infix(left, operator, right),
                (Some(left), Some(operator)) => {
                    waiting.push((left, operator));
                    right
                }
                _ => right,
            });
        }
        Some(waiting.into_iter().rfold(left?, |right, (left, operator)| self.infix(left, operator, right)).0)
    }

    fn infix(
        &mut self,
        (left, start): (Term, TextRange),
        (operator, focus): (SyntaxKind, TextRange),
        (right, end): (Term, TextRange),
    ) -> (Term, TextRange) {
        let kind = match (operator, arithmetic(operator)) {
            (_, Some(op)) => Kind::Op(op, left, right),
            (SyntaxKind::Semicolon, _) => Kind::Seq(left, right),
            (SyntaxKind::Assign, _) => Kind::Assign(left, right),
            (SyntaxKind::And, _) => Kind::If(left, right, Term::bool(false)),
            (SyntaxKind::Or, _) => Kind::If(left, Term::bool(true), right),
            _ => Kind::Cons(left, right),
        };
        let term = self.written(kind, start.cover(end));
        self.amend(term.id(), |source| source.focus = focus);
        (term, start.cover(end))
    }

    fn prefix_form(&mut self, form: &ast::PrefixExpr) -> Option<Kind> {
        let keyword = form.keyword()?;
        let annotation = form.annotation().and_then(|argument| argument.ty()).map(|ty| self.ty(&ty));
        let mut operands = form.operands();
        let operand = self.term(&operands.next()?);
        let prefix = match keyword.kind() {
            SyntaxKind::IfzKw => {
                return Some(Kind::Ifz(operand, self.term(&operands.next()?), self.term(&operands.next()?)));
            }
            SyntaxKind::FstKw | SyntaxKind::SndKw => {
                let builtin = Kind::Builtin(Builtin::from_name(keyword.text())?);
                return Some(Kind::App(Term::written(builtin, self.id(keyword.text_range(), Role::Fragment)), operand));
            }
            SyntaxKind::ProjKw => match keyword.text().trim_start_matches("proj").parse() {
                Ok(index @ 1..) => Prefix::Proj(index),
                _ => return Some(Kind::Error(vec![operand])),
            },
            SyntaxKind::InlKw => Prefix::Inl,
            SyntaxKind::InrKw => Prefix::Inr,
            SyntaxKind::AbortKw => Prefix::Abort,
            SyntaxKind::RefKw => Prefix::Ref,
            SyntaxKind::Bang => Prefix::Deref,
            SyntaxKind::FoldKw => Prefix::Fold,
            SyntaxKind::UnfoldKw => Prefix::Unfold,
            SyntaxKind::SuccKw => Prefix::Succ,
            SyntaxKind::PredKw => Prefix::Pred,
            SyntaxKind::RecKw => Prefix::Rec,
            _ => return None,
        };
        Some(Kind::Prefix(prefix, annotation, operand))
    }

    fn if_chain(&mut self, chain: &ast::IfExpr) -> Option<Term> {
        let mut branches = Vec::new();
        for branch in chain.branches() {
            branches.push((self.term(&branch.condition()?), self.term(&branch.consequent()?), range_of(&branch)));
        }
        let last = chain.otherwise()?;
        let otherwise = self.term(&last);
        Some(branches.into_iter().rfold(otherwise, |otherwise, (condition, consequent, start)| {
            self.written(Kind::If(condition, consequent, otherwise), start.cover(range_of(&last)))
        }))
    }
}

fn constant(literal: &ast::LiteralExpr) -> Option<Kind> {
    let last = literal.tokens().last()?;
    Some(match last.kind() {
        SyntaxKind::TrueKw => Kind::Bool(true),
        SyntaxKind::FalseKw => Kind::Bool(false),
        SyntaxKind::NilKw => Kind::Nil,
        SyntaxKind::SkipKw => Kind::Skip,
        SyntaxKind::ExnKw => Kind::Exn,
        _ => {
            let magnitude: IBig = last.text().parse().ok()?;
            let has_sign = last.text_range() != range_of(literal);
            Kind::Int(if has_sign { -magnitude } else { magnitude })
        }
    })
}

fn groups_left(operator: SyntaxKind) -> bool {
    matches!(operator.precedence(), Some(Precedence::Comparison | Precedence::Sum | Precedence::Product))
}

fn arithmetic(operator: SyntaxKind) -> Option<Op> {
    Some(match operator {
        SyntaxKind::Plus => Op::Add,
        SyntaxKind::Minus => Op::Sub,
        SyntaxKind::Star => Op::Mul,
        SyntaxKind::Slash => Op::Div,
        SyntaxKind::Percent => Op::Mod,
        SyntaxKind::Equals | SyntaxKind::DoubleEquals => Op::Eq,
        SyntaxKind::NotEquals => Op::Ne,
        SyntaxKind::Less => Op::Lt,
        SyntaxKind::LessEquals => Op::Le,
        SyntaxKind::Greater => Op::Gt,
        SyntaxKind::GreaterEquals => Op::Ge,
        _ => return None,
    })
}
