//! The `pfun` binary: a language server and a command line, two thin faces of `pfun_analysis`.

mod cli;
mod lsp;
mod memory;
mod source;
mod text;
mod worker;
mod working_json;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match worker::thread("pfun").spawn(cli::main).map(|thread| thread.join()) {
        Ok(Ok(status)) => status.into(),
        // The panic has printed its own message.
        Ok(Err(_)) => cli::Status::Trouble.into(),
        Err(error) => cli::complain(format_args!("cannot start a thread: {error}")).into(),
    }
}
