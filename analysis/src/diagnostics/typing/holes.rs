//! What a hole needs, and the names that could fill it.

use pfun_semantics::typing::{TypeTable, fits, type_of_builtin};
use pfun_semantics::{Binder, Builtin, Kind, Name, Term, Type, TypeKind};

use super::case::{effort, reach, users};
use super::retype::{self, retyped};
use super::voice::Voice;
use crate::diagnostics::{Change, Code, Draft, Severity};
use crate::occurrences::locals_at;
use crate::queries::db::Db;
use crate::queries::infer::{declared_type, type_table};
use crate::queries::order::place;
use crate::queries::outline::Item;
use crate::queries::resolve::{predefined, resolved};
use crate::queries::scope::scope;
use crate::queries::standing::first_hole;
use crate::text::quoted_list;

const MOST_HOLES: usize = 50;
const MOST_CANDIDATES: usize = 1_000;
const MOST_FILLERS: usize = 8;
const MOST_DEPENDANTS: usize = 200;
/// Comparing one name's type with the hole's, in the checker's measure of work.
const WORK_PER_NAME: u64 = 40;

#[salsa::tracked(returns(copy))]
pub(super) fn has_hole<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    first_hole(resolved(db, item)).is_some()
}

pub(super) fn of_item<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Draft<'db>> {
    // The text is at hand, and nearly always settles it.
    if !item.text(db).contains('?') || !has_hole(db, item) {
        return Vec::new();
    }
    let (voice, table) = (Voice::new(db, item), type_table(db, item));
    let holes: Vec<&Term> =
        voice.terms().filter(|term| matches!(term.kind(), Kind::Hole(_))).take(MOST_HOLES).collect();
    let share = effort(db, item.file(db)) / holes.len().max(1) as u64;
    holes.into_iter().map(|hole| voice.hole(hole, &table, share)).collect()
}

impl<'db> Voice<'db> {
    fn hole(self, hole: &Term, table: &TypeTable, effort: u64) -> Draft<'db> {
        let (at, this) = (self.spot(hole.id()), self.code(hole.id()));
        let needed = table.expected.get(&hole.id()).filter(|ty| !ty.is_error());
        let is_shared = |name: &Name| {
            locals_at(&self.resolved.body, hole.id())
                .iter()
                .take(MOST_CANDIDATES)
                .any(|binder| table.types.get(&binder.id).is_some_and(|ty| ty.mentions(name)))
        };
        let is_stated = self.resolved.signature.is_some()
            || !matches!(self.language.spec().typing, pfun_language::Typing::Unification(_));
        let needed = needed.filter(|ty| !matches!(ty.kind(), TypeKind::Var(name) if !is_stated && !is_shared(name)));
        let message = match needed {
            Some(ty) => format!("The hole {this} needs a term of type {}.", self.ty(ty)),
            None if self.language.is_typed() => {
                format!("The hole {this} needs a term, and nothing here settles its type.")
            }
            None => format!("The hole {this} needs a term. Evaluation that reaches it is stuck."),
        };
        let mut draft = Draft::error(Code::Hole, at, message).with_severity(Severity::Information);
        let fillers = self.fillers(hole, needed, table, effort);
        if !fillers.is_empty() {
            let lead = if needed.is_some() { "In scope, and of a type that fits" } else { "In scope" };
            draft = draft.with_note(&format!("{lead}: {}.", quoted_list(&fillers, "and")));
        }
        fillers.into_iter().fold(draft, |draft, name| {
            draft.with_fix(format!("Fill the hole with `{name}`"), [Change::Replace(at, name.to_string())])
        })
    }

    /// Nearest first. Where any type will do, only the variables are worth naming.
    fn fillers(self, hole: &Term, needed: Option<&Type>, table: &TypeTable, mut effort: u64) -> Vec<Name> {
        let (db, item) = (self.db, self.item);
        let (cost, errors) = (retype::cost(db, item), retype::errors(db, item));
        if effort < cost {
            return Vec::new();
        }
        let locals = locals_at(&self.resolved.body, hole.id());
        let typed = |binder: &&Binder| (binder.name.clone(), table.types.get(&binder.id).cloned());
        let is_visible = |(name, _): &(Name, Type)| locals.iter().all(|binder| binder.name != *name);
        let outer = needed.into_iter().flat_map(|_| self.outer_names()).filter(is_visible);
        let candidates = locals.iter().take(MOST_CANDIDATES).map(typed).chain(outer.map(|(name, ty)| (name, Some(ty))));
        let mut fillers = Vec::new();
        for (name, ty) in candidates {
            let types = ty.as_ref().zip(needed);
            effort = effort
                .saturating_sub(WORK_PER_NAME + types.map_or(0, |(ty, needed)| u64::from(ty.size() + needed.size())));
            if effort < cost || fillers.len() == MOST_FILLERS {
                break;
            }
            if types.is_none_or(|(ty, needed)| fits(ty, needed)) {
                effort -= cost;
                let filled = retyped(db, item, &[Change::Replace(self.spot(hole.id()), name.to_string())]);
                let is_sound = |after: retype::Retyped<'db>| {
                    after.errors.iter().filter(|error| error.problem.is_clash()).count() <= errors
                        && after.resolved.problems.len() <= self.resolved.problems.len()
                };
                fillers.extend(filled.is_some_and(is_sound).then_some(name));
            }
        }
        fillers
    }

    /// The file's names, but for those that would lead back to this item, and then the predefined functions.
    fn outer_names(self) -> impl Iterator<Item = (Name, Type)> {
        let (db, scope) = (self.db, scope(self.db, self.item.file(self.db)));
        let dependants = reach(vec![place(db, self.item).leader], MOST_DEPENDANTS, |item| users(db, item).clone());
        let declared = scope.names.iter().take(MOST_CANDIDATES).filter_map(move |name| {
            let declared = *scope.values.get(name)?;
            let leads_back = declared.definition.is_some_and(|item| dependants.contains(&place(db, item).leader));
            Some((name.clone(), declared_type(db, declared))).filter(|(_, ty)| !leads_back && !ty.has_error())
        });
        let is_usable = move |builtin: &Builtin| {
            let name = Name::new_static(builtin.name());
            predefined(self.language, &name).is_some()
                && !builtin.is_keyword_in(self.language)
                && !scope.values.contains_key(&name)
        };
        declared.chain(
            Builtin::ALL
                .into_iter()
                .filter(is_usable)
                .map(|builtin| (Name::new_static(builtin.name()), type_of_builtin(builtin))),
        )
    }
}
