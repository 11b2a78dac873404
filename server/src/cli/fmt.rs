//! `pfun fmt`.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Status;
use super::input::Input;
use super::output::{Output, complain, harmless_name};
use crate::source::ReadError;
use crate::worker;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pfun fmt sheet1.pfun\n  pfun fmt --check .\n  pfun fmt - < sheet1.pfun")]
pub struct Arguments {
    /// Files, folders to search for `.pfun` files, or `-` to go from standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    let mut status = Status::Success;
    for input in Input::expand(&arguments.paths) {
        let result = worker::catch_panic(|| format(&input, arguments.check, output).map_err(|error| error.to_string()));
        let fail = |cause| complain(format_args!("cannot format {}: {cause}", harmless_name(&input.name())));
        status = status.max(result.flatten().unwrap_or_else(fail));
    }
    status
}

fn format(input: &Input, only_check: bool, output: &mut Output) -> Result<Status, ReadError> {
    let mut is_changed = false;
    let bytes = input.read()?.rewrite(|text| {
        let formatted = pfun_analysis::format(text);
        is_changed = formatted != text;
        formatted
    });
    match input {
        _ if only_check && is_changed => {
            output.line(format_args!("{} is not formatted", harmless_name(&input.name())));
            return Ok(Status::Failure);
        }
        Input::Stdin if !only_check => output.bytes(&bytes),
        _ if is_changed => replace(input.path(), &bytes)?,
        _ => {}
    }
    Ok(Status::Success)
}

/// Whatever happens, the file holds either all of its old contents or all of the new. A link to it stays a link.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = fs::canonicalize(path)?;
    let metadata = fs::metadata(&real)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // Renaming asks only the folder's permission, so ask the file's too.
    OpenOptions::new().write(true).open(&real)?;
    let mut temporary = tempfile::Builder::new().prefix(".pfun-fmt").tempfile_in(real.parent().unwrap_or(&real))?;
    temporary.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only some users may give a file away, and the others still get their file formatted.
        let _ = fchown(temporary.as_file(), None, Some(metadata.gid()));
        let _ = fchown(temporary.as_file(), Some(metadata.uid()), None);
    }
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&real)?;
    Ok(())
}
