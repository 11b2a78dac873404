//! Hover and signature help.

use tower_lsp::lsp_types::*;

use crate::lsp::markup;
use crate::lsp::snapshot::{Answer, Context};

pub fn hover(context: &Context, params: &HoverParams) -> Answer<Option<Hover>> {
    let hover = context.analysis.hover(context.file, context.offset(params.text_document_position_params.position))?;
    Ok(hover.map(|hover| Hover {
        contents: HoverContents::Markup(markup::content(&hover.blocks, context.client.hover_markdown)),
        range: Some(context.range(hover.range)),
    }))
}

pub fn signature_help(context: &Context, params: &SignatureHelpParams) -> Answer<Option<SignatureHelp>> {
    let offset = context.offset(params.text_document_position_params.position);
    let Some(help) = context.analysis.signature_help(context.file, offset)? else { return Ok(None) };
    // These offsets index a string, not a document: clients count them in UTF-16, whatever was negotiated.
    let units = |end: usize| help.label[..end].encode_utf16().count() as u32;
    let parameter = |range: &std::ops::Range<usize>| ParameterInformation {
        label: if context.client.label_offsets {
            ParameterLabel::LabelOffsets([units(range.start), units(range.end)])
        } else {
            ParameterLabel::Simple(help.label[range.clone()].to_owned())
        },
        documentation: None,
    };
    let signature = SignatureInformation {
        parameters: Some(help.parameters.iter().map(parameter).collect()),
        documentation: help.comment.map(|comment| markup::documentation(comment, context.client.signature_markdown)),
        label: help.label,
        active_parameter: None,
    };
    Ok(Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    }))
}
