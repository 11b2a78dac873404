pub mod client;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use serde_json::Value;

/// A definition, and an expression that never ends and never repeats a state.
pub const ENDLESS: &str = "up n = if n < 0 then 0 else up (n + 1)\nup 0\n";
/// An expression that is too slow for the quick pass. Its value is 300001.
pub const SLOW: &str = "count n = if n ≤ 300000 then count (n + 1) else n\ncount 0\n";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn pfun() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pfun"));
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Finished {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Finished { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}{}", self.stdout, self.stderr))
    }
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        tower_lsp::lsp_types::Url::from_file_path(self.path(name)).unwrap().into()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// `pfun`, to be run in this folder with space-separated arguments.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = pfun();
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        Finished::of(&mut self.command(arguments), "")
    }
}

pub fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    Finished::of(pfun().args(arguments.split_whitespace()), input)
}

pub fn list(array: &Value) -> &[Value] {
    array.as_array().unwrap_or_else(|| panic!("not a list: {array}"))
}

/// One string field of every element.
pub fn each<'a>(array: &'a Value, field: &str) -> Vec<&'a str> {
    list(array).iter().map(|element| element[field].as_str().unwrap_or("null")).collect()
}
