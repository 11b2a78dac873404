//! Seeded properties of generated programs, in every language and strategy. `PFUN_PROPERTY_SCALE` multiplies them.

mod agreement;
mod coverage;
mod soundness;

use pfun_language::{Charset, Language, Strategy};
use pfun_semantics::generate::{Sample, sample};

fn samples(language: Language, strategy: Strategy, count: u64) -> impl Iterator<Item = Sample> {
    let count = count * std::env::var("PFUN_PROPERTY_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"));
    (0..count).map(move |seed| sample(language, strategy, seed))
}

fn source(sample: &Sample) -> String {
    sample.source(Charset::Unicode)
}
