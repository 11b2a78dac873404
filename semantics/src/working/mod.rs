//! Derivations, traces and reduction graphs, as data.
