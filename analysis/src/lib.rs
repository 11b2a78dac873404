//! Incremental analysis and editor features.

pub mod body;
