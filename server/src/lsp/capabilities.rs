//! What the client can take, and what the server offers it.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::handlers::{actions, commands, tokens};
use crate::text::Unit;

const ENCODINGS: [(&str, Unit); 3] = [("utf-8", Unit::Utf8), ("utf-16", Unit::Utf16), ("utf-32", Unit::Character)];

pub struct Abilities {
    pub unit: Unit,
    pub hover_markdown: bool,
    pub completion_markdown: bool,
    pub signature_markdown: bool,
    pub snippets: bool,
    /// Without the list, a client knows only the kinds of the first version of the protocol.
    pub completion_kinds: Option<Vec<CompletionItemKind>>,
    pub symbol_kinds: Option<Vec<SymbolKind>>,
    pub workspace_symbol_kinds: Option<Vec<SymbolKind>>,
    pub label_offsets: bool,
    pub related_information: bool,
    pub unnecessary_tag: bool,
    pub action_literals: bool,
    pub apply_edit: bool,
    pub document_changes: bool,
    pub hierarchical_symbols: bool,
    pub prepare_rename: bool,
    pub line_folding_only: bool,
    pub most_folds: usize,
    pub show_document: bool,
    pub lens_refresh: bool,
    pub inlay_refresh: bool,
    pub token_refresh: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub file_watching: bool,
}

impl Default for Abilities {
    fn default() -> Abilities {
        Abilities::new(&ClientCapabilities::default())
    }
}

impl Abilities {
    pub fn new(client: &ClientCapabilities) -> Abilities {
        let client = serde_json::to_value(client).unwrap_or_default();
        let get = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| get(path) == true;
        let list = |path: &str| get(path).as_array().map(Vec::as_slice).unwrap_or_default();
        // Clients list formats and encodings in order of preference.
        let markdown = |path: &str| list(path).first().is_some_and(|format| format == "markdown");
        let unit = |name: &Value| ENCODINGS.iter().find(|(known, _)| name == known).map(|(_, unit)| *unit);
        let symbol_kinds = |path: &str| serde_json::from_value(get(path).clone()).ok();
        Abilities {
            unit: list("/general/positionEncodings").iter().find_map(unit).unwrap_or(Unit::Utf16),
            hover_markdown: markdown("/textDocument/hover/contentFormat"),
            completion_markdown: markdown("/textDocument/completion/completionItem/documentationFormat"),
            signature_markdown: markdown("/textDocument/signatureHelp/signatureInformation/documentationFormat"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            completion_kinds: serde_json::from_value(
                get("/textDocument/completion/completionItemKind/valueSet").clone(),
            )
            .ok(),
            symbol_kinds: symbol_kinds("/textDocument/documentSymbol/symbolKind/valueSet"),
            workspace_symbol_kinds: symbol_kinds("/workspace/symbol/symbolKind/valueSet"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            unnecessary_tag: list("/textDocument/publishDiagnostics/tagSupport/valueSet").contains(&1.into()),
            action_literals: get("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            apply_edit: has("/workspace/applyEdit"),
            document_changes: has("/workspace/workspaceEdit/documentChanges"),
            hierarchical_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            line_folding_only: has("/textDocument/foldingRange/lineFoldingOnly"),
            most_folds: get("/textDocument/foldingRange/rangeLimit").as_u64().map_or(usize::MAX, |most| most as usize),
            show_document: has("/window/showDocument/support"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
            inlay_refresh: has("/workspace/inlayHint/refreshSupport"),
            token_refresh: has("/workspace/semanticTokens/refreshSupport"),
            configuration: has("/workspace/configuration"),
            configuration_registration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            file_watching: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}

pub fn offer(client: &Abilities) -> ServerCapabilities {
    let encoding = ENCODINGS.iter().find(|(_, unit)| *unit == client.unit);
    ServerCapabilities {
        position_encoding: encoding.map(|(name, _)| PositionEncodingKind::new(name)),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        })),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["#".into()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into()]),
            retrigger_characters: Some(vec![" ".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        code_action_provider: Some(if client.action_literals {
            CodeActionOptions { code_action_kinds: Some(actions::KINDS.to_vec()), ..Default::default() }.into()
        } else {
            true.into()
        }),
        rename_provider: Some(if client.prepare_rename {
            OneOf::Right(RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() })
        } else {
            OneOf::Left(true)
        }),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: tokens::legend(),
                range: Some(true),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::offered(client),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..Default::default()
    }
}
