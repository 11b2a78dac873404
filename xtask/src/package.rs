//! Packs the VS Code extension with the server for this platform.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::PathBuf;

use anyhow::{Result, bail};
use xshell::cmd;

use crate::project::{Profile, Project};
use crate::tools;

pub const EXTENSION: &str = "editors/vscode";

/// Builds the .vsix and returns its path.
pub fn vsix(project: &Project, profile: Profile) -> Result<PathBuf> {
    let sh = &project.sh;
    let platform = platform()?;
    let server = project.build_server(profile)?;
    tools::node_modules(project, EXTENSION)?;

    let suffix = match profile {
        Profile::Dev => "-dev",
        Profile::Release => "",
    };
    let vsix = project.target.join(format!("pfun-{platform}{suffix}.vsix"));
    let _folder = sh.push_dir(EXTENSION);
    cmd!(sh, "node build/build.mjs").run()?;
    sh.copy_file(server, format!("dist/pfun{EXE_SUFFIX}"))?;
    // The licences are in dist/, and esbuild has bundled the dependencies.
    let flags = ["--skip-license", "--no-dependencies", "--allow-missing-repository"];
    cmd!(sh, "node node_modules/@vscode/vsce/vsce package {flags...} --target {platform} --out {vsix}").run()?;
    Ok(vsix)
}

/// This machine, as VS Code names it.
fn platform() -> Result<String> {
    let system = match OS {
        "linux" if cfg!(target_env = "musl") => "alpine",
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => bail!("VS Code does not run on {OS}"),
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "arm" => "armhf",
        _ => bail!("VS Code does not run on {ARCH}"),
    };
    Ok(format!("{system}-{processor}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_extension_has_the_version_of_its_server() {
        let manifest: serde_json::Value =
            serde_json::from_str(include_str!("../../editors/vscode/package.json")).unwrap();
        assert_eq!(manifest["version"], env!("CARGO_PKG_VERSION"));
    }
}
