//! Completion.

use pfun_analysis::{Completion, CompletionKind};
use tower_lsp::lsp_types::*;

use crate::lsp::capabilities::Abilities;
use crate::lsp::markup;
use crate::lsp::snapshot::{Answer, Context};

pub fn completion(context: &Context, params: &CompletionParams) -> Answer<CompletionResponse> {
    let client = context.client;
    let completions =
        context.analysis.completions(context.file, context.offset(params.text_document_position.position))?;
    let range = context.range(completions.replace);
    let width = completions.items.len().to_string().len();
    let convert = |(rank, item): (usize, Completion)| {
        let snippet = item.snippet.filter(|_| client.snippets);
        CompletionItem {
            kind: Some(kind(item.kind, client)),
            detail: item.detail,
            documentation: item.comment.map(|comment| markup::documentation(comment, client.completion_markdown)),
            sort_text: Some(format!("{rank:0width$}")),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or_else(|| item.label.clone())).into()),
            label: item.label,
            ..Default::default()
        }
    };
    let usable = completions.items.into_iter().filter(|item| client.snippets || item.kind != CompletionKind::Snippet);
    Ok(CompletionResponse::Array(usable.enumerate().map(convert).collect()))
}

fn kind(kind: CompletionKind, client: &Abilities) -> CompletionItemKind {
    let knows = |kind| client.completion_kinds.as_ref().is_some_and(|kinds| kinds.contains(&kind));
    match kind {
        CompletionKind::Local => CompletionItemKind::VARIABLE,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Constant if knows(CompletionItemKind::CONSTANT) => CompletionItemKind::CONSTANT,
        CompletionKind::Constant | CompletionKind::Value => CompletionItemKind::VALUE,
        CompletionKind::Type => CompletionItemKind::CLASS,
        CompletionKind::Keyword | CompletionKind::Directive => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
    }
}
