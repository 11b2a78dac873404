//! The one place that finds and reads programs on disk.

mod decode;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

pub use decode::{Decoded, Undecodable};
use pfun_analysis::{Code, Contents, Diagnostic, Severity, TextRange, TextSize};
use walkdir::{DirEntry, WalkDir};

pub const MAX_FILE_SIZE: usize = 16 << 20;

#[derive(Debug)]
pub enum ReadError {
    Inaccessible(String),
    TooLarge,
    Undecodable(Undecodable),
}

impl ReadError {
    /// A fault in a file's contents, as a diagnostic at the end of [`Self::readable_part`].
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        let code = match self {
            ReadError::Inaccessible(_) => return None,
            ReadError::TooLarge => Code::Limit,
            ReadError::Undecodable(_) => Code::Syntax,
        };
        Some(file_error(code, format!("This file cannot be read: {self}."), TextSize::of(self.readable_part())))
    }

    pub fn readable_part(&self) -> &str {
        match self {
            ReadError::Undecodable(fault) => &fault.before,
            _ => "",
        }
    }
}

/// An error about a file as a whole.
pub fn file_error(code: Code, message: String, offset: TextSize) -> Diagnostic {
    let range = TextRange::empty(offset);
    Diagnostic {
        code,
        severity: Severity::Error,
        message,
        range,
        related: Vec::new(),
        fixes: Vec::new(),
        is_unnecessary: false,
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Inaccessible(cause) | ReadError::Undecodable(Undecodable { cause, .. }) => f.write_str(cause),
            ReadError::TooLarge => write!(f, "it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        ReadError::Inaccessible(match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => "there is no such file".to_owned(),
            ErrorKind::PermissionDenied => "permission is denied".to_owned(),
            ErrorKind::IsADirectory => "it is a folder".to_owned(),
            _ => error.to_string(),
        })
    }
}

pub fn read_from(reader: impl Read) -> Result<Decoded, ReadError> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE {
        return Err(ReadError::TooLarge);
    }
    decode::decode(&bytes).map_err(ReadError::Undecodable)
}

/// Reads a path that the user named, whatever it is.
pub fn read_named(path: &Path) -> Result<Decoded, ReadError> {
    read_from(File::open(path)?)
}

/// Reads a path that an `#import` or a folder supplied. Someone else may have chosen it, so it must not lead to a
/// file of another kind, whose text diagnostics would quote, or to a pipe or device, which might never end.
pub fn read_found(path: &Path) -> Result<Decoded, ReadError> {
    let real = fs::canonicalize(path)?;
    if !has_extension(&real) {
        return Err(ReadError::Inaccessible("it leads to a file whose name does not end in `.pfun`".to_owned()));
    }
    if !fs::metadata(&real)?.is_file() {
        return Err(ReadError::Inaccessible("it is not a regular file".to_owned()));
    }
    read_named(&real)
}

pub fn import_contents(path: &Path) -> Contents {
    match read_found(path) {
        Ok(decoded) => Contents::Text(decoded.text.into()),
        Err(error) => Contents::Unreadable(error.to_string()),
    }
}

pub fn has_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "pfun")
}

/// Everything under `folder` in order of name, apart from what is hidden. Links to folders are not followed.
pub fn walk(folder: &Path, depth: usize) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
    WalkDir::new(folder)
        .min_depth(1)
        .max_depth(depth)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |e| !is_hidden(e))
}

/// The entry's path, if it is named like a program.
pub fn program_path(entry: DirEntry) -> Option<PathBuf> {
    (!entry.file_type().is_dir() && has_extension(entry.path())).then(|| entry.into_path())
}
