//! Terms, types and the rules over them.
