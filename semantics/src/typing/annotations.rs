//! Written types under unification, and the rules that need one where none may have been written.

use super::infer::Inference;
use super::unify::Ty;
use super::{Problem, Reason};
use crate::name::{Name, NodeId};
use crate::term::Term;
use crate::types::{Constructor, Type};

/// A rule that has to wait until `subject` is known.
pub(super) struct Deferred {
    member: usize,
    at: NodeId,
    subject: Ty,
    rule: Waiting,
    /// The node that has the component or unrolled type, and what is known of that type so far.
    result: (NodeId, Ty),
}

#[derive(Clone, Copy)]
enum Waiting {
    Projection(u32),
    Unrolling(&'static str),
}

impl Inference<'_> {
    /// Variables not yet in scope become rigid, and are added to `introduced`.
    pub(super) fn written_type(&mut self, ty: &Type, introduced: &mut Vec<(Name, Ty)>) -> Ty {
        self.is_partial |= ty.has_error();
        let (in_scope, written) = (&mut self.type_variables, &mut self.written_names);
        self.unifier.import(ty, &mut |unifier, name| {
            *in_scope.entry(name.clone()).or_insert_with(|| {
                let rigid = unifier.rigid(name);
                written.insert(name.clone());
                introduced.push((name.clone(), rigid));
                rigid
            })
        })
    }

    pub(super) fn introduces_variables(&self, ty: &Type) -> bool {
        ty.free_variables().iter().any(|name| !self.type_variables.contains_key(name))
    }

    /// A variable first written in an annotation stands for any type within the annotated term. Outside, the
    /// term may be used at an instance.
    pub(super) fn with_annotation(&mut self, annotation: Option<&Type>, check: impl FnOnce(&mut Self, Ty) -> Ty) -> Ty {
        let Some(annotation) = annotation else {
            let unknown = self.unifier.fresh();
            return check(self, unknown);
        };
        let mut introduced = Vec::new();
        self.unifier.level += 1;
        let written = self.written_type(annotation, &mut introduced);
        let meetings = self.meetings.len();
        let result = check(self, written);
        // Later, the variables would no longer be rigid.
        if !introduced.is_empty() {
            self.hold_meetings(meetings);
        }
        self.unifier.level -= 1;
        for (name, rigid) in introduced {
            if self.unifier.release(rigid) {
                self.type_variables.remove(&name);
            }
        }
        self.unifier.close(result, false);
        result
    }

    /// The annotated type, which must be the expected one.
    pub(super) fn agree_with_annotation(&mut self, annotation: Option<&Type>, expected: Ty, reason: Reason) -> Ty {
        let Some(annotation) = annotation else { return expected };
        let written = self.with_annotation(Some(annotation), |_, ty| ty);
        self.expect(annotation.id(), written, expected, reason);
        written
    }

    pub(super) fn projection(&mut self, index: u32, operand: &Term) -> Ty {
        let subject = self.infer(operand);
        self.result_of(Waiting::Projection(index), operand.id(), subject, operand.id())
    }

    pub(super) fn fold(&mut self, term: &Term, annotation: Option<&Type>, operand: &Term, expected: Ty) -> Ty {
        let recursive = annotation.map_or(expected, |ty| self.written_type(ty, &mut Vec::new()));
        let at = annotation.map_or(term.id(), Type::id);
        let unrolled = self.result_of(Waiting::Unrolling("fold"), at, recursive, operand.id());
        self.check(operand, unrolled, Reason::Keyword("fold"));
        recursive
    }

    pub(super) fn unfold(&mut self, annotation: Option<&Type>, operand: &Term) -> Ty {
        let recursive = self.with_annotation(annotation, |_, ty| ty);
        self.check(operand, recursive, Reason::Keyword("unfold"));
        self.result_of(Waiting::Unrolling("unfold"), annotation.map_or(operand.id(), Type::id), recursive, operand.id())
    }

    fn result_of(&mut self, rule: Waiting, at: NodeId, subject: Ty, blamed: NodeId) -> Ty {
        let result = self.unifier.fresh();
        let waiting = Deferred { member: self.member, at, subject, rule, result: (blamed, result) };
        if !self.try_to_solve(&waiting) {
            self.deferred.push(waiting);
        }
        result
    }

    pub(super) fn solve_deferred(&mut self) {
        let mut waiting = std::mem::take(&mut self.deferred);
        loop {
            let before = waiting.len();
            waiting.retain(|deferred| !self.try_to_solve(deferred));
            if waiting.len() == before {
                break;
            }
        }
        if let Some(first) = waiting.first().filter(|_| !self.is_partial && !self.has_hole) {
            self.member = first.member;
            self.report(first.at, [], |[]| Problem::MissingAnnotation);
        }
    }

    fn try_to_solve(&mut self, deferred: &Deferred) -> bool {
        let Deferred { member, at, subject, rule, result: (blamed, result) } = *deferred;
        if self.unifier.is_unknown(subject) {
            return false;
        }
        self.member = member;
        match rule {
            Waiting::Projection(index) => {
                let components = self.unifier.arguments_of(subject, Constructor::Product).unwrap_or_default();
                match components.get((index as usize).wrapping_sub(1)) {
                    Some(component) => drop(self.expect(blamed, *component, result, Reason::Keyword("proj"))),
                    None => self.report(at, [subject], |[actual]| Problem::NoSuchComponent { actual, index }),
                }
            }
            Waiting::Unrolling(keyword) => match self.unifier.closed(subject).and_then(|ty| ty.unrolled()) {
                Some(unrolled) if unrolled.size() > crate::types::MAX_TYPE_SIZE => {
                    self.report(at, [], |[]| Problem::TooLarge)
                }
                Some(unrolled) => {
                    let unrolled = self.unifier.import_fresh(&unrolled);
                    self.expect(blamed, result, unrolled, Reason::Keyword(keyword));
                }
                None => {
                    self.report(at, [subject], |[actual]| Problem::WrongForm { actual, needed: "a recursive type" })
                }
            },
        }
        true
    }
}
