//! The lossless tree, and how the parser's events become one.

use std::cell::RefCell;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::{SyntaxKind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pfun {}

impl rowan::Language for Pfun {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL.get(usize::from(raw.0)).copied().unwrap_or(SyntaxKind::Error)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Pfun>;
pub type SyntaxToken = rowan::SyntaxToken<Pfun>;
pub type SyntaxElement = rowan::SyntaxElement<Pfun>;
pub(crate) type GreenElement = NodeOrToken<GreenNode, GreenToken>;

/// The tree in post-order, without its trivia.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    Token(SyntaxKind),
    /// Gathers the last `children` tokens and nodes.
    Node {
        kind: SyntaxKind,
        children: u32,
    },
}

pub(crate) fn height(events: &[Event]) -> u32 {
    let mut heights: Vec<u32> = Vec::new();
    for event in events {
        let children = if let Event::Node { children, .. } = event { *children as usize } else { 0 };
        let tallest = heights.drain(heights.len().saturating_sub(children)..).max();
        heights.push(tallest.map_or(0, |height| height + 1));
    }
    heights.into_iter().max().unwrap_or(0)
}

/// Trivia go to the outermost node they can, so a node runs from its first real token to its last.
pub(crate) fn build(root: SyntaxKind, events: &[Event], text: &str, tokens: &[Token]) -> GreenNode {
    RECENT_TOKENS.with_borrow_mut(|recent| {
        let mut elements: Vec<GreenElement> = Vec::with_capacity(32);
        let mut starts: Vec<usize> = Vec::with_capacity(16);
        let mut tokens = tokens.iter();
        for event in events {
            match *event {
                Event::Token(kind) => {
                    for token in tokens.by_ref() {
                        if !token.kind.is_trivia() {
                            starts.push(elements.len());
                            elements.push(recent.get(kind, &text[token.range]));
                            break;
                        }
                        elements.push(recent.get(token.kind, &text[token.range]));
                    }
                }
                Event::Node { kind, children } => {
                    let first = starts.len().saturating_sub(children as usize);
                    let start = starts.get(first).copied().unwrap_or(elements.len());
                    let node = GreenNode::new(kind.into(), elements.drain(start..));
                    starts.truncate(first);
                    starts.push(start);
                    elements.push(node.into());
                }
            }
        }
        elements.extend(tokens.map(|token| recent.get(token.kind, &text[token.range])));
        GreenNode::new(root.into(), elements)
    })
}

thread_local! {
    static RECENT_TOKENS: RefCell<RecentTokens> = const { RefCell::new(RecentTokens([const { None }; 512])) };
}

/// Shares short tokens between items. Unlike rowan's cache it never grows, and never hashes a subtree.
struct RecentTokens([Option<GreenToken>; 512]);

impl RecentTokens {
    fn get(&mut self, kind: SyntaxKind, text: &str) -> GreenElement {
        if text.len() > 16 {
            return GreenToken::new(kind.into(), text).into();
        }
        let hash = text.bytes().fold(0_usize, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.into()));
        match &mut self.0[hash % 512] {
            Some(token) if token.kind() == kind.into() && token.text() == text => token.clone().into(),
            slot => slot.insert(GreenToken::new(kind.into(), text)).clone().into(),
        }
    }
}
