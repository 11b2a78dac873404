//! What the notes ask a student to write out by hand: traces, derivations and runs of the inference algorithms.

mod ascii;
pub mod evaluation;
mod forecast;
pub(crate) mod fragment;
pub mod graph;
pub mod inference;
pub mod justification;
mod pen;
mod rows;
pub(crate) mod stems;
pub mod trace;
mod tree;
pub mod typing;

pub use forecast::forecast;
pub use pen::Pen;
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
