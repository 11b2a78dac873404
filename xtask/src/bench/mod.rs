//! Times pfun beside its peers, in one run, and prints the ratios.

mod client;
mod editing;
mod evaluation;
mod extremes;
mod inputs;
mod process;

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::project::{Profile, Project};

pub struct Bench<'p> {
    project: &'p Project,
    pfun: PathBuf,
    scratch: tempfile::TempDir,
}

type Row = (&'static str, fn(&Bench<'_>) -> Result<()>);

const ROWS: [Row; 8] = [
    ("editing", editing::keystrokes),
    ("memory", editing::memory),
    ("check", editing::check),
    ("eager", evaluation::eager),
    ("lazy", evaluation::lazy),
    ("normal", evaluation::normal),
    ("long", extremes::long),
    ("limits", extremes::limits),
];

pub fn run(project: &Project, wanted: &[&str]) -> Result<()> {
    if let Some(unknown) = wanted.iter().find(|name| ROWS.iter().all(|(row, _)| row != *name)) {
        bail!("`{unknown}` is not a benchmark; choose from {}", ROWS.map(|(row, _)| row).join(", "));
    }
    let pfun = project.program("PFUN_BINARY", &[])?.map_or_else(|| project.build_server(Profile::Release), Ok)?;
    let bench = Bench { project, pfun, scratch: tempfile::tempdir()? };
    println!("{:<44}{:>12}{:>12}{:>12}  peer", "workload", "pfun", "peer", "peer/pfun");
    ROWS.iter().filter(|(name, _)| wanted.is_empty() || wanted.contains(name)).try_for_each(|(_, row)| row(&bench))
}

impl Bench<'_> {
    fn peer(&self, program: &str, package: &str) -> Result<PathBuf> {
        match self.project.on_path(program) {
            Some(path) => Ok(path),
            None => bail!("this benchmark needs `{program}`, from Debian's package `{package}`"),
        }
    }
}

fn print_row(workload: &str, ours: f64, theirs: f64, unit: &str, peer: &str) {
    println!("{workload:<44}{ours:>8.1} {unit:<3}{theirs:>8.1} {unit:<3}{:>12.2}  {peer}", theirs / ours);
}
