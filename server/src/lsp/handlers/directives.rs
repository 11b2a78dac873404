//! `pfun/status` and `pfun/setDirective`: showing and switching the language and strategy.

use pfun_analysis::{Directive, Language, Strategy};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier, TextDocumentPositionParams, TextEdit};

use crate::lsp::convert;
use crate::lsp::snapshot::{Answer, Context, Failure};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SetDirectiveParams {
    pub text_document: TextDocumentIdentifier,
    position: Position,
    directive: Name,
    value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Name {
    Lang,
    Strategy,
}

pub fn status(context: &Context, params: &TextDocumentPositionParams) -> Answer<Value> {
    let status = context.analysis.status(context.file, context.offset(params.position))?;
    let choice = |name: &str, summary: &str| json!({ "name": name, "summary": summary });
    let strategies = status.language.spec().strategies.iter();
    Ok(json!({
        "language": status.language.name(),
        "strategy": status.strategy.map(Strategy::name),
        "languages": Language::ALL.map(|language| choice(language.name(), language.spec().summary)),
        "strategies": Vec::from_iter(strategies.map(|strategy| choice(strategy.name(), strategy.summary()))),
    }))
}

pub fn set_directive(context: &Context, params: &SetDirectiveParams) -> Answer<Vec<TextEdit>> {
    let (offset, value) = (context.offset(params.position), &params.value);
    let directive = match params.directive {
        Name::Lang => Language::from_name(value).map(Directive::Lang).ok_or(format!("There is no language `{value}`.")),
        Name::Strategy => {
            let language = context.analysis.status(context.file, offset)?.language;
            let strategy = language.strategy_named(value);
            strategy.map(Directive::Strategy).ok_or(format!("`{}` has no strategy `{value}`.", language.name()))
        }
    };
    let edits = context.analysis.set_directive(context.file, offset, directive.map_err(Failure::Refused)?)?;
    Ok(convert::text_edits(context.text, edits, context.client.unit))
}
