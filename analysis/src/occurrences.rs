//! Every name in an item, with the binder it belongs to. Rename, references, highlighting and hints all read this.

use pfun_semantics::stack::deep;
use pfun_semantics::term::Part;
use pfun_semantics::{Binder, Kind, Name, NodeId, Term, Type, TypeKind};
use rustc_hash::FxHashMap;

use crate::body::Body;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Value,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence<'b> {
    pub(crate) id: NodeId,
    pub(crate) name: &'b Name,
    pub(crate) namespace: Namespace,
    /// The binder within the item, which for a binder is itself. `None` for a name of the file, or of nothing.
    pub(crate) binder: Option<NodeId>,
    /// Also true of the name that an item declares.
    pub(crate) is_binder: bool,
    /// The outer binder that this one hides.
    pub(crate) shadows: Option<NodeId>,
}

/// Of a body as lowering leaves it, before name resolution.
pub(crate) fn occurrences(body: &Body) -> Vec<Occurrence<'_>> {
    let mut walk = Walk::default();
    if let Some(Binder { name, id }) = body.binder() {
        let namespace = if matches!(body, Body::TypeAbbreviation { .. }) { Namespace::Type } else { Namespace::Value };
        walk.found.push(Occurrence { id: *id, name, namespace, binder: None, is_binder: true, shadows: None });
    }
    body.terms().into_iter().for_each(|term| walk.term(term));
    body.types().into_iter().for_each(|ty| walk.ty(ty));
    walk.found
}

#[derive(Default)]
struct Walk<'b> {
    found: Vec<Occurrence<'b>>,
    visible: FxHashMap<(Namespace, &'b Name), NodeId>,
}

impl<'b> Walk<'b> {
    fn term(&mut self, term: &'b Term) {
        if let Kind::Var(name) | Kind::Global(name) = term.kind() {
            return self.usage(Namespace::Value, name, term.id());
        }
        deep(|| {
            term.kind().visit_parts(|part| {
                part.ty().into_iter().for_each(|ty| self.ty(ty));
                match part {
                    Part::Term(child) => self.term(child),
                    Part::Scope(scope) => {
                        self.under(Namespace::Value, &scope.pattern.binders(), |this| this.term(&scope.body))
                    }
                    Part::TypeScope(binder, body) => self.under(Namespace::Type, &[binder], |this| this.term(body)),
                    Part::Type(_) => {}
                }
            });
        });
    }

    fn ty(&mut self, ty: &'b Type) {
        deep(|| match ty.kind() {
            TypeKind::Var(name) => self.usage(Namespace::Type, name, ty.id()),
            TypeKind::Bind(_, binder, body) => self.under(Namespace::Type, &[binder], |this| this.ty(body)),
            _ => ty.children().iter().for_each(|child| self.ty(child)),
        });
    }

    fn usage(&mut self, namespace: Namespace, name: &'b Name, id: NodeId) {
        let binder = self.visible.get(&(namespace, name)).copied();
        self.found.push(Occurrence { id, name, namespace, binder, is_binder: false, shadows: None });
    }

    fn under(&mut self, namespace: Namespace, binders: &[&'b Binder], inside: impl FnOnce(&mut Self)) {
        let first = self.found.len();
        for Binder { name, id } in binders.iter().copied() {
            let shadows = self.visible.insert((namespace, name), *id);
            self.found.push(Occurrence { id: *id, name, namespace, binder: Some(*id), is_binder: true, shadows });
        }
        inside(self);
        for binder in self.found[first..first + binders.len()].iter().rev() {
            match binder.shadows {
                Some(outer) => self.visible.insert((namespace, binder.name), outer),
                None => self.visible.remove(&(namespace, binder.name)),
            };
        }
    }
}

/// The terms from a root of `body` down to the node `id`, which is last.
pub(crate) fn ancestors(body: &Body, id: NodeId) -> Vec<&Term> {
    let Some((root, path)) = body.terms().into_iter().find_map(|root| Some((root, root.path_to(id)?))) else {
        return Vec::new();
    };
    let below = path.iter().scan(root, |term, index| {
        *term = term.children().get(*index)?;
        Some(*term)
    });
    std::iter::once(root).chain(below).collect()
}

/// The variables in scope at the term `id`, innermost first, each name once.
pub(crate) fn locals_at(body: &Body, id: NodeId) -> Vec<&Binder> {
    let mut seen = rustc_hash::FxHashSet::default();
    let ancestors = ancestors(body, id);
    let scopes = ancestors.windows(2).rev().flat_map(|pair| {
        let (parent, child) = (pair[0], pair[1]);
        parent.parts().into_iter().filter_map(move |part| match part {
            Part::Scope(scope) if scope.body.is_same_node(child) => Some(scope),
            _ => None,
        })
    });
    scopes.flat_map(|scope| scope.pattern.binders()).filter(|binder| seen.insert(&binder.name)).collect()
}
