//! Definitions, references and highlights of a name.

use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::{Answer, Context, Failure};

/// Each place in a reply takes about a kilobyte while the reply is made.
const MOST_PLACES: usize = 100_000;

/// A part of the places would pass for all of them, so too many are refused.
pub fn check_places(count: usize) -> Answer<()> {
    let refusal = || Failure::Refused(format!("This name stands in {count} places, and the limit is {MOST_PLACES}."));
    if count > MOST_PLACES { Err(refusal()) } else { Ok(()) }
}

pub fn definition(context: &Context, params: &GotoDefinitionParams) -> Answer<Option<GotoDefinitionResponse>> {
    let targets =
        context.analysis.definition(context.file, context.offset(params.text_document_position_params.position))?;
    let locations: Vec<_> =
        targets.iter().filter_map(|target| context.snapshot.location(target.file, target.range)).collect();
    Ok((!locations.is_empty()).then(|| locations.into()))
}

pub fn references(context: &Context, params: &ReferenceParams) -> Answer<Vec<Location>> {
    let references =
        context.analysis.references(context.file, context.offset(params.text_document_position.position))?;
    check_places(references.len())?;
    let wanted = references.iter().filter(|reference| params.context.include_declaration || !reference.is_declaration);
    Ok(wanted.filter_map(|reference| context.snapshot.location(reference.file, reference.range)).collect())
}

pub fn highlights(context: &Context, params: &DocumentHighlightParams) -> Answer<Vec<DocumentHighlight>> {
    let references =
        context.analysis.references(context.file, context.offset(params.text_document_position_params.position))?;
    let highlights = references.iter().filter(|reference| reference.file == context.file).map(|reference| {
        let kind = if reference.is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
        DocumentHighlight { range: context.range(reference.range), kind: Some(kind) }
    });
    Ok(highlights.take(MOST_PLACES).collect())
}
