//! An item after lowering: its meaning without positions, and the map back to its text.
//!
//! Lowering sees one item alone, so it resolves bound variables (`Var`) and leaves every other name a `Global`, and
//! every type name a `TypeKind::Var`. Names are in Unicode's composed form. Sugar goes:
//!
//! - `f x y = e`, `λx y. e` and `let f x = e` become nested `Lam`s;
//! - `[a, b]` becomes `a : b : nil`, where the outermost node stands for the brackets, and the inner ones and
//!   `nil` are [`NodeId::NONE`];
//! - `a && b` becomes `if a then b else false`, and `a || b` becomes `if a then true else b`, where the added
//!   Boolean is `NONE`;
//! - `fst e` and `snd e` are `App(Builtin, e)` where they are keywords; grouping brackets leave no node.
//!
//! Every other term, pattern and type has an identity of its own, numbered in an order that layout cannot change.

use line_index::TextRange;
use pfun_semantics::claims::Move;
use pfun_semantics::{Binder, Name, NodeId, Term, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    /// `term` starts with one `Lam` for each of the `parameters`.
    Definition {
        name: Binder,
        parameters: usize,
        term: Term,
    },
    Signature {
        name: Binder,
        ty: Type,
    },
    TypeAbbreviation {
        name: Binder,
        ty: Type,
    },
    Expression(Term),
    /// The word after a directive, unchecked; its identity covers the word.
    Lang(Binder),
    Strategy(Binder),
    /// The path without its quotes; its identity covers them.
    Import(Binder),
    Assert {
        negated: bool,
        claim: Claim,
    },
    Steps {
        start: Stage,
        steps: Vec<(Move, Stage)>,
    },
    /// Nothing could be made of the item.
    Unreadable,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// `e => v`. In `imp`, a bare final state stands for the term `skip` (`NONE`) with that state.
    Evaluates(Stage, Stage),
    HasType(Term, Type),
    Typable(Term),
    Normal(Term),
    Closed(Term),
    Equivalent(Equivalence, Term, Term),
    Subtype(Type, Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equivalence {
    Alpha,
    Beta,
    BetaEta,
}

/// A term, or in `imp` a configuration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stage {
    /// Covers the whole stage as written, with any brackets.
    pub id: NodeId,
    pub term: Term,
    /// Each location is a `Global`, beside its contents.
    pub state: Option<Vec<(Term, Term)>>,
}

/// Where each node of one item stands, counted from the item's start. Indexed by [`NodeId`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub nodes: Vec<Source>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    /// Without grouping brackets. For something missing, the empty range where it should stand.
    pub range: TextRange,
    /// With all the grouping brackets directly around it.
    pub bracketed: TextRange,
    /// The operator of an operation, `&&`, `||`, `:` or `:=`; otherwise the same as `range`.
    pub focus: TextRange,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A term whose text is an expression that could stand alone.
    Term,
    /// A term whose text could not: the `Lam` of a parameter or of a later binder in `λx y. e`, which runs from its
    /// pattern to the end of the body; the keyword `fst`; a [`Stage`].
    Fragment,
    /// A pattern, or the name that an item or directive introduces.
    Binder,
    Type,
    /// The variable of a `Λ`, `∀` or `μ`, or the name of a type abbreviation.
    TypeBinder,
}

impl SourceMap {
    pub fn get(&self, id: NodeId) -> Option<&Source> {
        self.nodes.get(id.0 as usize)
    }
}

impl Body {
    /// The name that a definition, signature or type abbreviation introduces.
    pub fn name(&self) -> Option<&Name> {
        self.binder().map(|binder| &binder.name)
    }

    pub fn binder(&self) -> Option<&Binder> {
        match self {
            Body::Definition { name, .. } | Body::Signature { name, .. } | Body::TypeAbbreviation { name, .. } => {
                Some(name)
            }
            _ => None,
        }
    }
}

impl Body {
    /// Every term in the item, in source order.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Body::Definition { term, .. } | Body::Expression(term) => vec![term],
            Body::Assert { claim, .. } => match claim {
                Claim::Evaluates(from, to) => from.terms().chain(to.terms()).collect(),
                Claim::HasType(term, _) | Claim::Typable(term) | Claim::Normal(term) | Claim::Closed(term) => {
                    vec![term]
                }
                Claim::Equivalent(_, left, right) => vec![left, right],
                Claim::Subtype(..) => Vec::new(),
            },
            Body::Steps { start, steps } => {
                start.terms().chain(steps.iter().flat_map(|(_, stage)| stage.terms())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The terms in which a type error is an error. In a claim about typing it is only an answer, and what a
    /// student says a term becomes is judged by comparison.
    pub fn terms_to_type(&self) -> Vec<&Term> {
        match self {
            Body::Assert { claim: Claim::HasType(..) | Claim::Typable(_) | Claim::Closed(_), .. } => Vec::new(),
            Body::Assert { claim: Claim::Evaluates(start, _), .. } | Body::Steps { start, .. } => vec![&start.term],
            _ => self.terms(),
        }
    }

    /// The types that stand outside any term.
    pub fn types(&self) -> Vec<&Type> {
        match self {
            Body::Signature { ty, .. }
            | Body::TypeAbbreviation { ty, .. }
            | Body::Assert { claim: Claim::HasType(_, ty), .. } => vec![ty],
            Body::Assert { claim: Claim::Subtype(lower, upper), .. } => vec![lower, upper],
            _ => Vec::new(),
        }
    }

    /// A copy with each of [`Body::terms`] and [`Body::types`] changed.
    pub fn map<S>(
        &self,
        state: &mut S,
        term: impl Fn(&mut S, &Term) -> Term,
        ty: impl Fn(&mut S, &Type) -> Type,
    ) -> Body {
        let mut body = self.clone();
        let (terms, types): (Vec<&mut Term>, Vec<&mut Type>) = match &mut body {
            Body::Definition { term, .. } | Body::Expression(term) => (vec![term], vec![]),
            Body::Signature { ty, .. } | Body::TypeAbbreviation { ty, .. } => (vec![], vec![ty]),
            Body::Assert { claim, .. } => match claim {
                Claim::Evaluates(from, to) => (from.terms_mut().chain(to.terms_mut()).collect(), vec![]),
                Claim::HasType(term, ty) => (vec![term], vec![ty]),
                Claim::Typable(term) | Claim::Normal(term) | Claim::Closed(term) => (vec![term], vec![]),
                Claim::Equivalent(_, left, right) => (vec![left, right], vec![]),
                Claim::Subtype(lower, upper) => (vec![], vec![lower, upper]),
            },
            Body::Steps { start, steps } => {
                (start.terms_mut().chain(steps.iter_mut().flat_map(|(_, stage)| stage.terms_mut())).collect(), vec![])
            }
            Body::Lang(_) | Body::Strategy(_) | Body::Import(_) | Body::Unreadable => (vec![], vec![]),
        };
        terms.into_iter().for_each(|slot| *slot = term(state, slot));
        types.into_iter().for_each(|slot| *slot = ty(state, slot));
        body
    }
}

impl Stage {
    fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.term)
            .chain(self.state.iter().flatten().flat_map(|(location, contents)| [location, contents]))
    }

    fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        std::iter::once(&mut self.term)
            .chain(self.state.iter_mut().flatten().flat_map(|(location, contents)| [location, contents]))
    }
}
