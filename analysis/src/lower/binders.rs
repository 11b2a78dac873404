//! Patterns, and the forms that bind them.

use pfun_semantics::stack::deep;
use pfun_semantics::{Kind, Pattern, Scope, Term, Type};
use pfun_syntax::{SyntaxKind, TextRange, TextSize, ast};

use super::{Lowering, range_of};
use crate::body::Role;

/// A pattern whose names are in scope until [`Lowering::close`] gives it a body.
struct OpenScope {
    pattern: Pattern,
    annotation: Option<Type>,
}

impl Lowering {
    fn open(&mut self, pattern: &ast::Pattern) -> OpenScope {
        let mut annotation = None;
        let pattern = self.pattern(pattern, &mut annotation);
        for binder in pattern.binders() {
            *self.bound.entry(binder.name.clone()).or_default() += 1;
        }
        OpenScope { pattern, annotation }
    }

    fn close(&mut self, OpenScope { pattern, annotation }: OpenScope, body: Term) -> Scope {
        for binder in pattern.binders() {
            if let Some(count) = self.bound.get_mut(&binder.name) {
                *count -= 1;
            }
        }
        Scope { pattern, annotation, body }
    }

    fn pattern(&mut self, pattern: &ast::Pattern, annotation: &mut Option<Type>) -> Pattern {
        let range = range_of(pattern);
        let lowered = deep(|| match pattern {
            ast::Pattern::Name(name) => Some(Pattern::Name(self.binder(name, Role::Binder))),
            ast::Pattern::Wildcard(_) | ast::Pattern::Missing(_) => None,
            ast::Pattern::Paren(paren) => {
                let inner = self.pattern(&paren.inner()?, annotation);
                self.amend(inner.id(), |source| source.bracketed = range);
                Some(inner)
            }
            ast::Pattern::Tuple(tuple) => {
                let parts = tuple.components().map(|part| self.pattern(&part, &mut None)).collect();
                Some(Pattern::Tuple(self.id(range, Role::Binder), parts))
            }
            ast::Pattern::Typed(typed) => {
                let inner = self.pattern(&typed.inner()?, annotation);
                *annotation = typed.ty().map(|ty| self.ty(&ty));
                Some(inner)
            }
        });
        lowered.unwrap_or_else(|| Pattern::Wild(self.id(range, Role::Binder)))
    }

    /// One `Lam` for each parameter, around a body that ends at `end`.
    pub(super) fn function(
        &mut self,
        parameters: &[ast::Pattern],
        end: TextSize,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let scopes: Vec<_> = parameters.iter().map(|parameter| self.open(parameter)).collect();
        let body = body(self);
        scopes.into_iter().zip(parameters).rfold(body, |body, (scope, parameter)| {
            let kind = Kind::Lam(Box::new(self.close(scope, body)));
            Term::written(kind, self.id(range_of(parameter).cover_offset(end), Role::Fragment))
        })
    }

    /// Lets the first of several binders stand for the whole expression.
    fn widened(&mut self, term: Term, range: TextRange) -> Term {
        self.amend(term.id(), |source| {
            (source.range, source.bracketed, source.focus, source.role) = (range, range, range, Role::Term);
        });
        term
    }

    pub(super) fn lambda(&mut self, lambda: &ast::LambdaExpr) -> Option<Term> {
        let (parameters, body, range) = (Vec::from_iter(lambda.parameters()), lambda.body()?, range_of(lambda));
        let term = self.function(&parameters, range.end(), |this| this.term(&body));
        Some(self.widened(term, range))
    }

    pub(super) fn type_lambda(&mut self, lambda: &ast::TypeLambdaExpr) -> Option<Term> {
        let range = range_of(lambda);
        let variables: Vec<_> =
            lambda.variables().map(|name| (self.binder(&name, Role::TypeBinder), range_of(&name))).collect();
        let body = self.term(&lambda.body()?);
        if variables.is_empty() {
            return Some(self.written(Kind::Error(vec![body]), range));
        }
        let term = variables.into_iter().rfold(body, |body, (binder, start)| {
            Term::written(Kind::TyLam(Box::new(binder), body), self.id(start.cover_offset(range.end()), Role::Fragment))
        });
        Some(self.widened(term, range))
    }

    pub(super) fn binder_form(&mut self, form: &ast::BinderExpr) -> Option<Kind> {
        let (keyword, parameters, body) = (form.keyword()?, Vec::from_iter(form.parameters()), form.body()?);
        let scope = self.open(&form.binder()?);
        let body = self.function(&parameters, range_of(form).end(), |this| this.term(&body));
        let scope = Box::new(self.close(scope, body));
        Some(match keyword.kind() {
            SyntaxKind::FunKw => Kind::Fun(scope),
            SyntaxKind::CallccKw => Kind::Callcc(scope),
            _ => Kind::Rec(scope),
        })
    }

    pub(super) fn let_chain(&mut self, chain: &ast::LetExpr) -> Option<Term> {
        let last = chain.body()?;
        let bindings: Vec<_> = chain.bindings().filter_map(|binding| self.let_binding(&binding)).collect();
        let body = self.term(&last);
        Some(bindings.into_iter().rfold(body, |body, (value, scope, start)| {
            let kind = Kind::Let(value, Box::new(self.close(scope, body)));
            self.written(kind, start.cover(range_of(&last)))
        }))
    }

    /// In `let f x : A = e` the type is that of `e`; with no parameters it is the binder's.
    fn let_binding(&mut self, binding: &ast::LetBinding) -> Option<(Term, OpenScope, TextRange)> {
        let (binder, parameters, value) = (binding.binder()?, Vec::from_iter(binding.parameters()), binding.value()?);
        let mut ty = binding.ty().map(|ty| (self.ty(&ty), range_of(&ty)));
        let result_type = ty.take_if(|_| !parameters.is_empty());
        let value = self.function(&parameters, range_of(&value).end(), |this| {
            let term = this.term(&value);
            let Some((ty, start)) = result_type else { return term };
            Term::written(Kind::Ascribe(term, ty), this.id(start.cover(range_of(&value)), Role::Fragment))
        });
        let mut scope = self.open(&binder);
        scope.annotation = scope.annotation.or(ty.map(|(ty, _)| ty));
        Some((value, scope, range_of(binding)))
    }

    pub(super) fn case(&mut self, case: &ast::CaseExpr) -> Option<Kind> {
        let subject = self.term(&case.subject()?);
        let mut arms = case.arms();
        let (first, second) = (arms.next()?, arms.next()?);
        let mut scopes = [self.arm(&first)?, self.arm(&second)?];
        if first.keyword().is_some_and(|keyword| keyword.kind() == SyntaxKind::InrKw) {
            scopes.reverse();
        }
        Some(Kind::Case(subject, Box::new(scopes)))
    }

    fn arm(&mut self, arm: &ast::CaseArm) -> Option<Scope> {
        let body = arm.body()?;
        let scope = self.open(&arm.binder()?);
        let body = self.term(&body);
        Some(self.close(scope, body))
    }
}
