//! The working behind an item: traces, derivations and machines.
