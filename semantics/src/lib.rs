//! Terms, types and the rules over them. Pure: nothing here knows text positions, the database or the protocol.

pub mod alpha;
pub mod arithmetic;
pub mod blame;
pub mod claims;
pub mod de_bruijn;
pub mod eval;
pub mod free;
#[cfg(any(test, feature = "generate"))]
pub mod generate;
pub mod machines;
pub mod model;
pub mod name;
pub mod normal_form;
pub mod print;
pub mod program;
pub mod stack;
pub mod step;
pub mod subst;
pub mod term;
pub mod types;
pub mod typing;
pub mod unfold;
pub mod working;

pub use dashu_int::IBig;
pub use name::{Binder, Name, NodeId};
pub use term::{Builtin, Kind, Op, Pattern, Prefix, Scope, Term};
pub use types::{Constructor, Quantifier, Type, TypeKind};
