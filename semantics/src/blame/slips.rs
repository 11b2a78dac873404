//! The slips that beginners make, each with the edit that undoes it.

use pfun_language::{Construct, Language};

use super::shapes::Infix;
use crate::term::{Builtin, Kind, Op, PartMut, Prefix, Scope, Term};
use crate::types::{Type, TypeKind};

/// An application with more arguments than this is not rearranged.
const MOST_ARGUMENTS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    Constant,
    Variable,
    /// `hd` for `tl`, `fst` for `snd`, or the reverse.
    Selector,
    MissingSelector(Builtin),
    ExtraSelector,
    MissingDereference,
    ElementForList,
    ListForElement,
    /// The position counts from 0.
    MissingArgument(usize),
    ExtraArgument(usize),
    SwappedArguments,
    SwappedCons,
    Operator,
    /// `l = nil` for `elist l`.
    ComparisonWithNil,
    MissingBrackets,
    TupleForArguments,
    ArgumentsForTuple,
    MissingTypeArgument,
    /// `(x :: xs)` for `x : xs`.
    AscriptionForCons,
    /// `(λx. b) a` where only `let x = a in b` is polymorphic.
    LambdaForLet,
    Annotation,
    Signature,
}

impl Slip {
    /// How unlikely it is that the program arose by this slip. Ten more is about a third as likely.
    pub(super) fn cost(self) -> i32 {
        match self {
            Slip::AscriptionForCons | Slip::ComparisonWithNil | Slip::LambdaForLet | Slip::MissingTypeArgument => 10,
            Slip::MissingBrackets | Slip::TupleForArguments | Slip::ArgumentsForTuple => 16,
            Slip::Constant | Slip::Selector | Slip::SwappedArguments | Slip::MissingDereference => 20,
            Slip::MissingSelector(Builtin::Hd) | Slip::SwappedCons => 22,
            Slip::Annotation | Slip::ListForElement => 26,
            Slip::Operator | Slip::MissingArgument(_) | Slip::ElementForList => 28,
            Slip::Signature | Slip::MissingSelector(_) => 32,
            Slip::Variable | Slip::ExtraSelector | Slip::ExtraArgument(_) => 36,
        }
    }
}

/// A term that may be the mistake, with what an edit there can draw on.
pub(super) struct Site<'s> {
    pub(super) language: Language,
    pub(super) term: &'s Term,
    /// It is the function of an application.
    pub(super) is_applied: bool,
    /// The most arguments that its head is likely to be given.
    pub(super) arity: usize,
    /// The names that could be written here.
    pub(super) names: Vec<Kind>,
    /// The types that clash.
    pub(super) types: &'s [Type],
}

type Edits = Vec<(Slip, Term)>;

impl Site<'_> {
    /// Each slip that could have made this term, with the term that was then meant.
    pub(super) fn edits(&self) -> Edits {
        let mut edits = Edits::new();
        self.leaves(&mut edits);
        self.annotations(&mut edits);
        if !self.is_applied {
            self.wrappers(&mut edits);
            self.application(&mut edits);
            self.operation(&mut edits);
        }
        edits
    }

    fn leaves(&self, edits: &mut Edits) {
        let mut offer = |slip, kind: Kind| {
            if std::mem::discriminant(&kind) != std::mem::discriminant(self.term.kind()) || slip != Slip::Constant {
                edits.push((slip, Term::new(kind)));
            }
        };
        match self.term.kind() {
            Kind::Int(_) | Kind::Bool(_) | Kind::Nil if !self.is_applied => {
                let constants = [
                    (Construct::Integers, Kind::Int(0.into())),
                    (Construct::Booleans, Kind::Bool(true)),
                    (Construct::Lists, Kind::Nil),
                ];
                let available = constants.into_iter().filter(|(construct, _)| self.language.has(*construct));
                available.for_each(|(_, kind)| offer(Slip::Constant, kind));
            }
            own @ Kind::Var(_) => {
                self.names.iter().filter(|name| *name != own).for_each(|name| offer(Slip::Variable, name.clone()));
            }
            _ => {}
        }
    }

    fn wrappers(&self, edits: &mut Edits) {
        let (term, has) = (self.term, |construct| self.language.has(construct));
        if matches!(term.kind(), Kind::Var(_) | Kind::Global(_) | Kind::App(..)) {
            for selector in [Builtin::Hd, Builtin::Fst, Builtin::Snd].into_iter().filter(|it| has(it.construct())) {
                edits.push((Slip::MissingSelector(selector), Term::app(builtin(selector), term.clone())));
            }
            if has(Construct::References) {
                edits.push((Slip::MissingDereference, Term::new(Kind::Prefix(Prefix::Deref, None, term.clone()))));
            }
        }
        match term.kind() {
            Kind::Cons(only, rest) if !rest.id().is_written() && matches!(rest.kind(), Kind::Nil) => {
                edits.push((Slip::ListForElement, only.clone()));
            }
            Kind::Var(_)
            | Kind::Global(_)
            | Kind::App(..)
            | Kind::Int(_)
            | Kind::Bool(_)
            | Kind::Op(..)
            | Kind::Tuple(_)
                if has(Construct::Lists) =>
            {
                edits.push((Slip::ElementForList, Term::new(Kind::Cons(term.clone(), Term::new(Kind::Nil)))));
            }
            _ => {}
        }
    }

    fn application(&self, edits: &mut Edits) {
        let (head, arguments) = self.term.spine();
        let arguments: Vec<Term> = arguments.into_iter().cloned().collect();
        if arguments.len() > MOST_ARGUMENTS {
            return;
        }
        match (head.kind(), arguments.as_slice()) {
            (Kind::Builtin(selector), [operand, rest @ ..]) if let Some(other) = counterpart(*selector) => {
                edits.push((Slip::Selector, applied(&builtin(other), &arguments)));
                if matches!(operand.kind(), Kind::Var(_) | Kind::Global(_) | Kind::App(..)) {
                    edits.push((Slip::ExtraSelector, applied(operand, rest)));
                }
            }
            (Kind::Lam(scope), [bound]) if self.language.has(Construct::Let) => {
                edits.push((Slip::LambdaForLet, Term::new(Kind::Let(bound.clone(), scope.clone()))));
            }
            _ => {}
        }
        let mut offer = |slip, range: std::ops::Range<usize>, with: &[Term]| {
            edits.push((slip, applied(head, &[&arguments[..range.start], with, &arguments[range.end..]].concat())));
        };
        if arguments.len() < self.arity {
            for index in (0..=arguments.len()).rev() {
                offer(Slip::MissingArgument(index), index..index, &[Term::new(Kind::Hole(None))]);
            }
        }
        for (index, argument) in arguments.iter().enumerate().rev() {
            if arguments.len() > 1 {
                offer(Slip::ExtraArgument(index), index..index + 1, &[]);
            }
            if let Kind::Tuple(parts) = argument.kind()
                && !parts.is_empty()
            {
                offer(Slip::TupleForArguments, index..index + 1, parts);
            }
            for end in index + 2..=arguments.len() {
                let mut run = arguments[index..end].to_vec();
                offer(Slip::MissingBrackets, index..end, &[applied(argument, &run[1..])]);
                if self.language.has(if run.len() == 2 { Construct::Pairs } else { Construct::Tuples }) {
                    offer(Slip::ArgumentsForTuple, index..end, &[Term::new(Kind::Tuple(run.clone()))]);
                }
                run.swap(0, end - index - 1);
                offer(Slip::SwappedArguments, index..end, &run);
            }
        }
        if self.language.has(Construct::TypeAbstraction) && !arguments.is_empty() {
            for ty in self.types {
                let instance = Term::new(Kind::TyApp(head.clone(), ty.clone()));
                edits.push((Slip::MissingTypeArgument, applied(&instance, &arguments)));
            }
        }
    }

    fn operation(&self, edits: &mut Edits) {
        let Some((operator, left, right)) = Infix::of(self.term) else { return };
        // One operator stands for all that have its type.
        let others = [Infix::Op(Op::Add), Infix::Op(Op::Eq), Infix::Cons, Infix::And];
        let own = match operator {
            Infix::Op(op) => Infix::Op(if op.is_comparison() { Op::Eq } else { Op::Add }),
            Infix::Or => Infix::And,
            _ => operator,
        };
        for other in others.into_iter().filter(|other| *other != own && self.language.has(other.construct())) {
            edits.push((Slip::Operator, other.between(left, right)));
        }
        if let (Infix::Op(op @ (Op::Eq | Op::Ne)), Kind::Nil) = (operator, right.kind()) {
            let test = Term::app(builtin(Builtin::Elist), left.clone());
            edits.push((
                Slip::ComparisonWithNil,
                if op == Op::Eq { test } else { Term::app(builtin(Builtin::Not), test) },
            ));
        }
        if operator == Infix::Cons {
            edits.push((Slip::SwappedCons, operator.between(right, left)));
        }
        // `f n - 1` for `f (n - 1)`, also at the end of a longer operation, and `f -1` for `f (-1)`.
        let (before, call) = match Infix::of(left) {
            Some((earlier, first, call)) => (Some((earlier, first)), call),
            None => (None, left),
        };
        let mut offer = |call: Term| {
            edits.push((
                Slip::MissingBrackets,
                before.map_or(call.clone(), |(earlier, first)| earlier.between(first, &call)),
            ));
        };
        if let Kind::App(function, last) = call.kind() {
            offer(Term::app(function.clone(), operator.between(last, right)));
            if let (next, rest @ [_, ..]) = (right.spine().0, right.spine().1.as_slice()) {
                let rest: Vec<Term> = rest.iter().copied().cloned().collect();
                offer(applied(&Term::app(function.clone(), operator.between(last, next)), &rest));
            }
        }
        if let (Infix::Op(Op::Sub), Kind::Int(n)) = (operator, right.kind()) {
            offer(Term::app(call.clone(), Term::int(-n)));
        }
    }

    fn annotations(&self, edits: &mut Edits) {
        if let Kind::Ascribe(head, ty) = self.term.kind()
            && let TypeKind::Var(name) = ty.kind()
            && self.language.has(Construct::Lists)
        {
            let is_local = self.names.contains(&Kind::Var(name.clone()));
            let tail = if is_local { Kind::Var(name.clone()) } else { Kind::Global(name.clone()) };
            if self.names.contains(&tail) {
                edits.push((Slip::AscriptionForCons, Infix::Cons.between(head, &Term::new(tail))));
            }
        }
        if self.term.parts().iter().filter_map(|part| part.ty()).any(|ty| ty.id().is_written()) {
            for ty in self.types {
                let annotated = self.term.map_parts(|part| match part {
                    PartMut::Type(written) | PartMut::Scope(Scope { annotation: Some(written), .. }) => {
                        *written = Type::written(ty.kind().clone(), written.id());
                    }
                    _ => {}
                });
                edits.push((Slip::Annotation, annotated));
            }
        }
    }
}

fn counterpart(selector: Builtin) -> Option<Builtin> {
    match selector {
        Builtin::Hd => Some(Builtin::Tl),
        Builtin::Tl => Some(Builtin::Hd),
        Builtin::Fst => Some(Builtin::Snd),
        Builtin::Snd => Some(Builtin::Fst),
        Builtin::Elist | Builtin::Not => None,
    }
}

fn builtin(builtin: Builtin) -> Term {
    Term::new(Kind::Builtin(builtin))
}

fn applied(function: &Term, arguments: &[Term]) -> Term {
    arguments.iter().cloned().fold(function.clone(), Term::app)
}
