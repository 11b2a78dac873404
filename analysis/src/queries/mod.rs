//! The incremental core, from text to results.
//!
//! Only `outline` knows where an item stands, and only a source map where a node does. Every other query is keyed by
//! an item's identity and returns nothing positional, so layout and comments re-infer and re-evaluate nothing.

pub(crate) mod db;
pub(crate) mod imports;
pub(crate) mod infer;
pub(crate) mod order;
pub(crate) mod outline;
pub(crate) mod resolve;
pub(crate) mod resolve_types;
pub(crate) mod reuse;
pub(crate) mod run;
pub(crate) mod scope;
pub(crate) mod standing;
#[cfg(test)]
mod tests;
