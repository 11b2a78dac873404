//! Tests that run the real `pfun` binary.
#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

mod cli;
mod lsp;
mod programs;
mod support;
