//! Limits on a file's size in tokens and items. Memory and time go by these, where a limit on bytes alone would have to
//! be small.

use crate::{ErrorKind, SyntaxError, SyntaxKind, Token};

const MOST_TOKENS: usize = 1_000_000;
const MOST_TOKENS_IN_ITEM: usize = 400_000;
const MOST_ITEMS: usize = 100_000;
/// Reading a numeral takes more than linear time.
const MOST_DIGITS: u32 = 2_000_000;

/// Whitespace does not count.
#[derive(Default)]
pub(crate) struct Size {
    tokens: usize,
    items: usize,
    tokens_in_item: usize,
}

impl Size {
    pub(crate) fn start_item(&mut self) {
        (self.items, self.tokens_in_item) = (self.items + 1, 0);
    }

    #[inline]
    pub(crate) fn add(&mut self, token: Token) -> Result<(), Box<SyntaxError>> {
        self.tokens += 1;
        self.tokens_in_item += usize::from(!token.kind.is_trivia());
        let cause = if self.tokens > MOST_TOKENS {
            "it has more than a million words, symbols and comments"
        } else if self.tokens_in_item > MOST_TOKENS_IN_ITEM {
            "this item has more than 400,000 words and symbols"
        } else if self.items > MOST_ITEMS {
            "it has more than 100,000 items"
        } else if token.kind == SyntaxKind::Number && u32::from(token.range.len()) > MOST_DIGITS {
            "this number has more than two million digits"
        } else {
            return Ok(());
        };
        let error = SyntaxError::new(token.range, format!("This file is too large to check: {cause}."));
        Err(Box::new(SyntaxError { kind: ErrorKind::Limit, ..error }))
    }
}
