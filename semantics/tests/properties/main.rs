//! Seeded properties of generated programs, in every language and strategy. `PFUN_SEEDS` asks for more of them.

mod agreement;
mod coverage;
mod soundness;

use pfun_language::{Charset, Language, Strategy};
use pfun_semantics::generate::{Sample, sample};

fn samples(language: Language, strategy: Strategy, count: u64) -> impl Iterator<Item = Sample> {
    let count = std::env::var("PFUN_SEEDS").map_or(count, |count| count.parse().expect("PFUN_SEEDS is a number"));
    (0..count).map(move |seed| sample(language, strategy, seed))
}

fn source(sample: &Sample) -> String {
    sample.source(Charset::Unicode)
}
