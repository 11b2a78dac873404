//! The forms a term can take.

use dashu_int::IBig;
use pfun_language::{Charset, Construct, Language};

use super::Term;
use crate::name::{Binder, Name, NodeId};
use crate::types::Type;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Bound by an enclosing binder.
    Var(Name),
    /// Declared by an item. Lowering makes every name that is not bound a `Global`; name resolution then turns
    /// the undeclared ones into `Builtin`, `Bool` or `Free`.
    Global(Name),
    Free(Name),
    /// Applied with `App`, also where `fst` and `snd` are keywords.
    Builtin(Builtin),
    /// An integer, a PCF numeral, or in `lambda` the abbreviation of a Church numeral.
    Int(IBig),
    Bool(bool),
    Nil,
    Skip,
    Exn,
    /// `?` or `?name`.
    Hole(Option<Name>),
    /// What did not parse, with the pieces of it that did.
    Error(Vec<Term>),

    Lam(Box<Scope>),
    /// `rec x. e` and `fix x:A. e`.
    Rec(Box<Scope>),
    /// `fun f x:A. e`, a value. The scope binds `f`, and its body is the `Lam`.
    Fun(Box<Scope>),
    Callcc(Box<Scope>),
    /// The bound term, then the binder with the body.
    Let(Term, Box<Scope>),
    /// The `inl` branch comes first.
    Case(Term, Box<[Scope; 2]>),
    TyLam(Box<Binder>, Term),

    TyApp(Term, Type),
    App(Term, Term),
    Op(Op, Term, Term),
    If(Term, Term, Term),
    Ifz(Term, Term, Term),
    Cons(Term, Term),
    /// `()` has no components; no tuple has one.
    Tuple(Vec<Term>),
    /// A keyword with its `[A]`, if written, and its operand.
    Prefix(Prefix, Option<Type>, Term),
    Assign(Term, Term),
    Seq(Term, Term),
    While(Term, Term),
    Try(Term, Term),
    /// `throw value to continuation`.
    Throw(Term, Term),
    Ascribe(Term, Type),

    // Only evaluation makes the rest.
    Location(u32),
    /// `⟨κ⟩`: a term with one `Gap`.
    Continuation(Term),
    Gap,
    /// The body of a constant on its way to the value that later uses will share. Prints as the body.
    Constant(Box<Name>, Term),
    /// `…`, where an endless value was cut.
    Elided,
}

/// A binder together with the term it scopes over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    pub pattern: Pattern,
    pub annotation: Option<Type>,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Wild(NodeId),
    Name(Binder),
    Tuple(NodeId, Vec<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Fst,
    Snd,
    Hd,
    Tl,
    Elist,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefix {
    Inl,
    Inr,
    /// Counts from 1.
    Proj(u32),
    Abort,
    Ref,
    Deref,
    Fold,
    Unfold,
    Succ,
    Pred,
    /// PCF's `rec t`.
    Rec,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Kind {
    /// The effect this form has. Effects need the eager strategy.
    pub fn effect(&self) -> Option<Construct> {
        match self {
            Kind::Prefix(Prefix::Ref | Prefix::Deref, ..) | Kind::Assign(..) => Some(Construct::References),
            Kind::Exn | Kind::Try(..) => Some(Construct::Exceptions),
            Kind::Callcc(_) | Kind::Throw(..) => Some(Construct::Continuations),
            _ => None,
        }
    }
}

impl Pattern {
    pub fn id(&self) -> NodeId {
        match self {
            Pattern::Wild(id) | Pattern::Tuple(id, _) => *id,
            Pattern::Name(binder) => binder.id,
        }
    }

    pub fn binders(&self) -> smallvec::SmallVec<[&Binder; 2]> {
        match self {
            Pattern::Wild(_) => smallvec::smallvec![],
            Pattern::Name(binder) => smallvec::smallvec![binder],
            Pattern::Tuple(_, parts) => parts.iter().flat_map(Pattern::binders).collect(),
        }
    }

    pub fn visit_binders_mut(&mut self, visit: &mut impl FnMut(&mut Binder)) {
        match self {
            Pattern::Wild(_) => {}
            Pattern::Name(binder) => visit(binder),
            Pattern::Tuple(_, parts) => parts.iter_mut().for_each(|part| part.visit_binders_mut(visit)),
        }
    }

    pub fn binds(&self, name: &Name) -> bool {
        match self {
            Pattern::Wild(_) => false,
            Pattern::Name(binder) => binder.name == *name,
            Pattern::Tuple(_, parts) => parts.iter().any(|part| part.binds(name)),
        }
    }

    /// What each name stands for, if `term` has this pattern's shape.
    pub fn matching(&self, term: &Term) -> Option<Vec<(Name, Term)>> {
        match (self, term.kind()) {
            (Pattern::Wild(_), _) => Some(Vec::new()),
            (Pattern::Name(binder), _) => Some(vec![(binder.name.clone(), term.clone())]),
            (Pattern::Tuple(_, patterns), Kind::Tuple(parts)) if patterns.len() == parts.len() => {
                let each = patterns.iter().zip(parts).map(|(pattern, part)| pattern.matching(part));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            (Pattern::Tuple(..), _) => None,
        }
    }
}

impl Builtin {
    pub const ALL: [Builtin; 6] = [Builtin::Fst, Builtin::Snd, Builtin::Hd, Builtin::Tl, Builtin::Elist, Builtin::Not];

    pub fn from_name(name: &str) -> Option<Builtin> {
        Builtin::ALL.into_iter().find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Builtin::Fst => "fst",
            Builtin::Snd => "snd",
            Builtin::Hd => "hd",
            Builtin::Tl => "tl",
            Builtin::Elist => "elist",
            Builtin::Not => "not",
        }
    }

    pub fn construct(self) -> Construct {
        match self {
            Builtin::Fst | Builtin::Snd => Construct::Pairs,
            Builtin::Hd | Builtin::Tl | Builtin::Elist => Construct::Lists,
            Builtin::Not => Construct::Logic,
        }
    }

    /// A keyword cannot stand without its operand, or be shadowed.
    pub fn is_keyword_in(self, language: Language) -> bool {
        language.is_keyword(self.name())
    }
}

impl Prefix {
    pub fn keyword(self) -> Name {
        Name::new_static(match self {
            Prefix::Proj(index) => return smol_str::format_smolstr!("proj{index}"),
            Prefix::Inl => "inl",
            Prefix::Inr => "inr",
            Prefix::Abort => "abort",
            Prefix::Ref => "ref",
            Prefix::Deref => "!",
            Prefix::Fold => "fold",
            Prefix::Unfold => "unfold",
            Prefix::Succ => "succ",
            Prefix::Pred => "pred",
            Prefix::Rec => "rec",
        })
    }
}

impl Op {
    pub const ALL: [Op; 11] =
        [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge];

    pub fn is_comparison(self) -> bool {
        !matches!(self, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod)
    }

    pub fn symbol(self, charset: Charset) -> &'static str {
        match self {
            Op::Add => "+",
            Op::Sub => "-",
            Op::Mul => "*",
            Op::Div => "/",
            Op::Mod => "%",
            Op::Eq => "=",
            Op::Ne => charset.pick("≠", "!="),
            Op::Lt => "<",
            Op::Le => charset.pick("≤", "<="),
            Op::Gt => ">",
            Op::Ge => charset.pick("≥", ">="),
        }
    }
}
