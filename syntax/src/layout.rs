//! The layout rule: where each item starts and ends. It runs over the whole file on every keystroke.

use pfun_language::{Construct, Language};
use rowan::TextRange;

use crate::SyntaxKind::{self, *};
use crate::error::check_comment;
use crate::lexer::{Lexer, is_invisible, is_line_end};
use crate::size::Size;
use crate::{ErrorKind, SyntaxError, Token, tokens};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub language: Language,
    /// The column at which items start, from 0.
    pub margin: u32,
    pub items: Vec<ItemSpan>,
    /// Faults that no item can see alone: bad comments between items, and a late `#lang`.
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ItemSpan {
    /// From the item's first token to its last, comments aside.
    pub range: TextRange,
}

impl Layout {
    /// The file is past a limit of size. It then has no items, and that one error.
    pub fn is_too_large(&self) -> bool {
        self.errors.first().is_some_and(|error| error.kind == ErrorKind::Limit)
    }
}

pub fn split(text: &str) -> Layout {
    split_as(declared_language(text).unwrap_or_default(), text)
}

pub(crate) fn split_as(language: Language, text: &str) -> Layout {
    within_limits(language, text).unwrap_or_else(|error| Layout { language, errors: vec![*error], ..Layout::default() })
}

fn within_limits(language: Language, text: &str) -> Result<Layout, Box<SyntaxError>> {
    let mut layout = Layout { language, ..Layout::default() };
    let mut lexer = tokens(language, text);
    let mut margin = None;
    let mut item: Option<OpenItem> = None;
    // Set while the line has had no token but comments.
    let mut indent = Some(0);
    let mut size = Size::default();
    while let Some(token) = lexer.next() {
        if token.kind == Whitespace {
            let start = usize::from(token.range.start());
            if start == 0 || text.as_bytes()[start..token.range.end().into()] != *b" " {
                indent = indentation(&text[token.range], start == 0).or(indent);
            }
            continue;
        }
        if token.kind.is_trivia() {
            size.add(token)?;
            layout.errors.extend(check_comment(text, token));
            continue;
        }
        let line = indent.take().map(|indent| Line { at_margin: margin.is_none_or(|margin| indent <= margin), indent });
        if let Some(open) = &mut item
            && !open.ends_before(token, line, &lexer, text, language)
        {
            size.add(token)?;
            open.push(token);
            // An item reports the comments inside it.
            while layout.errors.pop_if(|error| open.range.start() < error.range.start()).is_some() {}
            continue;
        }
        size.start_item();
        size.add(token)?;
        if token.kind == LangDirective && item.is_some() {
            let message = "A file has one language, so `#lang` comes once, before everything else.";
            layout.errors.push(SyntaxError::new(token.range, message));
        }
        if margin.is_none() && !fills_one_line(token.kind) {
            margin = line.map(|line| line.indent);
        }
        layout.items.extend(item.replace(OpenItem::new(token)).map(|done| ItemSpan { range: done.range }));
    }
    layout.items.extend(item.map(|done| ItemSpan { range: done.range }));
    layout.margin = margin.unwrap_or(0);
    Ok(layout)
}

fn declared_language(text: &str) -> Option<Language> {
    let mut lexer = tokens(Language::default(), text);
    lexer.find(|token| !token.kind.is_trivia()).filter(|token| token.kind == LangDirective)?;
    Language::from_name(&text[rest_of_line(lexer, text).next()?.range])
}

fn rest_of_line<'a>(lexer: Lexer<'a>, text: &'a str) -> impl Iterator<Item = Token> + 'a {
    lexer
        .take_while(|token| token.kind != Whitespace || !text[token.range].contains(is_line_end))
        .filter(|token| !token.kind.is_trivia())
}

/// The column that whitespace ends in, if it holds the start of a line. Tab stops are eight apart.
pub(crate) fn indentation(space: &str, starts_file: bool) -> Option<u32> {
    let start = space.rfind(is_line_end).map(|end| end + 1).or(starts_file.then_some(0))?;
    Some(space[start..].chars().fold(0, |column: u32, c| match c {
        '\t' => (column | 7).saturating_add(1),
        _ if is_invisible(c) || c == '\x0C' => column,
        _ => column.saturating_add(1),
    }))
}

fn fills_one_line(first: SyntaxKind) -> bool {
    matches!(first, LangDirective | StrategyDirective | ImportDirective)
}

#[derive(Clone, Copy)]
struct Line {
    indent: u32,
    at_margin: bool,
}

struct OpenItem {
    range: TextRange,
    first: SyntaxKind,
    /// The last token, with the `>` that closes a state counted as `⟩`.
    last: SyntaxKind,
    open_lets: u32,
    open_brackets: u32,
    in_state: bool,
}

impl OpenItem {
    fn new(token: Token) -> OpenItem {
        let Token { kind, range } = token;
        let mut item = OpenItem { range, first: kind, last: kind, open_lets: 0, open_brackets: 0, in_state: false };
        item.push(token);
        item
    }

    #[inline]
    fn push(&mut self, token: Token) {
        self.range = TextRange::new(self.range.start(), token.range.end());
        let before = std::mem::replace(&mut self.last, token.kind);
        match token.kind {
            LetKw => self.open_lets += 1,
            InKw => self.open_lets = self.open_lets.saturating_sub(1),
            LParen | LBracket => self.open_brackets += 1,
            RParen | RBracket => self.open_brackets = self.open_brackets.saturating_sub(1),
            MapsTo => self.in_state = true,
            RAngle => self.in_state = false,
            Greater if self.in_state || before == Less => (self.in_state, self.last) = (false, RAngle),
            _ => {}
        }
    }

    /// Whether `token`, which `rest` follows, starts the next item. `line` is set when it starts a line.
    #[inline]
    fn ends_before<'a>(
        &self,
        token: Token,
        line: Option<Line>,
        rest: &Lexer<'a>,
        text: &'a str,
        language: Language,
    ) -> bool {
        let at_margin = line.is_some_and(|line| line.at_margin);
        if line.is_some() && (token.kind.is_directive() || fills_one_line(self.first)) {
            return true;
        }
        if token.kind == InKw {
            // Inside a phrase, or with nothing to follow, it is more likely the start of `int` or `inc`.
            let joins = || self.open_brackets == 0 && can_end_item(self.last) && has_more(rest.clone(), text, language);
            return self.open_lets == 0 && (at_margin || joins());
        }
        at_margin
            && can_start_item(token, text)
            && (can_end_item(self.last)
                || reads_as_head(token.kind, rest_of_line(rest.clone(), text).map(|token| token.kind), language))
    }
}

/// Whether a token is left that is not plainly the start of another item.
fn has_more<'a>(mut rest: Lexer<'a>, text: &'a str, language: Language) -> bool {
    let mut on_new_line = false;
    let next = rest.find(|token| {
        on_new_line |= token.kind == Whitespace && text[token.range].contains(is_line_end);
        !token.kind.is_trivia()
    });
    let line = rest_of_line(rest, text).map(|token| token.kind);
    next.is_some_and(|next| !(on_new_line && (next.kind.is_directive() || reads_as_head(next.kind, line, language))))
}

fn can_start_item(token: Token, text: &str) -> bool {
    match token.kind {
        Minus => text[token.range.end().into()..].starts_with(|c: char| c.is_ascii_digit()),
        TypeKw | Underscore | Quoted | Unknown | Forall | Mu | LAngle => true,
        kind => kind.starts_argument(),
    }
}

fn can_end_item(last: SyntaxKind) -> bool {
    last.is_constant()
        || last.closes_bracket()
        || matches!(last, Name | Hole | Underscore | Quoted | Unknown | UnknownDirective | DoubleSemicolon)
}

fn reads_as_head(first: SyntaxKind, rest: impl Iterator<Item = SyntaxKind>, language: Language) -> bool {
    first == TypeKw || first == Name && matches!(after_parameters(rest, language), (_, Equals) | (0, DoubleColon))
}

/// Whether `e : A` gives a type, rather than making a list.
pub(crate) fn colon_ascribes(language: Language) -> bool {
    language.has(Construct::Types) && !language.has(Construct::Lists)
}

/// How many parameters `kinds` starts with, and what follows them: `End` if the last one is malformed.
pub(crate) fn after_parameters(kinds: impl Iterator<Item = SyntaxKind>, language: Language) -> (usize, SyntaxKind) {
    let (mut count, mut depth, mut after_pattern) = (0, 0_usize, false);
    let mut annotation_depth = None;
    for kind in kinds {
        match kind {
            LParen if depth == 0 || !after_pattern || annotation_depth.is_some() => depth += 1,
            RParen if depth > 0 => {
                annotation_depth = annotation_depth.filter(|start| *start < depth);
                depth -= 1;
            }
            Name | Underscore if depth == 0 || !after_pattern => {}
            _ if depth == 0 => return (count, kind),
            Comma => annotation_depth = annotation_depth.filter(|start| *start < depth),
            Name | Arrow | Plus | Star | Forall | Mu | Dot | RefKw if annotation_depth.is_some() => {}
            Colon if after_pattern && colon_ascribes(language) => annotation_depth = Some(depth),
            _ => break,
        }
        after_pattern = matches!(kind, Name | Underscore | RParen);
        count += usize::from(depth == 0);
    }
    (count, End)
}
