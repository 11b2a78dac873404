//! Working as a document. Everything in it may be the user's text, so each renderer escapes all of it.

mod figures;
mod html;
mod latex;
mod text;

use pfun_language::{Charset, Construct, Language};
pub use text::StepPrinter;

use super::{Content, End, Graph, Row, Steps, Tree, Working};
use crate::denote::DenotationTable;
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Latex,
    Html,
    Dot,
}

impl Working {
    /// Fails, with the reason, if the format cannot show this kind of working.
    pub fn render(&self, format: Format) -> Result<String, String> {
        match (format, &self.content) {
            (Format::Text, _) => Ok(text::document(self)),
            (Format::Latex, _) => Ok(latex::document(self)),
            (Format::Html, _) => Ok(html::document(self)),
            (Format::Dot, Content::Graph(graph)) => Ok(dot(graph)),
            (Format::Dot, Content::Message(why)) => Err(why.clone()),
            (Format::Dot, _) => Err("Only a reduction graph can be written as DOT.".to_owned()),
        }
    }
}

fn dot(graph: &Graph) -> String {
    let mut text = "digraph reductions {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
    for (index, node) in graph.nodes.iter().enumerate() {
        let label = node.term.replace('\\', "\\\\").replace('"', "\\\"");
        let (double, dashed) =
            (if node.is_normal { ", peripheries=2" } else { "" }, if node.is_cut { ", style=dashed" } else { "" });
        text += &format!("  n{index} [label=\"{label}\"{double}{dashed}];\n");
    }
    text.extend(graph.edges.iter().map(|(from, to)| format!("  n{from} -> n{to};\n")));
    text + "}\n"
}

/// The graph as a table of its terms, numbered from 1.
fn grid_of(graph: &Graph, charset: Charset) -> DenotationTable {
    let row = |(index, node): (usize, &super::Vertex)| {
        let reducts = graph.edges.iter().filter(|(from, _)| *from == index).map(|(_, to)| (to + 1).to_string());
        let more = node.is_cut.then(|| charset.pick("…", "...").to_owned());
        let reducts: Vec<String> = reducts.chain(more).chain(node.is_normal.then(|| "normal".to_owned())).collect();
        vec![(index + 1).to_string(), reducts.join(", "), node.term.clone()]
    };
    let cut = if graph.is_cut() { " The graph is cut: some reducts are left out." } else { "" };
    DenotationTable {
        caption: format!("Each term, and those that one step can lead to.{cut}"),
        header: ["", "reduces to", "term"].map(str::to_owned).to_vec(),
        rows: graph.nodes.iter().enumerate().map(row).collect(),
    }
}

/// What stands before and after a row's term: IMP writes `(P, s)`, and Park `e | ψ`.
fn around_term(language: Language, row: &Row) -> (&'static str, String) {
    match &row.store {
        Some(state) if language.has(Construct::Commands) => ("(", format!(", {state})")),
        Some(store) => ("", format!(" | {store}")),
        None => ("", String::new()),
    }
}

/// The term before its redex, the redex, and the rest.
fn split_at_redex(row: &Row) -> [&str; 3] {
    let (text, redex) = (&row.term.text, row.term.redex().unwrap_or(0..0));
    [&text[..redex.start], &text[redex.clone()], &text[redex.end..]]
}

fn renamings(row: &Row) -> Option<String> {
    let each: Vec<String> =
        row.renamings.iter().map(|renaming| format!("{} to {}", renaming.from, renaming.to)).collect();
    (!each.is_empty()).then(|| format!("renames {}", each.join(", ")))
}

/// The line that closes a run whose last row is number `steps`.
fn closing(steps: usize, end: Option<&End>) -> String {
    let count = counted(steps, "step");
    match end {
        Some(end) if matches!(end.outcome, "value" | "exception") => format!("After {count}: {}.", end.message),
        Some(end) => format!("After {count}, {}.", end.message),
        None => format!("After {count}, cut: there are more."),
    }
}

fn closing_of(steps: &Steps) -> String {
    closing((steps.from + steps.rows.len()).saturating_sub(1), steps.end.as_ref())
}

/// Each call with how deep it is, before the calls that it makes.
fn calls(root: &Tree) -> impl Iterator<Item = (usize, &Tree)> {
    let mut pending = vec![(0, root)];
    std::iter::from_fn(move || {
        let (depth, call) = pending.pop()?;
        pending.extend(call.premises.iter().rev().map(|inner| (depth + 1, inner)));
        Some((depth, call))
    })
}

/// What a tree's marks mean.
fn remarks(working: &Working) -> Vec<String> {
    let mut remarks = working.notes.clone();
    if let Content::Tree(tree) = &working.content {
        let charset = working.heading.charset;
        let failures = tree.nodes().filter_map(|node| Some((&node.conclusion, node.failure.as_ref()?)));
        remarks.extend(failures.map(|(conclusion, why)| format!("{} {conclusion} fails: {why}.", cross(charset))));
        let is_cut = tree.nodes().any(|node| node.is_cut);
        remarks.extend(is_cut.then(|| format!("The tree is cut: {} marks what is left out.", dots(charset))));
    }
    remarks
}

fn cross(charset: Charset) -> &'static str {
    charset.pick("✗", "(!)")
}

fn dots(charset: Charset) -> &'static str {
    charset.pick("⋮", "...")
}
