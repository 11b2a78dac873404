//! Plain text, for a terminal or an editor's buffer.

use pfun_language::{Charset, Language};
use unicode_width::UnicodeWidthStr;

use super::figures::{GAP, Piece};
use super::{around_term, calls, closing, cross, dots, grid_of, remarks, renamings, split_at_redex};
use crate::denote::DenotationTable;
use crate::text::cut_to_width;
use crate::working::{Content, End, Row, Tree, Working};

const WIDEST: usize = 120;
/// A longer row would wrap, and leave its underline adrift.
const WIDEST_UNDERLINED: usize = 160;
const RULE_WIDTH: usize = 8;
const DEEPEST_INDENT: usize = 60;

pub(super) fn document(working: &Working) -> String {
    let (language, charset) = (working.heading.language, working.heading.charset);
    let body = match &working.content {
        Content::Steps(steps) => {
            let mut printer = StepPrinter::new(language, charset, steps.from);
            let rows: String = steps.rows.iter().map(|row| printer.row(&steps.arrow, row)).collect();
            rows + &printer.end(steps.end.as_ref())
        }
        Content::Tree(tree) if working.view.is_call_tree() => outline(tree, charset),
        Content::Tree(tree) => figures(tree, charset),
        Content::Graph(graph) => table(&grid_of(graph, charset)),
        Content::Tables(grids) => grids.iter().map(table).collect::<Vec<_>>().join("\n"),
        Content::Message(message) => format!("{message}\n"),
    };
    let remarks: String = remarks(working).iter().map(|remark| format!("{remark}\n")).collect();
    if remarks.is_empty() { body } else { format!("{body}\n{remarks}") }
}

/// Prints rows one at a time, so that a long run can stream.
pub struct StepPrinter {
    language: Language,
    charset: Charset,
    next: usize,
}

impl StepPrinter {
    pub fn new(language: Language, charset: Charset, from: usize) -> StepPrinter {
        StepPrinter { language, charset, next: from }
    }

    pub fn row(&mut self, arrow: &str, row: &Row) -> String {
        let lead = match &row.rule {
            Some(rule) => format!("{:>4}  {} {arrow} ", self.next, padded(rule, RULE_WIDTH)),
            None => " ".repeat(4 + 2 + RULE_WIDTH + arrow.width() + 2),
        };
        self.next += 1;
        let margin = " ".repeat(lead.width());
        if !row.parts.is_empty() {
            let lines: Vec<String> = row.parts.iter().map(|(label, part)| format!("{label}  {part}\n")).collect();
            return format!("{lead}{}\n", lines.join(&margin));
        }
        let (open, close) = around_term(self.language, row);
        let renamed = renamings(row).map(|renamed| format!("    ({renamed})")).unwrap_or_default();
        let line = format!("{lead}{open}{}{close}{renamed}\n", row.term.text);
        let [before, redex, _] = split_at_redex(row);
        let short = |text: &str| cut_to_width(text, WIDEST / 2, self.charset.pick("…", "..."));
        let context = row.context.as_ref().map(|context| format!("  in {}", short(context))).unwrap_or_default();
        match redex {
            "" => line,
            _ if line.width() > WIDEST_UNDERLINED => format!("{line}{margin}redex {}{context}\n", short(redex)),
            _ => {
                let underline = self.charset.pick("‾", "^").repeat(redex.width());
                format!("{line}{margin}{}{underline}{context}\n", " ".repeat(open.width() + before.width()))
            }
        }
    }

    pub fn end(&self, end: Option<&End>) -> String {
        closing(self.next.saturating_sub(1), end) + "\n"
    }
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn table(grid: &DenotationTable) -> String {
    let rows: Vec<&Vec<String>> =
        [&grid.header].into_iter().filter(|header| !header.is_empty()).chain(&grid.rows).collect();
    let columns = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.width())).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &&Vec<String>| {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, width)| padded(cell, *width)).collect();
        format!("  {}\n", cells.join("  ").trim_end())
    };
    format!("{}\n{}", grid.caption, rows.iter().map(line).collect::<String>())
}

fn outline(root: &Tree, charset: Charset) -> String {
    let line = |(depth, call): (usize, &Tree)| {
        let condition = call.condition.as_ref().map(|condition| format!("    [{condition}]")).unwrap_or_default();
        let marks = [(call.failure.is_some(), cross(charset)), (call.is_cut, dots(charset))];
        let marks: String =
            marks.iter().filter(|(is_shown, _)| *is_shown).map(|(_, mark)| format!("  {mark}")).collect();
        format!("{}{}{condition}{marks}\n", charset.pick("│ ", "| ").repeat(depth.min(DEEPEST_INDENT)), call.conclusion)
    };
    calls(root).map(line).collect()
}

fn figures(tree: &Tree, charset: Charset) -> String {
    let root = Piece::new(tree, WIDEST, charset);
    let mut text = String::new();
    for (number, figure) in root.figures().into_iter().enumerate() {
        text.extend((number > 0).then(|| format!("\nwhere D{number} is\n\n")));
        text.extend(Block::of(figure, charset).lines.iter().rev().map(|line| format!("{}\n", line.trim_end())));
    }
    text
}

/// A drawn tree.
#[derive(Default)]
struct Block {
    /// From the bottom up.
    lines: Vec<String>,
    /// The columns that the bottom line's judgements cover.
    start: usize,
    end: usize,
}

impl Block {
    fn line(text: String) -> Block {
        Block { start: 0, end: text.width(), lines: vec![text] }
    }

    fn of(piece: &Piece<'_>, charset: Charset) -> Block {
        let conclusion = &piece.node.conclusion;
        if !piece.has_line() {
            return Block::line(conclusion.clone());
        }
        let premises = piece.premises.iter().map(|premise| match premise.figure.get() {
            Some(number) => Block::line(format!("D{number}")),
            None => Block::of(premise, charset),
        });
        let cut = piece.node.is_cut.then(|| Block::line(dots(charset).to_owned()));
        let above = Block::row(premises.chain(cut));
        let (width, span) = (conclusion.width(), above.end - above.start);
        let overhang = width.saturating_sub(span) / 2;
        let (shift, left) = (overhang.saturating_sub(above.start), above.start.saturating_sub(overhang));
        let start = left + span.saturating_sub(width) / 2;
        let bar = charset.pick("─", "-").repeat(width.max(span));
        let mut lines = vec![" ".repeat(start) + conclusion, format!("{}{bar} {}", " ".repeat(left), piece.label)];
        lines.extend(above.lines.iter().map(|line| " ".repeat(shift) + line));
        Block { lines, start, end: start + width }
    }

    /// The blocks side by side, from the left.
    fn row(mut blocks: impl Iterator<Item = Block>) -> Block {
        let mut row = blocks.next().unwrap_or_default();
        let mut widths: Vec<usize> = row.lines.iter().map(|line| line.width()).collect();
        for right in blocks {
            let offset = widths.iter().max().unwrap_or(&0) + GAP;
            let height = row.lines.len().max(right.lines.len());
            row.lines.resize(height, String::new());
            widths.resize(height, 0);
            for ((line, width), more) in row.lines.iter_mut().zip(&mut widths).zip(&right.lines) {
                *line += &(" ".repeat(offset - *width) + more);
                *width = offset + more.width();
            }
            row.end = offset + right.end;
        }
        row
    }
}
