//! The clauses of Φ (CO3008 Table 8.2) and W (Park Figure 13.1).
//!
//! The notes give clauses for variables, `fn`, application and `let`, and Φ has one for an operator. Every other form
//! follows that one: each operand is inferred in turn, and unified with the type that the form's typing rule needs.

use pfun_language::{Generalisation, Typing};

use super::substitution::Substitution;
use super::{Algorithm, Context, Inferred, Run, Stop};
use crate::name::{Name, NodeId};
use crate::term::{Kind, Part, Pattern, Prefix, Scope, Term};
use crate::types::Constructor::{self, *};
use crate::types::Type;
use crate::typing::{is_value, type_of_builtin};
use crate::working::Derivation;
use crate::working::fragment::{builtin_call, construct};
use crate::working::typing::let_body;

/// The type of an operand, and of the variable that the form binds in it.
type Operand = (Type, Option<Type>);

impl Run<'_, '_> {
    pub(super) fn clause(&mut self, context: &Context, term: &Term, node: &mut Derivation) -> Inferred {
        let has_open_annotation =
            term.parts().iter().any(|part| part.ty().is_some_and(|ty| !ty.free_variables().is_empty()));
        if has_open_annotation {
            return Err(Stop::NoClause("an annotation with type variables".to_owned()));
        }
        match term.kind() {
            Kind::Var(_) | Kind::Global(_) | Kind::Free(_) | Kind::Builtin(_) => self.name(context, term, node),
            Kind::Lam(scope) => self.abstraction(context, scope, node),
            Kind::App(function, argument) if builtin_call(term).is_none() => {
                self.application(context, function, argument, node)
            }
            Kind::Let(bound, scope) => self.local_declaration(context, bound, scope, node),
            _ => self.form(context, term, node),
        }
    }

    fn name(&mut self, context: &Context, term: &Term, node: &mut Derivation) -> Inferred {
        let local = |name: &Name| context.iter().find(|(bound, _)| bound == name).map(|(_, ty)| ty.clone());
        let ty = match term.kind() {
            Kind::Var(name) => local(name),
            Kind::Global(name) => {
                self.declared.iter().find(|known| known.name == *name).and_then(|known| known.ty.clone())
            }
            Kind::Builtin(builtin) => Some(type_of_builtin(*builtin)),
            _ => None,
        };
        let Some(ty) = ty.filter(|ty| !ty.has_error()) else {
            node.failure = Some(format!("{} has no type in the context", self.pen.term(term)));
            return Err(Stop::Fail);
        };
        let (instance, fresh) = self.instance(&ty);
        if !fresh.is_empty() {
            let declared = format!("{} {} {}", self.pen.term(term), self.pen.style.has_type(), self.pen.ty(&ty));
            node.condition = Some(format!("{declared}; fresh {}", fresh.join(", ")));
        }
        Ok((Substitution::default(), instance))
    }

    fn instance(&mut self, polytype: &Type) -> (Type, Vec<Name>) {
        let (bound, body) = polytype.prenex();
        let fresh: Vec<Name> = bound.iter().map(|_| self.fresh('X')).collect();
        let pairs: Vec<_> = bound.into_iter().zip(fresh.iter().cloned().map(Type::var)).collect();
        (body.substitute(&pairs), fresh)
    }

    /// The type that a binder starts with. It adds its variables to `context`.
    fn pattern(&mut self, pattern: &Pattern, context: &mut Context, fresh: &mut Vec<Name>) -> Type {
        if let Pattern::Tuple(_, parts) = pattern {
            return Type::product(parts.iter().map(|part| self.pattern(part, context, fresh)).collect());
        }
        let variable = self.fresh('V');
        fresh.push(variable.clone());
        pattern.binders().iter().for_each(|binder| bind(context, &binder.name, Type::var(variable.clone())));
        Type::var(variable)
    }

    /// The context inside a scope whose binder has type `ty`, and what matching its pattern and annotation found.
    fn enter(
        &mut self,
        context: &Context,
        scope: &Scope,
        ty: &Type,
        fresh: &mut Vec<Name>,
        node: &mut Derivation,
    ) -> Result<(Substitution, Context), Stop> {
        let (mut inner, mut found) = (context.clone(), Substitution::default());
        if let Some(annotation) = &scope.annotation {
            found = self.unify(ty, annotation, &mut node.premises)?;
        }
        if let Pattern::Tuple(..) = scope.pattern {
            let shape = self.pattern(&scope.pattern, &mut inner, fresh);
            let matched = self.unify(&shape, &found.apply(ty), &mut node.premises)?;
            found = found.then(&matched);
        } else {
            scope.pattern.binders().iter().for_each(|binder| bind(&mut inner, &binder.name, ty.clone()));
        }
        let inner = applied(&found, &inner);
        Ok((found, inner))
    }

    fn abstraction(&mut self, context: &Context, scope: &Scope, node: &mut Derivation) -> Inferred {
        let (mut inner, mut fresh) = (context.clone(), Vec::new());
        let from = self.pattern(&scope.pattern, &mut inner, &mut fresh);
        note_fresh(node, &fresh);
        let annotated = match &scope.annotation {
            Some(annotation) => self.unify(&from, annotation, &mut node.premises)?,
            None => Substitution::default(),
        };
        let (found, to) = self.infer(&applied(&annotated, &inner), &scope.body, &mut node.premises)?;
        let found = annotated.then(&found);
        Ok((self.restricted(&found, &fresh), Type::arrow(found.apply(&from), to)))
    }

    fn application(&mut self, context: &Context, function: &Term, argument: &Term, node: &mut Derivation) -> Inferred {
        // Φ's worked examples choose the variable first, and W chooses it last.
        let early = (self.algorithm == Algorithm::Phi).then(|| self.fresh('U'));
        let (first, callee) = self.infer(context, function, &mut node.premises)?;
        let (second, given) = self.infer(&applied(&first, context), argument, &mut node.premises)?;
        let fresh = [early.unwrap_or_else(|| self.fresh('U'))];
        note_fresh(node, &fresh);
        let result = Type::var(fresh[0].clone());
        let third = self.unify(&second.apply(&callee), &Type::arrow(given, result.clone()), &mut node.premises)?;
        Ok((self.restricted(&first.then(&second).then(&third), &fresh), third.apply(&result)))
    }

    fn local_declaration(&mut self, context: &Context, bound: &Term, scope: &Scope, node: &mut Derivation) -> Inferred {
        let (first, ty) = self.infer(context, bound, &mut node.premises)?;
        let context = applied(&first, context);
        if self.algorithm == Algorithm::Phi
            && let Some((body, rebuilt)) = let_body(bound, scope)
        {
            self.fuel.spend(rebuilt).map_err(|_| Stop::TooLarge)?;
            let (second, ty) = self.infer(&context, &body, &mut node.premises)?;
            return Ok((first.then(&second), ty));
        }
        let mut fresh = Vec::new();
        let (matched, mut inner) = self.enter(&context, scope, &ty, &mut fresh, node)?;
        note_fresh(node, &fresh);
        if self.pen.language().spec().typing == Typing::Unification(Generalisation::Values) && !is_value(bound) {
            node.condition = Some("not a value, so no Gen".to_owned());
        } else {
            let outer = applied(&matched, &context);
            for (_, ty) in inner.iter_mut().filter(|(name, _)| scope.pattern.binds(name)) {
                *ty = self.generalised(&outer, ty, node);
            }
        }
        let (second, ty) = self.infer(&inner, &scope.body, &mut node.premises)?;
        Ok((first.then(&matched).then(&second), ty))
    }

    fn generalised(&self, context: &Context, ty: &Type, node: &mut Derivation) -> Type {
        let own = ty.free_variables().into_iter().filter(|name| !context.iter().any(|(_, ty)| ty.mentions(name)));
        let polytype = own.rev().fold(ty.clone(), |body, name| Type::forall(name, body));
        let call = format!("Gen_{{{}}}({}) = {}", self.context(context), self.pen.ty(ty), self.pen.ty(&polytype));
        node.premises.push(Derivation::new("Gen", call, NodeId::NONE));
        polytype
    }

    fn form(&mut self, context: &Context, term: &Term, node: &mut Derivation) -> Inferred {
        let mut fresh = Vec::new();
        let (operands, result) = self.rule_for(term, &mut fresh)?;
        let skipped = usize::from(builtin_call(term).is_some());
        let parts = term.parts().into_iter().filter_map(|part| Some((part, part.term()?))).skip(skipped);
        let mut found = Substitution::default();
        note_fresh(node, &fresh);
        for ((part, operand), (needed, bound)) in parts.zip(operands) {
            let mut inner = applied(&found, context);
            if let (Part::Scope(scope), Some(bound)) = (part, bound) {
                let matched;
                (matched, inner) = self.enter(&inner, scope, &found.apply(&bound), &mut fresh, node)?;
                found = found.then(&matched);
            }
            let (inferred, ty) = self.infer(&inner, operand, &mut node.premises)?;
            found = found.then(&inferred);
            let unifier = self.unify(&ty, &found.apply(&needed), &mut node.premises)?;
            found = found.then(&unifier);
        }
        Ok((self.restricted(&found, &fresh), found.apply(&result)))
    }

    /// The premises and the conclusion of the typing rule for a form, over fresh variables.
    fn rule_for(&mut self, term: &Term, fresh: &mut Vec<Name>) -> Result<(Vec<Operand>, Type), Stop> {
        let plain = |types: &[&Type]| types.iter().map(|ty| ((*ty).clone(), None)).collect::<Vec<Operand>>();
        if let Some((builtin, _)) = builtin_call(term) {
            let ty;
            (ty, *fresh) = self.instance(&type_of_builtin(builtin));
            if let Some([from, to]) = ty.arguments_of(Arrow) {
                return Ok((plain(&[from]), to.clone()));
            }
        }
        let mut variable = || {
            fresh.push(self.fresh('X'));
            Type::var(fresh[fresh.len() - 1].clone())
        };
        let of = |constructor: Constructor, ty: &Type| Type::con(constructor, [ty.clone()]);
        let [int, boolean, unit] = [Int, Bool, Unit].map(Type::base);
        let rule = match term.kind() {
            Kind::Int(_) => (Vec::new(), int),
            Kind::Bool(_) => (Vec::new(), boolean),
            Kind::Op(op, ..) => (plain(&[&int, &int]), if op.is_comparison() { boolean } else { int }),
            Kind::Ascribe(_, ty) => (plain(&[ty]), ty.clone()),
            Kind::Tuple(parts) => {
                let types: Vec<Type> = parts.iter().map(|_| variable()).collect();
                (plain(&Vec::from_iter(&types)), Type::product(types))
            }
            Kind::Prefix(side @ (Prefix::Inl | Prefix::Inr), annotation, _) => {
                let (own, other) = (variable(), annotation.clone().unwrap_or_else(&mut variable));
                (plain(&[&own]), Type::con(Sum, if *side == Prefix::Inl { [own, other] } else { [other, own] }))
            }
            kind => {
                let x = variable();
                match kind {
                    Kind::Nil => (Vec::new(), of(List, &x)),
                    Kind::Cons(..) => (plain(&[&x, &of(List, &x)]), of(List, &x)),
                    Kind::If(..) => (plain(&[&boolean, &x, &x]), x),
                    Kind::Rec(_) | Kind::Fun(_) => (vec![(x.clone(), Some(x.clone()))], x),
                    Kind::Case(..) => {
                        let sides = [variable(), variable()];
                        let branches = sides.clone().map(|side| (x.clone(), Some(side)));
                        ([(Type::con(Sum, sides), None)].into_iter().chain(branches).collect(), x)
                    }
                    Kind::Prefix(Prefix::Ref, ..) => (plain(&[&x]), of(Ref, &x)),
                    Kind::Prefix(Prefix::Deref, ..) => (plain(&[&of(Ref, &x)]), x),
                    Kind::Assign(..) => (plain(&[&of(Ref, &x), &x]), unit),
                    Kind::Seq(..) => (plain(&[&unit, &x]), x),
                    Kind::Exn => (Vec::new(), x),
                    Kind::Try(..) => (plain(&[&x, &x]), x),
                    Kind::Callcc(_) => (vec![(x.clone(), Some(of(Cont, &x)))], x),
                    Kind::Throw(..) => (plain(&[&x, &of(Cont, &x)]), variable()),
                    _ => return Err(Stop::NoClause(construct(term))),
                }
            }
        };
        Ok(rule)
    }

    /// Φ drops the variables that a clause made up; W keeps them.
    fn restricted(&self, substitution: &Substitution, fresh: &[Name]) -> Substitution {
        if self.algorithm == Algorithm::Phi { substitution.without(fresh) } else { substitution.clone() }
    }
}

/// Γ + x : U
fn bind(context: &mut Context, name: &Name, ty: Type) {
    context.retain(|(bound, _)| bound != name);
    context.push((name.clone(), ty));
}

fn applied(substitution: &Substitution, context: &Context) -> Context {
    context.iter().map(|(name, ty)| (name.clone(), substitution.apply(ty))).collect()
}

fn note_fresh(node: &mut Derivation, fresh: &[Name]) {
    node.condition = (!fresh.is_empty()).then(|| format!("fresh {}", fresh.join(", ")));
}
