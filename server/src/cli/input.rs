//! The files that a call names.

use std::io;
use std::path::{Path, PathBuf};

use crate::source::{self, Decoded, ReadError};

pub enum Input {
    Stdin,
    Named(PathBuf),
    /// Met in a folder.
    Found(PathBuf),
    /// A folder that cannot be listed, with the cause.
    Unlisted(PathBuf, String),
}

impl Input {
    pub fn new(path: &Path) -> Input {
        if path == Path::new("-") { Input::Stdin } else { Input::Named(path.to_owned()) }
    }

    /// Replaces each folder with the programs under it.
    pub fn expand(paths: &[PathBuf]) -> Vec<Input> {
        let mut inputs = Vec::new();
        for path in paths {
            match Input::new(path) {
                Input::Named(folder) if folder.is_dir() => inputs.extend(Input::under(&folder)),
                input => inputs.push(input),
            }
        }
        inputs
    }

    fn under(folder: &Path) -> Vec<Input> {
        let input = |entry: walkdir::Result<_>| match entry {
            Ok(entry) => source::program_path(entry).map(Input::Found),
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                Some(Input::Unlisted(path, ReadError::from(io::Error::from(error)).to_string()))
            }
        };
        let inputs: Vec<_> = source::walk(folder, usize::MAX).filter_map(input).collect();
        if inputs.is_empty() {
            return vec![Input::Unlisted(folder.to_owned(), "the folder has no `.pfun` files".to_owned())];
        }
        inputs
    }

    pub fn path(&self) -> &Path {
        match self {
            Input::Stdin => Path::new("<stdin>"),
            Input::Named(path) | Input::Found(path) | Input::Unlisted(path, _) => path,
        }
    }

    pub fn name(&self) -> String {
        self.path().display().to_string()
    }

    pub fn read(&self) -> Result<Decoded, ReadError> {
        match self {
            Input::Stdin => source::read_from(io::stdin()),
            Input::Named(path) => source::read_named(path),
            Input::Found(path) => source::read_found(path),
            Input::Unlisted(_, cause) => Err(ReadError::Inaccessible(cause.clone())),
        }
    }
}
