//! Keeps the analysis host in step with open buffers and the disk.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use pfun_analysis::{Analysis, Contents, FileId, Host, Settings};
use tower_lsp::lsp_types::Url;

use super::snapshot::File;
use crate::text::Text;
use crate::{memory, source, worker};

/// A count of changes, which tells whether something happened since an earlier look.
pub type Time = u64;

/// Less text than this is not worth a new host.
const LEAST_WASTE: usize = 64 << 10;

/// A document that is no file goes by its URI, as a relative path.
pub fn path_of(uri: &Url) -> PathBuf {
    let is_file = uri.scheme() == "file" && uri.query().is_none() && uri.fragment().is_none();
    is_file.then(|| uri.to_file_path().ok()).flatten().unwrap_or_else(|| uri.as_str().into())
}

/// What tells, without reading a file, that it has not changed.
#[derive(PartialEq)]
struct Stamp(Option<(SystemTime, u64)>);

impl Stamp {
    fn of(path: &Path) -> Stamp {
        Stamp(fs::metadata(path).and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok())
    }
}

enum Origin {
    Buffer,
    /// Without a stamp, the file must be read again.
    Disk(Option<Stamp>),
}

struct Entry {
    id: FileId,
    origin: Origin,
    contents: Contents,
    imports: Vec<PathBuf>,
    changed_at: Time,
}

impl Entry {
    fn size(&self) -> usize {
        if let Contents::Text(text) = &self.contents { text.len() } else { 0 }
    }
}

pub struct Files {
    host: Host,
    entries: HashMap<PathBuf, Entry>,
    shared: Arc<HashMap<FileId, File>>,
    now: Time,
    /// The bytes of text that the host has been told to forget.
    released: usize,
}

impl Files {
    pub fn new() -> Files {
        Files { host: Host::new(), entries: HashMap::new(), shared: Arc::default(), now: 0, released: 0 }
    }

    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub fn snapshot(&self) -> (Analysis, Arc<HashMap<FileId, File>>) {
        (self.host.snapshot(), self.shared.clone())
    }

    pub fn set_settings(&mut self, settings: Settings) {
        self.host.set_settings(settings);
    }

    /// The file, and when its own text last changed.
    pub fn find(&self, path: &Path) -> Option<(FileId, Time)> {
        self.entries.get(path).map(|entry| (entry.id, entry.changed_at))
    }

    pub fn set_buffer(&mut self, path: &Path, file: File) {
        self.set(path, Origin::Buffer, Contents::Text(file.text.shared()), Some(file));
    }

    /// From now on the disk has the truth about `path`.
    pub fn close_buffer(&mut self, path: &Path) {
        if let Some(entry) = self.entries.get_mut(path) {
            entry.origin = Origin::Disk(None);
            if let Some(file) = Arc::make_mut(&mut self.shared).get_mut(&entry.id) {
                file.version = None;
            }
        }
    }

    /// A file can change twice within the resolution of its stamp.
    pub fn distrust_stamps(&mut self) {
        for entry in self.entries.values_mut() {
            if let Origin::Disk(stamp) = &mut entry.origin {
                *stamp = None;
            }
        }
    }

    /// Brings `roots`, and all they import, up to date with the disk. Returns all those paths, and their last change.
    pub fn load(&mut self, roots: impl IntoIterator<Item = PathBuf>) -> (HashSet<PathBuf>, Time) {
        let (mut reached, mut latest) = (HashSet::new(), 0);
        let mut unvisited: Vec<_> = roots.into_iter().collect();
        while let Some(path) = unvisited.pop() {
            if reached.insert(path.clone()) {
                self.refresh(&path);
                if let Some(entry) = self.entries.get(&path) {
                    latest = latest.max(entry.changed_at);
                    unvisited.extend(entry.imports.iter().cloned());
                }
            }
        }
        (reached, latest)
    }

    /// Releases every other file.
    pub fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        for (_, entry) in self.entries.extract_if(|path, _| !is_needed(path)) {
            self.released += entry.size();
            self.host.remove_file(entry.id);
            Arc::make_mut(&mut self.shared).remove(&entry.id);
        }
    }

    /// A host reuses the memory of a released file, but never gives it back. So once it has released more than it holds,
    /// the files move to a new one. Says whether they did, which gives each a new `FileId`.
    pub fn renew_if_wasteful(&mut self, settings: Settings) -> bool {
        if self.released < LEAST_WASTE.max(self.entries.values().map(Entry::size).sum()) {
            return false;
        }
        memory::give_back(std::mem::take(&mut self.host));
        self.host.set_settings(settings);
        let old = std::mem::take(&mut self.shared);
        for (path, entry) in &mut self.entries {
            let file = old.get(&entry.id).cloned();
            entry.id = self.host.set_file(path, entry.contents.clone());
            Arc::make_mut(&mut self.shared).extend(file.map(|file| (entry.id, file)));
        }
        self.released = 0;
        true
    }

    fn refresh(&mut self, path: &Path) {
        let known = self.entries.get_mut(path);
        if known.as_ref().is_some_and(|entry| matches!(entry.origin, Origin::Buffer)) {
            return;
        }
        // A relative path is a URI, and has nothing to do with the server's working directory.
        let stamp = if path.is_absolute() { Stamp::of(path) } else { Stamp(None) };
        if known.as_ref().is_some_and(|entry| matches!(&entry.origin, Origin::Disk(Some(old)) if *old == stamp)) {
            return;
        }
        let contents = if path.is_absolute() {
            source::import_contents(path)
        } else {
            Contents::Unreadable("it is not on disk".to_owned())
        };
        let origin = Origin::Disk(Some(stamp));
        match known {
            Some(entry) if entry.contents == contents => entry.origin = origin,
            _ => {
                let file = match (&contents, Url::from_file_path(path)) {
                    (Contents::Text(text), Ok(uri)) => {
                        Some(File { uri, text: Arc::new(Text::new(text.clone())), version: None })
                    }
                    _ => None,
                };
                self.set(path, origin, contents, file);
            }
        }
    }

    fn set(&mut self, path: &Path, origin: Origin, contents: Contents, file: Option<File>) {
        let id = self.host.set_file(path, contents.clone());
        let shared = Arc::make_mut(&mut self.shared);
        match file {
            Some(file) => shared.insert(id, file),
            None => shared.remove(&id),
        };
        // If this panics, so will the file's diagnostics, which tell the user.
        let imports = worker::catch_panic(|| self.host.snapshot().imports(id).unwrap_or_default()).unwrap_or_default();
        let changed_at = self.tick();
        self.entries.insert(path.to_owned(), Entry { id, origin, contents, imports, changed_at });
    }
}
