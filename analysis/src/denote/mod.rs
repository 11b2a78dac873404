//! What an item denotes.
