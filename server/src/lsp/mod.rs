//! The language server.
//!
//! ```text
//! transport -> backend -> engine (owns the files) -> handlers, on a snapshot, one thread each
//!                                                 -> check: diagnostics, then evaluation -> outbox
//! ```
//!
//! The transport's thread only moves messages, and the engine's only applies changes, so neither waits for analysis.

mod backend;
mod capabilities;
mod check;
mod convert;
mod engine;
mod files;
mod handlers;
mod markup;
mod outbox;
mod requests;
mod room;
mod settings;
mod snapshot;
mod transport;
mod workspace;

/// How many threads answer requests and find diagnostics. Long evaluations have threads of their own.
const MOST_WORKERS: usize = 32;

/// Serves one client. Fails, with the cause, unless the client ends the conversation as the protocol says.
pub fn serve() -> Result<(), String> {
    let cannot_start = |error| format!("cannot start the server: {error}");
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(pfun_analysis::STACK_SIZE)
        .max_blocking_threads(MOST_WORKERS)
        .build()
        .map_err(cannot_start)?;
    let ending = runtime.block_on(async {
        let (outbox, letters) = outbox::channel();
        let engine = engine::start(outbox).map_err(cannot_start)?;
        let (service, socket) = backend::service(engine, letters);
        transport::serve(service, socket).await
    });
    // An evaluation may never end, so nothing waits for one.
    runtime.shutdown_background();
    ending
}
