//! Type errors in words, and holes.

mod case;
mod clash;
mod difference;
mod holes;
mod repairs;
mod restrictions;
pub(crate) mod retype;
mod voice;

use pfun_semantics::blame::{Fault, Mistake};
use pfun_semantics::types::MAX_TYPE_SIZE;
use pfun_semantics::typing::TypeError;
use pfun_semantics::{Kind, Term};

pub(crate) use self::case::FileEnvironment;
use self::case::{Blame, blame};
use self::voice::Voice;
use super::{Code, Draft, Spot};
use crate::queries::db::Db;
use crate::queries::infer::typed;
use crate::queries::order::place;
use crate::queries::outline::Item;

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    let mut drafts = holes::of_item(db, item);
    if !typed(db, item).errors.is_empty() {
        let blame = blame(db, place(db, item).leader);
        let own = blame.mistakes.iter().filter(|mistake| blame.item(mistake.origin) == item);
        drafts.extend(own.map(|mistake| of_mistake(db, blame, mistake)));
    }
    drafts
}

/// An error where the checker met it.
pub(crate) fn draft<'db>(db: &'db dyn Db, item: Item<'db>, error: &TypeError) -> Draft<'db> {
    let voice = Voice::new(db, item);
    let draft = if error.problem.is_clash() { voice.clash(error) } else { voice.restriction(error) };
    error.withheld.into_iter().fold(draft, |draft, binder| voice.withheld(draft, binder))
}

fn of_mistake<'db>(db: &'db dyn Db, blame: &Blame<'db>, mistake: &Mistake) -> Draft<'db> {
    let voice = Voice::new(db, blame.item(mistake.at.unit));
    let mut draft = draft(db, blame.item(mistake.fault.unit), &mistake.fault.error);
    if mistake.at != mistake.fault.place() {
        draft = from_afar(voice, mistake, draft);
    }
    for Fault { unit, error } in &mistake.others {
        let other = Voice::new(db, blame.item(*unit));
        if let Some([actual, expected]) = error.problem.types()
            && draft
                .related
                .iter()
                .all(|(known, _)| known.item != other.item || !known.range.contains_range(other.spot(error.at).range))
        {
            let message = match other.term(error.at).map(Term::kind) {
                Some(Kind::Var(_)) => format!("{} is used as {} here.", other.code(error.at), other.ty(expected)),
                _ => format!("{} has type {}.", other.code(error.at), other.ty(actual)),
            };
            draft = draft.with_related(other.spot(error.at), message);
        }
    }
    mistake
        .repairs
        .iter()
        .fold(draft, |draft, repair| Voice::new(db, blame.item(repair.at.unit)).repair(draft, repair, mistake))
}

/// For a mistake that types where it stands, and clashes only somewhere else.
fn from_afar<'db>(voice: Voice<'db>, mistake: &Mistake, there: Draft<'db>) -> Draft<'db> {
    let clash = there.message.lines().next().unwrap_or_default();
    let clash = clash.strip_prefix("The ").map_or_else(|| clash.to_owned(), |rest| format!("the {rest}"));
    let message = format!("{} is the likely cause of an error elsewhere: {clash}", voice.code(mistake.at.node));
    let draft =
        Draft::error(there.code, voice.spot(mistake.at.node), message).with_related(there.at, "The error shows here.");
    match voice.item.name(voice.db).and_then(|name| voice.type_in_words(name, voice.item)) {
        Some(sentence) => draft.with_note(&format!("As it stands, {sentence}")),
        None => draft,
    }
}

pub(super) fn too_large(at: Spot<'_>) -> Draft<'_> {
    let message = format!("The types here grow too large to check. The limit is {MAX_TYPE_SIZE} symbols in one type.");
    Draft::error(Code::Limit, at, message)
}
