//! What a handler sees: the files as they were at one moment.

use std::collections::HashMap;
use std::sync::Arc;

use pfun_analysis::{Analysis, Cancelled, FileId, TextRange, TextSize};
use tower_lsp::lsp_types::{Location, Position, Range, Url};

use super::capabilities::Abilities;
use super::convert;
use crate::text::Text;

#[derive(Clone)]
pub struct File {
    pub uri: Url,
    pub text: Arc<Text>,
    /// Set while the file is open.
    pub version: Option<i32>,
}

/// Every change waits until this is dropped, so never hold one across an `.await`.
#[derive(Clone)]
pub struct Snapshot {
    pub files: Arc<HashMap<FileId, File>>,
    pub client: Arc<Abilities>,
    pub code_lens: bool,
    pub analysis: Analysis,
}

impl Snapshot {
    pub fn location(&self, file: FileId, range: TextRange) -> Option<Location> {
        let file = self.files.get(&file)?;
        Some(Location { uri: file.uri.clone(), range: convert::range(&file.text, range, self.client.unit) })
    }
}

/// A snapshot, and the document that a request is about.
pub struct Context<'a> {
    pub snapshot: &'a Snapshot,
    pub analysis: &'a Analysis,
    pub client: &'a Abilities,
    pub file: FileId,
    pub text: &'a Text,
}

impl<'a> Context<'a> {
    pub fn new(snapshot: &'a Snapshot, file: FileId) -> Option<Context<'a>> {
        let text = &snapshot.files.get(&file)?.text;
        Some(Context { snapshot, analysis: &snapshot.analysis, client: &snapshot.client, file, text })
    }

    pub fn offset(&self, position: Position) -> TextSize {
        convert::offset(self.text, position, self.client.unit)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        convert::text_range(self.text, range, self.client.unit)
    }

    pub fn range(&self, range: TextRange) -> Range {
        convert::range(self.text, range, self.client.unit)
    }
}

pub type Answer<T> = Result<T, Failure>;

pub enum Failure {
    /// Something changed meanwhile.
    Cancelled,
    /// The request cannot be met, for a reason that the user should read.
    Refused(String),
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Failure {
        Failure::Cancelled
    }
}
