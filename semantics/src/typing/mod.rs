//! Typing rules.
