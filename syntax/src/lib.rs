//! Lossless parsing and formatting of `.pfun` files.
//!
//! Parsing has two stages, so that an edit reparses one item: [`split`] finds the items, and [`parse_item`] depends
//! on nothing but a language and one item's text. Any text parses, and its tree prints back byte for byte.

pub mod ast;
mod error;
mod format;
mod indentation;
mod kind;
mod layout;
mod lexer;
mod look_alike;
mod parser;
mod size;
mod symbols;
mod tree;

use pfun_language::Language;
use rowan::GreenToken;
pub use rowan::{GreenNode, TextRange, TextSize};

pub use error::{Edit, ErrorKind, Fix, Related, SyntaxError};
pub use format::format;
pub use indentation::misleading_indentation;
pub use kind::{Precedence, SyntaxKind};
pub use layout::{ItemSpan, Layout, split};
pub use lexer::{Lexer, Token, is_valid_name, tokens};
pub use parser::MAX_NESTING;
pub use symbols::convert_symbols;
pub use tree::{Pfun, SyntaxElement, SyntaxNode, SyntaxToken};

/// One item's tree. All offsets count from the start of the item.
#[derive(Clone, Debug)]
pub struct ParsedItem {
    pub green: GreenNode,
    /// An item has at most one error: any later one may be an echo of the first.
    pub error: Option<SyntaxError>,
}

impl ParsedItem {
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn item(&self) -> ast::Item {
        ast::Item::of_root(self.syntax())
    }
}

pub fn parse_item(language: Language, text: &str) -> ParsedItem {
    let (green, error) = parser::parse(language, text);
    ParsedItem { green, error }
}

#[derive(Clone, Debug)]
pub struct ParsedFile {
    pub language: Language,
    pub green: GreenNode,
    /// In source order.
    pub errors: Vec<SyntaxError>,
}

impl ParsedFile {
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }
}

/// The items' trees, and the trivia between them, under one root.
pub fn parse_file(text: &str) -> ParsedFile {
    let Layout { language, items, mut errors, .. } = split(text);
    let trivia = |start: TextSize, end: TextSize| {
        let gap = &text[TextRange::new(start, end)];
        tokens(language, gap).map(|token| GreenToken::new(token.kind.into(), &gap[token.range]).into())
    };
    let mut children: Vec<tree::GreenElement> = Vec::new();
    let mut end = TextSize::default();
    for ItemSpan { range } in items {
        let item = parse_item(language, &text[range]);
        children.extend(trivia(end, range.start()));
        children.push(item.green.into());
        errors.extend(item.error.map(|error| error.shifted(range.start())));
        end = range.end();
    }
    children.extend(trivia(end, TextSize::of(text)));
    errors.sort_by_key(|error| error.range.start());
    ParsedFile { language, green: GreenNode::new(SyntaxKind::File.into(), children), errors }
}

/// Runs one level of a recursion over a tree, on a fresh piece of stack if this one is nearly used up.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}
