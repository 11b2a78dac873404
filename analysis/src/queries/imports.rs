//! Which files an `#import` reaches. An import that fails is left out, so the graph that remains has no cycle.

use std::path::{Component, Path, PathBuf};

use pfun_language::Language;
use rustc_hash::FxHashSet;

use super::db::{Contents, Db, FileId, Workspace};
use super::outline::{Item, Key, listing, outline};

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum ImportFailure {
    NotPfun,
    Absolute,
    Unsaved,
    Unreadable(String),
    Cyclic,
    OtherLanguage(Language),
}

/// Each `#import`, with the path it means.
#[salsa::tracked]
pub(crate) fn requested<'db>(db: &'db dyn Db, file: FileId) -> Vec<(Item<'db>, Result<PathBuf, ImportFailure>)> {
    let request = |item: &Item<'db>| match item.key(db) {
        Key::Import(written) => Some((*item, locate(file.path(db), Path::new(written.as_str())))),
        _ => None,
    };
    listing(db, file).items.iter().filter_map(request).collect()
}

fn locate(importer: &Path, written: &Path) -> Result<PathBuf, ImportFailure> {
    if written.extension().is_none_or(|extension| extension != "pfun") {
        return Err(ImportFailure::NotPfun);
    }
    if written.has_root() {
        return Err(ImportFailure::Absolute);
    }
    let folder = importer.parent().filter(|_| importer.has_root()).ok_or(ImportFailure::Unsaved)?;
    Ok(normalised(&folder.join(written)))
}

/// Without `.` and `..`, so that one file has one name.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() || result.has_root() => drop(result.pop()),
            _ => result.push(component),
        }
    }
    result
}

#[salsa::tracked]
pub(crate) fn imports<'db>(db: &'db dyn Db, file: FileId) -> Vec<(Item<'db>, Result<FileId, ImportFailure>)> {
    let open = |path: &PathBuf| {
        let target = Workspace::get(db).files(db).get(path).copied();
        let target = target.ok_or_else(|| ImportFailure::Unreadable("there is no such file".into()))?;
        let language = listing(db, target).language;
        match target.contents(db) {
            Contents::Unreadable(cause) => Err(ImportFailure::Unreadable(cause.clone())),
            _ if is_too_large(db, target) => Err(ImportFailure::Unreadable("it is too large to check".into())),
            _ if reaches(db, target, file) => Err(ImportFailure::Cyclic),
            _ if language != listing(db, file).language => Err(ImportFailure::OtherLanguage(language)),
            _ => Ok(target),
        }
    };
    requested(db, file).iter().map(|(item, path)| (*item, path.as_ref().map_err(Clone::clone).and_then(open))).collect()
}

#[salsa::tracked(returns(copy))]
fn is_too_large(db: &dyn Db, file: FileId) -> bool {
    outline(db, file).is_too_large
}

fn reaches(db: &dyn Db, from: FileId, to: FileId) -> bool {
    let files = Workspace::get(db).files(db);
    let (mut seen, mut pending) = (FxHashSet::default(), vec![from]);
    while let Some(file) = pending.pop() {
        if file == to {
            return true;
        }
        if seen.insert(file) {
            pending.extend(requested(db, file).iter().filter_map(|(_, path)| files.get(path.as_ref().ok()?)));
        }
    }
    false
}

pub(crate) fn imported_files(db: &dyn Db, file: FileId) -> impl Iterator<Item = FileId> {
    imports(db, file).iter().filter_map(|(_, target)| target.as_ref().ok().copied())
}
