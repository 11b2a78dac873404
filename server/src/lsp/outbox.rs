//! What the server says unasked. Any thread may post, without waiting; letters go out in order.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Notify, mpsc};
use tower_lsp::Client;
use tower_lsp::lsp_types::{Diagnostic, MessageType, Url};

/// Results that arrive within this time of a refresh share the next one.
const REFRESH_INTERVAL: Duration = Duration::from_millis(50);

pub enum Letter {
    Diagnostics { uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic> },
    RefreshInlays,
    RefreshTokens,
    RefreshLenses,
    Warning(String),
    Fault(String),
}

#[derive(Clone)]
pub struct Outbox(mpsc::UnboundedSender<Letter>);

pub struct Letters(mpsc::UnboundedReceiver<Letter>);

pub fn channel() -> (Outbox, Letters) {
    let (sender, receiver) = mpsc::unbounded_channel();
    (Outbox(sender), Letters(receiver))
}

impl Outbox {
    pub fn post(&self, letter: Letter) {
        // This fails only while the server is ending.
        let _ = self.0.send(letter);
    }
}

impl Letters {
    pub async fn deliver(mut self, client: Client) {
        let inlays = refresher(client.clone(), |client| async move { drop(client.inlay_hint_refresh().await) });
        let tokens = refresher(client.clone(), |client| async move { drop(client.semantic_tokens_refresh().await) });
        let lenses = refresher(client.clone(), |client| async move { drop(client.code_lens_refresh().await) });
        while let Some(letter) = self.0.recv().await {
            match letter {
                Letter::Diagnostics { uri, version, diagnostics } => {
                    client.publish_diagnostics(uri, diagnostics, version).await;
                }
                Letter::RefreshInlays => inlays.notify_one(),
                Letter::RefreshTokens => tokens.notify_one(),
                Letter::RefreshLenses => lenses.notify_one(),
                Letter::Warning(message) => client.show_message(MessageType::WARNING, message).await,
                Letter::Fault(message) => client.log_message(MessageType::ERROR, message).await,
            }
        }
    }
}

fn refresher<F: Future<Output = ()> + Send + 'static>(client: Client, refresh: fn(Client) -> F) -> Arc<Notify> {
    let wanted = Arc::new(Notify::new());
    let signal = wanted.clone();
    tokio::spawn(async move {
        loop {
            wanted.notified().await;
            // The client may answer late or never.
            tokio::spawn(refresh(client.clone()));
            tokio::time::sleep(REFRESH_INTERVAL).await;
        }
    });
    signal
}
