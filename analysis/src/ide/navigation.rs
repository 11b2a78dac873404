//! Go to definition, and references.

use pfun_syntax::{TextRange, TextSize};

use super::cursor::{Cursor, Target, target_of};
use crate::occurrences::{Occurrence, occurrences};
use crate::queries::db::{Db, FileId, Workspace};
use crate::queries::imports::imports;
use crate::queries::outline::{Item, listing};
use crate::queries::resolve::resolved;
use crate::queries::scope::scope;
use crate::text::FileRange;
use crate::{Analysis, Cancellable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub file: FileId,
    pub range: TextRange,
    pub is_declaration: bool,
}

impl Analysis {
    pub fn definition(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<FileRange>> {
        self.with_db(|db| definition(db, file, offset).into_iter().collect())
    }

    /// In every file that the host holds.
    pub fn references(&self, file: FileId, offset: TextSize) -> Cancellable<Vec<Reference>> {
        self.with_db(|db| {
            let Some((item, found)) =
                Cursor::at(db, file, offset).and_then(|cursor| Some((cursor.item, cursor.occurrence(db)?)))
            else {
                return Vec::new();
            };
            let reference = |(item, found): (Item<'_>, Occurrence<'_>)| Reference {
                file: item.file(db),
                range: item.range_of(db, found.id),
                is_declaration: found.is_binder,
            };
            let mut references: Vec<_> = same_name(db, item, &found).into_iter().map(reference).collect();
            references.sort_by_key(|reference| (reference.file.path(db), reference.range.start()));
            references
        })
    }
}

fn definition(db: &dyn Db, file: FileId, offset: TextSize) -> Option<FileRange> {
    let cursor = Cursor::at(db, file, offset)?;
    if let Some((_, imported)) = imports(db, file).iter().find(|(directive, _)| *directive == cursor.item) {
        return Some(FileRange { file: *imported.as_ref().ok()?, range: TextRange::default() });
    }
    let found = cursor.occurrence(db)?;
    let name_of = |item: Item<'_>| Some((item.file(db), item.range_of(db, item.lowered(db).body.binder()?.id)));
    let (file, range) = match target_of(db, cursor.item, &found) {
        Target::Local(item, binder) => (file, item.range_of(db, binder)),
        Target::Value(declared) => name_of(declared.item()?)?,
        Target::Abbreviation(item) => name_of(item)?,
        Target::TypeVariable(_) => {
            same_name(db, cursor.item, &found).first().map(|(item, first)| (file, item.range_of(db, first.id)))?
        }
        Target::Predefined | Target::Undeclared(_) => return None,
    };
    Some(FileRange { file, range })
}

/// Every occurrence that means what `found` does, grouped by item.
pub(super) fn same_name<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    found: &Occurrence<'db>,
) -> Vec<(Item<'db>, Occurrence<'db>)> {
    let target = target_of(db, item, found);
    let candidates = items_that_see(db, item, found).into_iter();
    let all =
        candidates.flat_map(|item| occurrences(&item.lowered(db).body).into_iter().map(move |other| (item, other)));
    all.filter(|(item, other)| {
        other.name == found.name && other.namespace == found.namespace && target_of(db, *item, other) == target
    })
    .collect()
}

pub(super) fn items_that_see<'db>(db: &'db dyn Db, item: Item<'db>, found: &Occurrence<'db>) -> Vec<Item<'db>> {
    let items_of = |file: FileId| listing(db, file).items.iter().copied();
    let anywhere = |declares: &dyn Fn(FileId) -> bool| {
        Workspace::get(db).files(db).values().copied().filter(|file| declares(*file)).flat_map(items_of).collect()
    };
    match target_of(db, item, found) {
        Target::Local(item, _) => vec![item],
        Target::TypeVariable(definition) => {
            resolved(db, definition).signature.into_iter().chain([definition]).collect()
        }
        Target::Value(declared) => {
            anywhere(&|file| scope(db, file).values.get(found.name).is_some_and(|seen| seen.item() == declared.item()))
        }
        Target::Abbreviation(abbreviation) => {
            anywhere(&|file| scope(db, file).types.get(found.name) == Some(&abbreviation))
        }
        Target::Predefined | Target::Undeclared(_) => items_of(item.file(db)).collect(),
    }
}
