//! Terms that can have any type: eliminations, bindings, recursion and control.

use pfun_language::{Construct, Generalisation, Typing};

use super::introductions::{builtin, prefix};
use super::types::abstracted;
use super::{Generator, named, unannotated};
use crate::term::{Builtin, Kind, Prefix, Term};
use crate::types::Constructor::*;
use crate::types::{Quantifier, Type, TypeKind};

/// One way of taking a term apart.
enum Use {
    Apply(Type),
    Instantiate(Type),
    Project { index: usize, of: usize },
    Head,
    Dereference,
    Unfold(Type),
    Abort(Type),
}

impl Generator {
    /// `None` if the form that chance picked does not suit the language or the type.
    pub(super) fn elimination(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let (half, third) = (size / 2, size / 3);
        Some(match self.random.below(32) {
            0..9 => self.use_of_available(ty, size)?,
            9..13 => {
                let count = self.random.pick(&[1, 1, 2, 3]);
                let arguments: Vec<_> = (0..count).map(|_| self.ty(1)).collect();
                let function = arguments.iter().rev().fold(ty.clone(), |to, from| Type::arrow(from.clone(), to));
                self.use_of_new(&function, arguments.into_iter().map(Use::Apply).collect(), size)
            }
            13..16 if self.has(Construct::Let) => self.binding(ty, size),
            16 | 17 if self.has(Construct::Booleans) => {
                Term::new(Kind::If(self.term(&Type::base(Bool), third), self.term(ty, third), self.term(ty, third)))
            }
            16..19 if self.has(Construct::Pcf) && ty.is(Nat) => {
                Term::new(Kind::Ifz(self.term(ty, third), self.term(ty, third), self.term(ty, third)))
            }
            18 if self.has(Construct::Pairs) => {
                let of = if self.has(Construct::Tuples) { 2 + self.random.below(2) } else { 2 };
                let index = self.random.below(of);
                let components = (0..of).map(|place| if place == index { ty.clone() } else { self.ty(1) }).collect();
                self.use_of_new(&Type::product(components), vec![Use::Project { index, of }], size)
            }
            19 if self.has(Construct::Lists) && ty.is(List) => builtin(Builtin::Tl, self.term(ty, size)),
            19 if self.has(Construct::Lists) => self.use_of_new(&Type::con(List, [ty.clone()]), vec![Use::Head], size),
            20 | 21 if self.has(Construct::Sums) => self.case(ty, size),
            20..23 if self.has(Construct::TypeAbstraction) => self.instance(ty, size),
            22 | 23 => {
                let function = self.recursive_function(ty, size)?;
                let function = self.ascribed_if_needed(function, &Type::arrow(self.number(), ty.clone()));
                Term::app(function, Term::int(self.random.below(5)))
            }
            24 if (self.has(Construct::Rec) || self.has(Construct::Fix)) && self.random.one_in(3) => {
                let itself = named(self.name());
                Term::new(Kind::Rec(self.scope_of(itself, ty, |this| this.introduction(ty, half))))
            }
            24 if self.has(Construct::Pcf) && self.random.one_in(3) => {
                prefix(Prefix::Rec, None, self.term(&Type::arrow(ty.clone(), ty.clone()), half))
            }
            25.. if self.has(Construct::Exceptions) => self.effect(ty, size)?,
            _ => return None,
        })
    }

    fn effect(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let half = size / 2;
        Some(Term::new(match self.random.below(12) {
            0 => Kind::Exn,
            1 => Kind::Try(self.term(ty, half), self.term(ty, half)),
            2 => {
                let body = self.locally(|this| {
                    let raise = this.ascribed_if_needed(Term::new(Kind::Exn), &this.number());
                    this.available.extend(vec![(raise, this.number()); 3]);
                    this.term(ty, half)
                });
                Kind::Try(body, self.term(ty, half))
            }
            3 | 4 => Kind::Seq(self.assignment(half), self.term(ty, half)),
            5 | 6 => {
                let (cell, name) = (self.reference_type(1), named(self.name()));
                Kind::Let(self.synthesised(&cell, 1), self.scope_of(name, &cell, |this| this.term(ty, size)))
            }
            7 | 8 => Kind::Callcc(unannotated(self.scope(&Type::con(Cont, [ty.clone()]), ty, size))),
            _ => {
                let targets: Vec<_> = self.available.iter().filter(|(_, ty)| ty.is(Cont)).cloned().collect();
                let (target, continuation) = self.random.pick_if_any(&targets)?;
                Kind::Throw(self.term(&continuation.children()[0], size), target)
            }
        }))
    }

    fn ascribed_if_needed(&self, term: Term, ty: &Type) -> Term {
        let is_needed = matches!(self.typing(), Typing::Bidirectional | Typing::Subtyping);
        if is_needed { Term::new(Kind::Ascribe(term, ty.clone())) } else { term }
    }

    fn binding(&mut self, ty: &Type, size: usize) -> Term {
        let is_monomorphic = matches!(
            self.typing(),
            Typing::Unification(Generalisation::Never) | Typing::Bidirectional | Typing::Subtyping
        );
        if !is_monomorphic && self.random.one_in(4) {
            let (polytype, name) = (self.polytype(1), named(self.name()));
            let bound = self.introduction(&polytype, size / 3);
            return Term::new(Kind::Let(bound, self.scope_of(name, &polytype, |this| this.term(ty, size - size / 3))));
        }
        let bound = self.ty(2);
        let (term, mut scope) = (self.synthesised(&bound, size / 3), self.scope(&bound, ty, size - size / 3));
        scope.annotation = scope.annotation.filter(|_| self.random.one_in(2));
        Term::new(Kind::Let(term, scope))
    }

    fn case(&mut self, ty: &Type, size: usize) -> Term {
        let recursive = (self.has(Construct::RecursiveTypes) && self.random.one_in(3)).then(|| self.recursive_type());
        let sum = recursive.as_ref().and_then(Type::unrolled).unwrap_or_else(|| self.sum_type(1));
        let subject = match recursive {
            Some(recursive) => self.use_of_new(&recursive, vec![Use::Unfold(recursive.clone())], size / 3),
            None => self.synthesised(&sum, size / 3),
        };
        let branches = [0, 1].map(|side| *unannotated(self.scope(&sum.children()[side], ty, size / 3)));
        Term::new(Kind::Case(subject, Box::new(branches)))
    }

    /// `(Λa. λx:a. …) [A] e`, where `ty` has `a` in place of `A`.
    fn instance(&mut self, ty: &Type, size: usize) -> Term {
        let mut parts = vec![ty.clone(), self.ty(1)];
        parts.extend(ty.children().iter().filter(|_| ty.is_monotype()).cloned());
        let part = self.random.pick(&parts);
        let polytype = self.locally(|this| {
            let name = this.type_variable();
            let name = if ty.mentions(&name) { crate::name::primed(&name, |name| ty.mentions(name)) } else { name };
            Type::forall(name.clone(), Type::arrow(Type::var(name.clone()), abstracted(ty, &part, &name)))
        });
        let function = self.introduction(&polytype, size / 2);
        self.using(function, vec![Use::Instantiate(part.clone()), Use::Apply(part)], size / 2)
    }

    fn use_of_new(&mut self, subject: &Type, uses: Vec<Use>, size: usize) -> Term {
        let arguments = if matches!(uses[..], [Use::Apply(_), ..]) { size / 2 } else { 0 };
        let subject = self.synthesised(subject, size - arguments);
        self.using(subject, uses, arguments)
    }

    /// Takes something in scope apart until it has the type `wanted`.
    fn use_of_available(&mut self, wanted: &Type, size: usize) -> Option<Term> {
        let (subject, mut ty) = self.random.pick_if_any(&self.available)?;
        let mut uses = Vec::new();
        while !self.fits(&ty, wanted) {
            let (next, rest) = self.next_use(&ty, wanted).filter(|_| uses.len() < 5)?;
            uses.push(next);
            ty = rest;
        }
        // A bare variable would waste the size.
        (!uses.is_empty() || size < 3).then(|| self.using(subject, uses, size))
    }

    fn next_use(&mut self, ty: &Type, wanted: &Type) -> Option<(Use, Type)> {
        Some(match (ty.shape(), ty.children()) {
            (TypeKind::Con(Arrow, _), [from, to]) if self.is_inhabited(from) => (Use::Apply(from.clone()), to.clone()),
            (TypeKind::Con(Product, _), parts) => {
                let index = self.random.below(parts.len());
                (Use::Project { index, of: parts.len() }, parts[index].clone())
            }
            (TypeKind::Con(List, _), [element]) => (Use::Head, element.clone()),
            (TypeKind::Con(Ref, _), [contents]) => (Use::Dereference, contents.clone()),
            (TypeKind::Con(Void, _), _) => (Use::Abort(wanted.clone()), wanted.clone()),
            (TypeKind::Bind(Quantifier::Mu, ..), _) => (Use::Unfold(ty.clone()), ty.unrolled()?),
            (TypeKind::Bind(Quantifier::Forall, binder, body), _) => {
                let argument = if self.random.one_in(3) { self.ty(1) } else { wanted.clone() };
                (Use::Instantiate(argument.clone()), body.substitute(&[(binder.name.clone(), argument)]))
            }
            _ => return None,
        })
    }

    fn using(&mut self, subject: Term, uses: Vec<Use>, size: usize) -> Term {
        let each = size / uses.iter().filter(|next| matches!(next, Use::Apply(_))).count().max(1);
        uses.into_iter().fold(subject, |term, next| match next {
            Use::Apply(from) => Term::app(term, self.term(&from, each)),
            Use::Instantiate(ty) if self.has(Construct::TypeAbstraction) => Term::new(Kind::TyApp(term, ty)),
            Use::Instantiate(_) => term,
            Use::Project { index, of: 2 } => builtin([Builtin::Fst, Builtin::Snd][index], term),
            Use::Project { index, .. } => prefix(Prefix::Proj(index as u32 + 1), None, term),
            Use::Head => builtin(Builtin::Hd, term),
            Use::Dereference => prefix(Prefix::Deref, None, term),
            Use::Unfold(recursive) => prefix(Prefix::Unfold, Some(recursive), term),
            Use::Abort(ty) => {
                let abort = prefix(Prefix::Abort, Some(ty.clone()), term);
                self.ascribed_if_needed(abort, &ty)
            }
        })
    }
}
