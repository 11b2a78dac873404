//! Runs a handler on a snapshot that holds every earlier edit, and makes sure that its answer is not stale.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use pfun_analysis::Canceller;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::Url;

use super::engine::{Event, Job, Scope, Subject};
use super::files::Time;
use super::snapshot::{Answer, Context, Failure, Snapshot};
use crate::worker;

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);
/// How often a request starts again because of changes to other files.
const MOST_ATTEMPTS: usize = 32;

pub fn refusal(message: String) -> Error {
    Error { code: REQUEST_FAILED, message: message.into(), data: None }
}

/// One request. Dropping it, as `$/cancelRequest` does, stops its work.
pub struct Request<'a> {
    engine: &'a mpsc::Sender<Event>,
    uri: Option<Url>,
    scope: Scope,
    /// When the document last changed before the request came. Its positions mean nothing in any other text.
    asked_at: Option<Time>,
    canceller: Arc<Mutex<Option<Canceller>>>,
}

impl<'a> Request<'a> {
    pub fn new(engine: &'a mpsc::Sender<Event>, uri: Option<Url>, scope: Scope) -> Request<'a> {
        Request { engine, uri, scope, asked_at: None, canceller: Arc::default() }
    }

    pub async fn about_document<T: Send + 'static>(
        &mut self,
        handler: impl Fn(&Context, &Subject) -> Answer<T> + Send + Sync + 'static,
    ) -> Result<T> {
        self.run(move |snapshot, subject| {
            let found = subject.and_then(|subject| Some((Context::new(snapshot, subject.file)?, subject)));
            let unknown = || Failure::Refused("The document is not open, and cannot be read from disk.".to_owned());
            found.ok_or_else(unknown).and_then(|(context, subject)| handler(&context, subject))
        })
        .await
    }

    pub async fn run<T: Send + 'static>(
        &mut self,
        handler: impl Fn(&Snapshot, Option<&Subject>) -> Answer<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let handler = Arc::new(handler);
        for _ in 0..MOST_ATTEMPTS {
            let (sender, receiver) = oneshot::channel();
            let (handler, asked_at, canceller) = (handler.clone(), self.asked_at, self.canceller.clone());
            let work = move |snapshot: Snapshot, subject: Option<Subject>| {
                *canceller.lock().unwrap_or_else(PoisonError::into_inner) = Some(snapshot.analysis.canceller());
                let changed_at = subject.as_ref().map(|subject| subject.changed_at);
                let is_stale = asked_at.is_some() && asked_at != changed_at;
                if !sender.is_closed() {
                    let answer = (!is_stale).then(|| worker::catch_panic(|| handler(&snapshot, subject.as_ref())));
                    let _ = sender.send((changed_at, answer));
                }
            };
            let job = Job { uri: self.uri.clone(), scope: self.scope, work: Box::new(work) };
            self.engine.send(Event::Request(job)).map_err(|_| Error::internal_error())?;
            let (changed_at, answer) = receiver.await.map_err(|_| Error::internal_error())?;
            self.asked_at = changed_at;
            match answer {
                None => break,
                Some(Ok(Ok(answer))) => return Ok(answer),
                Some(Ok(Err(Failure::Cancelled))) => {}
                Some(Ok(Err(Failure::Refused(message)))) => return Err(refusal(message)),
                Some(Err(fault)) => return Err(Error { message: fault.into(), ..Error::internal_error() }),
            }
        }
        Err(Error::content_modified())
    }
}

impl Drop for Request<'_> {
    fn drop(&mut self) {
        if let Some(canceller) = self.canceller.lock().unwrap_or_else(PoisonError::into_inner).take() {
            canceller.cancel();
        }
    }
}
