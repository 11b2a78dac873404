//! Deciding claims about terms.
