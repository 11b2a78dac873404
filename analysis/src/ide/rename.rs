//! Rename. The new text is parsed again, and must bind every name just as the old one did.

use pfun_semantics::{Name, NodeId};
use pfun_syntax::{TextRange, TextSize};
use unicode_normalization::UnicodeNormalization;

use super::comments::line_ends;
use super::cursor::{Cursor, Target, target_of};
use super::navigation::{items_that_see, same_name};
use crate::occurrences::{Namespace, Occurrence, occurrences};
use crate::queries::db::{Db, FileId};
use crate::queries::outline::Item;
use crate::queries::resolve::{NameProblem, resolve, resolved};
use crate::queries::resolve_types::BASE_TYPES;
use crate::text::{FileEdit, TextEdit, apply_edits, quote};
use crate::{Analysis, Cancellable};

impl Analysis {
    /// The name's range and text, or why it cannot be renamed.
    pub fn prepare_rename(&self, file: FileId, offset: TextSize) -> Cancellable<Result<(TextRange, String), String>> {
        self.with_db(|db| {
            renameable(db, file, offset).map(|(item, found)| (item.range_of(db, found.id), found.name.to_string()))
        })
    }

    /// Refuses, with the reason, a name that would change any meaning.
    pub fn rename(&self, file: FileId, offset: TextSize, new_name: &str) -> Cancellable<Result<Vec<FileEdit>, String>> {
        self.with_db(|db| {
            let (item, found) = renameable(db, file, offset)?;
            rename(db, item, &found, &new_name.trim().nfc().collect())
        })
    }
}

fn renameable(db: &dyn Db, file: FileId, offset: TextSize) -> Result<(Item<'_>, Occurrence<'_>), String> {
    let under_cursor = Cursor::at(db, file, offset).and_then(|cursor| Some((cursor.item, cursor.occurrence(db)?)));
    let (item, found) = under_cursor.ok_or("There is no name here to rename.")?;
    match target_of(db, item, &found) {
        Target::Predefined => Err(format!("{} is predefined, so it cannot be renamed.", quote(found.name))),
        Target::Undeclared(_) => {
            Err(format!("Nothing binds or defines {}, so another name would mean something else.", quote(found.name)))
        }
        _ => Ok((item, found)),
    }
}

pub(super) fn rename<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    found: &Occurrence<'db>,
    new: &Name,
) -> Result<Vec<FileEdit>, String> {
    let (language, refusal) = (item.language(db), format!("{} cannot be renamed to {}", quote(found.name), quote(new)));
    if language.is_keyword(new) {
        return Err(format!("{refusal}, which is a keyword in `{language}`."));
    }
    if !pfun_syntax::is_valid_name(language, new) {
        return Err(format!("{refusal}. A name is a letter, then any letters, digits, `_` and primes."));
    }
    if new != found.name {
        check_unused(db, item, found, new).map_err(|why| format!("{refusal}: {why}."))?;
    }
    let mut files: Vec<FileEdit> = Vec::new();
    for group in same_name(db, item, found).chunk_by(|a, b| a.0 == b.0) {
        let (item, file) = (group[0].0, group[0].0.file(db));
        let edits: Vec<_> =
            group.iter().map(|(_, found)| TextEdit::replace(item.range_within(db, found.id), new.as_str())).collect();
        check_bindings(db, item, &edits, new).map_err(|why| format!("{refusal}: {why}."))?;
        let placed = edits.into_iter().map(|edit| edit.shifted(item.range(db).start()));
        match files.last_mut().filter(|last| last.file == file) {
            Some(last) => last.edits.extend(placed),
            None => files.push(FileEdit { file, edits: placed.collect() }),
        }
    }
    files.sort_by_key(|edit| edit.file.path(db));
    files.iter_mut().for_each(|file| file.edits.sort_by_key(|edit| edit.range.start()));
    Ok(files)
}

/// A name of the file, or an implicitly bound type variable, is in scope throughout, so the new one must be unused.
fn check_unused<'db>(db: &'db dyn Db, item: Item<'db>, found: &Occurrence<'db>, new: &Name) -> Result<(), String> {
    let target = target_of(db, item, found);
    if matches!(target, Target::Local(..)) {
        return Ok(());
    }
    if found.namespace == Namespace::Type
        && BASE_TYPES.iter().any(|(base, _, construct)| new == base && item.language(db).has(*construct))
    {
        return Err(format!("{} is a base type", quote(new)));
    }
    let renamed = Occurrence { name: new, binder: None, ..*found };
    let mut last_file = None;
    for other in items_that_see(db, item, found) {
        if last_file.replace(other.file(db)) != Some(other.file(db)) {
            let declaration = match target_of(db, other, &renamed) {
                Target::Value(declared) => declared.item(),
                Target::Abbreviation(abbreviation) => Some(abbreviation),
                _ => None,
            };
            if let Some(declaration) = declaration {
                return Err(format!(
                    "{} is already declared {}",
                    quote(new),
                    place(db, declaration, NodeId::NONE, item)
                ));
            }
        }
        let clashes = |used: &Occurrence<'_>| {
            used.name == new
                && used.namespace == found.namespace
                && (used.binder.is_none() || matches!(target, Target::TypeVariable(_)))
        };
        if let Some(used) = occurrences(&other.lowered(db).body).into_iter().find(clashes) {
            return Err(format!(
                "it would capture the {} {}, which now means something else",
                quote(new),
                place(db, other, used.id, item)
            ));
        }
    }
    Ok(())
}

/// `edits` count from the start of the item.
pub(super) fn check_bindings<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    edits: &[TextEdit],
    new: &Name,
) -> Result<(), String> {
    let parsed = pfun_syntax::parse_item(item.language(db), &apply_edits(item.text(db), edits));
    let (body, _) = crate::lower::lower(&parsed);
    let (before, after) = (occurrences(&item.lowered(db).body), occurrences(&body));
    let keeps_shape = parsed.error.is_some() == item.lowered(db).error.is_some()
        && before.iter().map(|found| found.id).eq(after.iter().map(|found| found.id));
    if !keeps_shape {
        return Err(format!("{} has a meaning of its own {}", quote(new), place(db, item, NodeId::NONE, item)));
    }
    let at = |id: NodeId| place(db, item, id, item);
    if let Some((old, changed)) = before.iter().zip(&after).find(|(old, changed)| old.binder != changed.binder) {
        return Err(match (changed.binder, old.binder) {
            (Some(captor), _) if old.name != changed.name => {
                format!("the binder {} {} would capture it", quote(new), at(captor))
            }
            (_, Some(binder)) => format!("it would capture the {} that is bound {}", quote(new), at(binder)),
            _ => format!("it would capture the {} {}, which now means something else", quote(new), at(old.id)),
        });
    }
    let known = &resolved(db, item).problems;
    let repeated = resolve(db, item, &body, false).problems.into_iter().find_map(|problem| match problem {
        NameProblem::RepeatedBinder { first, second, .. } if !known.contains(&problem) => Some([first, second]),
        _ => None,
    });
    let sibling = repeated.and_then(|pair| before.iter().find(|found| pair.contains(&found.id) && found.name == new));
    sibling.map_or(Ok(()), |sibling| Err(format!("the binder {} {} stands beside it", quote(new), at(sibling.id))))
}

/// "on line 3, column 5", with the file if it is not that of `from`.
fn place<'db>(db: &'db dyn Db, item: Item<'db>, id: NodeId, from: Item<'db>) -> String {
    let (file, offset) = (item.file(db), item.range_of(db, id).start());
    let before = &file.text(db)[TextRange::up_to(offset)];
    let column = before[crate::text::line_start(before, offset).into()..].chars().count() + 1;
    let name = file
        .path(db)
        .file_name()
        .filter(|_| file != from.file(db))
        .map(|name| format!(" of {}", quote(&name.to_string_lossy())));
    format!("on line {}, column {column}{}", line_ends(before) + 1, name.unwrap_or_default())
}
