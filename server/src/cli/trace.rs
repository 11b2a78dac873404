//! `pfun trace`.

use std::ops::ControlFlow;

use pfun_analysis::{Content, Query, Row, StepPrinter, TextSize, View};
use serde_json::{Value, json};

use super::Status;
use super::output::{Output, complain, harmless};
use super::program::Program;
use super::working::{self, Common, Form, made};
use crate::working_json;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfun trace sheet.pfun:12
  pfun trace sheet.pfun:12 --machine secd --latex > secd.tex
  pfun trace church.pfun:3 --dot | dot -Tsvg > graph.svg")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Run an abstract machine
    #[arg(long, group = "view", ignore_case = true, value_parser = ["secd", "css", "c", "e"])]
    machine: Option<String>,
    /// Show a λ-term's steps with de Bruijn indexes
    #[arg(long, group = "view", alias = "debruijn")]
    de_bruijn: bool,
    /// Show every way to reduce a λ-term
    #[arg(long, group = "view")]
    graph: bool,
    /// Print that graph for Graphviz
    #[arg(long, group = "output", conflicts_with_all = ["machine", "de_bruijn"])]
    dot: bool,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    trace(arguments, output).unwrap_or_else(complain)
}

fn trace(arguments: &Arguments, output: &mut Output) -> Result<Status, String> {
    let form = if arguments.dot { Form::Dot } else { arguments.common.form() };
    let view = match arguments.machine.as_ref().and_then(|name| View::from_id(&name.to_ascii_lowercase())) {
        Some(machine) => machine,
        None if arguments.de_bruijn => View::DeBruijn,
        None if arguments.graph || form == Form::Dot => View::Graph,
        None => View::Trace,
    };
    let (program, item) = arguments.common.open()?;
    let mut query = arguments.common.query(view);
    if view != View::Graph {
        // The first row is no step.
        query.count = query.count.map(|steps| steps.saturating_add(1));
        match form {
            Form::Text => return as_text(&program, item.start(), &query, arguments, output),
            Form::Json => return as_json(&program, item.start(), &query, output),
            Form::Latex | Form::Html | Form::Dot => {}
        }
    }
    working::print(&program, &made(program.analysis.working(program.file, item.start(), &query))?, form, output)
}

fn write(output: &mut Output, text: &str) -> ControlFlow<()> {
    output.bytes(text.as_bytes());
    if output.is_closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn as_text(
    Program { analysis, file }: &Program,
    item: TextSize,
    query: &Query,
    arguments: &Arguments,
    output: &mut Output,
) -> Result<Status, String> {
    let language = made(analysis.status(*file, item).map(Some))?.language;
    let mut printer = StepPrinter::new(language, arguments.common.evaluation.charset(), 0);
    let stream = &mut |arrow: &str, row: Row| write(output, &harmless(&printer.row(arrow, &row)));
    let working = made(analysis.streamed_working(*file, item, query, stream))?;
    if let Content::Steps(steps) = &working.content {
        let advice = match &steps.end {
            None => Some("`--limit N` shows N steps, and `--limit 0` sets no limit."),
            Some(end) => {
                (end.outcome == "budget").then_some("`--budget N` sets the budget, and `--budget 0` lifts it.")
            }
        };
        let remarks = advice.into_iter().chain(working.notes.iter().map(String::as_str));
        let text = remarks.fold(printer.end(steps.end.as_ref()), |text, remark| text + remark + "\n");
        output.bytes(harmless(&text).as_bytes());
    }
    Ok(working::status(&working))
}

fn as_json(
    Program { analysis, file }: &Program,
    item: TextSize,
    query: &Query,
    output: &mut Output,
) -> Result<Status, String> {
    let mut rows = 0;
    let stream = &mut |_: &str, row: Row| {
        let mut value = working_json::row(&row);
        value["marks"] = value["term"]["marks"].take();
        value["term"] = Value::from(row.term.text);
        rows += 1;
        write(
            output,
            &match rows {
                1 => format!("{{\"start\":{},\"first\":{value},\"steps\":[", value["term"]),
                2 => value.to_string(),
                _ => format!(",{value}"),
            },
        )
    };
    let working = made(analysis.streamed_working(*file, item, query, stream))?;
    match &working.content {
        Content::Steps(steps) => {
            let end = steps.end.as_ref().map(|end| (end.outcome, end.message.as_str()));
            let (outcome, message) = end.unwrap_or(("budget", "cut: there are more steps than the limit"));
            let (outcome, message, notes) = (json!(outcome), json!(message), json!(working.notes));
            output.bytes(format!("],\"outcome\":{outcome},\"message\":{message},\"notes\":{notes}}}\n").as_bytes());
        }
        Content::Message(why) if working.has_error => {
            let skipped = json!({ "start": working.heading.title, "steps": [], "outcome": "skipped", "message": why });
            output.bytes(format!("{skipped}\n").as_bytes());
        }
        _ => {}
    }
    Ok(working::status(&working))
}
