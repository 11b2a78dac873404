//! Guessing which known names an unknown one was meant to be.

use pfun_semantics::Name;

/// A longer name gets no guesses.
const LONGEST_ADVISED: usize = 40;
const MOST_SPELLINGS: usize = 3;

/// `xy` as `x y`, with as few parts as can be.
pub(super) fn split(name: &str, known: &[Name]) -> Option<String> {
    if name.len() > LONGEST_ADVISED {
        return None;
    }
    let mut best: Vec<Option<Vec<&str>>> = vec![None; name.len() + 1];
    best[0] = Some(Vec::new());
    for (start, _) in name.char_indices() {
        let Some(parts) = best[start].clone() else { continue };
        for part in known.iter().filter(|part| name[start..].starts_with(part.as_str())) {
            let slot = &mut best[start + part.len()];
            if slot.as_ref().is_none_or(|longer| longer.len() > parts.len() + 1) {
                *slot = Some([&parts[..], &[part.as_str()]].concat());
            }
        }
    }
    best.pop()?.filter(|parts| parts.len() > 1).map(|parts| parts.join(" "))
}

/// The names that may have been meant, the likeliest first.
pub(super) fn nearest<'n>(name: &str, known: &'n [Name]) -> Vec<&'n str> {
    // What other languages call the predefined functions.
    const SYNONYMS: [(&str, &str); 5] =
        [("head", "hd"), ("tail", "tl"), ("null", "elist"), ("first", "fst"), ("second", "snd")];
    let length = name.chars().count();
    let tolerance = match length {
        0..=1 => 0,
        2..=5 => 1,
        _ => 2,
    };
    let lowercase = name.to_lowercase();
    let distance = |candidate: &str| {
        if SYNONYMS.contains(&(name, candidate)) {
            0
        } else {
            strsim::osa_distance(&lowercase, &candidate.to_lowercase())
        }
    };
    let plausible = known
        .iter()
        .map(Name::as_str)
        .filter(|candidate| length <= LONGEST_ADVISED && candidate.chars().count().abs_diff(length) <= 3);
    let mut near: Vec<_> = plausible.map(|candidate| (distance(candidate), candidate)).collect();
    near.retain(|(distance, _)| *distance <= tolerance);
    near.sort_by_key(|(distance, _)| *distance);
    near.into_iter().take(MOST_SPELLINGS).map(|(_, candidate)| candidate).collect()
}
