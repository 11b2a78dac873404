//! The test suites, and the screenshots that come from the same real editor.

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, cmd};

use crate::project::{Profile, Project};
use crate::{package, tools};

pub const EDITOR_TESTS: &str = "tests/editors";

pub type Step = (&'static str, fn(&Project) -> Result<()>);

const SUITES: [Step; 4] = [("rust", rust), ("clients", clients), ("nvim", neovim), ("vscode", vscode)];

pub fn run(project: &Project, names: &[&str]) -> Result<()> {
    let find = |name: &&str| {
        let suite = SUITES.into_iter().find(|(suite, _)| suite == name);
        suite.with_context(|| {
            format!("`{name}` is not a suite; choose from {}", SUITES.map(|(name, _)| name).join(", "))
        })
    };
    let chosen = names.iter().map(find).collect::<Result<Vec<_>>>()?;
    run_all(project, if chosen.is_empty() { &SUITES } else { &chosen })
}

/// Runs every step, even after one has failed.
pub fn run_all(project: &Project, steps: &[Step]) -> Result<()> {
    let mut failed = Vec::new();
    for (name, step) in steps {
        eprintln!("\n== {name}");
        if let Err(error) = step(project) {
            eprintln!("error: {error:#}");
            failed.push(*name);
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

fn rust(project: &Project) -> Result<()> {
    Ok(cmd!(project.sh, "cargo test --locked --workspace --no-fail-fast").run()?)
}

fn clients(project: &Project) -> Result<()> {
    let bin = tools::python_tools(project)?;
    let server = project.build_server(Profile::Dev)?;
    Ok(cmd!(project.sh, "{bin}/pytest tests/clients").env("PFUN_SERVER", server).run()?)
}

fn neovim(project: &Project) -> Result<()> {
    let nvim = tools::neovim(project)?;
    let server = project.build_server(Profile::Dev)?;
    let run = cmd!(project.sh, "{nvim} --clean -n --headless -l {EDITOR_TESTS}/nvim/run.lua");
    Ok(run.env("PFUN_SERVER", server).run()?)
}

fn vscode(project: &Project) -> Result<()> {
    let mut files = project.sh.read_dir(format!("{EDITOR_TESTS}/vscode"))?;
    files.retain(|file| file.to_string_lossy().ends_with(".test.mjs"));
    Ok(node_with_vscode(project)?.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]).args(files).run()?)
}

pub fn screenshots(project: &Project) -> Result<()> {
    Ok(node_with_vscode(project)?.arg(format!("{EDITOR_TESTS}/vscode/screenshots.mjs")).run()?)
}

fn node_with_vscode(project: &Project) -> Result<Cmd<'_>> {
    tools::node_modules(project, EDITOR_TESTS)?;
    Ok(cmd!(project.sh, "node")
        .env("PFUN_CHROMIUM", tools::chromium(project)?)
        .env("PFUN_CODE_SERVER", tools::code_server(project)?)
        .env("PFUN_VSIX", package::vsix(project, Profile::Dev)?)
        .env("PFUN_FAILURES", project.target.join("editor-failures")))
}
