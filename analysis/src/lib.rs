//! Incremental analysis and editor features.
