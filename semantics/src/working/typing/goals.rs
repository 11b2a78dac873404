//! The rule and the premises of each typing judgement.

use dashu_int::IBig;
use pfun_language::{RuleBook, Typing};
use rustc_hash::FxHashMap;

use super::context::{Context, binding};
use super::{failure, let_body, names, subtyping};
use crate::alpha::same_type;
use crate::name::{Name, NodeId};
use crate::stack::deep;
use crate::term::{Kind, Part, Prefix, Scope, Term};
use crate::types::{Constructor, Quantifier, Type, TypeKind};
use crate::typing::subtype::is_subtype;
use crate::typing::{Checked, Problem, is_introduction, type_of_builtin};
use crate::working::fragment::builtin_call;
use crate::working::{Derivation, Pen};

pub(super) enum Goal {
    Typing(Judgement),
    /// A name at each type from its polytype to the one that is wanted, which is the last.
    Instance(Judgement, Vec<Type>),
    Subtype(Type, Type),
    WellFormed(Context, Type),
}

#[derive(Clone)]
pub(super) struct Judgement {
    pub(super) shown: Term,
    pub(super) twin: Term,
    pub(super) context: Context,
    /// The polytype that Gen is to reach.
    pub(super) general: Option<Type>,
    /// The type that the parent's rule needs, where the checker does not record it.
    pub(super) wanted: Option<Type>,
    /// Sub or ⇓⇑b has been used, so the term's own rule is next.
    pub(super) is_own: bool,
}

impl Judgement {
    pub(super) fn new(shown: &Term, twin: &Term, context: Context) -> Judgement {
        Judgement { shown: shown.clone(), twin: twin.clone(), context, general: None, wanted: None, is_own: false }
    }
}

pub(super) struct Deriver<'d> {
    pub(super) pen: Pen<'d>,
    pub(super) checked: &'d Checked,
    pub(super) identifiers: FxHashMap<Name, Type>,
    /// Whether `let` is typed by substitution.
    pub(super) substitutes: bool,
    /// Whether polytypes come and go by Gen and Spec.
    pub(super) is_implicit: bool,
    /// The derivation stops at its first failure. This is the last node under that.
    pub(super) last_reached: Option<NodeId>,
}

type Inference = (Derivation, Vec<Goal>);

impl Deriver<'_> {
    pub(super) fn infer(&self, goal: Goal) -> Inference {
        match goal {
            Goal::Typing(judgement) => self.typing(judgement),
            Goal::Instance(judgement, mut types) => {
                let ty = types.pop().unwrap_or_else(Type::error);
                let node = self.node(if types.is_empty() { "Var" } else { "Spec" }, &judgement, &ty, false);
                (node, Vec::from_iter((!types.is_empty()).then_some(Goal::Instance(judgement, types))))
            }
            Goal::Subtype(lower, upper) => {
                let (node, premises) = subtyping::infer(self.pen, &lower, &upper);
                (node, premises.into_iter().map(|(lower, upper)| Goal::Subtype(lower, upper)).collect())
            }
            Goal::WellFormed(context, ty) => self.well_formed(&context, &ty),
        }
    }

    fn discipline(&self) -> Typing {
        self.pen.language().spec().typing
    }

    fn typing(&self, judgement: Judgement) -> Inference {
        let (twin, errors) = (&judgement.twin, &self.checked.errors);
        if let Some(TypeKind::Bind(Quantifier::Forall, binder, body)) = judgement.general.as_ref().map(Type::shape) {
            let mut node = self.node("Gen", &judgement, judgement.general.as_ref().unwrap_or(body), false);
            node.condition = Some(format!("{} ∉ ftv({})", binder.name, self.pen.style.charset.pick("Γ", "Gamma")));
            return (node, vec![Goal::Typing(Judgement { general: Some(body.clone()), ..judgement.clone() })]);
        }
        let own = self.own_type(twin);
        let recorded = self.checked.table.expected.get(&twin.id()).filter(|ty| !ty.is_error());
        let wanted = judgement.wanted.as_ref().or(recorded).filter(|_| !judgement.is_own);
        let is_checking = wanted.is_some();
        let error = errors.iter().find(|error| failure::owns(twin, error.at));
        if error.is_none() && twin.id().is_written() && self.last_reached.is_some_and(|last| twin.id() > last) {
            return (self.node("", &judgement, wanted.unwrap_or(&Type::error()), is_checking), Vec::new());
        }
        let is_clash =
            error.is_some_and(|error| error.at == twin.id() && matches!(error.problem, Problem::Mismatch { .. }));
        let failure = error.map(|error| {
            let is_inferred = matches!(self.discipline(), Typing::Unification(_)) && error.at == twin.id();
            failure::describe(
                self.pen,
                &error.problem,
                recorded.filter(|_| is_inferred).map(|expected| (&own, expected)),
            )
        });
        let again = || Goal::Typing(Judgement { is_own: true, ..judgement.clone() });
        let changes_direction =
            !is_introduction(twin) && !matches!(twin.kind(), Kind::Let(..) | Kind::Seq(..) | Kind::Hole(_));
        match (self.discipline(), wanted) {
            (Typing::Subtyping, Some(wanted)) if !same_type(&own, wanted) && (is_clash || is_subtype(&own, wanted)) => {
                let subtype = Goal::Subtype(own, wanted.clone());
                (self.node("Sub", &judgement, wanted, true), vec![again(), subtype])
            }
            (Typing::Bidirectional, Some(wanted)) if changes_direction => {
                let node = self.node("⇓⇑b", &judgement, wanted, true);
                (Derivation { failure: failure.filter(|_| is_clash), ..node }, vec![again()])
            }
            _ if error.is_some_and(|error| error.problem == Problem::MissingAnnotation) => {
                (Derivation { failure, ..self.node("", &judgement, &Type::error(), is_checking) }, Vec::new())
            }
            _ => {
                let failure = failure.filter(|_| !(judgement.is_own && is_clash));
                let ty = wanted.filter(|_| failure.is_some() || own.is_error()).unwrap_or(&own);
                self.own_rule(&judgement, ty, is_checking, failure)
            }
        }
    }

    /// What the term's own rule concludes. Under subtyping the table may have a supertype, which Sub then reaches.
    fn own_type(&self, twin: &Term) -> Type {
        let recorded = |id| self.checked.table.types.get(&id).cloned().unwrap_or_else(Type::error);
        let ty = recorded(twin.id());
        match (twin.kind(), ty.shape()) {
            (Kind::Bool(_), _) => Type::base(Constructor::Bool),
            // PCF's numerals are spelled out after checking.
            (Kind::Int(_), _) if self.pen.book() == RuleBook::Pcf => Type::base(Constructor::Nat),
            _ if self.discipline() != Typing::Subtyping => ty,
            (Kind::Lam(scope), TypeKind::Con(Constructor::Arrow, sides)) => {
                Type::arrow(recorded(scope.pattern.id()), sides[1].clone())
            }
            (Kind::Rec(scope) | Kind::Fun(scope), _) => recorded(scope.pattern.id()),
            (Kind::Prefix(Prefix::Abort | Prefix::Fold, Some(annotation), _), _) => annotation.clone(),
            (Kind::Prefix(side, Some(other), _), TypeKind::Con(Constructor::Sum, sides)) => match side {
                Prefix::Inl => Type::con(Constructor::Sum, [sides[0].clone(), other.clone()]),
                Prefix::Inr => Type::con(Constructor::Sum, [other.clone(), sides[1].clone()]),
                _ => ty,
            },
            _ => ty,
        }
    }

    fn own_rule(&self, judgement: &Judgement, ty: &Type, is_checking: bool, failure: Option<String>) -> Inference {
        let (shown, book) = (&judgement.shown, self.pen.book());
        let rule = match (self.discipline(), shown.kind()) {
            (_, Kind::Hole(_) | Kind::Error(_)) => String::new(),
            (Typing::Bidirectional, Kind::Ascribe(..)) => "⇑⇓b".to_owned(),
            (Typing::Bidirectional, _) => names::rule(book, shown, ty) + "b",
            _ => names::rule(book, shown, ty),
        };
        let mut node = Derivation { failure, ..self.node(rule, judgement, ty, is_checking) };
        let declared = match shown.kind() {
            Kind::Var(name) => judgement.context.local(name).cloned(),
            Kind::Global(name) => judgement.context.outer(name).or(self.identifiers.get(name)).cloned(),
            Kind::Builtin(builtin) => Some(type_of_builtin(*builtin)),
            _ => None,
        };
        let unknown = match shown.kind() {
            Kind::Free(name) => Some(format!("{name} is not in the context")),
            Kind::Global(name) if declared.as_ref().is_none_or(Type::has_error) => {
                Some(format!("{name} has an error, so its type is unknown"))
            }
            Kind::Hole(_) => Some("a hole has no rule".to_owned()),
            Kind::Error(_) => Some("this does not parse".to_owned()),
            _ => None,
        };
        if unknown.is_some() {
            return (Derivation { failure: unknown, ..node }, Vec::new());
        }
        let Some(declared) = declared else { return (node, self.premises(judgement, ty)) };
        match shown.kind() {
            _ if self.is_implicit && node.failure.is_none() && !declared.prenex().0.is_empty() => {
                return self.infer(Goal::Instance(judgement.clone(), specialisations(&declared, ty)));
            }
            Kind::Global(name) if book == RuleBook::Fun && self.identifiers.contains_key(name) => {
                node.rule = "IDR".to_owned();
                node.condition = Some(format!("{} ∈ I", binding(self.pen, name, &declared)));
            }
            Kind::Builtin(builtin) if book == RuleBook::Fun => {
                node.rule = "IDR".to_owned();
                node.condition = Some(format!("{} ∈ I", binding(self.pen, &builtin.name().into(), &declared)));
            }
            _ => {}
        }
        (node, Vec::new())
    }

    fn premises(&self, judgement: &Judgement, ty: &Type) -> Vec<Goal> {
        let Judgement { shown, twin, context, .. } = judgement;
        let (mut shown, mut twin, mut context) = (shown, twin, context.clone());
        match (shown.kind(), twin.kind()) {
            (Kind::Int(n), _) if self.pen.book() == RuleBook::Pcf && *n > IBig::ZERO => {
                let smaller = Term::int(n - IBig::ONE);
                return vec![Goal::Typing(Judgement::new(&smaller, &smaller, context))];
            }
            // Fun binds the function and its parameter at once.
            (Kind::Fun(written), Kind::Fun(itself)) if self.fun_is_one_rule(&itself.body) => {
                (shown, twin, context) = (&written.body, &itself.body, self.within(&context, itself));
            }
            _ => {}
        }
        let mut premises: Vec<Judgement> = Vec::new();
        for (written, part) in shown.parts().into_iter().zip(twin.parts()) {
            let (Some(written), Some(child)) = (written.term(), part.term()) else { continue };
            let context = match part {
                Part::Scope(scope) => self.within(&context, scope),
                Part::TypeScope(binder, _) => context.with_type_variable(&binder.name),
                _ => context.clone(),
            };
            premises.push(Judgement::new(written, child, context));
        }
        match (shown.kind(), twin.kind(), &mut premises[..]) {
            _ if builtin_call(shown).is_some() => drop(premises.remove(0)),
            (Kind::Let(bound, scope), _, [_, body])
                if self.substitutes
                    && let Some((term, _)) = let_body(bound, scope) =>
            {
                (body.shown, body.context) = (term, context.clone());
            }
            (_, Kind::Let(_, scope), [bound, _]) if self.is_implicit && self.checked.errors.is_empty() => {
                bound.general = self.checked.table.types.get(&scope.pattern.id()).cloned();
            }
            (Kind::Prefix(Prefix::Abort, ..), _, [operand]) if self.checked.errors.is_empty() => {
                operand.is_own = self.discipline() == Typing::Bidirectional && !is_introduction(&operand.twin);
            }
            _ => {}
        }
        // The checker joins the types of branches, and lets `+` keep `nat`, without asking a type of each part.
        let joined = match shown.kind() {
            _ if self.discipline() != Typing::Subtyping || ty.is_error() => premises.len(),
            Kind::If(..) | Kind::Case(..) => 1,
            Kind::Try(..) => 0,
            Kind::Op(op, ..) if !op.is_comparison() && self.checked.errors.is_empty() => 0,
            _ => premises.len(),
        };
        premises.iter_mut().skip(joined).for_each(|premise| premise.wanted = Some(ty.clone()));
        if let (Typing::Bidirectional, Kind::If(..)) = (self.discipline(), shown.kind()) {
            let added = premises.iter_mut().filter(|premise| !premise.twin.id().is_written());
            added.for_each(|premise| premise.wanted = Some(Type::base(Constructor::Bool)));
        }
        let mut goals: Vec<Goal> = premises.into_iter().map(Goal::Typing).collect();
        if let Kind::TyApp(_, ty) | Kind::Prefix(Prefix::Fold, Some(ty), _) = shown.kind() {
            goals.push(Goal::WellFormed(context, ty.clone()));
        }
        goals
    }

    /// Whether the abstraction inside a `fun` needs no node of its own, for a failure or for Sub.
    fn fun_is_one_rule(&self, inner: &Term) -> bool {
        let expected = self.checked.table.expected.get(&inner.id());
        expected.is_none_or(|expected| same_type(expected, &self.own_type(inner)))
            && !self.checked.errors.iter().any(|error| failure::owns(inner, error.at))
    }

    fn within(&self, context: &Context, scope: &Scope) -> Context {
        scope.pattern.binders().into_iter().fold(context.clone(), |context, binder| {
            context.with(&binder.name, self.checked.table.types.get(&binder.id).cloned().unwrap_or_else(Type::error))
        })
    }

    /// Γ ⊢ A type (Park 12.1 and 13.1).
    fn well_formed(&self, context: &Context, ty: &Type) -> Inference {
        let (rule, inner, parts) = match ty.shape() {
            TypeKind::Bind(quantifier, binder, body) => {
                let rule = if *quantifier == Quantifier::Mu { "Tyμ" } else { "Ty∀" };
                (rule, context.with_type_variable(&binder.name), std::slice::from_ref(body))
            }
            TypeKind::Con(constructor, arguments) if !arguments.is_empty() => {
                let rule = match constructor {
                    Constructor::Arrow => "Ty→",
                    Constructor::Product => "Ty×",
                    Constructor::Sum => "Ty+",
                    Constructor::Ref => "TyRef",
                    _ => "TyCont",
                };
                (rule, context.clone(), &arguments[..])
            }
            TypeKind::Var(_) => ("TyVar", context.clone(), &[][..]),
            _ => ("TyBase", context.clone(), &[][..]),
        };
        let conclusion = format!("{}{} type", self.turnstile(context, "⊢"), self.pen.ty(ty));
        let premises = parts.iter().map(|part| Goal::WellFormed(inner.clone(), part.clone())).collect();
        (Derivation::new(rule, conclusion, ty.id()), premises)
    }

    fn node(&self, rule: impl Into<String>, judgement: &Judgement, ty: &Type, is_checking: bool) -> Derivation {
        let relation = match self.discipline() {
            Typing::Bidirectional if is_checking => "⇑",
            Typing::Bidirectional => "⇓",
            _ => self.pen.style.has_type(),
        };
        let has_polytypes = self.is_implicit && self.pen.language().has(pfun_language::Construct::TypeVariables);
        let left = self.turnstile(&judgement.context, if has_polytypes { "▷" } else { "⊢" });
        let conclusion = format!("{left}{} {relation} {}", self.pen.term(&judgement.shown), self.pen.ty(ty));
        Derivation::new(rule, conclusion, judgement.shown.id())
    }

    fn turnstile(&self, context: &Context, symbol: &str) -> String {
        match (self.pen.book(), context.text(self.pen).as_str()) {
            (RuleBook::Imp, _) => String::new(),
            (RuleBook::Park, "") => format!("· {symbol} "),
            (_, "") => format!("{symbol} "),
            (_, context) => format!("{context} {symbol} "),
        }
    }
}

/// The polytype, and what it becomes as each variable in turn gets its part of `instance`.
fn specialisations(polytype: &Type, instance: &Type) -> Vec<Type> {
    fn part_for<'t>(variable: &Name, pattern: &Type, instance: &'t Type) -> Option<&'t Type> {
        match (pattern.shape(), instance.shape()) {
            (TypeKind::Var(name), _) => (name == variable).then_some(instance),
            (TypeKind::Con(_, patterns), TypeKind::Con(_, parts)) => {
                deep(|| patterns.iter().zip(parts).find_map(|(pattern, part)| part_for(variable, pattern, part)))
            }
            _ => None,
        }
    }
    let specialised = |ty: &Type| {
        let TypeKind::Bind(Quantifier::Forall, binder, body) = ty.shape() else { return None };
        let part = part_for(&binder.name, body.prenex().1, instance).cloned();
        Some(body.substitute(&Vec::from_iter(part.map(|part| (binder.name.clone(), part)))))
    };
    std::iter::successors(Some(polytype.clone()), specialised).collect()
}
