//! `pfun/views`, `pfun/working` and `pfun/render`, and the lenses, actions and command that lead to them.

use std::io::Write;

use pfun_analysis::{Content, Extent, Format, Query, View, Working};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use crate::lsp::backend::{AboutDocument, Backend};
use crate::lsp::requests::refusal;
use crate::lsp::snapshot::{Answer, Context, Failure};
use crate::working_json;

pub const SHOW: &str = "pfun.show";
/// Editors keep source actions out of the light bulb, where these would always be.
pub const ACTION_KIND: CodeActionKind = CodeActionKind::new("source.pfun.show");
/// Of rows or nodes in one answer.
const MOST_AT_ONCE: usize = 20_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WorkingParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    view: String,
    from: Option<usize>,
    count: Option<usize>,
    choices: Option<Vec<Vec<usize>>>,
    step: Option<usize>,
    path: Option<Vec<usize>>,
    size: Option<u32>,
    format: Option<String>,
}

impl AboutDocument for WorkingParams {
    fn uri(&self) -> &Url {
        &self.text_document.uri
    }
}

impl WorkingParams {
    fn ask(&self, context: &Context, extent: Extent) -> Answer<Option<Working>> {
        let view =
            View::from_id(&self.view).ok_or_else(|| Failure::Refused(format!("There is no view `{}`.", self.view)))?;
        let query = Query {
            from: self.from.unwrap_or(0),
            count: self.count.map(|count| count.clamp(1, MOST_AT_ONCE)),
            choices: self.choices.clone().unwrap_or_default(),
            step: self.step.unwrap_or(1).max(1),
            path: self.path.clone().unwrap_or_default(),
            size: self.size,
            ..Query::new(view, extent)
        };
        Ok(context.analysis.working(context.file, context.offset(self.position), &query)?)
    }
}

pub fn views(context: &Context, params: &TextDocumentPositionParams) -> Answer<Value> {
    let Some(found) = context.analysis.views(context.file, context.offset(params.position))? else {
        return Ok(Value::Null);
    };
    Ok(json!({
        "range": context.range(found.heading.range),
        "title": found.heading.title,
        "language": found.heading.language.name(),
        "views": Vec::from_iter(found.views.iter().map(|view| json!({ "id": view.id(), "title": view.title() }))),
    }))
}

pub fn working(context: &Context, params: &WorkingParams) -> Answer<Value> {
    let range = |range| json!(context.range(range));
    Ok(params.ask(context, Extent::Screen)?.map_or(Value::Null, |working| working_json::working(&working, &range)))
}

pub fn render(context: &Context, params: &WorkingParams) -> Answer<Value> {
    let format = match params.format.as_deref().unwrap_or("text") {
        "text" => Format::Text,
        "latex" => Format::Latex,
        "html" => Format::Html,
        "dot" => Format::Dot,
        other => return Err(Failure::Refused(format!("There is no format `{other}`."))),
    };
    Ok(json!({ "text": document(context, params)?.render(format).map_err(Failure::Refused)? }))
}

fn document(context: &Context, params: &WorkingParams) -> Answer<Working> {
    params.ask(context, Extent::Document)?.ok_or_else(|| Failure::Refused("There is no item here.".to_owned()))
}

fn showing(title: String, uri: &Url, position: Position, view: View) -> Command {
    Command { title, command: SHOW.to_owned(), arguments: Some(vec![json!(uri), json!(position), json!(view.id())]) }
}

pub fn code_lenses(context: &Context, params: &CodeLensParams) -> Answer<Vec<CodeLens>> {
    let lenses = if context.snapshot.code_lens { context.analysis.lenses(context.file)? } else { Vec::new() };
    let lens = |(item, view): (pfun_analysis::TextRange, View)| {
        let start = context.range(item).start;
        let command = showing(view.title().to_owned(), &params.text_document.uri, start, view);
        CodeLens { range: Range::new(start, start), command: Some(command), data: None }
    };
    Ok(lenses.into_iter().map(lens).collect())
}

/// One for each view of the item, unless the editor is only asking whether to show its light bulb.
pub fn code_actions(context: &Context, params: &CodeActionParams) -> Answer<CodeActionResponse> {
    if params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC) {
        return Ok(Vec::new());
    }
    let views = context.analysis.views(context.file, context.offset(params.range.start))?;
    let action = |view: View| {
        let command = showing(format!("Show: {}", view.title()), &params.text_document.uri, params.range.start, view);
        if !context.client.action_literals {
            return command.into();
        }
        CodeAction {
            title: command.title.clone(),
            kind: Some(ACTION_KIND),
            command: Some(command),
            ..Default::default()
        }
        .into()
    };
    Ok(views.into_iter().flat_map(|found| found.views).map(action).collect())
}

/// For a client with no panel of its own: writes the working to a temporary file, and shows that.
pub async fn show(backend: &Backend, arguments: Vec<Value>) -> Result<Option<Value>> {
    let wrong = |error| Error::invalid_params(format!("`{SHOW}` takes a URI, a position and a view: {error}"));
    let (uri, position, view): (Url, Position, String) = serde_json::from_value(arguments.into()).map_err(wrong)?;
    let params = json!({ "textDocument": { "uri": uri }, "position": position, "view": view });
    let working = backend.ask(serde_json::from_value(params).map_err(wrong)?, document).await?;
    if let Content::Message(why) = &working.content {
        backend.client.show_message(MessageType::INFO, why).await;
        return Ok(None);
    }
    let text = format!(
        "{}: {}\n\n{}",
        working.view.title(),
        working.heading.title,
        working.render(Format::Text).map_err(refusal)?
    );
    let path =
        written(working.view, &text).map_err(|error| refusal(format!("Cannot write a temporary file: {error}")))?;
    let uri = Url::from_file_path(&path).map_err(|()| Error::internal_error())?;
    let (client, can_show) = (backend.client.clone(), backend.abilities().show_document);
    let params = ShowDocumentParams { uri: uri.clone(), external: None, take_focus: Some(true), selection: None };
    // In a task of its own, because the client may answer late or never.
    tokio::spawn(async move {
        if !(can_show && client.show_document(params).await == Ok(true)) {
            client.show_message(MessageType::INFO, format!("The working is in {}", path.display())).await;
        }
    });
    Ok(Some(json!({ "uri": uri })))
}

/// The file outlives the server, as the editor may still have it open.
fn written(view: View, text: &str) -> std::io::Result<std::path::PathBuf> {
    let mut file = tempfile::Builder::new().prefix(&format!("pfun-{}-", view.id())).suffix(".txt").tempfile()?;
    file.write_all(text.as_bytes())?;
    Ok(file.keep()?.1)
}
