//! `pfun denote`.

use std::num::NonZero;

use pfun_analysis::{Denotation, DenotationOptions, DenotationTable, TextSize};
use serde_json::json;

use super::location::Location;
use super::output::{BOLD, Output, complain, harmless};
use super::{Evaluation, Status};
use crate::text::Text;
use crate::working_json;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfun denote types.pfun:4 --size 3     A table over the base set {0, 1, 2}
  pfun denote pcf.pfun:7 --apply por    Apply a PCF denotation to parallel or
  pfun denote pcf.pfun:7 --against 8    Look for arguments that tell two terms apart")]
pub struct Arguments {
    /// A term, a type, or a claim that two terms are equivalent
    #[arg(value_name = "FILE:LINE")]
    location: Location,
    /// The number of elements in the base set [default: 2]; in pcf, the largest numeral to try [default: 3]
    #[arg(long, value_name = "N")]
    size: Option<u32>,
    /// In pcf, the next argument: `por`, `bot` or a numeral. May be repeated
    #[arg(long, value_name = "ELEMENT")]
    apply: Vec<String>,
    /// Compare with the term on this line of the same file
    #[arg(long, value_name = "LINE")]
    against: Option<NonZero<u32>>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    match denotation(arguments) {
        Ok(Denotation::Tables(tables)) if arguments.json => {
            output.line(working_json::tables(&tables));
            Status::Success
        }
        Ok(Denotation::Tables(tables)) => {
            output.print(&tables.iter().map(text).collect::<Vec<_>>().join("\n"));
            Status::Success
        }
        Ok(Denotation::Refused(message)) => {
            if arguments.json {
                output.line(json!({ "kind": "message", "message": message }));
            } else {
                complain(harmless(&message));
            }
            Status::Failure
        }
        Err(cause) => complain(cause),
    }
}

fn denotation(arguments: &Arguments) -> Result<Denotation, String> {
    let (program, range) = arguments.location.open(&arguments.evaluation)?;
    let source = Text::new(program.analysis.text(program.file));
    let first_word = |line: NonZero<u32>| {
        let range = source.line(line.get() - 1).ok_or(format!("there is no line {line} to compare with"))?;
        Ok::<_, String>(range.end() - TextSize::of(source.as_str()[range].trim_start()))
    };
    let against = arguments.against.map(first_word).transpose()?;
    let options = DenotationOptions { size: arguments.size, arguments: arguments.apply.clone(), against };
    let denotation = program.analysis.denotation(program.file, range.start(), &options);
    denotation.ok().flatten().ok_or_else(|| "there is no item on that line".to_owned())
}

fn text(table: &DenotationTable) -> String {
    let rows = || std::iter::once(&table.header).chain(&table.rows);
    let width = |column: usize| rows().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..table.header.len()).filter_map(width).collect();
    let line = |row: &[String]| {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        harmless(cells.join(" | ").trim_end())
    };
    let mut text = harmless(&table.caption) + "\n";
    if !table.header.is_empty() {
        text += &format!("\n  {BOLD}{}{BOLD:#}\n", line(&table.header));
        text.extend(table.rows.iter().map(|row| format!("  {}\n", line(row))));
    }
    text
}
