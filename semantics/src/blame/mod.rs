//! Choosing which part of an ill-typed program to blame.
