//! The last defence against a file that the analysis's own limits miss: a process of its own, with bounded memory.

use std::ffi::OsString;
use std::process::{self, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use serde::de::DeserializeOwned;

use super::complain;

const WATCH_INTERVAL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
pub struct Memory {
    /// Give up on a file that needs more memory than this (Linux only); 0 means no limit
    #[arg(long = "memory", value_name = "MIB", default_value_t = 3072)]
    pub mebibytes: u64,
}

impl Memory {
    /// Ends this process, with a message, if it ever holds more.
    pub fn enforce(&self) {
        let limit = self.mebibytes;
        let watch = move || {
            while let Some(held) = resident_mebibytes().filter(|_| limit > 0) {
                if held > limit {
                    process::exit(complain(format_args!("the file needs more than {limit} MiB of memory")) as i32);
                }
                thread::sleep(WATCH_INTERVAL);
            }
        };
        // Without a thread to spare, the work goes on unwatched.
        let _ = thread::Builder::new().name("memory".to_owned()).spawn(watch);
    }
}

fn resident_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? / 1024)
}

/// Runs `pfun` again, for the JSON that it prints, or else the cause of its end. Nothing, if it cannot be started.
pub fn in_own_process<T: DeserializeOwned>(arguments: &[OsString]) -> Option<Result<T, String>> {
    let output = Command::new(env::current_exe().ok()?).args(arguments).stdin(Stdio::null()).output().ok()?;
    Some(serde_json::from_slice(&output.stdout).map_err(|_| {
        let stderr = anstream::adapter::strip_str(&String::from_utf8_lossy(&output.stderr)).to_string();
        let complaint = stderr.lines().rev().find_map(|line| line.strip_prefix("error: "));
        complaint.map_or_else(|| format!("pfun was stopped ({})", output.status), str::to_owned)
    }))
}
