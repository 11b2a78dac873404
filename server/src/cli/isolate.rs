//! Checking a file in a process of its own, so that nothing in it can end the marking of the others.

use std::env;
use std::ffi::OsString;
use std::process::{Command, Stdio};

use serde::de::DeserializeOwned;

/// Runs `pfun` again, for the JSON that it prints, or else the cause of its end. Nothing, if it cannot be started.
pub fn in_own_process<T: DeserializeOwned>(arguments: &[OsString]) -> Option<Result<T, String>> {
    let output = Command::new(env::current_exe().ok()?).args(arguments).stdin(Stdio::null()).output().ok()?;
    Some(serde_json::from_slice(&output.stdout).map_err(|_| {
        let stderr = anstream::adapter::strip_str(&String::from_utf8_lossy(&output.stderr)).to_string();
        let complaint = stderr.lines().rev().find_map(|line| line.strip_prefix("error: "));
        complaint.map_or_else(|| format!("pfun was stopped ({})", output.status), str::to_owned)
    }))
}
