//! Printing terms, with the fewest brackets that parse back.

use pfun_language::Construct;

use super::Printer;
use crate::term::{Kind, Op, Pattern, Prefix, Scope, Term};
use crate::types::Type;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sequence,
    Assignment,
    Comparison,
    Cons,
    Sum,
    Product,
    /// A negative literal: an operand, but not an argument.
    Signed,
    Application,
    /// `inl e` and its kin, which may be one another's operand.
    Prefixed,
    Atom,
}

/// What comes next in the text, which a form that runs as far right as it can would swallow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Nothing,
    Semicolon,
    More,
}

impl Printer<'_> {
    pub(super) fn whole_term(&mut self, term: &Term) {
        self.term(term, Level::Sequence, Next::Nothing);
    }

    pub(super) fn argument(&mut self, term: &Term) {
        self.term(term, Level::Atom, Next::More);
    }

    fn term(&mut self, term: &Term, at_least: Level, next: Next) {
        if self.is_cut {
            return;
        }
        let needs_brackets = self.needs_brackets(term, at_least, next);
        self.bracketed(needs_brackets, |this| this.spanned(term, if needs_brackets { Next::Nothing } else { next }));
    }

    fn spanned(&mut self, term: &Term, next: Next) {
        let start = self.text.len();
        let slot = self.spans.as_mut().map(|spans| {
            spans.push(start..start);
            spans.len() - 1
        });
        self.form(term, next);
        if let (Some(spans), Some(slot)) = (&mut self.spans, slot) {
            spans[slot].end = self.text.len();
        }
    }

    fn needs_brackets(&self, term: &Term, at_least: Level, next: Next) -> bool {
        let level = match term.kind() {
            Kind::Constant(_, inner) => return crate::stack::deep(|| self.needs_brackets(inner, at_least, next)),
            Kind::Lam(_) | Kind::TyLam(..) => return next != Next::Nothing || at_least >= Level::Prefixed,
            Kind::Rec(_) | Kind::Fun(_) | Kind::Callcc(_) | Kind::Let(..) | Kind::Case(..) => {
                return next != Next::Nothing;
            }
            Kind::Try(..) | Kind::Throw(..) => return next != Next::Nothing,
            Kind::If(..) | Kind::While(..) => return next == Next::More,
            Kind::Seq(..) => Level::Sequence,
            Kind::Assign(..) => Level::Assignment,
            Kind::Op(op, ..) => level_of(*op),
            Kind::Cons(..) => Level::Cons,
            Kind::Int(n) if *n < dashu_int::IBig::ZERO => Level::Signed,
            Kind::Prefix(Prefix::Deref, ..) => Level::Atom,
            Kind::Prefix(..) => Level::Prefixed,
            Kind::App(function, _) if self.is_keyword(function) => Level::Prefixed,
            Kind::App(..) | Kind::TyApp(..) | Kind::Ifz(..) => Level::Application,
            _ => Level::Atom,
        };
        level < at_least
    }

    fn is_keyword(&self, function: &Term) -> bool {
        matches!(function.kind(), Kind::Builtin(builtin) if builtin.is_keyword_in(self.style.language))
    }

    fn form(&mut self, term: &Term, next: Next) {
        let language = self.style.language;
        match term.kind() {
            Kind::Var(name) | Kind::Global(name) | Kind::Free(name) => self.push(name),
            Kind::Builtin(builtin) => self.push(builtin.name()),
            Kind::Int(n) => self.integer(n),
            Kind::Bool(b) => self.push(if *b { "true" } else { "false" }),
            Kind::Nil => self.push("nil"),
            Kind::Skip => self.push("skip"),
            Kind::Exn => self.push("exn"),
            Kind::Hole(name) => self.push(&format!("?{}", name.as_deref().unwrap_or_default())),
            Kind::Error(pieces) if pieces.is_empty() => self.push("?"),
            Kind::Error(pieces) => self.bracketed(true, |this| this.separated(pieces, " ? ", Self::argument)),
            Kind::Lam(scope) => self.scope(self.style.lambda(), scope, next),
            Kind::Rec(scope) => self.scope(if language.has(Construct::Fix) { "fix " } else { "rec " }, scope, next),
            Kind::Fun(scope) => self.recursive_function(scope, next),
            Kind::Callcc(scope) => self.scope("callcc ", scope, next),
            Kind::Let(bound, scope) => {
                self.push("let ");
                self.binder(scope, " : ");
                self.enclosed(" = ", bound);
                self.last(" in ", &scope.body, next);
            }
            Kind::Case(subject, branches) => {
                self.enclosed("case ", subject);
                self.scope(" of inl ", &branches[0], Next::Nothing);
                self.scope(" | inr ", &branches[1], next);
            }
            Kind::TyLam(binder, body) => {
                self.symbol("Λ", "/\\");
                self.push(&binder.name);
                self.last(". ", body, next);
            }
            Kind::TyApp(function, ty) => {
                self.term(function, Level::Application, Next::More);
                self.push(" ");
                self.type_argument(ty);
            }
            Kind::App(function, argument) => {
                self.term(function, Level::Application, Next::More);
                self.push(" ");
                self.term(argument, if self.is_keyword(function) { Level::Prefixed } else { Level::Atom }, next);
            }
            Kind::Op(op, left, right) => {
                let levels = match level_of(*op) {
                    Level::Sum => (Level::Sum, Level::Product),
                    Level::Product => (Level::Product, Level::Signed),
                    _ => (Level::Cons, Level::Cons),
                };
                self.infix(left, op.symbol(self.style.charset), right, levels, next);
            }
            Kind::Cons(head, tail) => self.infix(head, ":", tail, (Level::Sum, Level::Cons), next),
            Kind::Assign(target, value) => {
                self.infix(target, ":=", value, (Level::Comparison, Level::Comparison), next)
            }
            Kind::Seq(first, rest) => {
                self.term(first, Level::Assignment, Next::Semicolon);
                self.push("; ");
                self.term(rest, Level::Sequence, next);
            }
            Kind::If(condition, yes, no) => {
                self.enclosed("if ", condition);
                self.enclosed(" then ", yes);
                self.last(" else ", no, next);
            }
            Kind::Ifz(subject, zero, other) => {
                self.push("ifz ");
                self.separated(&[subject, zero, other], " ", |this, operand| this.argument(operand));
            }
            Kind::Tuple(parts) => self.bracketed(true, |this| this.separated(parts, ", ", Self::whole_term)),
            Kind::Prefix(Prefix::Deref, _, operand) => {
                self.push("!");
                self.argument(operand);
            }
            Kind::Prefix(prefix, annotation, operand) => {
                self.push(&prefix.keyword());
                annotation.iter().for_each(|ty| self.type_argument(ty));
                self.push(" ");
                self.term(operand, Level::Prefixed, next);
            }
            Kind::While(a, b) => self.keywords(("while ", a), (" do ", b), next),
            Kind::Try(a, b) => self.keywords(("try ", a), (" with ", b), next),
            Kind::Throw(a, b) => self.keywords(("throw ", a), (" to ", b), next),
            Kind::Ascribe(inner, ty) => self.bracketed(true, |this| {
                this.whole_term(inner);
                this.push(&format!(" {} ", this.style.has_type()));
                this.whole_type(ty);
            }),
            Kind::Location(index) => self.push(&format!("{}{}", self.style.charset.pick("ℓ", "@"), index + 1)),
            Kind::Continuation(context) => {
                self.symbol("⟨", "<");
                self.whole_term(context);
                self.symbol("⟩", ">");
            }
            Kind::Gap => self.symbol("□", "[]"),
            Kind::Constant(_, inner) => crate::stack::deep(|| self.spanned(inner, next)),
            Kind::Elided => self.symbol("…", "..."),
        }
    }

    /// Converting to decimal is the slow part of printing, so a number that will be cut is shortened first.
    fn integer(&mut self, n: &dashu_int::IBig) {
        const DIGITS_PER_WORD: usize = 19;
        let digits_at_least = (crate::arithmetic::words(n) as usize - 1) * DIGITS_PER_WORD;
        match digits_at_least.checked_sub(self.style.limit.saturating_add(2 * DIGITS_PER_WORD)) {
            Some(surplus) => self.push(&(n / dashu_int::IBig::from(10).pow(surplus)).to_string()),
            None => self.push(&n.to_string()),
        }
    }

    fn infix(&mut self, left: &Term, symbol: &str, right: &Term, levels: (Level, Level), next: Next) {
        self.term(left, levels.0, Next::More);
        [" ", symbol, " "].into_iter().for_each(|text| self.push(text));
        self.term(right, levels.1, next);
    }

    /// A subterm that a later keyword closes.
    fn enclosed(&mut self, before: &str, term: &Term) {
        self.last(before, term, Next::Nothing);
    }

    fn last(&mut self, before: &str, term: &Term, next: Next) {
        self.push(before);
        self.term(term, Level::Assignment, next);
    }

    fn keywords(&mut self, first: (&str, &Term), second: (&str, &Term), next: Next) {
        self.enclosed(first.0, first.1);
        self.last(second.0, second.1, next);
    }

    fn scope(&mut self, keyword: &str, scope: &Scope, next: Next) {
        self.push(keyword);
        self.binder(scope, ":");
        self.last(". ", &scope.body, next);
    }

    fn recursive_function(&mut self, scope: &Scope, next: Next) {
        let Kind::Lam(inner) = scope.body.kind() else { return self.scope("fix ", scope, next) };
        self.push("fun ");
        self.pattern(&scope.pattern);
        // The abstraction has no text of its own, but keeps its place among the spans.
        let start = self.text.len();
        self.spans.iter_mut().for_each(|spans| spans.push(start..start));
        self.scope(" ", inner, next);
    }

    fn binder(&mut self, scope: &Scope, colon: &str) {
        self.pattern(&scope.pattern);
        if let Some(ty) = &scope.annotation {
            self.push(colon);
            self.whole_type(ty);
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Wild(_) => self.push("_"),
            Pattern::Name(binder) => self.push(&binder.name),
            Pattern::Tuple(_, parts) => self.bracketed(true, |this| this.separated(parts, ", ", Self::pattern)),
        }
    }

    fn type_argument(&mut self, ty: &Type) {
        self.push("[");
        self.whole_type(ty);
        self.push("]");
    }
}

fn level_of(op: Op) -> Level {
    match op {
        Op::Add | Op::Sub => Level::Sum,
        Op::Mul | Op::Div | Op::Mod => Level::Product,
        _ => Level::Comparison,
    }
}
