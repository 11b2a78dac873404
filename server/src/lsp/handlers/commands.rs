//! `workspace/executeCommand`. A command has a line in [`offered`], and an arm in [`execute`].

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Command, ExecuteCommandParams, WorkspaceEdit};

use super::working;
use crate::lsp::backend::Backend;
use crate::lsp::capabilities::Abilities;
use crate::lsp::requests::refusal;

/// Carries a code action to a client that takes only commands.
const APPLY_EDIT: &str = "pfun.applyEdit";

pub fn offered(client: &Abilities) -> Vec<String> {
    let commands = [(APPLY_EDIT, client.apply_edit && !client.action_literals), (working::SHOW, true)];
    commands.into_iter().filter(|(_, is_offered)| *is_offered).map(|(name, _)| name.to_owned()).collect()
}

pub async fn execute(backend: &Backend, params: ExecuteCommandParams) -> Result<Option<Value>> {
    match params.command.as_str() {
        APPLY_EDIT => apply_edit(backend, argument(params.arguments)?).await,
        working::SHOW => working::show(backend, params.arguments).await,
        other => Err(Error::invalid_params(format!("There is no command `{other}`."))),
    }
}

fn argument<T: DeserializeOwned>(arguments: Vec<Value>) -> Result<T> {
    let first = arguments.into_iter().next().unwrap_or_default();
    serde_json::from_value(first)
        .map_err(|error| Error::invalid_params(format!("The command's argument is wrong: {error}")))
}

pub fn applying(title: String, edit: &WorkspaceEdit) -> Command {
    Command { title, command: APPLY_EDIT.to_owned(), arguments: Some(vec![json!(edit)]) }
}

async fn apply_edit(backend: &Backend, edit: WorkspaceEdit) -> Result<Option<Value>> {
    let client = backend.client.clone();
    // In a task of its own, because tower-lsp panics if a wait for the client is cancelled.
    let response =
        tokio::spawn(async move { client.apply_edit(edit).await }).await.map_err(|_| Error::internal_error())??;
    if response.applied {
        return Ok(None);
    }
    Err(refusal(response.failure_reason.unwrap_or("The editor did not apply the edit.".to_owned())))
}
