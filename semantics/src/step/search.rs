//! The congruence rules: where each strategy looks for the next redex.

use pfun_language::Strategy;

use super::{Contraction, Halt, Rule, Stepper, VISIT_COST};
use crate::program::{Shape, Stuck};
use crate::stack::deep;
use crate::term::{Kind, Pattern, Prefix, Term};

/// `Ok` means that the term is a value.
type Search = Result<(), Halt>;

impl Stepper<'_, '_> {
    /// Call by value and call by name, which stop at a binder.
    pub(super) fn weak(&mut self, term: &Term) -> Search {
        self.fuel.spend(VISIT_COST)?;
        if term.kind().effect().is_some() && !self.is_eager() {
            return Err(Stuck::EffectNeedsEager.into());
        }
        let depth = self.path.len();
        match self.operands(term) {
            Err(Halt::Raised) => {
                self.path.truncate(depth);
                return Err(Halt::Redex(propagate(term)));
            }
            operands => operands?,
        }
        match self.contract(term)? {
            Some(contraction) => Err(Halt::Redex(contraction)),
            None => self.irreducible(term),
        }
    }

    /// Evaluates, left to right, the subterms that the rules for `term` need as values.
    fn operands(&mut self, term: &Term) -> Search {
        let eager = self.is_eager();
        match term.kind() {
            Kind::App(function, argument) => {
                self.descend(&[0], function)?;
                if !self.is_function(function) {
                    return Err(Stuck::Expected(Shape::Function).into());
                }
                if eager || matches!(function.kind(), Kind::Builtin(_)) {
                    return self.descend(&[1], argument);
                }
                let waiting = self.parameters_and_arguments(term);
                waiting.iter().enumerate().try_for_each(|(index, (pattern, argument))| {
                    let mut path = vec![0; waiting.len() - 1 - index];
                    path.push(1);
                    self.demand(path, pattern, argument)
                })
            }
            Kind::Op(_, left, right) => {
                self.descend(&[0], left)?;
                if !matches!(left.kind(), Kind::Int(_)) {
                    return Err(Stuck::Expected(Shape::Integer).into());
                }
                self.descend(&[1], right)
            }
            Kind::Let(bound, _) if eager => self.descend(&[0], bound),
            Kind::Let(bound, scope) => self.demand(vec![0], &scope.pattern, bound),
            Kind::Case(subject, branches) if !eager => {
                self.descend(&[0], subject)?;
                let Kind::Prefix(side, _, payload) = subject.kind() else { return Ok(()) };
                self.demand(vec![0, 0], &branches[usize::from(*side == Prefix::Inr)].pattern, payload)
            }
            Kind::Assign(_, value) if self.assigned_location(term).is_some() => self.descend(&[1], value),
            _ if !eager && is_data(term) => Ok(()),
            Kind::Prefix(Prefix::Rec, ..) => Ok(()),
            Kind::Cons(..) | Kind::Tuple(_) | Kind::Assign(..) | Kind::Throw(..) => {
                term.children().into_iter().enumerate().try_for_each(|(index, child)| self.descend(&[index], child))
            }
            Kind::If(first, ..)
            | Kind::Ifz(first, ..)
            | Kind::Case(first, _)
            | Kind::TyApp(first, _)
            | Kind::Prefix(_, _, first)
            | Kind::Seq(first, _)
            | Kind::Try(first, _)
            | Kind::Constant(_, first) => self.descend(&[0], first),
            _ => Ok(()),
        }
    }

    /// Under call by name, a tuple pattern evaluates its argument just far enough to match.
    fn demand(&mut self, path: Vec<usize>, pattern: &Pattern, argument: &Term) -> Search {
        let Pattern::Tuple(_, patterns) = pattern else { return Ok(()) };
        self.descend(&path, argument)?;
        match argument.kind() {
            Kind::Tuple(parts) if parts.len() == patterns.len() => patterns
                .iter()
                .zip(parts)
                .enumerate()
                .try_for_each(|(index, (pattern, part))| self.demand([&path[..], &[index]].concat(), pattern, part)),
            _ => Err(Stuck::Expected(Shape::Pair).into()),
        }
    }

    /// Leaves `self.path` at the redex if there is one.
    fn descend(&mut self, way: &[usize], subterm: &Term) -> Search {
        self.path.extend_from_slice(way);
        deep(|| self.weak(subterm))?;
        self.path.truncate(self.path.len() - way.len());
        Ok(())
    }

    /// Of a value. An application that is a value waits for arguments, or has a free variable at its head.
    fn is_function(&self, value: &Term) -> bool {
        use Kind::*;
        matches!(value.kind(), Lam(_) | Fun(_) | Builtin(_) | Global(_) | App(..) | Free(_) | Var(_))
    }

    /// Whether a term with evaluated operands and no rule is a value, or stuck.
    fn irreducible(&self, term: &Term) -> Search {
        let expected = |shape| Err(Stuck::Expected(shape).into());
        match term.kind() {
            Kind::Exn => Err(Halt::Raised),
            Kind::Hole(_) | Kind::Error(_) => Err(Stuck::Hole.into()),
            Kind::Global(name) if self.arity(name).is_none() => Err(Stuck::NoValue(name.clone()).into()),
            Kind::App(function, _) => match function.kind() {
                Kind::Builtin(builtin) => expected(builtin.operand_shape()),
                _ if !self.parameters_and_arguments(term).is_empty() => expected(Shape::Pair),
                _ => Ok(()),
            },
            Kind::Op(..) => expected(Shape::Integer),
            Kind::If(..) => expected(Shape::Boolean),
            Kind::Let(..) => expected(Shape::Pair),
            Kind::Prefix(Prefix::Inl | Prefix::Inr | Prefix::Fold, ..) => Ok(()),
            Kind::Prefix(..) | Kind::Ifz(..) | Kind::Case(..) | Kind::TyApp(..) => expected(Shape::Other),
            Kind::Assign(..) | Kind::Seq(..) | Kind::Throw(..) => expected(Shape::Other),
            _ => Ok(()),
        }
    }

    /// Normal and applicative order. A normal form is stuck only if call by name is, and not for want of a value.
    pub(super) fn strong_from_root(&mut self) -> Search {
        let root = self.root;
        self.strong(root)?;
        self.program.strategy = Strategy::Lazy;
        match self.weak(root) {
            Err(Halt::Stuck(Stuck::NoValue(_))) => Ok(()),
            verdict => verdict,
        }
    }

    fn strong(&mut self, term: &Term) -> Search {
        self.fuel.spend(VISIT_COST)?;
        if term.kind().effect().is_some() {
            return Err(Stuck::EffectNeedsEager.into());
        }
        let outermost_first = self.program.strategy == Strategy::Normal;
        if outermost_first {
            self.halt_at_redex(term)?;
        }
        for (index, child) in term.children().into_iter().enumerate() {
            self.path.push(index);
            deep(|| self.strong(child))?;
            self.path.pop();
        }
        if outermost_first { Ok(()) } else { self.halt_at_redex(term) }
    }

    pub(super) fn halt_at_redex(&mut self, term: &Term) -> Search {
        match self.contract(term) {
            Ok(Some(contraction)) => Err(Halt::Redex(contraction)),
            Ok(None) | Err(Halt::Stuck(_)) => Ok(()),
            Err(halt) => Err(halt),
        }
    }
}

/// Whether the term only holds its operands together.
pub(crate) fn is_data(term: &Term) -> bool {
    matches!(term.kind(), Kind::Tuple(_) | Kind::Cons(..) | Kind::Prefix(Prefix::Inl | Prefix::Inr | Prefix::Fold, ..))
}

/// An operand of `term` is `exn`.
fn propagate(term: &Term) -> Contraction {
    let exn = Term::new(Kind::Exn);
    let (rule, reduct) = match term.kind() {
        Kind::Try(_, handler) => (Rule::Handle, handler.clone()),
        Kind::Constant(..) => (Rule::Settle, exn),
        Kind::App(function, _) if !matches!(function.kind(), Kind::Exn | Kind::Builtin(_)) => {
            (Rule::RaiseInArgument, exn)
        }
        Kind::If(..) => (Rule::RaiseInCondition, exn),
        _ => (Rule::Raise, exn),
    };
    Contraction { rule, reduct }
}
