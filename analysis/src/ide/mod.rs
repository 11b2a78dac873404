//! Editor features, one to a file. Each is written once, over the shared core, for every language.

pub(crate) mod actions;
mod comments;
pub(crate) mod completion;
mod cursor;
pub(crate) mod directives;
#[cfg(test)]
pub(crate) mod fixture;
pub(crate) mod highlight;
pub(crate) mod hover;
pub(crate) mod inlays;
mod lambda_facts;
pub(crate) mod navigation;
mod probe;
pub(crate) mod ranges;
mod rename;
pub(crate) mod signature_help;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;
