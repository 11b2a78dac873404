//! Finds the programs in the editor's folders, within bounds: the folder may be someone's whole home.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::source;

const MOST_ENTRIES: usize = 50_000;
const MOST_FILES: usize = 2_000;
/// A program takes about a hundred times its size in memory.
const MOST_BYTES: u64 = 8 << 20;

pub const TOO_LARGE: &str = "The workspace is too large to search in full, so references, rename and workspace \
                             symbols may miss files that are not open. Open a smaller folder to include them.";

pub struct Search {
    pub programs: BTreeSet<PathBuf>,
    pub is_complete: bool,
}

/// The programs beside `document`, which are the likeliest to import it, and then those anywhere under `folders`.
pub fn search(folders: &[PathBuf], document: Option<&Path>) -> Search {
    let beside = document.and_then(Path::parent).filter(|folder| folder.is_absolute());
    let beside = beside.into_iter().flat_map(|folder| source::walk(folder, 1));
    let mut entries = beside.chain(folders.iter().flat_map(|folder| source::walk(folder, usize::MAX)));
    let (mut programs, mut bytes) = (BTreeSet::new(), 0);
    for path in entries.by_ref().take(MOST_ENTRIES).flatten().filter_map(source::program_path) {
        let size = path.metadata().map_or(0, |metadata| metadata.len());
        if size > source::MAX_FILE_SIZE as u64 || programs.contains(&path) {
            continue;
        }
        bytes += size;
        if programs.len() == MOST_FILES || bytes > MOST_BYTES {
            return Search { programs, is_complete: false };
        }
        programs.insert(path);
    }
    Search { programs, is_complete: entries.next().is_none() }
}
