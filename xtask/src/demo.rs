//! Opens a copy of the tour in an editor whose configuration and state live under `target/demo`.

use std::io::{IsTerminal, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use xshell::{Cmd, cmd};

use crate::project::{Profile, Project};
use crate::{package, tools};

const TOUR: &str = "examples/tour.pfun";

pub fn run(project: &Project, editor: Option<&str>) -> Result<()> {
    let vscode = project.program("PFUN_CODE", &["code", "codium", "code-insiders"])?;
    let neovim = tools::installed_neovim(project)?;
    match editor {
        Some("vscode") => in_vscode(project, &vscode.context("cannot find `code`; name it in PFUN_CODE")?),
        Some("nvim") => in_neovim(project, &neovim.context("cannot find Neovim 0.11; name it in PFUN_NVIM")?),
        Some("terminal") => in_terminal(project),
        Some(other) => bail!("the demo runs in `vscode`, `nvim` or the `terminal`, not in `{other}`"),
        None => match (vscode, neovim) {
            (Some(vscode), _) if has_desktop(project) && tools::has_node(project) => in_vscode(project, &vscode),
            (_, Some(neovim)) if stdin().is_terminal() && stdout().is_terminal() => in_neovim(project, &neovim),
            _ => {
                in_terminal(project)?;
                eprintln!(
                    "\nTo see this as you type, install VS Code and Node 20.19, or Neovim 0.11, and run this again."
                );
                Ok(())
            }
        },
    }
}

fn has_desktop(project: &Project) -> bool {
    !cfg!(target_os = "linux") || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| project.sh.var_os(name).is_some())
}

/// The demo's folder and its copy of the tour. A copy from an earlier run is kept, with the user's changes.
fn prepare(project: &Project) -> Result<(PathBuf, PathBuf)> {
    let home = project.target.join("demo");
    let tour = project.sh.create_dir(home.join("work"))?.join("tour.pfun");
    if !tour.exists() {
        project.sh.copy_file(TOUR, &tour)?;
    }
    Ok((home, tour))
}

fn in_vscode(project: &Project, code: &Path) -> Result<()> {
    let sh = &project.sh;
    let vsix = package::vsix(project, Profile::Release)?;
    let (home, tour) = prepare(project)?;
    let (data, extensions) = (home.join("vscode"), home.join("vscode-extensions"));
    let vscode = || cmd!(sh, "{code} --user-data-dir {data} --extensions-dir {extensions}");
    vscode().arg("--install-extension").arg(&vsix).arg("--force").run()?;
    Ok(vscode().args(["--new-window", "--skip-welcome", "--disable-workspace-trust"]).arg(tour).run()?)
}

fn in_neovim(project: &Project, nvim: &Path) -> Result<()> {
    let server = project.build_server(Profile::Release)?;
    let (home, tour) = prepare(project)?;
    let mut neovim = cmd!(project.sh, "{nvim} --clean -n -u xtask/src/demo.lua {tour}")
        .env("PFUN_SERVER", server)
        .env("PFUN_PLUGIN", project.root.join("editors/nvim"));
    for kind in ["CONFIG", "DATA", "STATE", "CACHE"] {
        neovim = neovim.env(format!("XDG_{kind}_HOME"), home.join("nvim"));
    }
    run_in_terminal(neovim)
}

fn in_terminal(project: &Project) -> Result<()> {
    let server = project.build_server(Profile::Release)?;
    Ok(cmd!(project.sh, "{server} run {TOUR}").run()?)
}

/// xshell would close the program's standard input.
fn run_in_terminal(program: Cmd<'_>) -> Result<()> {
    let status = Command::from(program).status()?;
    ensure!(status.success(), "the editor ended with {status}");
    Ok(())
}
