//! Which items depend on which. Queries that follow a long chain must be driven in this order, or they would
//! recurse down all of it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::db::{Db, FileId};
use super::outline::{Item, Listing, listing};
use super::resolve::resolved;

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Use<'db> {
    pub(crate) item: Item<'db>,
    /// A signature tells its users all they need for typing.
    is_cut_by_signature: bool,
}

#[salsa::tracked]
pub(crate) fn uses<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Use<'db>> {
    let resolved = resolved(db, item);
    let referenced = resolved.references.iter().flat_map(|(_, declared)| {
        let is_cut_by_signature = declared.signature.is_some() || declared.is_ambiguous;
        declared.items().map(move |item| Use { item, is_cut_by_signature })
    });
    referenced.chain(resolved.signature.map(|item| Use { item, is_cut_by_signature: true })).collect()
}

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Order<'db> {
    /// Every item, after those it needs.
    pub(crate) items: Vec<Item<'db>>,
    /// Those that need themselves.
    pub(crate) recursive: FxHashSet<Item<'db>>,
    /// Each set of two or more items that need each other, in source order, under its first.
    groups: FxHashMap<Item<'db>, Vec<Item<'db>>>,
    places: FxHashMap<Item<'db>, (Item<'db>, usize)>,
}

/// An abbreviation may not be recursive even if it has a signature, so there no signature cuts a cycle.
#[salsa::tracked]
pub(crate) fn typing_order<'db>(db: &'db dyn Db, file: FileId) -> Order<'db> {
    let listing = listing(db, file);
    let signatures_cut = listing.language.spec().recursive_definitions;
    order_of(db, listing, |usage| !(signatures_cut && usage.is_cut_by_signature))
}

#[salsa::tracked]
pub(crate) fn running_order<'db>(db: &'db dyn Db, file: FileId) -> Order<'db> {
    order_of(db, listing(db, file), |_| true)
}

fn order_of<'db>(db: &'db dyn Db, listing: &Listing<'db>, counts: impl Fn(&Use<'db>) -> bool) -> Order<'db> {
    let mut order = Order {
        items: Vec::new(),
        recursive: FxHashSet::default(),
        groups: FxHashMap::default(),
        places: FxHashMap::default(),
    };
    let mut graph = DiGraph::<(), ()>::with_capacity(listing.items.len(), listing.items.len());
    for _ in &listing.items {
        graph.add_node(());
    }
    for (user, item) in listing.items.iter().enumerate() {
        for used in
            uses(db, *item).iter().filter(|usage| counts(usage)).filter_map(|usage| listing.index.get(&usage.item))
        {
            graph.add_edge(NodeIndex::new(user), NodeIndex::new(*used), ());
            if user == *used {
                order.recursive.insert(*item);
            }
        }
    }
    for mut group in kosaraju_scc(&graph) {
        group.sort();
        let start = order.items.len();
        order.items.extend(group.iter().map(|node| listing.items[node.index()]));
        if let members @ [first, _, ..] = &order.items[start..] {
            order.recursive.extend(members);
            order.places.extend(members.iter().enumerate().map(|(index, member)| (*member, (*first, index))));
            order.groups.insert(*first, members.to_vec());
        }
    }
    order
}

#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
pub(crate) struct Place<'db> {
    /// The first item of the group.
    pub(crate) leader: Item<'db>,
    pub(crate) index: usize,
    pub(crate) is_alone: bool,
    pub(crate) is_recursive: bool,
}

#[salsa::tracked(returns(copy))]
pub(crate) fn place<'db>(db: &'db dyn Db, item: Item<'db>) -> Place<'db> {
    let order = typing_order(db, item.file(db));
    let shared = order.places.get(&item).copied();
    let (leader, index) = shared.unwrap_or((item, 0));
    Place { leader, index, is_alone: shared.is_none(), is_recursive: order.recursive.contains(&item) }
}

/// The items that are typed together with `item`, itself included, in source order.
pub(crate) fn group_of<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Item<'db>> {
    let place = place(db, item);
    if place.is_alone { vec![item] } else { members(db, place.leader).clone() }
}

#[salsa::tracked]
fn members<'db>(db: &'db dyn Db, leader: Item<'db>) -> Vec<Item<'db>> {
    typing_order(db, leader.file(db)).groups.get(&leader).cloned().unwrap_or_default()
}
