//! From an item's tree to its [`Body`] and [`SourceMap`]. A chain is flat in the tree, and is folded by a loop.

mod binders;
mod items;
mod terms;
#[cfg(test)]
mod tests;
mod types;

use pfun_semantics::{Binder, Kind, Name, NodeId, Term};
use pfun_syntax::ast::{self, AstNode};
use pfun_syntax::{ParsedItem, TextRange};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::body::{Body, Role, Source, SourceMap};

pub fn lower(item: &ParsedItem) -> (Body, SourceMap) {
    let mut lowering = Lowering { nodes: Vec::with_capacity(64), bound: FxHashMap::default() };
    let body = lowering.item(&item.item()).unwrap_or(Body::Unreadable);
    lowering.nodes.shrink_to_fit();
    (body, SourceMap { nodes: lowering.nodes })
}

struct Lowering {
    nodes: Vec<Source>,
    /// How many enclosing binders bind each name.
    bound: FxHashMap<Name, u32>,
}

impl Lowering {
    fn id(&mut self, range: TextRange, role: Role) -> NodeId {
        self.nodes.push(Source { range, bracketed: range, focus: range, role });
        NodeId(self.nodes.len() as u32 - 1)
    }

    fn written(&mut self, kind: Kind, range: TextRange) -> Term {
        Term::written(kind, self.id(range, Role::Term))
    }

    fn amend(&mut self, id: NodeId, change: impl FnOnce(&mut Source)) {
        if let Some(source) = self.nodes.get_mut(id.0 as usize) {
            change(source);
        }
    }

    fn binder(&mut self, pattern: &ast::NamePattern, role: Role) -> Binder {
        Binder { name: name_of(pattern), id: self.id(range_of(pattern), role) }
    }
}

fn range_of(node: &impl AstNode) -> TextRange {
    node.syntax().text_range()
}

fn name_of(node: &impl AstNode<Language = pfun_syntax::Pfun>) -> Name {
    composed(ast::first_token_text(node.syntax()))
}

fn composed(name: &str) -> Name {
    if name.is_ascii() { Name::new(name) } else { name.nfc().collect() }
}
