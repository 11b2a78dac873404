//! One item's text to its tree, by recursive descent.
//!
//! Every place that needs an expression, a type or a pattern gets a node, if only a `Missing…` one. A token that
//! nothing awaits is stepped over in an `Error` node. Only an item's first error is kept: the rest may be its echoes.

mod claims;
mod complaints;
mod expressions;
mod foreign;
mod forms;
mod habits;
mod items;
mod lookahead;
mod patterns;
mod punctuation;
mod types;

use pfun_language::{Construct, Language};
use rowan::{GreenNode, TextRange};

use crate::SyntaxKind::{self, *};
use crate::error::check_comment;
use crate::kind::TokenSet;
use crate::tree::{self, Event};
use crate::{ErrorKind, SyntaxError, Token, look_alike};

/// How deep brackets, binders and the like may nest. Chains do not count.
pub const MAX_NESTING: usize = 1_000;

/// One level of nesting can add a node for each precedence, and rowan drops a tree by recursion.
const MAX_TREE_HEIGHT: u32 = 3_200;
/// The limit for an item whose tree would otherwise be too tall.
const MAX_DENSE_NESTING: usize = 250;

pub(crate) fn parse(language: Language, text: &str) -> (GreenNode, Option<SyntaxError>) {
    let mut all = Vec::with_capacity(text.len().min(256));
    all.extend(crate::tokens(language, text));
    let mut tokens = Vec::with_capacity(all.len());
    tokens.extend(all.iter().filter(|token| !token.kind.is_trivia()));
    let mut parsed = Parser::run(language, text, &tokens);
    if let Some(foreign) = foreign::reparse(language, text, &tokens, &parsed) {
        parsed = foreign;
    }
    let error = match parsed.error {
        Some(error) if error.kind == ErrorKind::Limit => Some(error),
        error => look_alike::check(text, &tokens)
            .or_else(|| all.iter().find_map(|token| check_comment(text, *token)))
            .or(error),
    };
    (tree::build(parsed.root, &parsed.events, text, &all), error)
}

struct Parsed {
    root: SyntaxKind,
    events: Vec<Event>,
    error: Option<SyntaxError>,
    /// Whether there was any fault but a construct of another language.
    malformed: bool,
}

struct Parser<'a> {
    language: Language,
    text: &'a str,
    tokens: &'a [Token],
    position: usize,
    events: Vec<Event>,
    /// How many tokens and nodes have no parent yet.
    orphans: u32,
    nesting: usize,
    limit: usize,
    /// The tokens that an enclosing form is waiting for.
    awaited: TokenSet,
    error: Option<SyntaxError>,
    malformed: bool,
}

/// Where a node starts. It can be finished more than once, to wrap the node in another.
#[derive(Clone, Copy)]
struct Mark {
    orphans: u32,
    position: usize,
}

impl<'a> Parser<'a> {
    fn run(language: Language, text: &'a str, tokens: &'a [Token]) -> Parsed {
        let parsed = Parser::run_within(MAX_NESTING, language, text, tokens);
        if parsed.events.len() > MAX_TREE_HEIGHT as usize && tree::height(&parsed.events) > MAX_TREE_HEIGHT {
            return Parser::run_within(MAX_DENSE_NESTING, language, text, tokens);
        }
        parsed
    }

    fn run_within(limit: usize, language: Language, text: &'a str, tokens: &'a [Token]) -> Parsed {
        let mut parser = Parser {
            language,
            text,
            tokens,
            position: 0,
            events: Vec::with_capacity(tokens.len() * 2),
            orphans: 0,
            nesting: 0,
            limit,
            awaited: TokenSet::default().with(&[End]),
            error: None,
            malformed: false,
        };
        let root = parser.item();
        parser.skip_until_awaited();
        Parsed { root, events: parser.events, error: parser.error, malformed: parser.malformed }
    }

    fn nth(&self, n: usize) -> SyntaxKind {
        self.tokens.get(self.position + n).map_or(End, |token| token.kind)
    }

    fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    fn at_awaited(&self) -> bool {
        self.awaited.contains(self.current())
    }

    fn nth_text(&self, n: usize) -> &'a str {
        self.tokens.get(self.position + n).map_or("", |token| &self.text[token.range])
    }

    fn at_word(&self, word: &str) -> bool {
        self.at(Name) && self.nth_text(0) == word
    }

    /// Past the end, this is the last token: an error always underlines something.
    fn nth_range(&self, n: usize) -> TextRange {
        self.tokens.get(self.position + n).or(self.tokens.last()).map(|token| token.range).unwrap_or_default()
    }

    fn range(&self) -> TextRange {
        self.nth_range(0)
    }

    fn previous(&self) -> Token {
        let previous = self.position.checked_sub(1).and_then(|index| self.tokens.get(index));
        previous.copied().unwrap_or(Token { kind: End, range: TextRange::default() })
    }

    /// From the mark to the last token taken.
    fn range_from(&self, mark: Mark) -> TextRange {
        let last = self.previous().range;
        self.tokens.get(mark.position).map_or(last, |first| first.range.cover(last))
    }

    fn bump(&mut self) {
        self.bump_as(self.current());
    }

    fn bump_as(&mut self, kind: SyntaxKind) {
        if self.position < self.tokens.len() {
            self.events.push(Event::Token(kind));
            self.position += 1;
            self.orphans += 1;
        }
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn mark(&self) -> Mark {
        Mark { orphans: self.orphans, position: self.position }
    }

    fn finish(&mut self, mark: Mark, kind: SyntaxKind) {
        self.events.push(Event::Node { kind, children: self.orphans - mark.orphans });
        self.orphans = mark.orphans + 1;
    }

    /// A node of the current token alone.
    fn leaf(&mut self, kind: SyntaxKind) {
        let mark = self.mark();
        self.bump();
        self.finish(mark, kind);
    }

    fn missing(&mut self, kind: SyntaxKind) {
        self.finish(self.mark(), kind);
    }

    fn awaiting<T>(&mut self, kinds: &[SyntaxKind], parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.awaited;
        self.awaited = outer.with(kinds);
        let result = parse(self);
        self.awaited = outer;
        result
    }

    /// Every recursive rule goes through here. Past the limit, the rest of the item becomes one flat node.
    fn nested(&mut self, missing: SyntaxKind, parse: impl FnOnce(&mut Self)) {
        if self.nesting < self.limit {
            self.nesting += 1;
            crate::with_stack(|| parse(self));
            self.nesting -= 1;
            return;
        }
        if self.error.as_ref().is_none_or(|error| error.kind != ErrorKind::Limit) {
            let message = format!("This is nested more than {} levels deep. Give some of its parts names.", self.limit);
            self.error = Some(SyntaxError { kind: ErrorKind::Limit, ..SyntaxError::new(self.range(), message) });
        }
        self.malformed = true;
        self.skip_while(|p| !p.at(End));
        self.missing(missing);
    }

    fn report(&mut self, error: impl FnOnce(&Self) -> SyntaxError) {
        self.malformed = true;
        if self.error.is_none() {
            self.error = Some(error(self));
        }
    }

    fn require(&mut self, construct: Construct, range: TextRange) {
        if !self.language.has(construct) && self.error.is_none() {
            self.error = Some(SyntaxError::not_in_language(range, self.language, construct));
        }
    }

    /// Takes a token that belongs to `construct`.
    fn bump_requiring(&mut self, construct: Construct) {
        self.require(construct, self.range());
        self.bump();
    }

    fn skip_while(&mut self, test: impl Fn(&Self) -> bool) {
        let mark = self.mark();
        while !self.at(End) && test(self) {
            self.bump();
        }
        if self.position > mark.position {
            self.finish(mark, Error);
        }
    }

    fn skip_until_awaited(&mut self) {
        if !self.at_awaited() {
            self.report(Parser::stray_token);
            self.skip_while(|p| !p.at_awaited());
        }
    }

    /// Parses what stands between the bracket at hand and its partner.
    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let opener = self.range();
        let closer = if self.at(LParen) { RParen } else { RBracket };
        self.bump();
        let result = self.awaiting(&[closer], |p| {
            let result = inside(p);
            p.skip_until_awaited();
            result
        });
        if !self.eat(closer) {
            self.report(|p| p.unclosed(opener));
        }
        result
    }

    /// Elements between commas, possibly none. Returns how many.
    fn separated(&mut self, mut element: impl FnMut(&mut Self)) -> usize {
        if self.current().closes_bracket() {
            return 0;
        }
        self.awaiting(&[Comma], |p| {
            let mut count = 1;
            element(p);
            while p.eat(Comma) {
                element(p);
                count += 1;
            }
            count
        })
    }

    /// Checks that the language has tuples of this length.
    fn require_tuple(&mut self, length: usize, mark: Mark) {
        let construct = match length {
            0 => Construct::Unit,
            2 => Construct::Pairs,
            _ => Construct::Tuples,
        };
        self.require(construct, self.range_from(mark));
    }
}
