//! One HTML page, with no scripts and nothing to load.

use super::figures::Piece;
use super::{around_term, calls, closing_of, cross, dots, grid_of, remarks, renamings, split_at_redex};
use crate::denote::DenotationTable;
use crate::working::{Content, Heading, Row, Steps, Tree, Working};

const WIDEST: usize = 130;
const STYLE: &str = include_str!("page.css");

pub(super) fn document(working: &Working) -> String {
    let heading = &working.heading;
    let body = match &working.content {
        Content::Steps(steps) => rows(heading, steps),
        Content::Tree(tree) if working.view.is_call_tree() => calls(tree).map(|call| outlined(heading, call)).collect(),
        Content::Tree(tree) => figures(heading, tree),
        Content::Graph(graph) => table(&grid_of(graph, heading.charset)),
        Content::Tables(grids) => grids.iter().map(table).collect(),
        Content::Message(message) => paragraph(message),
    };
    let remarks: String = remarks(working).iter().map(|remark| paragraph(remark)).collect();
    let (view, title, language) = (working.view.title(), escaped(&heading.title), heading.language);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{view}: {title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <header><h1>{view}</h1><p><code>{title}</code> ({language})</p></header>\n\
         <main>\n{body}{remarks}</main>\n</body>\n</html>\n"
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escaped(text))
}

fn cells<'c>(tag: &str, cells: impl IntoIterator<Item = &'c str>) -> String {
    cells.into_iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect()
}

fn table(grid: &DenotationTable) -> String {
    if grid.header.is_empty() && grid.rows.is_empty() {
        return paragraph(&grid.caption);
    }
    let row = |tag, row: &Vec<String>| format!("<tr>{}</tr>\n", cells(tag, row.iter().map(String::as_str)));
    let rows: String = grid.rows.iter().map(|each| row("td", each)).collect();
    format!("<table><caption>{}</caption>\n{}{rows}</table>\n", escaped(&grid.caption), row("th", &grid.header))
}

fn rows(heading: &Heading, steps: &Steps) -> String {
    let has_contexts = steps.rows.iter().any(|row| row.context.is_some());
    let labels: Vec<&str> = steps.rows.first().iter().flat_map(|row| &row.parts).map(|(label, _)| *label).collect();
    let columns = if labels.is_empty() { ["", "context"][..1 + usize::from(has_contexts)].to_vec() } else { labels };
    let line = |(number, row): (usize, &Row)| {
        let (open, close) = around_term(heading.language, row);
        let [before, redex, after] = split_at_redex(row).map(escaped);
        let redex = if redex.is_empty() { redex } else { format!("<mark>{redex}</mark>") };
        let renamed = renamings(row).map(|text| format!(" <span class=\"aside\">({})</span>", escaped(&text)));
        let context = format!("<td class=\"aside\">{}</td>", escaped(row.context.as_deref().unwrap_or_default()));
        let shown = match row.parts.is_empty() {
            true => format!("<td>{open}{before}{redex}{after}{}{}</td>", escaped(&close), renamed.unwrap_or_default()),
            false => cells("td", row.parts.iter().map(|(_, part)| part.as_str())),
        };
        let (rule, arrow) = row.rule.as_ref().map_or(("", ""), |rule| (rule, &steps.arrow));
        let lead = format!(
            "<td class=\"number\">{number}</td><td class=\"rule\">{}</td>{}",
            escaped(rule),
            cells("td", [arrow])
        );
        format!("<tr>{lead}{shown}{}</tr>\n", if has_contexts { &context } else { "" })
    };
    let lines: String = (steps.from..).zip(&steps.rows).map(line).collect();
    let end = closing_of(steps);
    format!(
        "<table>\n<tr>{}</tr>\n{lines}</table>\n{}",
        cells("th", ["", "rule", ""].into_iter().chain(columns)),
        paragraph(&end)
    )
}

fn outlined(heading: &Heading, (depth, call): (usize, &Tree)) -> String {
    let marks = [
        call.condition.as_deref(),
        call.failure.as_ref().map(|_| cross(heading.charset)),
        call.is_cut.then(|| dots(heading.charset)),
    ];
    let aside = escaped(&marks.into_iter().flatten().collect::<Vec<_>>().join(" "));
    let class = if call.failure.is_some() { "call failed" } else { "call" };
    let conclusion = escaped(&call.conclusion);
    format!(
        "<p class=\"{class}\" style=\"margin-left: {}ch\">{conclusion} <span class=\"aside\">{aside}</span></p>\n",
        2 * depth
    )
}

fn figures(heading: &Heading, tree: &Tree) -> String {
    let root = Piece::new(tree, WIDEST, heading.charset);
    let figure = |(number, figure): (usize, &Piece<'_>)| {
        let name = (number > 0).then(|| format!("<p id=\"d{number}\">where D<sub>{number}</sub> is</p>\n"));
        format!("{}<div class=\"tree\">{}</div>\n", name.unwrap_or_default(), inference(heading, figure))
    };
    root.figures().into_iter().enumerate().map(figure).collect()
}

fn inference(heading: &Heading, piece: &Piece<'_>) -> String {
    let conclusion = escaped(&piece.node.conclusion);
    if !piece.has_line() {
        return format!("<div class=\"aside\">{conclusion}</div>");
    }
    let premise = |premise: &Piece<'_>| match premise.figure.get() {
        Some(number) => format!("<a href=\"#d{number}\">D<sub>{number}</sub></a>"),
        None => inference(heading, premise),
    };
    let cut = piece.node.is_cut.then(|| dots(heading.charset).to_owned());
    let premises: String = piece.premises.iter().map(premise).chain(cut).collect();
    let class = if piece.node.failure.is_some() { "inference failed" } else { "inference" };
    format!(
        "<div class=\"{class}\"><div class=\"premises\">{premises}</div><div class=\"conclusion\">{conclusion}</div>\
         <div class=\"label\">{}</div></div>",
        escaped(&piece.label)
    )
}
