//! `pfun check`: many files at once, reported in order.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use pfun_analysis::Evaluate;
use serde::{Deserialize, Serialize};

use super::input::Input;
use super::outcome::Outcome;
use super::output::{Output, complain};
use super::{Evaluation, Status, isolate, json, render};
use crate::worker;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pfun check sheet1.pfun\n  pfun check answers/\n  pfun check --json answers/ > marks.jsonl"
)]
pub struct Arguments {
    /// Files, folders to search for `.pfun` files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// How many files to check at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    evaluation: Evaluation,
    /// Check one file for another `pfun check`, which was given its name or found it in a folder
    #[arg(long, hide = true, value_parser = ["named", "found"])]
    on_behalf: Option<String>,
}

/// All that is kept of a file while it waits for its turn to be printed.
#[derive(Serialize, Deserialize)]
struct Checked {
    text: String,
    complaint: Option<String>,
    closing_line: String,
    status: Status,
}

impl Checked {
    fn new(input: &Input, arguments: &Arguments) -> Checked {
        let evaluate = if arguments.json { Evaluate::ClaimsOnly } else { Evaluate::ClaimsAlone };
        Checked::of(Outcome::of_input(input, arguments.evaluation.settings(), evaluate), arguments)
    }

    /// Where even an abort, or running out of memory, costs only this file.
    fn in_isolation(input: &Input, arguments: &Arguments) -> Option<Checked> {
        let origin = match input {
            Input::Named(path) if path.is_file() => "named",
            Input::Found(_) => "found",
            _ => return None,
        };
        let Evaluation { ascii, budget, memory } = &arguments.evaluation;
        let options = format!("check --on-behalf={origin} --budget={budget} --memory={}", memory.mebibytes);
        let switches = [ascii.then_some("--ascii"), arguments.json.then_some("--json"), Some("--")];
        let mut call: Vec<_> = options.split(' ').chain(switches.into_iter().flatten()).map(OsString::from).collect();
        call.push(input.path().into());
        let failed =
            |cause| Checked::of(Outcome { trouble: Some(cause), ..Outcome::empty(input.name(), "") }, arguments);
        Some(isolate::in_own_process(&call)?.unwrap_or_else(failed))
    }

    fn of(outcome: Outcome, arguments: &Arguments) -> Checked {
        let text =
            worker::catch_panic(
                || if arguments.json { json::outcome(&outcome) } else { render::diagnostics(&outcome) },
            );
        Checked {
            complaint: outcome.complaint("check").or_else(|| text.as_ref().err().cloned()),
            text: text.unwrap_or_default(),
            closing_line: format!("{}: {}\n", render::file_name(&outcome), render::tally(&outcome)),
            status: outcome.status(),
        }
    }
}

struct Printer<'a> {
    output: &'a mut Output,
    waiting: BTreeMap<usize, Checked>,
    closing_lines: Vec<String>,
    status: Status,
}

impl Printer<'_> {
    fn accept(&mut self, index: usize, checked: Checked) {
        self.waiting.insert(index, checked);
        while let Some(checked) = self.waiting.remove(&self.closing_lines.len()) {
            self.output.print(&checked.text);
            self.status = checked.complaint.map_or(checked.status, complain).max(self.status);
            self.closing_lines.push(checked.closing_line);
        }
    }
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    if let (Some(origin), [path]) = (&arguments.on_behalf, arguments.paths.as_slice()) {
        arguments.evaluation.memory.enforce("the file");
        let input = if origin == "found" { Input::Found(path.clone()) } else { Input::Named(path.clone()) };
        output.bytes(json::line(&Checked::new(&input, arguments)).as_bytes());
        return Status::Success;
    }
    let inputs = Input::expand(&arguments.paths);
    let is_one_file = matches!(inputs.as_slice(), [Input::Named(_) | Input::Stdin]);
    if is_one_file {
        arguments.evaluation.memory.enforce("the file");
    }
    let progress = progress_bar(inputs.len());
    let next = AtomicUsize::new(0);
    let printer = Printer { output, waiting: BTreeMap::new(), closing_lines: Vec::new(), status: Status::Success };
    let printer = Mutex::new(printer);
    let jobs = arguments.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    worker::in_parallel("check", jobs.min(inputs.len()), || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(input) = inputs.get(index) else { break };
            let isolated = (!is_one_file).then(|| Checked::in_isolation(input, arguments)).flatten();
            let checked = isolated.unwrap_or_else(|| Checked::new(input, arguments));
            progress.suspend(|| printer.lock().unwrap_or_else(PoisonError::into_inner).accept(index, checked));
            progress.inc(1);
        }
    });
    progress.finish_and_clear();
    let Printer { output, closing_lines, status, .. } = printer.into_inner().unwrap_or_else(PoisonError::into_inner);
    let complaint_said_it_all = inputs.len() == 1 && status == Status::Trouble;
    if !arguments.json && !complaint_said_it_all {
        output.print(&closing_lines.concat());
    }
    status
}

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    match ProgressStyle::with_template("Checking [{bar:30}] {pos} of {len} files") {
        Ok(style) if files > 1 => ProgressBar::new(files as u64).with_style(style.progress_chars("=> ")),
        _ => ProgressBar::hidden(),
    }
}
