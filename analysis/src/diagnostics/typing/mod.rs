//! Type errors in words.

use pfun_semantics::types::MAX_TYPE_SIZE;
use pfun_semantics::typing::{Problem, TypeError};

use super::{Code, Draft, Spot};
use crate::queries::db::Db;
use crate::queries::infer::typed;
use crate::queries::outline::Item;
use crate::text::{quote, type_style};

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    typed(db, item).errors.iter().take(1).map(|error| draft(db, item, error)).collect()
}

pub(crate) fn draft<'db>(db: &'db dyn Db, item: Item<'db>, error: &TypeError) -> Draft<'db> {
    let (at, this) = (Spot::of(db, item, error.at), quote(item.text_of(db, error.at)));
    let show = |ty| format!("`{}`", type_style(db, item).ty(ty));
    let (code, message) = match &error.problem {
        Problem::Mismatch { actual, expected, .. } => {
            (Code::TypeMismatch, format!("{this} has type {}, but {} is needed.", show(actual), show(expected)))
        }
        Problem::Infinite { actual, expected, .. } => (
            Code::InfiniteType,
            format!("{this} has type {}, but {} is needed, and no type contains itself.", show(actual), show(expected)),
        ),
        Problem::NotAFunction { actual, .. } => {
            (Code::TypeMismatch, format!("{this} has type {}, so it takes no argument.", show(actual)))
        }
        Problem::WrongForm { actual, needed } => {
            (Code::TypeMismatch, format!("{this} has type {}, but {needed} is needed.", show(actual)))
        }
        Problem::CannotHave { form, expected, .. } => {
            (Code::TypeMismatch, format!("{this} is {form}, but {} is needed.", show(expected)))
        }
        Problem::NoSuchComponent { actual, index } => {
            (Code::TypeMismatch, format!("{this} has type {}, which has no component {index}.", show(actual)))
        }
        Problem::Ambiguous { ty } => {
            (Code::AmbiguousType, format!("The type {} stays open, and cannot be generalised.", show(ty)))
        }
        Problem::NotAValue { signature } => {
            (Code::AmbiguousType, format!("{this} is not a value, so it cannot have the polytype {}.", show(signature)))
        }
        Problem::MissingAnnotation => (Code::MissingAnnotation, format!("{this} needs a type annotation.")),
        Problem::Impredicative { ty } => {
            (Code::NotInLanguage, format!("{} is a polytype, and only a monotype may stand here.", show(ty)))
        }
        Problem::NotALocation => {
            (Code::TypeMismatch, format!("{this} is not a location, so it cannot be assigned to."))
        }
        Problem::TooLarge => return too_large(at),
    };
    Draft::error(code, at, message)
}

pub(super) fn too_large(at: Spot<'_>) -> Draft<'_> {
    Draft::error(
        Code::Limit,
        at,
        format!("The types here grow too large to check. The limit is {MAX_TYPE_SIZE} symbols in one type."),
    )
}
