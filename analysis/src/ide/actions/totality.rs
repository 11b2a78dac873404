//! Whether a term is sure to give a value, without any effect. Only such a term may be moved, copied or dropped
//! under call by value.

use pfun_language::{Construct, Strategy};
use pfun_semantics::eval::{Evaluation, evaluate};
use pfun_semantics::free::Sort;
use pfun_semantics::program::Outcome;
use pfun_semantics::stack::deep;
use pfun_semantics::{Kind, Name, Op, Prefix, Term};

use super::rewrite::Site;
use crate::body::Body;
use crate::queries::outline::Item;
use crate::queries::resolve::resolved;
use crate::queries::run::{QUICK_BUDGET, with_program};
use crate::queries::standing::standing;

impl<'db> Site<'db> {
    /// `term` lies in or on the way to the term under the cursor.
    pub(super) fn is_total(&self, term: &Term) -> bool {
        let all_total = || deep(|| term.children().into_iter().all(|child| self.is_total(child)));
        let is_typed = self.language.is_typed() && !self.language.has(Construct::Commands);
        let by_form = match term.kind() {
            Kind::Var(name) => !self.may_recur(name),
            Kind::Free(_) | Kind::Builtin(_) | Kind::Int(_) | Kind::Bool(_) | Kind::Nil => true,
            // Applicative order goes on under a λ.
            _ if term.is_abstraction() => self.item().strategy(self.db) != Strategy::Applicative,
            Kind::Cons(..)
            | Kind::Tuple(_)
            | Kind::Ascribe(..)
            | Kind::Prefix(Prefix::Inl | Prefix::Inr | Prefix::Fold, ..) => all_total(),
            Kind::Op(op, ..) => is_typed && !matches!(op, Op::Div | Op::Mod) && all_total(),
            Kind::If(..) => is_typed && all_total(),
            Kind::Global(_) | Kind::App(..) => self.awaits_arguments(term),
            _ => false,
        };
        by_form || self.value_of(term).is_some()
    }

    /// The value of a closed, pure term, if it comes quickly.
    pub(super) fn value_of(&self, term: &Term) -> Option<Term> {
        let (db, item) = (self.db, self.item());
        let is_open = term.free().has_any(Sort::Variable) || term.free().has_any(Sort::TypeVariable);
        if is_open || !self.is_pure(term) || self.uses(term).any(|used| self.leads_back(used)) {
            return None;
        }
        let strategy =
            if self.is_strict && item.strategy(db) == Strategy::Lazy { Strategy::Eager } else { item.strategy(db) };
        let term = term.without_ascriptions();
        match with_program(db, item, strategy, QUICK_BUDGET, |program, fuel| evaluate(program, &term, fuel)) {
            Evaluation { outcome: Outcome::Value(value), is_cut: false, .. } => Some(value),
            _ => None,
        }
    }

    /// An IMP location counts as an effect, since its value depends on when it is read.
    pub(super) fn is_pure(&self, term: &Term) -> bool {
        if self.language.has(Construct::Commands) {
            return self.uses(term).next().is_none();
        }
        let is_effectful = |used: Item<'db>| standing(self.db, used.file(self.db)).effectful.contains_key(&used);
        !self.has_effects
            || (term.subterms().all(|part| part.kind().effect().is_none()) && !self.uses(term).any(is_effectful))
    }

    pub(super) fn uses(&self, term: &Term) -> impl Iterator<Item = Item<'db>> {
        term.free().of_sort(Sort::Outer).filter_map(|name| resolved(self.db, self.item()).declared(name)?.item())
    }

    /// A variable that `rec` binds to anything but a function stands for a computation, not a value.
    fn may_recur(&self, name: &Name) -> bool {
        self.ancestors.iter().any(|ancestor| match ancestor.kind() {
            Kind::Rec(scope) => scope.pattern.binds(name) && !scope.body.is_abstraction(),
            _ => false,
        })
    }

    fn awaits_arguments(&self, term: &Term) -> bool {
        let (head, arguments) = term.spine();
        let Kind::Global(name) = head.kind() else { return false };
        let definition = resolved(self.db, self.item()).declared(name).and_then(|declared| declared.definition);
        let arity = match definition.map(|item| &resolved(self.db, item).body) {
            Some(Body::Definition { parameters, .. }) if self.language.spec().recursive_definitions => *parameters,
            _ => 0,
        };
        arguments.len() < arity && deep(|| arguments.into_iter().all(|argument| self.is_total(argument)))
    }
}
