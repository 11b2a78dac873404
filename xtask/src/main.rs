//! `cargo xtask`: the tasks that need more than Cargo.

mod bench;
mod demo;
#[cfg(test)]
mod keywords;
mod lint;
mod package;
mod project;
mod suites;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::project::{Profile, Project};

const USAGE: &str = "\
Usage: cargo xtask TASK

  demo [vscode|nvim|terminal]   build pfun and open the tour, leaving your editor's configuration alone
  test [SUITE...]               install what the tests need and run them: rust, clients, nvim, vscode
  lint                          check formatting, lints and types in all the code
  bench [ROW...]                time pfun beside its peers: editing, memory, check, eager, lazy, normal, long, limits
  package                       build the VS Code extension for this platform, with the server inside
  screenshots                   remake the pictures in docs/images and the extension's icon";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["demo"] => demo::run(&Project::find()?, None),
        ["demo", editor] => demo::run(&Project::find()?, Some(editor)),
        ["test", suites @ ..] => suites::run(&Project::find()?, suites),
        ["bench", rows @ ..] => bench::run(&Project::find()?, rows),
        ["lint"] => lint::run(&Project::find()?),
        ["package"] => {
            let vsix = package::vsix(&Project::find()?, Profile::Release)?;
            println!("Install it with: code --install-extension {}", vsix.display());
            Ok(())
        }
        ["screenshots"] => suites::screenshots(&Project::find()?),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a task\n\n{USAGE}", arguments.join(" ")),
    }
}
