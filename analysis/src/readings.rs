//! What a λ-term can be read as: a numeral, or definitions that it is α-equal to.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use pfun_language::Numerals;
use pfun_semantics::alpha::same_term;
use pfun_semantics::unfold::{Unfolded, Unfolder};
use pfun_semantics::{Kind, Name, Term};
use rustc_hash::{FxHashMap, FxHasher};

use crate::queries::db::{Db, FileId};
use crate::queries::outline::{Item, listing};
use crate::queries::run::FileDefinitions;
use crate::queries::scope::scope;

/// A larger result is not compared with the file's definitions.
const MAX_SIZE: u32 = 2_000;
const MOST_NAMES: usize = 6;

pub(crate) fn readings<'db>(db: &'db dyn Db, item: Item<'db>, value: &Term, numeral: Option<u64>) -> Vec<String> {
    let language = item.language(db);
    if language.spec().numerals != Numerals::Church {
        return Vec::new();
    }
    let known = unfolded_definitions(db, item.file(db));
    let definitions = FileDefinitions::new(db, item.file(db));
    let unfolded = Unfolder::new(language, &definitions, MAX_SIZE).after(&known.by_name).unfold(value);
    let numeral = numeral.or_else(|| unfolded.as_ref()?.as_church());
    let names = unfolded.iter().flat_map(|value| {
        let alike = known.by_shape.get(&shape(value)).into_iter().flatten();
        alike.filter(|(name, term)| Some(name) != item.name(db) && same_term(term, value))
    });
    numeral.map(|n| n.to_string()).into_iter().chain(names.take(MOST_NAMES).map(|(name, _)| name.to_string())).collect()
}

#[derive(PartialEq, Eq)]
struct Known {
    /// Spares each result from unfolding a long chain of definitions again.
    by_name: Unfolded,
    /// Each list is in source order.
    by_shape: FxHashMap<u64, Vec<(Name, Term)>>,
}

#[salsa::tracked]
fn unfolded_definitions(db: &dyn Db, file: FileId) -> Known {
    let definitions = FileDefinitions::new(db, file);
    let mut unfolder = Unfolder::new(listing(db, file).language, &definitions, MAX_SIZE);
    let mut by_shape: FxHashMap<u64, Vec<(Name, Term)>> = FxHashMap::default();
    for name in &scope(db, file).names {
        if let Some(term) = unfolder.unfold(&Term::new(Kind::Global(name.clone()))) {
            by_shape.entry(shape(&term)).or_default().push((name.clone(), term));
        }
    }
    Known { by_name: unfolder.finish(), by_shape }
}

/// The same for α-equal terms.
fn shape(term: &Term) -> u64 {
    let mut hasher = FxHasher::default();
    for part in term.subterms() {
        discriminant(part.kind()).hash(&mut hasher);
        if let Kind::Free(name) = part.kind() {
            name.hash(&mut hasher);
        }
    }
    hasher.finish()
}
