//! Routes each message: a notification to the engine, a request to its handler.

use std::sync::{Arc, OnceLock, mpsc};

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::capabilities::{self, Abilities};
use super::engine::{Event, Scope};
use super::handlers::{
    actions, commands, completion, directives, format, hover, inlays, navigation, outline, rename, tokens, working,
};
use super::outbox::Letters;
use super::requests::Request;
use super::settings::SECTION;
use super::snapshot::{Answer, Context};
use crate::worker;

pub struct Backend {
    pub client: Client,
    engine: mpsc::Sender<Event>,
    abilities: OnceLock<Arc<Abilities>>,
}

pub fn service(engine: mpsc::Sender<Event>, letters: Letters) -> (LspService<Backend>, ClientSocket) {
    let backend = |client: Client| {
        tokio::spawn(letters.deliver(client.clone()));
        Backend { client, engine, abilities: OnceLock::new() }
    };
    LspService::build(backend)
        .custom_method("pfun/status", Backend::status)
        .custom_method("pfun/setDirective", Backend::set_directive)
        .custom_method("pfun/views", Backend::views)
        .custom_method("pfun/working", Backend::working)
        .custom_method("pfun/render", Backend::render)
        .finish()
}

/// Parameters that name a document.
pub trait AboutDocument: Send + Sync + 'static {
    fn uri(&self) -> &Url;
}

macro_rules! about_document {
    ($($params:ty),* => $($path:ident).+) => {
        about_document!(@each [$($path).+] $($params),*);
    };
    (@each $path:tt $($params:ty),*) => { $(about_document!(@one $path $params);)* };
    (@one [$($path:ident).+] $params:ty) => {
        impl AboutDocument for $params {
            fn uri(&self) -> &Url {
                &self.$($path).+.uri
            }
        }
    };
}

about_document!(HoverParams, GotoDefinitionParams, DocumentHighlightParams, SignatureHelpParams
    => text_document_position_params.text_document);
about_document!(CompletionParams, ReferenceParams, RenameParams => text_document_position.text_document);
about_document!(TextDocumentPositionParams, CodeActionParams, DocumentFormattingParams, DocumentSymbolParams,
    FoldingRangeParams, SelectionRangeParams, SemanticTokensParams, SemanticTokensRangeParams,
    CodeLensParams, directives::SetDirectiveParams => text_document);

type Handler<P, T> = fn(&Context, &P) -> Answer<T>;

impl Backend {
    pub fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(Arc::default)
    }

    pub fn request(&self, uri: Option<Url>, scope: Scope) -> Request<'_> {
        Request::new(&self.engine, uri, scope)
    }

    /// Answers from a document and what it imports.
    pub async fn ask<P: AboutDocument, T: Send + 'static>(&self, params: P, handler: Handler<P, T>) -> Result<T> {
        self.ask_in(Scope::Document, params, handler).await
    }

    async fn ask_in<P: AboutDocument, T: Send + 'static>(
        &self,
        scope: Scope,
        params: P,
        handler: Handler<P, T>,
    ) -> Result<T> {
        let mut request = self.request(Some(params.uri().clone()), scope);
        let answer = request.about_document(move |context, _| {
            worker::fault_point(std::any::type_name::<P>());
            handler(context, &params)
        });
        answer.await
    }

    fn tell(&self, event: Event) {
        // The engine outlives every handler.
        let _ = self.engine.send(event);
    }

    /// Like every request to the client, this waits in a task of its own: tower-lsp panics if the wait is cancelled.
    fn pull_settings(&self) {
        if self.abilities().configuration {
            let (client, engine) = (self.client.clone(), self.engine.clone());
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
                if let Some(section) = client.configuration(vec![item]).await.ok().and_then(|mut all| all.pop()) {
                    let _ = engine.send(Event::Settings(section));
                }
            });
        }
    }

    fn register(&self, method: &str, options: Value) {
        let registration =
            Registration { id: method.to_owned(), method: method.to_owned(), register_options: Some(options) };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }

    async fn status(&self, params: TextDocumentPositionParams) -> Result<Value> {
        self.ask(params, directives::status).await
    }

    async fn views(&self, params: TextDocumentPositionParams) -> Result<Value> {
        self.ask(params, working::views).await
    }

    async fn working(&self, params: working::WorkingParams) -> Result<Value> {
        self.ask(params, working::working).await
    }

    async fn render(&self, params: working::WorkingParams) -> Result<Value> {
        self.ask(params, working::render).await
    }

    async fn set_directive(&self, params: directives::SetDirectiveParams) -> Result<Vec<TextEdit>> {
        self.ask(params, directives::set_directive).await
    }
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Url> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self.abilities.get_or_init(|| Arc::new(Abilities::new(&params.capabilities)));
        self.tell(Event::Initialize(abilities.clone()));
        let folders = params.workspace_folders.map(uris).filter(|folders| !folders.is_empty());
        self.tell(Event::Folders { added: folders.unwrap_or(Vec::from_iter(params.root_uri)), removed: Vec::new() });
        self.tell(Event::Settings(params.initialization_options.unwrap_or_default()));
        Ok(InitializeResult {
            capabilities: capabilities::offer(abilities),
            server_info: Some(ServerInfo { name: "pfun".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.abilities().file_watching {
            self.register("workspace/didChangeWatchedFiles", json!({ "watchers": [{ "globPattern": "**/*.pfun" }] }));
        }
        if self.abilities().configuration_registration {
            self.register("workspace/didChangeConfiguration", json!({ "section": SECTION }));
        }
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.tell(Event::Shutdown);
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.tell(Event::Open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.tell(Event::Change(params));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.tell(Event::DiskChanged);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.tell(Event::Close(params.text_document.uri));
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.tell(Event::DiskChanged);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.tell(Event::Folders { added: uris(params.event.added), removed: uris(params.event.removed) });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(section) => self.tell(Event::Settings(section.clone())),
            None => self.pull_settings(),
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.ask(params, hover::hover).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.ask(params, hover::signature_help).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        inlays::inlay_hints(self, params).await.map(Some)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.ask(params, completion::completion).await.map(Some)
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.ask(params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.ask_in(Scope::Workspace, params, navigation::references).await.map(Some)
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask(params, navigation::highlights).await.map(Some)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(params, outline::document_symbols).await.map(Some)
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let mut request = self.request(None, Scope::Workspace);
        request.run(move |snapshot, _| outline::workspace_symbols(snapshot, &params)).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(params, outline::folding_ranges).await.map(Some)
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(params, outline::selection_ranges).await.map(Some)
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.ask(params, tokens::full).await.map(|tokens| Some(tokens.into()))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(params, tokens::range).await.map(|tokens| Some(tokens.into()))
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.ask(params, rename::prepare).await.map(Some)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.ask_in(Scope::Workspace, params, rename::rename).await.map(Some)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.ask(params, working::code_lenses).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.ask(params, actions::code_actions).await.map(Some)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(params, format::format).await.map(Some)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await
    }
}
