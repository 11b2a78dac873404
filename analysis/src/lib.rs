//! Incremental analysis and editor features, as plain data. Knows no protocol or JSON, and does no I/O.

pub mod body;
mod claims;
mod denote;
mod diagnostics;
mod host;
mod ide;
pub mod lower;
mod occurrences;
mod queries;
mod report;
mod results;
mod tasks;
mod text;
mod working;

pub use claims::Verdict;
pub use denote::*;
pub use diagnostics::{Code, Diagnostic, Fix, Related, Severity};
pub use host::{Analysis, Cancellable, Cancelled, Canceller, DEFAULT_BUDGET, Host, STACK_SIZE, Settings};
pub use ide::actions::{ActionKind, CodeAction};
pub use ide::completion::{Completion, CompletionKind, Completions};
pub use ide::directives::{Directive, Status};
pub use ide::highlight::{Highlight, HighlightKind};
pub use ide::hover::Hover;
pub use ide::inlays::{HintKind, InlayHint};
pub use ide::navigation::Reference;
pub use ide::ranges::Fold;
pub use ide::signature_help::SignatureHelp;
pub use ide::symbols::{Symbol, SymbolKind};
pub use pfun_language::{Charset, Language, Strategy};
pub use pfun_syntax::{TextRange, TextSize, format};
pub use queries::db::{Contents, FileId};
pub use report::{ClaimReport, Evaluate, ItemReport, Report};
pub use results::ResultReport;
pub use tasks::{Effort, Finding, Task};
pub use text::{Block, FileEdit, FileRange, TextEdit, apply_edits};
pub use working::*;
