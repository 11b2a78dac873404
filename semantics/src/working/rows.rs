//! The lines of a trace or of a machine's run.

use std::ops::{ControlFlow, Range};

use crate::program::{Exhausted, Outcome};
use crate::subst::Renaming;
use crate::term::Path;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// Of the step that led here.
    pub rule: Option<String>,
    /// What that step had to rename.
    pub renamings: Vec<Renaming>,
    pub term: Rich,
    /// The evaluation context of the redex that is marked here, unless the redex is the whole term.
    pub context: Option<String>,
    pub store: Option<String>,
    /// The configuration once more, by its components, where the notes write it as an array.
    pub parts: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rich {
    pub text: String,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub bytes: Range<usize>,
    pub kind: MarkKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MarkKind {
    /// What the next step reduces.
    Redex,
    /// What the last step made.
    Reduct,
    Renamed,
    /// A redex that the user may choose.
    Candidate(Path),
}

impl Rich {
    pub fn redex(&self) -> Option<Range<usize>> {
        self.marks.iter().find(|mark| mark.kind == MarkKind::Redex).map(|mark| mark.bytes.clone())
    }
}

/// Takes rows one at a time, and says when it has enough.
pub struct Sink<'s> {
    /// Earlier rows are not printed.
    pub from: usize,
    pub take: &'s mut dyn FnMut(Row) -> ControlFlow<()>,
}

/// How a run ended, in words.
pub fn ending(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Value(_) => "a value".to_owned(),
        Outcome::Stuck(why) => format!("stuck: {why}"),
        Outcome::Exception => "an exception that nothing handles".to_owned(),
        Outcome::Diverges => "diverges: it comes back to an earlier state".to_owned(),
        Outcome::Budget(Exhausted::Steps) => "cut: no result within the budget".to_owned(),
        Outcome::Budget(Exhausted::Memory) => "cut: no result within the budget of memory".to_owned(),
    }
}
