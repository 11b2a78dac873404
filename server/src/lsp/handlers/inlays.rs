//! Inlay hints: types from the snapshot, and results from the document's background check.

use pfun_analysis::HintKind;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::lsp::backend::Backend;
use crate::lsp::capabilities::Abilities;
use crate::lsp::engine::Scope;
use crate::lsp::{convert, markup};
use crate::text::Text;

pub async fn inlay_hints(backend: &Backend, params: InlayHintParams) -> Result<Vec<InlayHint>> {
    let client = backend.abilities();
    let mut request = backend.request(Some(params.text_document.uri), Scope::Document);
    // An edit to the document fails the next round. A change to an import or a setting only starts it.
    loop {
        let types = request.about_document(move |context, subject| {
            let range = context.text_range(params.range);
            let mut hints = context.analysis.type_hints(context.file, range)?;
            hints.retain(|hint| range.contains_inclusive(hint.offset));
            let hints: Vec<_> =
                hints.into_iter().map(|hint| convert_hint(hint, context.text, context.client)).collect();
            Ok((hints, range, subject.check.clone()))
        });
        let (mut hints, range, check) = types.await?;
        let Some(check) = check else { return Ok(hints) };
        // A client that cannot be asked to refresh has only this reply to learn the results from.
        if let Some(results) = check.hints(!client.inlay_refresh, |hint| range.contains_inclusive(hint.offset)).await {
            hints.extend(results.into_iter().map(|hint| convert_hint(hint, &check.file.text, client)));
            hints.sort_by_key(|hint| hint.position);
            return Ok(hints);
        }
    }
}

fn convert_hint(hint: pfun_analysis::InlayHint, text: &Text, client: &Abilities) -> InlayHint {
    let tooltip = (!hint.tooltip.is_empty()).then(|| markup::content(&hint.tooltip, client.hover_markdown));
    InlayHint {
        position: convert::position(text, hint.offset, client.unit),
        label: hint.label.into(),
        kind: (hint.kind == HintKind::Type).then_some(InlayHintKind::TYPE),
        tooltip: tooltip.map(|content| if client.hover_markdown { content.into() } else { content.value.into() }),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        data: None,
    }
}
