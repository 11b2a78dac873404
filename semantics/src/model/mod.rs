//! Denotational models.
