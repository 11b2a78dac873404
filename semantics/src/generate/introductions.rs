//! Terms made by the constructors and operators of their own type.

use dashu_int::IBig;
use pfun_language::Construct;

use super::{Generator, named};
use crate::alpha::same_type;
use crate::name::Binder;
use crate::term::{Builtin, Kind, Op, Prefix, Term};
use crate::types::Constructor::*;
use crate::types::{Quantifier, Type, TypeKind};

pub(super) fn prefix(prefix: Prefix, annotation: Option<Type>, operand: Term) -> Term {
    Term::new(Kind::Prefix(prefix, annotation, operand))
}

pub(super) fn builtin(builtin: Builtin, operand: Term) -> Term {
    Term::app(Term::new(Kind::Builtin(builtin)), operand)
}

pub(super) fn operation(op: Op, left: Term, right: Term) -> Term {
    Term::new(Kind::Op(op, left, right))
}

impl Generator {
    pub(super) fn introduction(&mut self, ty: &Type, size: usize) -> Term {
        let (constructor, parts) = match ty.shape() {
            TypeKind::Con(constructor, parts) => (*constructor, &parts[..]),
            TypeKind::Bind(Quantifier::Forall, binder, body) => return self.polymorphic(binder, body, size),
            _ => match ty.unrolled() {
                Some(unrolled) => return prefix(Prefix::Fold, Some(ty.clone()), self.term(&unrolled, size)),
                None => return self.last_resort(ty),
            },
        };
        match (constructor, parts) {
            (Int | Nat, _) => self.numeric(ty, size),
            (Bool, _) => self.boolean(size),
            (Unit, _) if size > 0 && self.has(Construct::References) => self.assignment(size),
            (Unit | Product, _) => {
                Term::new(Kind::Tuple(parts.iter().map(|part| self.term(part, size / parts.len())).collect()))
            }
            (List, [_]) if size == 0 && !self.random.one_in(3) => Term::new(Kind::Nil),
            (List, [element]) => Term::new(Kind::Cons(self.term(element, size / 2), self.term(ty, size / 2))),
            (Sum, [left, right]) if size == 0 || !self.is_inhabited(right) || self.random.one_in(2) => {
                prefix(Prefix::Inl, self.annotation(right), self.term(left, size))
            }
            (Sum, [left, right]) => prefix(Prefix::Inr, self.annotation(left), self.term(right, size)),
            (Ref, [contents]) => prefix(Prefix::Ref, None, self.term(contents, size)),
            (Arrow, [from, to]) => self.function(from, to, size),
            _ => self.last_resort(ty),
        }
    }

    /// For a type without constructors: a variable, or a loop if that has been hidden.
    fn last_resort(&mut self, ty: &Type) -> Term {
        self.available_of(ty).unwrap_or_else(|| Term::new(Kind::Rec(self.scope_of(named("x"), ty, |_| Term::var("x")))))
    }

    pub(super) fn literal(&mut self, is_natural: bool) -> Term {
        // The machine's own integers end at 2⁶².
        let n = match self.random.below(24) {
            0 => (IBig::ONE << self.random.pick(&[31, 62, 63, 70])) - self.random.below(3),
            _ => self.random.below(6).into(),
        };
        Term::int(if !is_natural && self.random.one_in(5) { -n } else { n })
    }

    fn numeric(&mut self, ty: &Type, size: usize) -> Term {
        if size == 0 {
            return self.literal(ty.is(Nat));
        }
        if self.has(Construct::Pcf) {
            return prefix(self.random.pick(&[Prefix::Succ, Prefix::Pred]), None, self.term(ty, size));
        }
        let operators = [Op::Add, Op::Mul, Op::Add, Op::Sub, Op::Sub, Op::Div, Op::Mod];
        let op = self.random.pick(if ty.is(Nat) { &operators[..2] } else { &operators });
        operation(op, self.term(ty, size / 2), self.term(ty, size / 2))
    }

    fn boolean(&mut self, size: usize) -> Term {
        let (boolean, int) = (Type::base(Bool), Type::base(Int));
        match self.random.below(4) {
            _ if size == 0 => Term::bool(self.random.one_in(2)),
            0 if self.has(Construct::Lists) => {
                let list = Type::con(List, [self.ty(0)]);
                builtin(Builtin::Elist, self.term(&list, size))
            }
            1 if self.has(Construct::Logic) => builtin(Builtin::Not, self.term(&boolean, size)),
            _ => {
                let comparisons: Vec<_> = Op::ALL.into_iter().filter(|op| op.is_comparison()).collect();
                operation(self.random.pick(&comparisons), self.term(&int, size / 2), self.term(&int, size / 2))
            }
        }
    }

    pub(super) fn assignment(&mut self, size: usize) -> Term {
        let cells: Vec<_> = self.available.iter().filter(|(_, ty)| ty.is(Ref)).cloned().collect();
        let (cell, ty) = self.random.pick_if_any(&cells).unwrap_or_else(|| {
            let ty = self.reference_type(1);
            (self.synthesised(&ty, size / 2), ty)
        });
        Term::new(Kind::Assign(cell, self.term(&ty.children()[0], size / 2)))
    }

    fn function(&mut self, from: &Type, to: &Type, size: usize) -> Term {
        if let Some(builtin) = self.builtin_of(from, to).filter(|_| self.random.one_in(2)) {
            return Term::new(Kind::Builtin(builtin));
        }
        if size > 1
            && same_type(from, &self.number())
            && self.random.one_in(2)
            && let Some(function) = self.recursive_function(to, size)
        {
            return function;
        }
        Term::new(Kind::Lam(match from.kind() {
            // Nothing may hide the one term of such a type.
            TypeKind::Var(name) if self.available_of(from).is_none() => {
                self.scope_of(named(format!("some_{name}")), from, |this| this.term(to, size))
            }
            _ => self.scope(from, to, size),
        }))
    }

    fn builtin_of(&self, from: &Type, to: &Type) -> Option<Builtin> {
        let builtin = match (from.shape(), from.children()) {
            (TypeKind::Con(Bool, _), _) if to.is(Bool) => Builtin::Not,
            (TypeKind::Con(Product, _), [first, _]) if same_type(first, to) => Builtin::Fst,
            (TypeKind::Con(Product, _), [_, second]) if same_type(second, to) => Builtin::Snd,
            (TypeKind::Con(List, _), [element]) if same_type(element, to) => Builtin::Hd,
            (TypeKind::Con(List, _), _) if same_type(from, to) => Builtin::Tl,
            (TypeKind::Con(List, _), _) if to.is(Bool) => Builtin::Elist,
            _ => return None,
        };
        (self.has(builtin.construct()) && !builtin.is_keyword_in(self.language)).then_some(builtin)
    }

    /// Where the language has no `Λ`, generalisation stands in for it.
    fn polymorphic(&mut self, binder: &Binder, body: &Type, size: usize) -> Term {
        self.locally(|this| {
            let name = this.type_variable();
            let term = this.introduction(&body.substitute(&[(binder.name.clone(), Type::var(name.clone()))]), size);
            if this.has(Construct::TypeAbstraction) {
                Term::new(Kind::TyLam(Box::new(Binder::new(name)), term))
            } else {
                term
            }
        })
    }

    /// A function on numbers that calls itself only on smaller ones.
    pub(super) fn recursive_function(&mut self, result: &Type, size: usize) -> Option<Term> {
        let can_recurse =
            self.has(Construct::Rec) || self.has(Construct::Fix) || (self.has(Construct::Pcf) && result.is(Nat));
        if !can_recurse {
            return None;
        }
        let (name, number) = (self.name(), self.number());
        let mut scope = self.scope_of(named(name.clone()), &Type::arrow(number.clone(), result.clone()), |this| {
            if !this.random.one_in(8) {
                this.available.pop();
            }
            let count_down = |this: &mut Self| this.count_down(Term::var(name), result, result, size);
            Term::new(Kind::Lam(this.scope_of(named("n"), &number, count_down)))
        });
        Some(if self.has(Construct::Pcf) {
            prefix(Prefix::Rec, None, Term::new(Kind::Lam(scope)))
        } else if self.has(Construct::Fix) && self.random.one_in(2) {
            scope.annotation = None;
            Term::new(Kind::Fun(scope))
        } else {
            Term::new(Kind::Rec(scope))
        })
    }

    /// Tests `n`. Unless it is small, the term may use `function` on its predecessor, at the type `call`.
    pub(super) fn count_down(&mut self, function: Term, call: &Type, ty: &Type, size: usize) -> Term {
        let (n, base, is_pcf) = (Term::var("n"), self.term(ty, size / 3), self.has(Construct::Pcf));
        let smaller =
            if is_pcf { prefix(Prefix::Pred, None, n.clone()) } else { operation(Op::Sub, n.clone(), Term::int(1)) };
        let step = self.locally(|this| {
            this.available.extend(vec![(Term::app(function, smaller), call.clone()); 4]);
            this.term(ty, size - size / 3)
        });
        Term::new(if is_pcf {
            Kind::Ifz(n, base, step)
        } else {
            Kind::If(operation(Op::Le, n, Term::int(0)), base, step)
        })
    }
}
