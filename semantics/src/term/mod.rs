//! The terms of every language: immutable trees with named variables, cheap to clone.

mod kind;
mod parts;

use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_int::IBig;
pub use kind::{Builtin, Kind, Op, Pattern, Prefix, Scope};
use once_cell::race::OnceBox;
pub use parts::{Part, PartMut, Path};
use smallvec::{SmallVec, smallvec};
use triomphe::Arc;

use crate::free::FreeNames;
use crate::name::{Binder, Name, NodeId};
use crate::stack::deep;

/// The most nodes a term may have when written out. Sharing lets a few steps build far more.
pub const MAX_TERM_SIZE: u32 = 8_000_000;

/// `==` compares spelling and identities. [`crate::alpha::same_term`] is α-equivalence.
#[derive(Clone)]
pub struct Term(Arc<Node>);

/// With its count of references, it fills 64 bytes. Most of the memory that pfun uses is these.
struct Node {
    kind: Kind,
    id: NodeId,
    nodes: u32,
    size: u32,
    has_binder: bool,
    /// A name that no binder binds, or a type, which may hold one.
    has_outer_name: bool,
    free: OnceBox<FreeNames>,
}

const _: () = assert!(size_of::<Node>() <= 56);

impl Term {
    pub fn new(kind: Kind) -> Term {
        Term::written(kind, NodeId::NONE)
    }

    #[inline]
    pub fn written(mut kind: Kind, id: NodeId) -> Term {
        // In PCF the successor of a numeral is a numeral, not a redex.
        if let Kind::Prefix(Prefix::Succ, _, operand) = &kind
            && let Kind::Int(n) = operand.kind()
        {
            kind = Kind::Int(n + IBig::ONE);
        }
        let (mut nodes, mut size) = (1u32, 1u32);
        let mut has_binder = false;
        let mut has_outer_name = matches!(kind, Kind::Global(_) | Kind::Free(_) | Kind::Builtin(_));
        kind.visit_parts(|part| {
            has_binder |= matches!(part, Part::Scope(_) | Part::TypeScope(..));
            if let Some(Term(child)) = part.term() {
                nodes = nodes.saturating_add(child.nodes);
                size = size.saturating_add(child.size);
                has_binder |= child.has_binder;
                has_outer_name |= child.has_outer_name;
            }
            if let Some(ty) = part.ty() {
                size = size.saturating_add(ty.size());
                has_outer_name = true;
            }
        });
        if let Kind::Int(n) = &kind {
            size = size.saturating_add(u32::try_from(crate::arithmetic::words(n) - 1).unwrap_or(u32::MAX));
        }
        Term(Arc::new(Node { kind, id, nodes, size, has_binder, has_outer_name, free: OnceBox::new() }))
    }

    pub fn var(name: impl Into<Name>) -> Term {
        Term::new(Kind::Var(name.into()))
    }

    pub fn int(n: impl Into<IBig>) -> Term {
        Term::new(Kind::Int(n.into()))
    }

    pub fn bool(b: bool) -> Term {
        Term::new(Kind::Bool(b))
    }

    pub fn unit() -> Term {
        Term::new(Kind::Tuple(Vec::new()))
    }

    #[inline]
    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Kind::App(function, argument))
    }

    pub fn lam(name: impl Into<Name>, body: Term) -> Term {
        Term::new(Kind::Lam(Box::new(Scope { pattern: Pattern::Name(Binder::new(name)), annotation: None, body })))
    }

    /// `λf. λx. f (… (f x))`, unless that is too large a term.
    pub fn church(n: &IBig) -> Option<Term> {
        let n = u32::try_from(n).ok().filter(|n| *n < MAX_TERM_SIZE / 2 - 2)?;
        let f = Term::var("f");
        Some(Term::lam("f", Term::lam("x", (0..n).fold(Term::var("x"), |body, _| Term::app(f.clone(), body)))))
    }

    /// The number whose Church numeral this is.
    pub fn as_church(&self) -> Option<u64> {
        let Kind::Lam(outer) = self.kind() else { return None };
        let Kind::Lam(inner) = outer.body.kind() else { return None };
        let is_var = |term: &Term, scope: &Scope| matches!(term.kind(), Kind::Var(name) if scope.pattern.binds(name));
        let (mut count, mut body, mut checked) = (0, &inner.body, self);
        while let Kind::App(function, argument) = body.kind() {
            if !function.is_same_node(checked) && (!is_var(function, outer) || is_var(function, inner)) {
                return None;
            }
            (count, body, checked) = (count + 1, argument, function);
        }
        is_var(body, inner).then_some(count)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn id(&self) -> NodeId {
        self.0.id
    }

    /// How many subterms there are, this one included; saturates.
    pub fn nodes(&self) -> u32 {
        self.0.nodes
    }

    /// Like [`Term::nodes`], but types and long integers count too.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    pub fn is_same_node(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether a binder here might hide a definition, as far as can be told without [`Term::free`].
    pub(crate) fn may_hide(&self) -> bool {
        self.0.has_binder && self.0.has_outer_name
    }

    /// Computed on first use, then kept.
    pub fn free(&self) -> &FreeNames {
        match self.0.free.get() {
            Some(free) => free,
            None => deep(|| self.0.free.get_or_init(|| Box::new(FreeNames::of(self.kind())))),
        }
    }

    /// The head and arguments of `f a b …`.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Kind::App(function, argument) = head.kind() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    pub fn is_abstraction(&self) -> bool {
        matches!(self.kind(), Kind::Lam(_) | Kind::TyLam(..) | Kind::Fun(_))
    }

    /// The first `nodes` subterms in preorder, with `…` for the rest.
    pub fn pruned(&self, nodes: u32) -> Term {
        if self.nodes() <= nodes {
            return self.clone();
        }
        let Some(mut left) = nodes.checked_sub(1) else { return Term::new(Kind::Elided) };
        self.map_children(|child| {
            let pruned = child.pruned(left);
            left = left.saturating_sub(child.nodes());
            pruned
        })
    }

    /// Ascriptions guide typing alone: no rule of reduction mentions them.
    pub fn without_ascriptions(&self) -> Term {
        match self.kind() {
            Kind::Ascribe(inner, _) => deep(|| inner.without_ascriptions()),
            _ => self.map_children(Term::without_ascriptions),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.is_same_node(other)
            || (self.id() == other.id() && self.size() == other.size() && deep(|| self.kind() == other.kind()))
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| self.kind().hash(state));
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::print::Style::DEBUG.term(self))
    }
}

/// A term with no more nodes than this is dropped by plain recursion.
const SHALLOW: u32 = 32;

/// A loop, since a stack as deep as a long list takes longer to map than the list takes to free.
impl Drop for Node {
    fn drop(&mut self) {
        if self.nodes <= SHALLOW {
            return;
        }
        // A part that stands twice in one node is still dropped by recursion.
        deep(|| self.take_apart());
    }
}

impl Node {
    fn take_apart(&mut self) {
        let mut pending: SmallVec<[Kind; 4]> = smallvec![self.take_kind()];
        while let Some(mut kind) = pending.pop() {
            kind.visit_parts_mut(|part| {
                if let Some(child) = part.term().filter(|child| child.nodes() > SHALLOW)
                    && let Some(last_use) = Arc::get_mut(&mut child.0)
                {
                    pending.push(last_use.take_kind());
                }
            });
        }
    }

    fn take_kind(&mut self) -> Kind {
        self.nodes = 1;
        std::mem::replace(&mut self.kind, Kind::Nil)
    }
}
