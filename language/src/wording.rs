//! Phrases that the parser's messages and the checker's share.

use crate::{Construct, Language};

/// "`a`, `b` or `c`".
pub fn quoted_list(words: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    let words: Vec<_> = words.into_iter().map(|word| format!("`{}`", word.as_ref())).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

impl Language {
    /// Says that this language has no `what`, which the `others` have.
    pub fn lack_of(self, what: &str, others: impl Iterator<Item = Language>) -> String {
        let others = quoted_list(others.map(Language::name), "or");
        format!("The language `{self}` has no {what}. This needs {others}.")
    }

    pub fn lack_of_construct(self, construct: Construct) -> String {
        self.lack_of(construct.description(), construct.languages())
    }
}
