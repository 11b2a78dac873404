//! A file with everything it imports, ready for questions.

use std::collections::HashSet;
use std::path::Path;

use pfun_analysis::{Analysis, Contents, FileId, Host, Settings};

use crate::source;

pub struct Program {
    pub analysis: Analysis,
    pub file: FileId,
}

impl Program {
    pub fn new(path: &Path, text: &str, settings: Settings) -> Program {
        let mut host = Host::new();
        host.set_settings(settings);
        // Only a file with an absolute path can import.
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let file = host.set_file(&path, Contents::Text(text.into()));
        let mut loaded = HashSet::from([file]);
        let mut unvisited = vec![file];
        while let Some(importer) = unvisited.pop() {
            let imports = host.snapshot().imports(importer).unwrap_or_default();
            for path in imports {
                if !host.file_id(&path).is_some_and(|file| loaded.contains(&file)) {
                    let file = host.set_file(&path, source::import_contents(&path));
                    loaded.insert(file);
                    unvisited.push(file);
                }
            }
        }
        Program { analysis: host.snapshot(), file }
    }
}
