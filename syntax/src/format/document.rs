//! An item's tree as a `pretty` document: its parts, its joints and the comments in them.

use pretty::{Arena, Doc, DocAllocator, DocBuilder};
use rowan::{TextRange, TextSize};

use super::joints::{Joint, hangs, is_bracketed, joint, opens_block};
use super::writer::Writer;
use super::{INDENT, WIDTH, aligned_column, comment_text, line_breaks};
use crate::SyntaxKind::{self, *};
use crate::{SyntaxElement, SyntaxNode, SyntaxToken};

type Document<'a> = DocBuilder<'a, Arena<'a, usize>, usize>;

/// `source` ends with the item. `indent` is added to every line but the first.
pub(super) fn render(item: &SyntaxNode, source: &str, indent: isize, writer: &mut Writer) {
    let arena = Arena::new();
    let builder = Builder { arena: &arena, source, start: TextSize::of(source) - item.text_range().len() };
    // Nothing here makes a document that can fail.
    let _ = builder.node(item).nest(indent).into_doc().render_raw(WIDTH, writer);
}

/// A child of a node, with the whitespace and comments before it.
pub(super) struct Part {
    pub(super) trivia: Vec<SyntaxToken>,
    pub(super) element: SyntaxElement,
}

impl Part {
    pub(super) fn kind(&self) -> SyntaxKind {
        self.element.kind()
    }

    pub(super) fn starts_line(&self) -> bool {
        self.trivia.iter().any(|token| token.kind() == Whitespace && line_breaks(token.text()) > 0)
    }

    pub(super) fn is_bracketed(&self) -> bool {
        is_bracketed(self.kind())
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.element.as_token().is_some_and(|token| token.text().is_ascii())
    }
}

/// The branches of an `if` are laid out as one chain.
fn parts(node: &SyntaxNode) -> Vec<Part> {
    let (mut parts, mut trivia) = (Vec::new(), Vec::new());
    let mut add = |element: SyntaxElement| match element {
        SyntaxElement::Token(token) if token.kind().is_trivia() => trivia.push(token),
        element => parts.push(Part { trivia: std::mem::take(&mut trivia), element }),
    };
    for child in node.children_with_tokens() {
        match child {
            SyntaxElement::Node(branch) if branch.kind() == IfBranch => {
                branch.children_with_tokens().for_each(&mut add)
            }
            child => add(child),
        }
    }
    parts
}

struct Builder<'a> {
    arena: &'a Arena<'a, usize>,
    source: &'a str,
    /// Where the item starts in `source`.
    start: TextSize,
}

impl<'a> Builder<'a> {
    fn text(&self, range: TextRange) -> &'a str {
        &self.source[range + self.start]
    }

    fn element(&self, element: &SyntaxElement) -> Document<'a> {
        match element {
            SyntaxElement::Token(token) => self.arena.text(self.text(token.text_range())),
            SyntaxElement::Node(node) => crate::with_stack(|| self.node(node)),
        }
    }

    fn node(&self, node: &SyntaxNode) -> Document<'a> {
        match parts(node).as_slice() {
            [opener, inside @ .., closer] if is_bracketed(node.kind()) => {
                let is_block = opens_block(node);
                let edge = || if is_block { self.arena.hardline() } else { self.arena.nil() };
                let before = inside.first().map_or(self.arena.nil(), |first| self.gap(first, edge()));
                let contents = before + self.chain(node.kind(), inside);
                let (comments, last) = self.comments(closer, edge());
                let contents = match contents + comments {
                    contents if is_block => contents.nest(INDENT),
                    contents if hangs(node) => contents,
                    contents => contents.align(),
                };
                self.element(&opener.element) + contents + last + self.element(&closer.element)
            }
            parts => self.chain(node.kind(), parts),
        }
    }

    /// Cuts the parts into runs, each from one joint that can break to the next.
    fn chain(&self, kind: SyntaxKind, parts: &[Part]) -> Document<'a> {
        let Some(first) = parts.first() else { return self.arena.nil() };
        let joints: Vec<_> = parts.array_windows().map(|[before, part]| (joint(kind, before, part), part)).collect();
        let is_broken = joints.iter().any(|(joint, part)| keeps_break(*joint, part))
            || kind == LetExpr && parts.iter().any(has_leading_in);
        let mut whole = self.arena.nil();
        let (mut run, mut opened_by) = (self.element(&first.element), Joint::Hug);
        for (joint, part) in joints {
            let separator = match joint {
                Joint::Tight => self.arena.nil(),
                Joint::Space | Joint::Hug => self.arena.space(),
                Joint::Line | Joint::Block if is_broken => self.arena.hardline(),
                Joint::Fill | Joint::Wrap if part.starts_line() => self.arena.hardline(),
                _ => self.arena.line(),
            };
            let is_unbreakable = matches!(joint, Joint::Tight | Joint::Space);
            let has_comment = part.trivia.iter().any(|token| token.kind().is_comment());
            let gap = if is_unbreakable && !has_comment { separator } else { self.gap(part, separator) };
            let next = gap + self.element(&part.element);
            if is_unbreakable {
                run += if has_comment || hangs_in(kind, part) { next.nest(INDENT) } else { next };
            } else {
                whole += finish_run(std::mem::replace(&mut run, next), std::mem::replace(&mut opened_by, joint));
            }
        }
        (whole + finish_run(run, opened_by)).group()
    }

    fn gap(&self, part: &Part, separator: Document<'a>) -> Document<'a> {
        let (comments, last) = self.comments(part, separator);
        comments + last
    }

    /// The comments before `part`, and then what stands directly before it: `separator` if there are none.
    fn comments(&self, part: &Part, separator: Document<'a>) -> (Document<'a>, Document<'a>) {
        let (mut comments, mut breaks, mut any) = (self.arena.nil(), 0, false);
        let lines = |breaks: usize| self.arena.concat((0..breaks.min(2)).map(|_| self.arena.hardline()));
        for token in &part.trivia {
            if token.kind() == Whitespace {
                breaks = line_breaks(token.text());
                continue;
            }
            // A comment takes no room, or a long one would break the code before it.
            let text = self.arena.alloc(Doc::BorrowedText(comment_text(token.kind(), self.text(token.text_range()))));
            let comment = DocBuilder(self.arena, Doc::RenderLen(0, text).into());
            let before = &self.source[..(self.start + token.text_range().start()).into()];
            comments += match std::mem::take(&mut breaks) {
                0 => comment.annotate(aligned_column(before, token.kind())),
                breaks => lines(breaks) + comment,
            };
            any = true;
        }
        let last = match breaks {
            0 if any => self.arena.space(),
            1.. if any => lines(breaks),
            2.. if matches!(*separator, Doc::Hardline) => lines(breaks),
            _ => separator,
        };
        (comments, last)
    }
}

fn finish_run(run: Document<'_>, opened_by: Joint) -> Document<'_> {
    match opened_by {
        Joint::Block => run.nest(INDENT),
        Joint::Fill => run.nest(INDENT).group(),
        Joint::Wrap => run.group(),
        _ => run,
    }
}

/// A break before `in` moves to after it, so it does not break the binding.
fn keeps_break(joint: Joint, part: &Part) -> bool {
    matches!(joint, Joint::Line | Joint::Block) && part.kind() != InKw && part.starts_line()
}

fn has_leading_in(binding: &Part) -> bool {
    let binding = binding.element.as_node().filter(|node| node.kind() == LetBinding);
    binding.is_some_and(|binding| parts(binding).last().is_some_and(Part::starts_line))
}

/// Whether a part that starts in mid-line should have its later lines indented.
fn hangs_in(parent: SyntaxKind, part: &Part) -> bool {
    matches!(part.kind(), LetExpr | IfExpr | CaseExpr | TryExpr | ThrowExpr)
        && !matches!(parent, OperatorExpr | ApplyExpr)
        || matches!(part.kind(), CaseArm)
}
