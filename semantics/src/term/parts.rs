//! One traversal of a term's parts, on which every walk that does not care about the form is built.

use smallvec::SmallVec;

use super::{Kind, Scope, Term};
use crate::name::{Binder, NodeId};
use crate::stack::deep;
use crate::types::Type;

/// The way down to a subterm, as indices into [`Term::children`].
pub type Path = Vec<usize>;

#[derive(Clone, Copy)]
pub enum Part<'t> {
    Term(&'t Term),
    Scope(&'t Scope),
    TypeScope(&'t Binder, &'t Term),
    Type(&'t Type),
}

pub enum PartMut<'t> {
    Term(&'t mut Term),
    Scope(&'t mut Scope),
    TypeScope(&'t mut Binder, &'t mut Term),
    Type(&'t mut Type),
}

/// Lists each form's parts once, for both shared and mutable borrows.
macro_rules! visit_parts {
    ($kind:expr, $visit:ident, $part:ident, $iter:ident) => {
        match $kind {
            Kind::Var(_) | Kind::Global(_) | Kind::Free(_) | Kind::Builtin(_) | Kind::Int(_) | Kind::Bool(_) => {}
            Kind::Nil | Kind::Skip | Kind::Exn | Kind::Hole(_) | Kind::Location(_) | Kind::Gap | Kind::Elided => {}
            Kind::Lam(scope) | Kind::Rec(scope) | Kind::Fun(scope) | Kind::Callcc(scope) => $visit($part::Scope(scope)),
            Kind::Let(bound, scope) => {
                $visit($part::Term(bound));
                $visit($part::Scope(scope));
            }
            Kind::Case(subject, branches) => {
                $visit($part::Term(subject));
                branches.$iter().for_each(|branch| $visit($part::Scope(branch)));
            }
            Kind::TyLam(binder, body) => $visit($part::TypeScope(binder, body)),
            Kind::TyApp(term, ty) | Kind::Ascribe(term, ty) => {
                $visit($part::Term(term));
                $visit($part::Type(ty));
            }
            Kind::App(a, b)
            | Kind::Op(_, a, b)
            | Kind::Cons(a, b)
            | Kind::Assign(a, b)
            | Kind::Seq(a, b)
            | Kind::While(a, b)
            | Kind::Try(a, b)
            | Kind::Throw(a, b) => {
                $visit($part::Term(a));
                $visit($part::Term(b));
            }
            Kind::If(a, b, c) | Kind::Ifz(a, b, c) => [a, b, c].into_iter().for_each(|term| $visit($part::Term(term))),
            Kind::Tuple(terms) | Kind::Error(terms) => terms.$iter().for_each(|term| $visit($part::Term(term))),
            Kind::Prefix(_, annotation, operand) => {
                annotation.$iter().for_each(|ty| $visit($part::Type(ty)));
                $visit($part::Term(operand));
            }
            Kind::Continuation(term) | Kind::Constant(_, term) => $visit($part::Term(term)),
        }
    };
}

impl Kind {
    /// In source order.
    #[inline]
    pub fn visit_parts<'t>(&'t self, mut visit: impl FnMut(Part<'t>)) {
        visit_parts!(self, visit, Part, iter);
    }

    #[inline]
    pub fn visit_parts_mut(&mut self, mut visit: impl FnMut(PartMut<'_>)) {
        visit_parts!(self, visit, PartMut, iter_mut);
    }
}

impl<'t> Part<'t> {
    #[inline]
    pub fn term(self) -> Option<&'t Term> {
        match self {
            Part::Term(term) | Part::TypeScope(_, term) => Some(term),
            Part::Scope(scope) => Some(&scope.body),
            Part::Type(_) => None,
        }
    }

    #[inline]
    pub fn ty(self) -> Option<&'t Type> {
        match self {
            Part::Type(ty) => Some(ty),
            Part::Scope(scope) => scope.annotation.as_ref(),
            Part::Term(_) | Part::TypeScope(..) => None,
        }
    }
}

impl<'t> PartMut<'t> {
    #[inline]
    pub fn term(self) -> Option<&'t mut Term> {
        match self {
            PartMut::Term(term) | PartMut::TypeScope(_, term) => Some(term),
            PartMut::Scope(scope) => Some(&mut scope.body),
            PartMut::Type(_) => None,
        }
    }
}

impl Term {
    pub fn parts(&self) -> SmallVec<[Part<'_>; 3]> {
        let mut parts = SmallVec::new();
        self.kind().visit_parts(|part| parts.push(part));
        parts
    }

    pub fn children(&self) -> SmallVec<[&Term; 3]> {
        let mut children = SmallVec::new();
        self.kind().visit_parts(|part| part.term().into_iter().for_each(|child| children.push(child)));
        children
    }

    /// A copy with the same identity, whose parts `change` has edited. Safe to recurse through.
    pub fn map_parts(&self, change: impl FnMut(PartMut<'_>)) -> Term {
        let mut kind = self.kind().clone();
        deep(|| kind.visit_parts_mut(change));
        Term::written(kind, self.id())
    }

    /// Like [`Term::map_parts`] for subterms alone, and shares the term if none changed.
    pub fn map_children(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        if self.nodes() == 1 {
            return self.clone();
        }
        let (mut new, mut is_same) = (SmallVec::<[Term; 3]>::new(), true);
        deep(|| {
            self.kind().visit_parts(|part| {
                if let Some(old) = part.term() {
                    let child = change(old);
                    is_same &= child.is_same_node(old);
                    new.push(child);
                }
            });
        });
        if is_same {
            return self.clone();
        }
        let mut new = new.into_iter();
        self.map_parts(|part| {
            if let Some(slot) = part.term()
                && let Some(child) = new.next()
            {
                *slot = child;
            }
        })
    }

    pub fn with_child(&self, index: usize, child: &Term) -> Term {
        let mut indices = 0..;
        self.map_children(|old| if indices.next() == Some(index) { child.clone() } else { old.clone() })
    }

    /// Every subterm in preorder, this one first.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children().into_iter().rev());
            Some(term)
        })
    }

    pub fn at(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, index| term.children().get(*index).copied())
    }

    /// Grafts without renaming: binders above `path` capture.
    pub fn replace_at(&self, path: &[usize], replacement: Term) -> Term {
        let Some((index, rest)) = path.split_first() else { return replacement };
        match self.children().get(*index) {
            Some(child) => self.with_child(*index, &deep(|| child.replace_at(rest, replacement))),
            None => self.clone(),
        }
    }

    /// The path to the first subterm in preorder that passes `test`.
    pub fn find_path(&self, test: &impl Fn(&Term) -> bool) -> Option<Path> {
        fn search(term: &Term, test: &impl Fn(&Term) -> bool, path: &mut Path) -> bool {
            test(term)
                || term.children().into_iter().enumerate().any(|(index, child)| {
                    path.push(index);
                    let found = deep(|| search(child, test, path));
                    if !found {
                        path.pop();
                    }
                    found
                })
        }
        let mut path = Path::new();
        search(self, test, &mut path).then_some(path)
    }

    pub fn path_to(&self, id: NodeId) -> Option<Path> {
        self.find_path(&|term| term.id() == id)
    }

    /// Where the subterm at `path` comes in [`Term::subterms`].
    pub fn preorder_index(&self, path: &[usize]) -> Option<usize> {
        let (mut term, mut position) = (self, 0);
        for index in path {
            let children = term.children();
            term = children.get(*index)?;
            position += 1 + children[..*index].iter().map(|child| child.nodes() as usize).sum::<usize>();
        }
        Some(position)
    }
}
