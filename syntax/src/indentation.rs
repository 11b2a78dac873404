//! A warning for commands: `while` and `else` take one command, whatever the indentation suggests.

use pfun_language::{Construct, Language};
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::ast::{AstNode, Expr, OperatorExpr};
use crate::layout::indentation;
use crate::{Edit, SyntaxError, SyntaxNode};

/// Finds commands that are indented as part of a `while` or `else` which ended at the `;` before them.
/// `margin` is the column of the item's first line. The results are warnings, with offsets within the item.
pub fn misleading_indentation(language: Language, item: &SyntaxNode, margin: u32) -> Vec<SyntaxError> {
    if !language.has(Construct::Commands) {
        return Vec::new();
    }
    let lines = Lines::of(item, margin);
    let mut warnings = Vec::new();
    for chain in item.descendants().filter_map(OperatorExpr::cast) {
        if chain.operators().next().is_none_or(|operator| operator.kind() != Semicolon) {
            continue;
        }
        let commands: Vec<_> = chain.operands().collect();
        let mut index = 0;
        while let [command, rest @ ..] = &commands[index..] {
            let (warning, covered) = check(&lines, command, rest).unzip();
            warnings.extend(warning);
            index += 1 + covered.unwrap_or(0);
        }
    }
    warnings
}

/// A warning about `command`, and how many of the commands after it seem to be inside it.
fn check(lines: &Lines, command: &Expr, rest: &[Expr]) -> Option<(SyntaxError, usize)> {
    let (keyword, body) = last_body(command)?;
    let start = |expr: &Expr| expr.syntax().text_range().start();
    let body_range = body.syntax().text_range();
    let (outer, inner) = (lines.at(start(command)), lines.at(body_range.start()));
    // Where the command does not start its line, as after `(` or `main =`, deeper lines may only continue that.
    let outer_column = lines.column(start(command));
    let seems_inside = |next: &&Expr| {
        let line = lines.at(start(next));
        match line.start == inner.start {
            true => inner.first == body_range.start(),
            false if inner.first == body_range.start() => line.indent >= inner.indent && line.indent > outer.indent,
            false => line.indent > outer_column && line.start != outer.start,
        }
    };
    let count = rest.iter().take_while(seems_inside).count();
    let last = rest[..count].last()?.syntax().text_range();
    let word = if keyword == WhileExpr { "while" } else { "else" };
    let message = format!(
        "This is indented as part of the `{word}` above, but runs after it: `{word}` takes one command. \
         Put a longer body in brackets."
    );
    let warning = SyntaxError::new(rest.first()?.syntax().text_range().cover(last), message)
        .with_related(body_range, format!("Only this belongs to the `{word}`."))
        .with_fix("Put the body in brackets", [Edit::insert(body_range.start(), "("), Edit::insert(last.end(), ")")]);
    Some((warning, count))
}

/// The unbracketed command that `command` ends in.
fn last_body(command: &Expr) -> Option<(crate::SyntaxKind, Expr)> {
    let body = match command {
        Expr::While(form) => form.body()?,
        Expr::If(form) => form.otherwise()?,
        _ => return None,
    };
    (!matches!(body, Expr::Paren(_) | Expr::Missing(_))).then(|| (command.syntax().kind(), body))
}

#[derive(Clone, Copy)]
struct Line {
    start: TextSize,
    /// Where its text starts, and in which column.
    first: TextSize,
    indent: u32,
}

struct Lines {
    text: String,
    lines: Vec<Line>,
}

impl Lines {
    fn of(item: &SyntaxNode, margin: u32) -> Lines {
        let spaces = item.descendants_with_tokens().filter_map(|element| element.into_token());
        let later = spaces.filter(|token| token.kind() == Whitespace).filter_map(|space| {
            let range = space.text_range();
            Some(Line { start: range.start(), first: range.end(), indent: indentation(space.text(), false)? })
        });
        let first = Line { start: 0.into(), first: 0.into(), indent: margin };
        Lines { text: item.to_string(), lines: std::iter::once(first).chain(later).collect() }
    }

    fn at(&self, offset: TextSize) -> Line {
        self.lines[self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)]
    }

    /// Stops counting far to the right, where nothing is indented.
    fn column(&self, offset: TextSize) -> u32 {
        let line = self.at(offset);
        line.indent + self.text[TextRange::new(line.first.min(offset), offset)].chars().take(200).count() as u32
    }
}
