//! The one tree type, and growing only as much of a tree as is shown.

use std::collections::VecDeque;

use super::Pen;
use crate::name::NodeId;
use crate::stack::deep;

pub(super) const NO_SUCH_PREMISE: &str = "The derivation has no premise at this path.";

/// `P` says where in the source a judgement's subject stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation<P = NodeId> {
    /// Empty for a judgement that is not derived: a goal that was never reached, or one that no rule concludes.
    pub rule: String,
    pub conclusion: String,
    pub condition: Option<String>,
    pub place: P,
    /// Why the rule does not give this conclusion.
    pub failure: Option<String>,
    pub premises: Vec<Derivation<P>>,
    /// It has premises, which are left out.
    pub is_cut: bool,
}

impl Derivation {
    pub(super) fn new(rule: impl Into<String>, conclusion: String, place: NodeId) -> Derivation {
        let rule = rule.into();
        Derivation { rule, conclusion, condition: None, place, failure: None, premises: Vec::new(), is_cut: false }
    }
}

impl<P> Derivation<P> {
    pub fn placed<Q>(self, locate: &impl Fn(P) -> Q) -> Derivation<Q> {
        let Derivation { rule, conclusion, condition, place, failure, premises, is_cut } = self;
        let premises = deep(|| premises.into_iter().map(|premise| premise.placed(locate)).collect());
        Derivation { rule, conclusion, condition, place: locate(place), failure, premises, is_cut }
    }

    /// In preorder.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation<P>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises.iter().rev());
            Some(node)
        })
    }
}

/// The part of a tree to show: from the node at `path`, the levels nearest to it.
#[derive(Clone, Copy)]
pub struct Window<'w> {
    pub path: &'w [usize],
    pub nodes: usize,
    pub depth: usize,
}

/// Grows a tree breadth first. `infer` gives a goal's node without premises, and the goals of those.
pub(super) fn grow<G>(
    pen: Pen<'_>,
    window: Window<'_>,
    root: G,
    mut infer: impl FnMut(G) -> (Derivation, Vec<G>),
) -> Result<Derivation, super::Refusal> {
    let missing = || NO_SUCH_PREMISE.to_owned();
    let root = window.path.iter().try_fold(root, |goal, index| infer(goal).1.into_iter().nth(*index));
    let mut waiting = VecDeque::from([(root.ok_or_else(missing)?, 0, 0)]);
    let mut grown: Vec<(Derivation, usize)> = Vec::new();
    while let Some((goal, parent, depth)) = waiting.pop_front() {
        let (mut node, goals) = infer(goal);
        let is_full = depth >= window.depth || grown.len() + waiting.len() + goals.len() >= window.nodes;
        // The root always opens, or asking for a cut node would show no more of it.
        node.is_cut |= is_full && depth > 0 && !goals.is_empty();
        if !node.is_cut {
            waiting.extend(goals.into_iter().map(|goal| (goal, grown.len(), depth + 1)));
        }
        node.rule = pen.rule(&node.rule);
        for text in [Some(&mut node.conclusion), node.condition.as_mut(), node.failure.as_mut()].into_iter().flatten() {
            *text = pen.spelled(text);
        }
        grown.push((node, parent));
    }
    while let Some((mut node, parent)) = grown.pop() {
        node.premises.reverse();
        match grown.get_mut(parent) {
            Some((parent, _)) => parent.premises.push(node),
            None => return Ok(node),
        }
    }
    Err(missing())
}
