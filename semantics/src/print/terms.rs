//! Printing terms, with the fewest brackets that parse back.

use pfun_language::Construct;
use smallvec::SmallVec;

use super::Printer;
use crate::stack::deep;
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

/// The part that a form ends with, still to be printed.
#[derive(Clone, Copy)]
struct Last<'t> {
    term: &'t Term,
    at_least: Level,
    next: Next,
}

/// A form that ends when its last part does.
struct Open {
    has_brackets: bool,
    span: Option<u32>,
}

impl Printer<'_> {
    pub(super) fn whole_term(&mut self, term: &Term) {
        self.term(term, Level::Sequence, Next::Nothing);
    }

    pub(super) fn argument(&mut self, term: &Term) {
        self.term(term, Level::Atom, Next::More);
    }

    /// Loops over last parts, along which lists and numerals grow, and recurses into the others.
    fn term(&mut self, term: &Term, at_least: Level, next: Next) {
        // Half of a large term's nodes are variables.
        if let (Kind::Var(name), None) = (term.kind(), &self.spans) {
            return self.push(name);
        }
        let mut open: SmallVec<[Open; 8]> = SmallVec::new();
        let mut rest = Some(Last { term, at_least, next });
        while let Some(Last { term, at_least, next }) = rest.filter(|_| !self.is_cut) {
            let has_brackets = self.needs_brackets(term, at_least, next);
            if has_brackets {
                self.push("(");
            }
            let start = self.text.len();
            let span = self.spans.as_mut().map(|spans| {
                spans.push(start..start);
                spans.len() as u32 - 1
            });
            open.push(Open { has_brackets, span });
            rest = deep(|| self.form(term, if has_brackets { Next::Nothing } else { next }));
        }
        for Open { has_brackets, span } in open.into_iter().rev() {
            if let (Some(spans), Some(span)) = (&mut self.spans, span) {
                spans[span as usize].end = self.text.len();
            }
            if has_brackets {
                self.push(")");
            }
        }
    }

    fn needs_brackets(&self, term: &Term, at_least: Level, next: Next) -> bool {
        let level = match term.kind() {
            Kind::Constant(_, inner) => return deep(|| self.needs_brackets(inner, at_least, next)),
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

    /// Prints a form, but for the part that it ends with, if it has one.
    fn form<'t>(&mut self, term: &'t Term, next: Next) -> Option<Last<'t>> {
        let last = |term, at_least| Some(Last { term, at_least, next });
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
            Kind::TyApp(function, ty) => {
                self.term(function, Level::Application, Next::More);
                self.push(" ");
                self.type_argument(ty);
            }
            Kind::Ifz(subject, zero, other) => {
                self.push("ifz ");
                self.separated(&[subject, zero, other], " ", |this, operand| this.argument(operand));
            }
            Kind::Tuple(parts) => self.bracketed(true, |this| this.separated(parts, ", ", Self::whole_term)),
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
            Kind::Elided => self.symbol("…", "..."),

            Kind::Lam(scope) => return self.scope(self.style.lambda(), scope, next),
            Kind::Rec(scope) if self.style.language.has(Construct::Fix) => return self.scope("fix ", scope, next),
            Kind::Rec(scope) => return self.scope("rec ", scope, next),
            Kind::Fun(scope) => return self.recursive_function(scope, next),
            Kind::Callcc(scope) => return self.scope("callcc ", scope, next),
            Kind::Let(bound, scope) => {
                self.push("let ");
                self.binder(scope, " : ");
                return self.keywords((" = ", bound), (" in ", &scope.body), next);
            }
            Kind::Case(subject, branches) => {
                self.enclosed("case ", subject);
                self.push(" of inl ");
                self.binder(&branches[0], ":");
                self.enclosed(". ", &branches[0].body);
                return self.scope(" | inr ", &branches[1], next);
            }
            Kind::TyLam(binder, body) => {
                self.symbol("Λ", "/\\");
                self.push(&binder.name);
                return self.last(". ", body, next);
            }
            Kind::App(function, argument) => {
                self.term(function, Level::Application, Next::More);
                self.push(" ");
                return last(argument, if self.is_keyword(function) { Level::Prefixed } else { Level::Atom });
            }
            Kind::Op(op, left, right) => {
                let levels = match level_of(*op) {
                    Level::Sum => (Level::Sum, Level::Product),
                    Level::Product => (Level::Product, Level::Signed),
                    _ => (Level::Cons, Level::Cons),
                };
                return self.infix(left, op.symbol(self.style.charset), right, levels, next);
            }
            Kind::Cons(head, tail) => return self.infix(head, ":", tail, (Level::Sum, Level::Cons), next),
            Kind::Assign(target, value) => {
                return self.infix(target, ":=", value, (Level::Comparison, Level::Comparison), next);
            }
            Kind::Seq(first, rest) => {
                self.term(first, Level::Assignment, Next::Semicolon);
                self.push("; ");
                return last(rest, Level::Sequence);
            }
            Kind::If(condition, yes, no) => {
                self.enclosed("if ", condition);
                return self.keywords((" then ", yes), (" else ", no), next);
            }
            Kind::Prefix(Prefix::Deref, _, operand) => {
                self.push("!");
                return Some(Last { term: operand, at_least: Level::Atom, next: Next::More });
            }
            Kind::Prefix(prefix, annotation, operand) => {
                self.push(&prefix.keyword());
                annotation.iter().for_each(|ty| self.type_argument(ty));
                self.push(" ");
                return last(operand, Level::Prefixed);
            }
            Kind::While(a, b) => return self.keywords(("while ", a), (" do ", b), next),
            Kind::Try(a, b) => return self.keywords(("try ", a), (" with ", b), next),
            Kind::Throw(a, b) => return self.keywords(("throw ", a), (" to ", b), next),
            // Its brackets, if it needs any, are already open.
            Kind::Constant(_, inner) => return last(inner, Level::Sequence),
        }
        None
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

    fn infix<'t>(
        &mut self,
        left: &Term,
        symbol: &str,
        right: &'t Term,
        levels: (Level, Level),
        next: Next,
    ) -> Option<Last<'t>> {
        self.term(left, levels.0, Next::More);
        [" ", symbol, " "].into_iter().for_each(|text| self.push(text));
        Some(Last { term: right, at_least: levels.1, next })
    }

    /// A subterm that a later keyword closes.
    fn enclosed(&mut self, before: &str, term: &Term) {
        self.push(before);
        self.term(term, Level::Assignment, Next::Nothing);
    }

    fn last<'t>(&mut self, before: &str, term: &'t Term, next: Next) -> Option<Last<'t>> {
        self.push(before);
        Some(Last { term, at_least: Level::Assignment, next })
    }

    fn keywords<'t>(&mut self, first: (&str, &Term), second: (&str, &'t Term), next: Next) -> Option<Last<'t>> {
        self.enclosed(first.0, first.1);
        self.last(second.0, second.1, next)
    }

    fn scope<'t>(&mut self, keyword: &str, scope: &'t Scope, next: Next) -> Option<Last<'t>> {
        self.push(keyword);
        self.binder(scope, ":");
        self.last(". ", &scope.body, next)
    }

    fn recursive_function<'t>(&mut self, scope: &'t Scope, next: Next) -> Option<Last<'t>> {
        let Kind::Lam(inner) = scope.body.kind() else { return self.scope("fix ", scope, next) };
        self.push("fun ");
        self.pattern(&scope.pattern);
        // The abstraction has no text of its own, but keeps its place among the spans.
        let start = self.text.len();
        self.spans.iter_mut().for_each(|spans| spans.push(start..start));
        self.scope(" ", inner, next)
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
