//! Editor features, one to a file. Each is written once, over the shared core, for every language.

pub(crate) mod directives;
pub(crate) mod inlays;
