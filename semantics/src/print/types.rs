//! Printing types.

use pfun_language::Notation;
use rustc_hash::FxHashSet;

use super::Printer;
use crate::alpha::same_type;
use crate::name::{Name, primed};
use crate::types::{Constructor, Quantifier, Type, TypeKind};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Arrow,
    Sum,
    Product,
    Applied,
    Atom,
}

impl Printer<'_> {
    pub(super) fn whole_type(&mut self, ty: &Type) {
        self.ty(ty, Level::Arrow, true);
    }

    /// A quantifier runs as far right as it can, so it needs no brackets when it `is_last`.
    fn ty(&mut self, ty: &Type, at_least: Level, is_last: bool) {
        if self.is_cut {
            return;
        }
        if let Some(name) = self.abbreviation_of(ty) {
            return self.push(&name);
        }
        match ty.kind() {
            TypeKind::Var(name) | TypeKind::Opaque(name) | TypeKind::Alias(name, _) => self.push(name),
            TypeKind::Error => self.push("?"),
            TypeKind::Bind(..) => self.bracketed(!is_last || at_least > Level::Arrow, |this| this.quantified(ty)),
            TypeKind::Con(constructor, arguments) => {
                let needs_brackets = self.level(*constructor) < at_least;
                self.bracketed(needs_brackets, |this| {
                    this.constructed(*constructor, arguments, is_last || needs_brackets)
                });
            }
        }
    }

    fn abbreviation_of(&self, ty: &Type) -> Option<Name> {
        let is_compound = ty.size() > 1 && !matches!(ty.kind(), TypeKind::Alias(..));
        let stands_for = |meaning: &Type| meaning.size() == ty.size() && same_type(meaning, ty) && !ty.has_error();
        self.style
            .abbreviations
            .iter()
            .find(|(_, meaning)| is_compound && stands_for(meaning))
            .map(|(name, _)| name.clone())
    }

    fn level(&self, constructor: Constructor) -> Level {
        match constructor {
            Constructor::Arrow => Level::Arrow,
            Constructor::Sum => Level::Sum,
            Constructor::Product if self.style.language.spec().notation == Notation::Lambda => Level::Product,
            Constructor::Ref | Constructor::Cont => Level::Applied,
            _ => Level::Atom,
        }
    }

    fn constructed(&mut self, constructor: Constructor, arguments: &[Type], is_last: bool) {
        match (constructor, arguments) {
            (Constructor::Arrow, [from, to]) => {
                self.ty(from, Level::Sum, false);
                self.symbol(" → ", " -> ");
                self.ty(to, Level::Arrow, is_last);
            }
            (Constructor::Sum, [left, right]) => {
                self.ty(left, Level::Product, false);
                self.push(" + ");
                self.ty(right, Level::Sum, false);
            }
            (Constructor::Product, _) if self.level(constructor) == Level::Product => {
                let times = self.style.charset.pick(" × ", " * ");
                self.separated(arguments, times, |this, ty| this.ty(ty, Level::Applied, false));
            }
            (Constructor::Product, _) => self.bracketed(true, |this| this.separated(arguments, ", ", Self::whole_type)),
            (Constructor::List, [element]) => {
                self.push("[");
                self.whole_type(element);
                self.push("]");
            }
            // `ref A cont` could be read both ways, so only a run of one constructor goes without brackets.
            (Constructor::Ref, [contents]) => {
                self.push("ref ");
                self.ty(contents, if contents.is(constructor) { Level::Applied } else { Level::Atom }, false);
            }
            (Constructor::Cont, [awaited]) => {
                self.ty(awaited, if awaited.is(constructor) { Level::Applied } else { Level::Atom }, false);
                self.push(" cont");
            }
            (Constructor::Int, _) => self.push("int"),
            (Constructor::Bool, _) => self.push("bool"),
            (Constructor::Nat, _) => self.push("nat"),
            (Constructor::Unit, _) => self.push("unit"),
            (Constructor::Void, _) => self.push("void"),
            (Constructor::Iota, _) => self.symbol("ι", "iota"),
            (Constructor::Cmd, _) => self.push("cmd"),
            (Constructor::Arrow | Constructor::Sum | Constructor::List | Constructor::Ref | Constructor::Cont, _) => {
                self.push("?")
            }
        }
    }

    /// Adjacent `∀`s merge.
    fn quantified(&mut self, ty: &Type) {
        let mut outer: FxHashSet<Name> = FxHashSet::default();
        ty.visit_free(&mut |ty, name| outer.extend((!matches!(ty.kind(), TypeKind::Var(_))).then(|| name.clone())));
        let (mut rest, mut open) = (ty.clone(), None);
        while let TypeKind::Bind(quantifier, binder, body) = rest.kind() {
            match (open, quantifier) {
                (None, Quantifier::Forall) => self.symbol("∀", "forall "),
                (None, Quantifier::Mu) => self.symbol("μ", "mu "),
                (Some(Quantifier::Forall), Quantifier::Forall) if self.abbreviation_of(&rest).is_none() => {
                    self.push(" ")
                }
                _ => break,
            }
            let (name, body) = self.unhidden(&binder.name, body, &outer);
            self.push(&name);
            (open, rest) = (Some(*quantifier), body);
        }
        self.push(". ");
        self.whole_type(&rest);
    }

    /// Renames a bound variable that would hide an abbreviation, or one of the `outer` names that `body` uses.
    fn unhidden(&self, name: &Name, body: &Type, outer: &FxHashSet<Name>) -> (Name, Type) {
        let is_abbreviation = |name: &Name| self.style.abbreviations.iter().any(|(known, _)| known == name);
        if !outer.contains(name) && !is_abbreviation(name) {
            return (name.clone(), body.clone());
        }
        let fresh = primed(name, |name| body.mentions(name) || is_abbreviation(name));
        (fresh.clone(), body.substitute(&[(name.clone(), Type::var(fresh))]))
    }
}
