//! MGU (CO3008 Table 8.1) and Unify (Park Figure 13.2), call by call.

use super::substitution::Substitution;
use super::{Algorithm, Run, Stop};
use crate::alpha::same_type;
use crate::name::NodeId;
use crate::stack::deep;
use crate::types::{Type, TypeKind};
use crate::working::Derivation;

enum Comparison {
    Equal,
    Solved(Substitution),
    /// The same constructor, whose arguments have to agree.
    Split(Vec<(Type, Type)>),
    Clash(String),
}

impl Run<'_, '_> {
    /// Adds the call to `calls`.
    pub(super) fn unify(&mut self, a: &Type, b: &Type, calls: &mut Vec<Derivation>) -> Result<Substitution, Stop> {
        match self.algorithm {
            Algorithm::Phi => self.mgu(a, b, calls),
            Algorithm::W => self.solve(vec![(a.clone(), b.clone())], calls),
        }
    }

    fn compare(&mut self, a: &Type, b: &Type) -> Result<Comparison, Stop> {
        self.charge(&[a, b])?;
        let pen = self.pen;
        Ok(match ((a.shape(), b), (b.shape(), a)) {
            // Unify has no case for equal types, other than those without parts.
            _ if same_type(a, b) && (self.algorithm == Algorithm::Phi || a.size() == 1) => Comparison::Equal,
            ((TypeKind::Var(variable), ty), _) | (_, (TypeKind::Var(variable), ty)) => match ty.mentions(variable) {
                true => Comparison::Clash(format!("{variable} occurs in {}", pen.ty(ty))),
                false => Comparison::Solved(Substitution::single(variable, ty)),
            },
            ((TypeKind::Con(c, xs), _), (TypeKind::Con(d, ys), _)) if c == d && xs.len() == ys.len() => {
                Comparison::Split(xs.iter().cloned().zip(ys.iter().cloned()).collect())
            }
            _ => Comparison::Clash(format!("{} and {} have different forms", pen.ty(a), pen.ty(b))),
        })
    }

    fn mgu(&mut self, a: &Type, b: &Type, calls: &mut Vec<Derivation>) -> Result<Substitution, Stop> {
        let mut node = Derivation::new("MGU", format!("MGU({}, {})", self.pen.ty(a), self.pen.ty(b)), NodeId::NONE);
        let result = match self.compare(a, b)? {
            Comparison::Equal => Ok(Substitution::default()),
            Comparison::Solved(substitution) => Ok(substitution),
            Comparison::Split(pairs) => pairs.iter().try_fold(Substitution::default(), |so_far, (a, b)| {
                let next = deep(|| self.mgu(&so_far.apply(a), &so_far.apply(b), &mut node.premises))?;
                Ok(so_far.then(&next))
            }),
            Comparison::Clash(why) => {
                node.failure = Some(why);
                Err(Stop::Fail)
            }
        };
        self.record(node, result.as_ref().ok().map(|substitution| self.written(substitution)), calls);
        result
    }

    /// The last equation is taken first.
    fn solve(&mut self, mut equations: Vec<(Type, Type)>, calls: &mut Vec<Derivation>) -> Result<Substitution, Stop> {
        let pen = self.pen;
        let listed = pen.list(equations.iter().map(|(a, b)| format!("{} = {}", pen.ty(a), pen.ty(b))), ", ");
        // Unify(·) = id is left to the reader.
        let Some((a, b)) = equations.pop() else { return Ok(Substitution::default()) };
        let mut node = Derivation::new("Unify", format!("Unify({listed})"), NodeId::NONE);
        let first = match self.compare(&a, &b)? {
            Comparison::Equal => Ok(Substitution::default()),
            Comparison::Solved(substitution) => Ok(substitution),
            Comparison::Split(pairs) => {
                equations.extend(pairs);
                Ok(Substitution::default())
            }
            Comparison::Clash(why) => {
                node.failure = Some(why);
                Err(Stop::Fail)
            }
        };
        let result = first.and_then(|first| {
            let rest = equations.iter().map(|(a, b)| (first.apply(a), first.apply(b))).collect();
            Ok(first.then(&deep(|| self.solve(rest, &mut node.premises))?))
        });
        self.record(node, result.as_ref().ok().map(|substitution| self.written(substitution)), calls);
        result
    }
}
