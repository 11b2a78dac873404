//! The working for one item, as plain data: traces, derivations, inference and machines.

mod content;
mod render;
mod subject;
#[cfg(test)]
mod tests;
mod view;

use std::ops::ControlFlow;

use pfun_language::{Charset, Language};
pub use pfun_semantics::working::graph::{Graph, Vertex};
pub use pfun_semantics::working::{Mark, MarkKind, Rich, Row};
use pfun_syntax::{TextRange, TextSize};
pub use render::{Format, StepPrinter};
pub use view::View;

use self::subject::Subject;
use crate::body::Body;
use crate::denote::DenotationTable;
use crate::host::{Analysis, Cancellable};
use crate::queries::db::FileId;
use crate::queries::outline::outline;

/// Past this many expressions, a file is no exercise sheet, and lenses would be clutter.
const MOST_LENSED: usize = 100;

pub type Tree = pfun_semantics::working::Derivation<Option<TextRange>>;

/// The item that working is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    pub range: TextRange,
    /// The item's first line.
    pub title: String,
    pub language: Language,
    pub charset: Charset,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Views {
    pub heading: Heading,
    pub views: Vec<View>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub view: View,
    pub extent: Extent,
    /// The first row.
    pub from: usize,
    /// The most rows, or nodes, in place of what the extent gives.
    pub count: Option<usize>,
    /// The paths of the redexes for the first steps.
    pub choices: Vec<Vec<usize>>,
    /// Which step to justify, from 1.
    pub step: usize,
    /// The premise whose tree is wanted.
    pub path: Vec<usize>,
    /// Of the set that a denotation gives the base type.
    pub size: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// For a reader who can ask for more.
    Screen,
    /// For one who cannot: as much as is reasonable.
    Document,
}

impl Query {
    pub fn new(view: View, extent: Extent) -> Query {
        Query { view, extent, from: 0, count: None, choices: Vec::new(), step: 1, path: Vec::new(), size: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Working {
    pub heading: Heading,
    pub view: View,
    pub content: Content,
    /// Remarks that help to read it, such as what Γ stands for.
    pub notes: Vec<String>,
    /// The item has an error, or needs a definition that has one.
    pub has_error: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Steps(Steps),
    Tree(Tree),
    Graph(Graph),
    Tables(Vec<DenotationTable>),
    /// Why the view does not apply.
    Message(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps {
    pub from: usize,
    /// What the notes write between two rows.
    pub arrow: String,
    pub rows: Vec<Row>,
    /// `None` if there are more rows.
    pub end: Option<End>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct End {
    /// `value`, `stuck`, `exception`, `diverges` or `budget`.
    pub outcome: &'static str,
    pub message: String,
}

/// Takes each row as it is made, with the arrow that leads to it.
pub type RowStream<'s> = &'s mut dyn FnMut(&str, Row) -> ControlFlow<()>;

impl Analysis {
    /// The views that suit the item at `offset`. `None` if there is no item, or it has no working.
    pub fn views(&self, file: FileId, offset: TextSize) -> Cancellable<Option<Views>> {
        self.with_types(file, |db| {
            let subject = Subject::at(db, file, offset, self.settings)?;
            let views: Vec<View> = View::ALL.into_iter().filter(|view| subject.suits(*view)).collect();
            (!views.is_empty()).then(|| Views { heading: subject.heading(), views })
        })
    }

    /// `None` if there is no item at `offset`.
    pub fn working(&self, file: FileId, offset: TextSize, query: &Query) -> Cancellable<Option<Working>> {
        let mut rows = Vec::new();
        let mut working = self.streamed_working(file, offset, query, &mut |_, row| {
            rows.push(row);
            ControlFlow::Continue(())
        })?;
        if let Some(Working { content: Content::Steps(steps), .. }) = &mut working {
            steps.rows = rows;
        }
        Ok(working)
    }

    /// Like [`Analysis::working`], but the rows go to `stream` and are not kept.
    pub fn streamed_working(
        &self,
        file: FileId,
        offset: TextSize,
        query: &Query,
        stream: RowStream<'_>,
    ) -> Cancellable<Option<Working>> {
        self.with_types(file, |db| Some(Subject::at(db, file, offset, self.settings)?.working(query, stream)))
    }

    /// The expressions that have steps to show, with their chief views. It types and runs nothing.
    pub fn lenses(&self, file: FileId) -> Cancellable<Vec<(TextRange, View)>> {
        self.with_db(|db| {
            let outline = outline(db, file);
            let expressions = outline.placed().filter(|(item, _)| {
                let lowered = item.lowered(db);
                lowered.error.is_none() && matches!(lowered.body, Body::Expression(_))
            });
            let ranges: Vec<TextRange> = expressions.map(|(_, range)| range).take(MOST_LENSED + 1).collect();
            let views = [View::Trace, View::Typing].into_iter().take(1 + usize::from(outline.language.is_typed()));
            let shown = if ranges.len() <= MOST_LENSED { &ranges[..] } else { &[] };
            shown.iter().flat_map(|range| views.clone().map(|view| (*range, view))).collect()
        })
    }
}
