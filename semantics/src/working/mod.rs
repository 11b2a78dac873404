//! What the notes ask a student to write out by hand: traces, derivations and runs of the inference algorithms.

mod allowance;
pub mod evaluation;
pub(crate) mod fragment;
pub mod graph;
pub mod inference;
pub mod justification;
mod pen;
mod rows;
pub mod trace;
mod tree;
pub mod typing;

pub use allowance::forecast;
pub use pen::{Pen, spelled};
pub use rows::{Mark, MarkKind, Rich, Row, Sink, ending};
pub use tree::{Derivation, Window};

/// Why there is nothing to show, as a sentence for the user.
pub type Refusal = String;

/// Working, with remarks that help to read it.
pub struct Noted<T> {
    pub shown: T,
    pub notes: Vec<String>,
}

impl<T> From<T> for Noted<T> {
    fn from(shown: T) -> Noted<T> {
        Noted { shown, notes: Vec::new() }
    }
}
