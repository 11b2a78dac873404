//! Renaming. A refusal is an error, whose message the editor shows.

use tower_lsp::lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::navigation::check_places;
use crate::lsp::convert;
use crate::lsp::snapshot::{Answer, Context, Failure};

pub fn prepare(context: &Context, params: &TextDocumentPositionParams) -> Answer<PrepareRenameResponse> {
    let found = context.analysis.prepare_rename(context.file, context.offset(params.position))?;
    let (range, placeholder) = found.map_err(Failure::Refused)?;
    Ok(PrepareRenameResponse::RangeWithPlaceholder { range: context.range(range), placeholder })
}

pub fn rename(context: &Context, params: &RenameParams) -> Answer<WorkspaceEdit> {
    let offset = context.offset(params.text_document_position.position);
    let edits = context.analysis.rename(context.file, offset, &params.new_name)?.map_err(Failure::Refused)?;
    check_places(edits.iter().map(|file| file.edits.len()).sum())?;
    Ok(convert::workspace_edit(context.snapshot, edits))
}
