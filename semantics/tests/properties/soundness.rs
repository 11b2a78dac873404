//! Well-typed programs do not go wrong: progress and preservation, at each step.

use pfun_language::{Language, Typing};
use pfun_semantics::generate::{Declaration, Sample, settings};
use pfun_semantics::program::{Fuel, Outcome, Stuck};
use pfun_semantics::step::{Configuration, Progress, step};
use pfun_semantics::typing::{Detail, Member, Problem, TypeError, check};
use pfun_semantics::{Kind, Term, Type};

use crate::{samples, source};

const MAX_STEPS: usize = 40;
const MAX_SIZE: u32 = 5_000;

fn errors(language: Language, sample: &Sample, term: &Term, ty: &Type) -> Vec<TypeError> {
    check(language, &[Member { name: None, term, signature: Some(ty) }], sample, Detail::Summary).remove(0).errors
}

fn typed_samples(count: u64) -> impl Iterator<Item = (Sample, Type)> {
    let all = settings().flat_map(move |(language, strategy)| samples(language, strategy, count));
    all.filter_map(|sample| sample.ty.clone().map(|ty| (sample, ty)))
}

#[test]
fn generated_programs_have_their_types() {
    for (sample, ty) in typed_samples(150) {
        let definitions = sample.items.iter().filter_map(|item| match &item.declaration {
            Declaration::Definition { term, .. } => Some((term, item.ty.as_ref()?)),
            _ => None,
        });
        for (term, ty) in definitions.chain([(&sample.term, &ty)]) {
            assert_eq!(errors(sample.language, &sample, term, ty), [], "{}{term:?} : {ty:?}", source(&sample));
        }
    }
}

/// The checker has no store typing.
fn can_be_typed(term: &Term) -> bool {
    !term.subterms().any(|term| matches!(term.kind(), Kind::Location(_) | Kind::Continuation(_)))
}

#[test]
fn each_step_keeps_the_type_and_only_partial_operations_get_stuck() {
    let (mut programs, mut checked) = (0, 0);
    for (sample, ty) in typed_samples(100) {
        // Reduction drops the ascriptions that the bidirectional algorithm needs.
        let is_bidirectional = sample.language.spec().typing == Typing::Bidirectional;
        let language = if is_bidirectional { Language::Stlc } else { sample.language };
        let (program, fuel) = (sample.program(), &mut Fuel::new(100_000, &|| ()));
        let mut current = Configuration::start(program, sample.runnable());
        programs += 1;
        for _ in 0..MAX_STEPS {
            current = match step(program, &current, fuel) {
                Progress::Step(step) if step.next.term.size() > MAX_SIZE => break,
                Progress::Step(step) => step.next,
                Progress::End(Outcome::Stuck(why @ (Stuck::Expected(_) | Stuck::Hole | Stuck::EffectNeedsEager))) => {
                    panic!("{}is stuck at {:?}: {why}", source(&sample), current.term)
                }
                Progress::End(_) => break,
            };
            if can_be_typed(&current.term) {
                let mut errors = errors(language, &sample, &current.term, &ty);
                errors.retain(|error| error.problem != Problem::MissingAnnotation);
                assert_eq!(errors, [], "{}reaches {:?}", source(&sample), current.term);
                checked += 1;
            }
        }
    }
    assert!(checked > 4 * programs, "{checked} steps of {programs} programs");
}
