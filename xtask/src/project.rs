//! Where things are, and how the server is built.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

pub struct Project {
    /// Runs commands in `root`.
    pub sh: Shell,
    pub root: PathBuf,
    /// Cargo's target directory, wherever the user has put it.
    pub target: PathBuf,
}

#[derive(Clone, Copy)]
pub enum Profile {
    Dev,
    Release,
}

impl Profile {
    fn name(self) -> &'static str {
        match self {
            Profile::Dev => "dev",
            Profile::Release => "release",
        }
    }
}

impl Project {
    pub fn find() -> Result<Project> {
        let sh = Shell::new()?;
        let metadata: Value = serde_json::from_str(&cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?)?;
        let path = |key: &str| metadata[key].as_str().map(PathBuf::from).context("cargo metadata lacks a directory");
        let (root, target) = (path("workspace_root")?, path("target_directory")?);
        sh.change_dir(&root);
        // A relative value would mean another folder after the change of directory.
        sh.set_var("CARGO_TARGET_DIR", &target);
        Ok(Project { sh, root, target })
    }

    /// Builds `pfun` and returns its path.
    pub fn build_server(&self, profile: Profile) -> Result<PathBuf> {
        let profile = profile.name();
        // The whole workspace, so that dependencies get the same features as in `cargo test` and are built once.
        let mut build = cmd!(self.sh, "cargo build --locked --workspace --bin pfun --profile {profile}")
            .arg("--message-format=json-render-diagnostics");
        build.set_quiet(true);
        let output = std::process::Command::from(build).stderr(std::process::Stdio::inherit()).output()?;
        anyhow::ensure!(output.status.success(), "the server did not build");
        String::from_utf8_lossy(&output.stdout)
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("cargo built no executable")
    }

    /// The PATH of later commands, with `folder` in front.
    pub fn path_with(&self, folder: &Path) -> Result<std::ffi::OsString> {
        let path = self.sh.var_os("PATH").unwrap_or_default();
        Ok(env::join_paths([folder.to_owned()].into_iter().chain(env::split_paths(&path)))?)
    }

    /// The program that the environment variable names, else the first of `names` on PATH.
    pub fn program(&self, variable: &str, names: &[&str]) -> Result<Option<PathBuf>> {
        match self.sh.var(variable) {
            Ok(name) if !name.is_empty() => {
                which::which(&name).map(Some).with_context(|| format!("{variable} is `{name}`, which is not a program"))
            }
            _ => Ok(names.iter().find_map(|name| self.on_path(name))),
        }
    }

    pub fn on_path(&self, name: &str) -> Option<PathBuf> {
        which::which_in(name, self.sh.var_os("PATH"), &self.root).ok()
    }
}
