//! Formatters, linters and the type checker, over source and tests alike.

use anyhow::Result;
use xshell::cmd;

use crate::package::EXTENSION;
use crate::project::Project;
use crate::suites::{EDITOR_TESTS, Step, run_all};
use crate::tools;

pub fn run(project: &Project) -> Result<()> {
    let steps: [Step; 4] = [("rust", rust), ("typescript", typescript), ("lua", lua), ("python", python)];
    run_all(project, &steps)
}

fn rust(project: &Project) -> Result<()> {
    cmd!(project.sh, "cargo fmt --all --check").run()?;
    Ok(cmd!(project.sh, "cargo clippy --locked --workspace --all-targets -- -D warnings").run()?)
}

fn typescript(project: &Project) -> Result<()> {
    let sh = &project.sh;
    tools::node_modules(project, EXTENSION)?;
    let modules = format!("{EXTENSION}/node_modules");
    let folders = [EXTENSION, EDITOR_TESTS];
    let sources = folders.map(|folder| format!("{folder}/**/*.{{ts,mjs}}"));
    cmd!(sh, "node {modules}/prettier/bin/prettier.cjs --check {sources...}").run()?;
    cmd!(sh, "node {modules}/typescript/bin/tsc --project {EXTENSION}").run()?;
    let config = format!("{EXTENSION}/eslint.config.mjs");
    Ok(cmd!(sh, "node {modules}/eslint/bin/eslint.js --config {config} --max-warnings 0 {folders...}").run()?)
}

fn lua(project: &Project) -> Result<()> {
    let luacheck = tools::luacheck(project)?;
    Ok(cmd!(project.sh, "{luacheck} --quiet editors/nvim {EDITOR_TESTS}/nvim xtask").run()?)
}

fn python(project: &Project) -> Result<()> {
    let bin = tools::python_tools(project)?;
    cmd!(project.sh, "{bin}/ruff format --no-cache --check tests/clients").run()?;
    Ok(cmd!(project.sh, "{bin}/ruff check --no-cache tests/clients").run()?)
}
