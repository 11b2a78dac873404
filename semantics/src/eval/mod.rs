//! The fast evaluator.
