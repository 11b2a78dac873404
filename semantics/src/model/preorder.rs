//! A bounded search for a counterexample to the applicative preorder (COMP31311 Definition 41).

use pfun_language::Language;

use super::dcpo::{Entry, Row};
use super::samples::samples;
use super::{choices, combinations, sizes, uncurried};
use crate::program::Fuel;
use crate::term::Term;
use crate::types::Type;

const MOST_TRIALS: u64 = 1_000;
const MOST_SAMPLES: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Against `first ≤ second`, and against `second ≤ first`. Its arguments are terms of PCF, so never `por`.
    pub counterexamples: [Option<Row>; 2],
    pub trials: u64,
    /// How many trials the budget left open.
    pub unsettled: u64,
}

/// Both terms are closed and have the type `ty`. Numerals go up to `largest`.
pub fn search(language: Language, terms: &[Term; 2], ty: &Type, largest: u32, fuel: &mut Fuel<'_>) -> Findings {
    let samples: Vec<_> = uncurried(ty).0.into_iter().map(|ty| samples(ty, largest, MOST_SAMPLES)).collect();
    let (sizes, mut findings) = (sizes(&samples), Findings::default());
    let steps = fuel.left() / (2 * combinations(&sizes).unwrap_or(MOST_TRIALS).clamp(1, MOST_TRIALS));
    for picked in choices(&sizes, MOST_TRIALS) {
        let row = Row::of(language, terms, (&samples, &picked), steps, fuel);
        findings.trials += 1;
        findings.unsettled += u64::from(row.entries.contains(&Entry::Unknown));
        for (lower, found) in findings.counterexamples.iter_mut().enumerate() {
            let (below, above) = (&row.entries[lower], &row.entries[1 - lower]);
            if found.is_none() && matches!(below, Entry::Number(_)) && *above != Entry::Unknown && above != below {
                *found = Some(row.clone());
            }
        }
        if findings.counterexamples.iter().all(Option::is_some) {
            break;
        }
    }
    findings
}
