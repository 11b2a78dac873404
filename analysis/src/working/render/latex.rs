//! A LaTeX document for pdflatex, with bussproofs for trees. Its body defines no macros, so it can be pasted.

mod symbols;

use self::symbols::{math, prose};
use super::figures::Piece;
use super::{around_term, calls, closing_of, grid_of, remarks, renamings, split_at_redex};
use crate::denote::DenotationTable;
use crate::working::{Content, Heading, Row, Steps, Tree, Working};

const WIDEST: usize = 150;
/// bussproofs has a command for each number of premises, up to five.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
/// A longer redex must be free to break across lines, which an underlined one is not.
const LONGEST_UNDERLINED: usize = 110;
const ROWS_PER_PAGE: usize = 30;
const DEEPEST_INDENT: usize = 30;

const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[a4paper,landscape,margin=15mm]{geometry}
\\usepackage{amsmath,amssymb,bussproofs,color,graphicx}
\\pagestyle{empty}
\\setlength{\\parindent}{0pt}
\\begin{document}
\\raggedright
";

pub(super) fn document(working: &Working) -> String {
    let heading = &working.heading;
    let body = match &working.content {
        Content::Steps(steps) => rows(heading, steps),
        Content::Tree(tree) if working.view.is_call_tree() => calls(tree).map(outlined).collect(),
        Content::Tree(tree) => figures(heading, tree),
        Content::Graph(graph) => table(&grid_of(graph, heading.charset)),
        Content::Tables(grids) => grids.iter().map(table).collect(),
        Content::Message(message) => paragraph(message),
    };
    let remarks: String = remarks(working).iter().map(|remark| paragraph(remark)).collect();
    format!("{PREAMBLE}{body}{remarks}\\end{{document}}\n")
}

fn paragraph(text: &str) -> String {
    format!("\\medskip {}\\par\n", prose(text))
}

/// Shrinks what is wider than the page.
fn fitted(contents: &str) -> String {
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{contents}}}")
}

fn table(grid: &DenotationTable) -> String {
    let columns = grid.rows.iter().chain([&grid.header]).map(Vec::len).max().unwrap_or(0);
    let row = |row: &Vec<String>| {
        row.iter().map(|cell| format!("${}$", math(&short(cell)))).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let page = |rows: &[Vec<String>]| {
        let header = if grid.header.is_empty() { String::new() } else { row(&grid.header) + "\\hline\n" };
        let rows: String = rows.iter().map(row).collect();
        fitted(&format!("\\begin{{tabular}}{{{}}}\n{header}{rows}\\end{{tabular}}", "l".repeat(columns.max(1))))
            + "\\par\n"
    };
    paragraph(&grid.caption) + &grid.rows.chunks(ROWS_PER_PAGE).map(page).collect::<String>()
}

/// TeX cannot measure a box that is over about five metres wide.
fn short(text: &str) -> String {
    crate::text::cut_to_width(text, 700, "…")
}

/// A formula that may break at its spaces.
fn breakable(text: &str) -> String {
    math(text).replace("\\ ", "\\ \\allowbreak ")
}

fn rows(heading: &Heading, steps: &Steps) -> String {
    let line = |row: &Row| {
        let lead = row.rule.as_ref().map(|rule| format!("${}$\\hfill${}$\\ ", math(rule), math(&steps.arrow)));
        let (open, close) = around_term(heading.language, row);
        let [before, redex, after] = split_at_redex(row);
        let redex = match redex.chars().count() {
            0 => String::new(),
            1..=LONGEST_UNDERLINED => format!("\\underline{{{}}}", math(redex)),
            _ => format!("$\\textcolor{{blue}}{{${}$}}$", breakable(redex)),
        };
        let part = |(label, part): &(&str, String)| format!("\\makebox[1.5em][l]{{${label}$}}${}$", breakable(part));
        let shown = match row.parts.is_empty() {
            true => format!("${{}}{open}{}{redex}{{}}{}{}$", breakable(before), breakable(after), breakable(&close)),
            false => row.parts.iter().map(part).collect::<Vec<_>>().join("\\newline\n"),
        };
        let renamed = renamings(row).map(|text| format!("\\quad({})", prose(&text))).unwrap_or_default();
        format!("\\smallskip\\hangindent=7em\\makebox[7em][l]{{{}}}{shown}{renamed}\\par\n", lead.unwrap_or_default())
    };
    let end = closing_of(steps);
    steps.rows.iter().map(line).collect::<String>() + &paragraph(&end)
}

fn outlined((depth, call): (usize, &Tree)) -> String {
    let condition =
        call.condition.as_ref().map(|condition| format!("\\qquad[${}$]", breakable(condition))).unwrap_or_default();
    let (indent, cut) = (depth.min(DEEPEST_INDENT), if call.is_cut { "\\quad$\\vdots$" } else { "" });
    let conclusion = breakable(&call.conclusion);
    format!("\\smallskip\\hangindent={}em\\hspace*{{{indent}em}}${conclusion}${condition}{cut}\\par\n", indent + 2)
}

fn figures(heading: &Heading, tree: &Tree) -> String {
    let root = Piece::new(tree, WIDEST, heading.charset);
    let figure = |(number, figure): (usize, &Piece<'_>)| {
        let name = (number > 0).then(|| format!("where $\\mathcal{{D}}_{{{number}}}$ is\\nopagebreak\n"));
        let tree = fitted(&(inference(figure) + "\\DisplayProof"));
        format!("{}\\begin{{center}}\n{tree}\n\\end{{center}}\n", name.unwrap_or_default())
    };
    root.figures().into_iter().enumerate().map(figure).collect()
}

fn inference(piece: &Piece<'_>) -> String {
    let axiom = |formula: &str| format!("\\AxiomC{{${formula}$}}%\n");
    let conclusion = math(&short(&piece.node.conclusion));
    if !piece.has_line() {
        return axiom(&conclusion);
    }
    let premise = |premise: &Piece<'_>| match premise.figure.get() {
        Some(number) => axiom(&format!("\\mathcal{{D}}_{{{number}}}")),
        None => inference(premise),
    };
    let mut premises: Vec<String> = piece.premises.iter().map(premise).collect();
    premises.extend(piece.node.is_cut.then(|| axiom("\\vdots")));
    if premises.is_empty() {
        premises.push("\\AxiomC{}%\n".to_owned());
    }
    // Too many premises are gathered, five at a time, over inferences that draw nothing.
    while premises.len() > INFERENCES.len() {
        let gathered =
            |some: &[String]| format!("{}\\noLine\\{}InfC{{}}%\n", some.concat(), INFERENCES[some.len() - 1]);
        premises = premises.chunks(INFERENCES.len()).map(gathered).collect();
    }
    let colour = if piece.node.failure.is_some() { "\\color{red}" } else { "" };
    let (label, arity) = (math(&short(&piece.label)), INFERENCES[premises.len() - 1]);
    format!(
        "{}\\RightLabel{{{{\\scriptsize{colour}${label}$}}}}%\n\\{arity}InfC{{{{{colour}${conclusion}$}}}}%\n",
        premises.concat()
    )
}
