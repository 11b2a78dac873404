//! `pfun run`.

use std::path::PathBuf;

use pfun_analysis::{Evaluate, ItemReport};

use super::input::Input;
use super::outcome::Outcome;
use super::output::{BOLD, DIM, Output, complain, cut, harmless};
use super::{Evaluation, Status, json, render};

const LONGEST_HEADING: usize = 72;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pfun run tour.pfun\n  pfun run --budget 0 slow.pfun\n  echo '6 * 7' | pfun run --json -"
)]
pub struct Arguments {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    arguments.evaluation.memory.enforce("the file");
    let input = Input::new(&arguments.file);
    let outcome = Outcome::of_input(&input, arguments.evaluation.settings(), Evaluate::From(0.into()));
    if let Some(complaint) = outcome.complaint("run") {
        complain(complaint);
    }
    if arguments.json {
        output.bytes(json::outcome(&outcome).as_bytes());
    } else if outcome.trouble.is_none() {
        output.print(&items(&outcome));
        // Diagnostics come last, where they stay in sight.
        if !outcome.diagnostics.is_empty() || !outcome.claims.is_empty() {
            output.print(if outcome.items.is_empty() { "" } else { "\n" });
            output.print(&render::diagnostics(&outcome));
            output.line(format_args!("{}: {}", render::file_name(&outcome), render::tally(&outcome)));
        }
    }
    outcome.status()
}

fn items(outcome: &Outcome) -> String {
    let line = |item: &ItemReport| outcome.source.text.line_of(item.range.start()) + 1;
    let width = outcome.items.last().map_or(0, |last| line(last).to_string().len());
    let mut text = String::new();
    for item in &outcome.items {
        let (number, ty) = (line(item), render::item_type(item));
        text += &format!("{DIM}{number:>width$} |{DIM:#} {BOLD}{}{BOLD:#}{ty}\n", heading(outcome, item));
        if let Some(result) = render::item_result(item) {
            text += &format!("{DIM}{:width$} |{DIM:#}   {result}\n", "");
        }
    }
    text
}

/// A definition's name, or the start of an expression.
fn heading(outcome: &Outcome, item: &ItemReport) -> String {
    let source = item.name.as_deref().unwrap_or(&outcome.source.text.as_str()[item.range]);
    let words: Vec<_> = source.split_whitespace().take(LONGEST_HEADING).collect();
    harmless(&cut(&words.join(" "), LONGEST_HEADING))
}
