//! The workloads under `bench/`, each beside the same program for a peer.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::cmd;

use super::process::best_time;
use super::{Bench, print_row};

pub fn eager(bench: &Bench<'_>) -> Result<()> {
    compare(bench, "eager", &bench.peer("ocaml", "ocaml-nox")?, "ml")
}

pub fn lazy(bench: &Bench<'_>) -> Result<()> {
    compare(bench, "lazy", &bench.peer("runhugs", "hugs")?, "hs")
}

pub fn normal(bench: &Bench<'_>) -> Result<()> {
    cmd!(bench.project.sh, "cargo build --quiet --release --manifest-path bench/normal/peer/Cargo.toml")
        .quiet()
        .run()?;
    compare(bench, "normal", &bench.project.target.join("release/normal-form-peer"), "pfun")
}

fn compare(bench: &Bench<'_>, folder: &str, peer: &Path, extension: &str) -> Result<()> {
    let mut workloads: Vec<PathBuf> = bench.project.sh.read_dir(Path::new("bench").join(folder))?;
    workloads.retain(|path| path.extension().is_some_and(|found| found == "pfun"));
    for workload in workloads {
        let name = format!("{folder}: {}", workload.file_stem().unwrap_or_default().display());
        let (ours, report) =
            best_time(Command::new(&bench.pfun).args(["run", "--json", "--budget", "0"]).arg(&workload))?;
        let (theirs, printed) = best_time(Command::new(peer).arg(workload.with_extension(extension)))?;
        let report: Value = serde_json::from_str(&report)?;
        let last = report["items"].as_array().and_then(|items| items.last()).context("the workload has no items")?;
        let agrees =
            [&last["value"], &last["reads_as"][0]].iter().any(|answer| answer.as_str() == Some(printed.trim()));
        ensure!(agrees, "{name}: pfun does not give the peer's answer, {}", printed.trim());
        print_row(&name, ours, theirs, "ms", &peer.file_name().unwrap_or_default().to_string_lossy());
    }
    Ok(())
}
