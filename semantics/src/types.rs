//! The types of every language.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::name::{Binder, Name, NodeId, primed};
use crate::stack::deep;

/// The most nodes a type may have when written out. Sharing lets a short program build far more.
pub const MAX_TYPE_SIZE: u32 = 200_000;

/// `==` compares spelling. [`crate::alpha::same_type`] is the equality of the typing rules.
#[derive(Clone)]
pub struct Type(Arc<Node>);

struct Node {
    kind: TypeKind,
    id: NodeId,
    size: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Con(Constructor, SmallVec<[Type; 2]>),
    /// Lowering makes every name a variable; name resolution then picks out the next two.
    Var(Name),
    Opaque(Name),
    /// An abbreviation as written, with what it stands for.
    Alias(Name, Type),
    Bind(Quantifier, Binder, Type),
    /// Stands where an error has been reported, and agrees with every type.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Int,
    Bool,
    Nat,
    Unit,
    Void,
    Iota,
    Cmd,
    Arrow,
    /// Two or more components.
    Product,
    Sum,
    List,
    Ref,
    Cont,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Mu,
}

impl Type {
    pub fn new(kind: TypeKind) -> Type {
        Type::written(kind, NodeId::NONE)
    }

    pub fn written(kind: TypeKind, id: NodeId) -> Type {
        let size = match &kind {
            TypeKind::Con(_, arguments) => arguments.iter().fold(1u32, |sum, ty| sum.saturating_add(ty.size())),
            TypeKind::Alias(_, ty) => ty.size(),
            TypeKind::Bind(_, _, ty) => ty.size().saturating_add(1),
            TypeKind::Var(_) | TypeKind::Opaque(_) | TypeKind::Error => 1,
        };
        Type(Arc::new(Node { kind, id, size }))
    }

    pub fn con(constructor: Constructor, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::new(TypeKind::Con(constructor, arguments.into_iter().collect()))
    }

    pub fn base(constructor: Constructor) -> Type {
        Type::con(constructor, [])
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type::con(Constructor::Arrow, [from, to])
    }

    /// The empty product is `unit`.
    pub fn product(components: Vec<Type>) -> Type {
        Type::con(if components.is_empty() { Constructor::Unit } else { Constructor::Product }, components)
    }

    pub fn var(name: impl Into<Name>) -> Type {
        Type::new(TypeKind::Var(name.into()))
    }

    pub fn forall(name: Name, body: Type) -> Type {
        Type::new(TypeKind::Bind(Quantifier::Forall, Binder::new(name), body))
    }

    pub fn error() -> Type {
        Type::new(TypeKind::Error)
    }

    /// The outermost form as written.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The outermost form, looking through abbreviations.
    pub fn shape(&self) -> &TypeKind {
        let mut kind = self.kind();
        while let TypeKind::Alias(_, ty) = kind {
            kind = ty.kind();
        }
        kind
    }

    pub fn id(&self) -> NodeId {
        self.0.id
    }

    /// How many nodes the type has with abbreviations expanded; saturates.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    pub fn arguments_of(&self, constructor: Constructor) -> Option<&[Type]> {
        match self.shape() {
            TypeKind::Con(found, arguments) if *found == constructor => Some(arguments),
            _ => None,
        }
    }

    pub fn is(&self, constructor: Constructor) -> bool {
        self.arguments_of(constructor).is_some()
    }

    pub fn is_error(&self) -> bool {
        matches!(self.shape(), TypeKind::Error)
    }

    /// The types directly inside this one as written: an abbreviation has none.
    pub fn children(&self) -> &[Type] {
        match self.kind() {
            TypeKind::Con(_, arguments) => arguments,
            TypeKind::Bind(_, _, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub fn map_children(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        let kind = deep(|| match self.kind() {
            TypeKind::Con(constructor, arguments) if !arguments.is_empty() => {
                Some(TypeKind::Con(*constructor, arguments.iter().map(&mut change).collect()))
            }
            TypeKind::Bind(quantifier, binder, body) => Some(TypeKind::Bind(*quantifier, binder.clone(), change(body))),
            _ => None,
        });
        kind.map_or_else(|| self.clone(), |kind| Type::written(kind, self.id()))
    }

    /// Whether any part of the type, abbreviations expanded, passes `test`.
    pub fn any(&self, test: &impl Fn(&TypeKind) -> bool) -> bool {
        match self.kind() {
            TypeKind::Alias(_, ty) => deep(|| ty.any(test)),
            kind => test(kind) || deep(|| self.children().iter().any(|child| child.any(test))),
        }
    }

    pub fn has_error(&self) -> bool {
        self.any(&|kind| matches!(kind, TypeKind::Error))
    }

    pub fn is_monotype(&self) -> bool {
        !self.any(&|kind| matches!(kind, TypeKind::Bind(Quantifier::Forall, ..)))
    }

    pub fn without_aliases(&self) -> Type {
        match self.kind() {
            TypeKind::Alias(_, ty) => deep(|| ty.without_aliases()),
            _ => self.map_children(Type::without_aliases),
        }
    }

    /// The leading `∀` variables, and what follows them.
    pub fn prenex(&self) -> (Vec<Name>, &Type) {
        let (mut variables, mut body) = (Vec::new(), self);
        while let TypeKind::Bind(Quantifier::Forall, binder, inner) = body.shape() {
            variables.push(binder.name.clone());
            body = inner;
        }
        (variables, body)
    }

    /// Visits each variable that no quantifier here binds, and each opaque type and abbreviation, left to right.
    pub fn visit_free(&self, visit: &mut impl FnMut(&Type, &Name)) {
        fn walk<'t>(ty: &'t Type, bound: &mut FxHashSet<&'t Name>, visit: &mut impl FnMut(&Type, &Name)) {
            match ty.kind() {
                TypeKind::Var(name) if bound.contains(name) => {}
                TypeKind::Var(name) | TypeKind::Opaque(name) | TypeKind::Alias(name, _) => visit(ty, name),
                TypeKind::Bind(_, binder, body) => {
                    let is_new = bound.insert(&binder.name);
                    deep(|| walk(body, bound, visit));
                    if is_new {
                        bound.remove(&binder.name);
                    }
                }
                _ => deep(|| ty.children().iter().for_each(|child| walk(child, bound, visit))),
            }
        }
        walk(self, &mut FxHashSet::default(), visit);
    }

    /// In order of first appearance.
    pub fn free_variables(&self) -> Vec<Name> {
        let (mut seen, mut names) = (FxHashSet::default(), Vec::new());
        self.visit_free(&mut |ty, name| {
            if matches!(ty.kind(), TypeKind::Var(_)) && seen.insert(name.clone()) {
                names.push(name.clone());
            }
        });
        names
    }

    /// Whether a quantifier for `name` around this type would capture something.
    pub fn mentions(&self, name: &Name) -> bool {
        let mut found = false;
        self.visit_free(&mut |_, free| found |= free == name);
        found
    }

    /// Simultaneous, capture-avoiding substitution.
    pub fn substitute(&self, bindings: &[(Name, Type)]) -> Type {
        match self.kind() {
            _ if bindings.is_empty() => self.clone(),
            TypeKind::Var(name) => bindings.iter().find(|(from, _)| from == name).map_or(self, |(_, to)| to).clone(),
            TypeKind::Bind(quantifier, binder, body) => {
                let free = self.free_variables();
                let mut live: Vec<_> = bindings.iter().filter(|(from, _)| free.contains(from)).cloned().collect();
                let is_incoming = |name: &Name| live.iter().any(|(_, to)| to.mentions(name));
                let mut binder = binder.clone();
                if is_incoming(&binder.name) {
                    let fresh = primed(&binder.name, |name| is_incoming(name) || body.mentions(name));
                    live.push((std::mem::replace(&mut binder.name, fresh.clone()), Type::var(fresh)));
                }
                Type::written(TypeKind::Bind(*quantifier, binder, deep(|| body.substitute(&live))), self.id())
            }
            _ => self.map_children(|child| child.substitute(bindings)),
        }
    }

    /// `[C/α]A`, where this type is `C = μα. A`.
    pub fn unrolled(&self) -> Option<Type> {
        match self.shape() {
            TypeKind::Bind(Quantifier::Mu, binder, body) => {
                Some(body.substitute(&[(binder.name.clone(), self.clone())]))
            }
            _ => None,
        }
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.size() == other.size() && deep(|| self.kind() == other.kind()))
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| self.kind().hash(state));
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::print::Style::DEBUG.ty(self))
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // An abbreviation adds depth without adding size.
        if self.size > 32 || matches!(self.kind, TypeKind::Alias(..)) {
            let kind = std::mem::replace(&mut self.kind, TypeKind::Error);
            deep(|| drop(kind));
        }
    }
}
