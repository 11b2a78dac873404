//! Two parts of a program disagree: what this is, what is needed, and why.

use pfun_language::{Construct, Generalisation, Typing};
use pfun_semantics::alpha::same_type;
use pfun_semantics::blame::arity;
use pfun_semantics::typing::subtype::Variance;
use pfun_semantics::typing::{Problem, Reason, TypeError};
use pfun_semantics::{Constructor, Kind, Name, NodeId, Quantifier, Term, Type, TypeKind};

use super::difference::{self, Difference};
use super::voice::Voice;
use crate::body::{Body, Role};
use crate::diagnostics::{Code, Draft, Spot};
use crate::queries::infer::exported_type;
use crate::queries::scope::scope;
use crate::text::{counted, ordinal, quote};

/// Two types this small in all can be compared by eye.
const PLAIN_SIZE: u32 = 9;
/// A longer way down to a difference is no help.
const LONGEST_PATH: usize = 4;

impl<'db> Voice<'db> {
    pub(super) fn clash(self, error: &TypeError) -> Draft<'db> {
        let (at, this) = (error.at, self.subject(error.at));
        let mismatch = |message| Draft::error(Code::TypeMismatch, self.spot(at), message);
        let draft = match &error.problem {
            Problem::Mismatch { actual, reason: Reason::Applied { argument }, .. }
                if !actual.is(Constructor::Arrow) =>
            {
                self.not_a_function(at, actual, at, *argument)
            }
            Problem::NotAFunction { actual, head, argument } => self.not_a_function(at, actual, *head, *argument),
            Problem::Mismatch { actual, expected, reason } => {
                let is = match self.role(at) {
                    Some(Role::Type) => format!("The annotation says {}", self.ty(actual)),
                    _ => format!("{this} has type {}", self.ty(actual)),
                };
                let draft = mismatch(format!("{is}, but {}.", self.demand(at, expected, *reason)));
                let draft = self.with_arguments_counted(draft, at, actual, expected);
                self.with_reason(self.with_difference(draft, actual, expected), error, *reason)
            }
            Problem::Infinite { actual, expected, reason } => {
                let (has, demand) = (self.ty(actual), self.demand(at, expected, *reason));
                let message =
                    format!("{this} would need a type that contains itself: it has type {has}, but {demand}.");
                let draft = Draft::error(Code::InfiniteType, self.spot(at), message);
                self.with_cycle(self.with_arguments_counted(draft, at, actual, expected), at, actual, expected)
            }
            Problem::CannotHave { form, expected, reason } => {
                let this = self.parameter_opening(at).map_or(this, |_| "What starts at this parameter".to_owned());
                let draft = mismatch(format!("{this} is {form}, but {}.", self.demand(at, expected, *reason)));
                self.with_reason(draft, error, *reason)
            }
            Problem::WrongForm { actual, needed } => {
                let message = match self.role(at) {
                    Some(Role::Type) => {
                        format!("The annotation says {}, but {needed} is needed here.", self.ty(actual))
                    }
                    Some(Role::Binder) => format!("{this} cannot take apart a value of type {}.", self.ty(actual)),
                    _ => format!("{this} has type {}, but {needed} is needed here.", self.ty(actual)),
                };
                self.with_missing_step(mismatch(message), actual)
            }
            Problem::NoSuchComponent { actual, index } => {
                let (ty, wanted) = (self.ty(actual), ordinal((*index as usize).saturating_sub(1)));
                let has = actual.arguments_of(Constructor::Product).map_or_else(
                    || "It is not a tuple.".to_owned(),
                    |components| format!("It has {}, counted from 1.", counted(components.len(), "component")),
                );
                mismatch(format!("{this} has type {ty}, but `proj{index}` needs a tuple with a {wanted} component."))
                    .with_note(&has)
            }
            _ => return self.restriction(error),
        };
        match self.term(at).and_then(|term| self.binding(term)) {
            Some((binder, _)) => draft.with_related(self.spot(binder), format!("{} is bound here.", self.code(at))),
            None => draft,
        }
    }

    /// What follows "but". A reason passes into the parts of a term, so each must also be true of a part.
    fn demand(self, at: NodeId, expected: &Type, reason: Reason) -> String {
        let needed = self.ty(expected);
        match reason {
            Reason::Argument { function, index } => {
                let call = self.parent(at).map(Term::spine).filter(|(head, _)| head.id() == function);
                let name = if self.parameter_opening(function).is_some() {
                    "the function".to_owned()
                } else {
                    self.code(function)
                };
                match call {
                    Some((head, _)) if index == 0 && self.arity(head).is_none_or(|arity| arity < 2) => {
                        format!("{name} needs an argument of type {needed}")
                    }
                    Some(_) => format!("{name} needs {needed} as its {} argument", ordinal(index)),
                    None => format!("{name} needs {needed} here"),
                }
            }
            Reason::Operand(op) => format!("`{}` needs {needed} on each side", op.symbol(self.style().charset)),
            Reason::Logic => format!("`&&` and `||` need {needed} on each side"),
            Reason::Condition => format!("a condition must have type {needed}"),
            Reason::Branch { .. } => format!("{needed} is needed to match the other branch"),
            Reason::Element { .. } => format!("{needed} is needed to match the rest of the list"),
            Reason::Tail { .. } => format!("{needed} is needed after `:`"),
            Reason::Signature => format!("the signature needs {needed} here"),
            Reason::Annotation(_) => format!("the annotation needs {needed} here"),
            Reason::Recursion => format!("{needed} is needed to match the recursive use"),
            Reason::Applied { .. } => format!("it is used here as a function of type {needed}"),
            Reason::Use => format!("the way it is used needs {needed}"),
            Reason::Pattern(pattern) if pattern == at => format!("what it takes apart has type {needed}"),
            Reason::Pattern(pattern) => format!("the pattern {} needs {needed}", self.code(pattern)),
            Reason::Keyword("proj") => format!("the way this component is used needs {needed}"),
            Reason::Keyword(keyword) => format!("`{keyword}` needs {needed} here"),
        }
    }

    fn with_reason(self, draft: Draft<'db>, error: &TypeError, reason: Reason) -> Draft<'db> {
        let actual = error.problem.types().map(|[actual, _]| actual);
        let is = |constructor| actual.is_some_and(|ty| ty.is(constructor));
        match reason {
            Reason::Argument { function, .. } => match self.term(function) {
                Some(function) => self.with_function(draft, function, error),
                None => draft,
            },
            Reason::Operand(op) if op.is_comparison() && is(Constructor::List) => {
                draft.with_note("Comparisons take integers only. To test for the empty list, use `elist`.")
            }
            Reason::Operand(op) if op.is_comparison() => draft.with_note("Comparisons take integers only."),
            Reason::Condition if is(Constructor::Int) || is(Constructor::Nat) => {
                draft.with_note("A number is neither true nor false. Compare it with something, as in `n > 0`.")
            }
            Reason::Branch { other } => draft
                .with_note("The branches must have one type, since either may give the result.")
                .with_related(self.spot(other), "The other branch is here."),
            Reason::Element { other } => draft
                .with_note(
                    "All the elements of a list have one type. To keep values of two types together, use a pair.",
                )
                .with_related(self.spot(other), "This is in the same list."),
            Reason::Tail { head } => draft
                .with_note("`:` takes an element on its left, and a list of such elements on its right.")
                .with_related(self.spot(head), "The element is here."),
            Reason::Signature => self.with_signature(draft, error.at),
            Reason::Annotation(annotation) if annotation != error.at => {
                draft.with_related(self.spot(annotation), "The annotation is here.")
            }
            Reason::Keyword(";") if !self.language.has(Construct::Commands) => {
                draft.with_note("`;` drops no value. To drop one, write `let _ = … in …`.")
            }
            _ => draft,
        }
    }

    fn with_signature(self, draft: Draft<'db>, at: NodeId) -> Draft<'db> {
        let (Some(signature), Body::Definition { name, parameters, .. }) =
            (self.resolved.signature, &self.resolved.body)
        else {
            return draft;
        };
        let (draft, ty) = (
            draft.with_related(Spot::of(self.db, signature, NodeId::NONE), "The signature is here."),
            exported_type(self.db, signature).prenex().1,
        );
        match ty.kind() {
            TypeKind::Var(tail)
                if self.language.has(Construct::Lists)
                    && scope(self.db, self.item.file(self.db)).values.contains_key(tail) =>
            {
                draft.with_note(&format!(
                    "`::` gives a type, so `{0} :: {tail}` is a signature. Cons is `{0} : {tail}`.",
                    name.name
                ))
            }
            _ if *parameters > arity(ty) && self.parameter_opening(at).is_some() => draft.with_note(&format!(
                "{} has {}, but its signature allows for {}.",
                quote(&name.name),
                counted(*parameters, "parameter"),
                arity(ty)
            )),
            _ => draft,
        }
    }

    /// Where the function's type comes from, and why it cannot have another here.
    fn with_function(self, mut draft: Draft<'db>, function: &Term, error: &TypeError) -> Draft<'db> {
        let name = self.code(function.id());
        if let Some(ty) = self.declared_type(function) {
            draft = draft.with_note(&format!("{name} has type {}.", self.ty(&ty)));
        }
        if let Some(declaration) = self.declaration(function) {
            let verb = if matches!(declaration.lowered(self.db).body, Body::Signature { .. }) {
                "declared"
            } else {
                "defined"
            };
            return draft.with_related(Spot::of_name(self.db, declaration), format!("{name} is {verb} here."));
        }
        let Some((binder, binding)) = self.binding(function) else { return draft };
        let has_polymorphism =
            matches!(self.language.spec().typing, Typing::Unification(kind) if kind != Generalisation::Never);
        let is_parameter = matches!(binding.kind(), Kind::Lam(scope) if scope.annotation.is_none());
        let other_call = binding.subterms().find(|term| match term.kind() {
            Kind::App(other, _) => other.kind() == function.kind() && other.id() != function.id(),
            _ => false,
        });
        let is_same_variable = |call: &&Term| self.binding(call.spine().0).is_some_and(|(other, _)| other == binder);
        match other_call.filter(is_same_variable).filter(|_| has_polymorphism && is_parameter && error.withheld.is_none()) {
            Some(call) => draft
                .with_note(&format!(
                    "{name} is a parameter, so all its uses share one type. Only a definition or a name bound by `let` can be used at several."
                ))
                .with_related(self.spot(call.id()), format!("{name} is also applied here.")),
            None => draft.with_related(self.spot(binder), format!("{name} is bound here.")),
        }
    }

    fn not_a_function(self, at: NodeId, actual: &Type, head: NodeId, argument: NodeId) -> Draft<'db> {
        let (this, ty) = (self.subject(at), self.ty(actual));
        let taken = self.term(at).map_or(0, |term| term.spine().1.len());
        if matches!(actual.shape(), TypeKind::Bind(..)) || at == head || taken == 0 {
            let message = format!(
                "{this} has type {ty}, but a function is needed, since it is applied to {}.",
                self.code(argument)
            );
            return self.with_missing_step(Draft::error(Code::TypeMismatch, self.spot(at), message), actual);
        }
        let (name, extra) = (self.code(head), self.code(argument));
        let message = format!(
            "{name} is given too many arguments: {this} has type {ty}, but only a function could take {extra}."
        );
        let draft = Draft::error(Code::TypeMismatch, self.spot(argument), message);
        let draft = draft.with_note(&format!("{name} takes {} here.", counted(taken, "argument")));
        match self.term(head).and_then(|head| self.declaration(head)) {
            Some(declaration) => {
                draft.with_related(Spot::of_name(self.db, declaration), format!("{name} is declared here."))
            }
            None => draft,
        }
    }

    /// A value that has to be opened before it can be used.
    fn with_missing_step(self, draft: Draft<'db>, actual: &Type) -> Draft<'db> {
        match actual.shape() {
            TypeKind::Bind(Quantifier::Forall, ..) => draft
                .with_note("A polymorphic value takes a type argument first, in square brackets, as in `f [int] 0`."),
            TypeKind::Bind(Quantifier::Mu, ..) => {
                draft.with_note("A value of a recursive type must be opened with `unfold` first.")
            }
            _ => draft,
        }
    }

    fn with_arguments_counted(self, draft: Draft<'db>, at: NodeId, actual: &Type, expected: &Type) -> Draft<'db> {
        let call = self.term(at).filter(|_| actual.is(Constructor::Arrow) && !expected.is(Constructor::Arrow));
        match call.and_then(|call| self.too_few_arguments(call)) {
            Some(note) => draft.with_note(&note),
            None => draft,
        }
    }

    pub(super) fn too_few_arguments(self, call: &Term) -> Option<String> {
        let (head, arguments) = call.spine();
        let arity = self.arity(head).filter(|arity| *arity > arguments.len())?;
        let given = if arguments.is_empty() { "none".to_owned() } else { format!("only {}", arguments.len()) };
        Some(format!("{} takes {}, but is given {given}.", self.code(head.id()), counted(arity, "argument")))
    }

    fn with_difference(self, mut draft: Draft<'db>, actual: &Type, expected: &Type) -> Draft<'db> {
        let (typing, written) = (self.language.spec().typing, self.written_variables());
        let rigid = |ty: &Type| {
            if let TypeKind::Var(name) = ty.shape() { written.iter().find(|known| *known == name) } else { None }
        };
        let is_open = |ty: &Type| {
            matches!((typing, ty.shape()), (Typing::Unification(_), TypeKind::Var(_))) && rigid(ty).is_none()
        };
        let differ = |a: &Type, b: &Type, variance| match typing {
            Typing::Subtyping => difference::breaks_subtyping(a, b, variance),
            _ => !is_open(a) && !is_open(b) && !same_type(a, b),
        };
        let Some(Difference { path, actual: has, expected: needs, variance }) =
            difference::find(actual, expected, &differ)
        else {
            return draft;
        };
        if !path.is_empty() && actual.size().saturating_add(expected.size()) > PLAIN_SIZE {
            let place =
                if path.len() <= LONGEST_PATH { format!("in {}", path.join(" of ")) } else { "deep inside".to_owned() };
            draft = draft.with_note(&format!(
                "They differ {place}: {} where {} is needed.",
                self.ty(&has),
                self.ty(&needs)
            ));
        }
        let is_number = |ty: &Type| ty.is(Constructor::Nat) || ty.is(Constructor::Int);
        if let Some(variable) = rigid(&needs).or(rigid(&has)) {
            draft.with_note(&format!(
                "{} is a type variable that you wrote. It stands for every type, so the code cannot choose one.",
                quote(variable)
            ))
        } else if typing == Typing::Subtyping && is_number(&has) && is_number(&needs) {
            draft.with_note(match variance {
                Variance::Covariant => "Every `nat` is an `int`, but an `int` may be negative, so it is not a `nat`.",
                Variance::Contravariant => "It may be handed any `int`, so accepting only `nat` is not enough.",
                Variance::Invariant => "A reference is both read and written, and a recursive type has no subtypes, so inside either the types must be equal.",
            })
        } else if path.is_empty() && !matches!(needs.shape(), TypeKind::Bind(..)) {
            self.with_missing_step(draft, &has)
        } else {
            draft
        }
    }

    /// The type variables of the signature and the annotations, which unification may not fill in.
    fn written_variables(self) -> Vec<Name> {
        if !self.language.has(Construct::TypeVariables) {
            return Vec::new();
        }
        let signature = self.resolved.signature.map(|signature| exported_type(self.db, signature).prenex().1);
        let annotations = self.terms().flat_map(Term::parts).filter_map(|part| part.ty());
        signature.into_iter().chain(annotations).flat_map(Type::free_variables).collect()
    }

    fn with_cycle(self, mut draft: Draft<'db>, at: NodeId, actual: &Type, expected: &Type) -> Draft<'db> {
        let is_inside = |small: &Type, large: &Type| matches!(small.kind(), TypeKind::Var(name) if large.size() > 1 && large.mentions(name));
        if let Some(found) = difference::find(actual, expected, &|a, b, _| is_inside(a, b) || is_inside(b, a)) {
            let mut sides = [found.actual, found.expected];
            sides.sort_by_key(Type::size);
            let [small, large] = sides.map(|ty| self.ty(&ty));
            draft = draft.with_note(&format!("{small} would have to equal {large}, and so on without end."));
        }
        match self.parent(at).map(Term::kind) {
            Some(Kind::App(function, argument))
                if matches!(function.kind(), Kind::Var(_)) && function.kind() == argument.kind() =>
            {
                draft.with_note(
                    "A function that has one type cannot be applied to itself: its type would be part of its own type.",
                )
            }
            _ => draft,
        }
    }
}
