//! Types. Every name, `int` included, is left a variable for name resolution.

use pfun_semantics::stack::deep;
use pfun_semantics::{Constructor, Quantifier, Type, TypeKind};
use pfun_syntax::{SyntaxKind, TextRange, ast};

use super::{Lowering, name_of, range_of};
use crate::body::Role;

impl Lowering {
    pub(super) fn ty(&mut self, ty: &ast::Type) -> Type {
        let lowered = deep(|| self.type_form(ty));
        lowered.unwrap_or_else(|| self.written_type(TypeKind::Error, range_of(ty)))
    }

    fn written_type(&mut self, kind: TypeKind, range: TextRange) -> Type {
        Type::written(kind, self.id(range, Role::Type))
    }

    fn constructed(
        &mut self,
        constructor: Constructor,
        parts: impl IntoIterator<Item = Type>,
        range: TextRange,
    ) -> Type {
        self.written_type(TypeKind::Con(constructor, parts.into_iter().collect()), range)
    }

    fn applied(
        &mut self,
        constructor: Constructor,
        parts: impl IntoIterator<Item = ast::Type>,
        range: TextRange,
    ) -> Type {
        let parts: Vec<_> = parts.into_iter().map(|part| self.ty(&part)).collect();
        self.constructed(constructor, parts, range)
    }

    fn type_form(&mut self, ty: &ast::Type) -> Option<Type> {
        let range = range_of(ty);
        Some(match ty {
            ast::Type::Name(name) => self.written_type(TypeKind::Var(name_of(name)), range),
            ast::Type::Paren(paren) => {
                let inner = self.ty(&paren.inner()?);
                self.amend(inner.id(), |source| source.bracketed = range);
                inner
            }
            ast::Type::Tuple(tuple) if tuple.components().next().is_none() => return None,
            ast::Type::Tuple(tuple) => self.applied(Constructor::Product, tuple.components(), range),
            ast::Type::List(list) => self.applied(Constructor::List, [list.element()?], range),
            ast::Type::Ref(reference) => self.applied(Constructor::Ref, [reference.contents()?], range),
            ast::Type::Cont(cont) => {
                let awaited = self.ty(&cont.awaited()?);
                cont.keywords().fold(awaited, |awaited, keyword| {
                    self.constructed(Constructor::Cont, [awaited], keyword.text_range().cover_offset(range.start()))
                })
            }
            ast::Type::Operator(chain) => match chain.operator()?.kind() {
                SyntaxKind::Star => self.applied(Constructor::Product, chain.operands(), range),
                SyntaxKind::Plus => self.grouped_right(Constructor::Sum, chain)?,
                _ => self.grouped_right(Constructor::Arrow, chain)?,
            },
            ast::Type::Binder(binder) => self.quantified(binder)?,
            ast::Type::Missing(_) => return None,
        })
    }

    fn grouped_right(&mut self, constructor: Constructor, chain: &ast::OperatorType) -> Option<Type> {
        let mut operands: Vec<_> = chain.operands().map(|operand| (self.ty(&operand), range_of(&operand))).collect();
        let (last, end) = operands.pop()?;
        let join =
            |right, (left, start): (_, TextRange)| self.constructed(constructor, [left, right], start.cover(end));
        Some(operands.into_iter().rfold(last, join))
    }

    fn quantified(&mut self, ty: &ast::BinderType) -> Option<Type> {
        let quantifier = if ty.quantifier()?.kind() == SyntaxKind::Mu { Quantifier::Mu } else { Quantifier::Forall };
        let range = range_of(ty);
        let variables: Vec<_> =
            ty.variables().map(|name| (self.binder(&name, Role::TypeBinder), range_of(&name))).collect();
        let body = self.ty(&ty.body()?);
        Some(variables.into_iter().enumerate().rfold(body, |body, (index, (binder, start))| {
            let range = if index == 0 { range } else { start.cover_offset(range.end()) };
            self.written_type(TypeKind::Bind(quantifier, binder, body), range)
        }))
    }
}
