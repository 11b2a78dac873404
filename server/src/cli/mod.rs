//! The command line. A subcommand is a variant of [`Command`], and a module with its `Arguments` and a `run`.

mod check;
mod denote;
mod derive;
mod explain;
mod fmt;
mod input;
mod isolate;
mod json;
mod location;
mod outcome;
mod output;
mod program;
mod render;
mod repl;
mod run;
mod trace;
mod working;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use output::Output;
pub use output::complain;
use pfun_analysis::{Charset, DEFAULT_BUDGET, Settings};

use crate::memory;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Status {
    Success = 0,
    /// The program has errors.
    Failure = 1,
    /// A bad call, or a file that cannot be read.
    Trouble = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

const EXAMPLES: &str = "\
Examples:
  pfun run tour.pfun            Show each item's type and result
  echo '6 * 7' | pfun run -     The same, from standard input
  pfun check answers/           Mark a folder of answers
  pfun repl --lang lambda       Try terms of the λ-calculus
  pfun explain type-mismatch    Read about an error

Exit status: 0 with no errors, 1 with some, 2 for a bad call or an unreadable file.";

/// Types, results and traces for the languages of semantics courses
#[derive(Parser)]
#[command(name = "pfun", version, after_help = EXAMPLES)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a file's errors, and each item's type and result
    Run(run::Arguments),
    /// Show the errors in files or folders, and mark their claims
    Check(check::Arguments),
    /// Show an item's reduction steps, or a machine's run
    Trace(trace::Arguments),
    /// Show a derivation for an item, or a run of an inference algorithm
    Derive(derive::Arguments),
    /// Show what a term or type denotes, or look for arguments that tell two terms apart
    Denote(denote::Arguments),
    /// Lay out files in the standard way
    Fmt(fmt::Arguments),
    /// Enter definitions and expressions one at a time
    Repl(repl::Arguments),
    /// Explain a diagnostic's code, or list the codes
    Explain(explain::Arguments),
    /// Print a script that completes pfun's arguments in a shell
    #[command(after_help = "Example:\n  pfun completions bash > ~/.local/share/bash-completion/completions/pfun")]
    Completions { shell: clap_complete::Shell },
    /// Serve an editor, over the Language Server Protocol
    Lsp {
        /// Talk on standard input and output, as the server always does
        #[arg(long)]
        stdio: bool,
        #[command(flatten)]
        memory: memory::Limit,
    },
}

/// The options of every subcommand that evaluates.
#[derive(clap::Args)]
struct Evaluation {
    /// Print `->` and `forall` instead of `→` and `∀`
    #[arg(long)]
    ascii: bool,
    /// How many steps each item may take; 0 means no limit
    #[arg(long, value_name = "N", default_value_t = DEFAULT_BUDGET)]
    budget: u64,
    #[command(flatten)]
    memory: memory::Limit,
}

impl Evaluation {
    fn charset(&self) -> Charset {
        if self.ascii { Charset::Ascii } else { Charset::Unicode }
    }

    fn settings(&self) -> Settings {
        Settings { charset: self.charset(), budget: self.budget, lints: false, ..Settings::default() }
    }
}

pub fn main() -> Status {
    let mut output = Output::new();
    let status = match Call::parse().command {
        Command::Run(arguments) => run::run(&arguments, &mut output),
        Command::Check(arguments) => check::run(&arguments, &mut output),
        Command::Trace(arguments) => trace::run(&arguments, &mut output),
        Command::Derive(arguments) => derive::run(&arguments, &mut output),
        Command::Denote(arguments) => denote::run(&arguments, &mut output),
        Command::Fmt(arguments) => fmt::run(&arguments, &mut output),
        Command::Repl(arguments) => repl::run(&arguments, &mut output),
        Command::Explain(arguments) => explain::run(&arguments, &mut output),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Call::command(), "pfun", &mut script);
            output.bytes(&script);
            Status::Success
        }
        Command::Lsp { stdio: _, memory } => {
            memory.enforce("the server");
            if crate::lsp::serve().map_err(complain).is_ok() { Status::Success } else { Status::Failure }
        }
    };
    status.max(output.finish())
}
