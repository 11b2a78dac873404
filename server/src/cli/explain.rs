//! `pfun explain`.

use clap::builder::PossibleValuesParser;
use pfun_analysis::Code;

use super::Status;
use super::output::{Output, complain};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  pfun explain infinite-type")]
pub struct Arguments {
    /// The word in brackets after `error` or `warning`
    #[arg(value_parser = PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name())))]
    code: Option<String>,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    let Some(name) = &arguments.code else {
        Code::ALL.iter().for_each(|code| output.line(code.name()));
        return Status::Success;
    };
    match Code::from_name(name).and_then(|code| code.explanation()) {
        Some(explanation) => {
            output.line(explanation.trim());
            Status::Success
        }
        None => complain(format_args!("there is no explanation of `{name}`")),
    }
}
