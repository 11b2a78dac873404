//! What `pfun trace` and `pfun derive` share.

use pfun_analysis::{Content, Extent, Format, Query, TextRange, View, Working};
use serde_json::json;

use super::location::Location;
use super::output::{Output, complain, harmless};
use super::program::Program;
use super::{Evaluation, Status, json};
use crate::text::Text;
use crate::working_json;

#[derive(clap::Args)]
pub struct Common {
    /// The item that covers this line
    #[arg(value_name = "FILE:LINE", allow_hyphen_values = true)]
    location: Location,
    /// Print one line of JSON
    #[arg(long, group = "output")]
    json: bool,
    /// Print a LaTeX document
    #[arg(long, group = "output")]
    latex: bool,
    /// Print a self-contained HTML page
    #[arg(long, group = "output")]
    html: bool,
    /// The same choice by name
    #[arg(long, value_enum, group = "output")]
    format: Option<Form>,
    /// The most steps, or nodes of a tree or graph, to show; 0 means no limit
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    #[command(flatten)]
    pub evaluation: Evaluation,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    Text,
    Json,
    Latex,
    Html,
    Dot,
}

impl Common {
    pub fn form(&self) -> Form {
        let flags = [(self.json, Form::Json), (self.latex, Form::Latex), (self.html, Form::Html)];
        flags.into_iter().find(|(is_set, _)| *is_set).map(|(_, form)| form).or(self.format).unwrap_or(Form::Text)
    }

    pub fn open(&self) -> Result<(Program, TextRange), String> {
        self.location.open(&self.evaluation)
    }

    pub fn query(&self, view: View) -> Query {
        let count = self.limit.map(|limit| if limit == 0 { usize::MAX } else { limit });
        Query { count, ..Query::new(view, Extent::Document) }
    }
}

pub fn made<T>(answer: pfun_analysis::Cancellable<Option<T>>) -> Result<T, String> {
    answer.ok().flatten().ok_or_else(|| "the work was interrupted".to_owned())
}

pub fn status(working: &Working) -> Status {
    match &working.content {
        Content::Message(why) if working.has_error => {
            complain(format_args!("{why} `pfun check` shows the error."));
            Status::Failure
        }
        Content::Message(why) => complain(why),
        _ if working.has_error => Status::Failure,
        _ => Status::Success,
    }
}

pub fn print(program: &Program, working: &Working, form: Form, output: &mut Output) -> Result<Status, String> {
    let format = match form {
        _ if matches!(working.content, Content::Message(_)) => return Ok(status(working)),
        Form::Json => {
            let text = Text::new(program.analysis.text(program.file));
            let range = |range| json!(json::Range::new(&text, range));
            output.bytes(json::line(&working_json::working(working, &range)).as_bytes());
            return Ok(status(working));
        }
        Form::Text => Format::Text,
        Form::Latex => Format::Latex,
        Form::Html => Format::Html,
        Form::Dot => Format::Dot,
    };
    output.bytes(harmless(&working.render(format)?).as_bytes());
    Ok(status(working))
}
