//! How much memory the process holds, and a last defence against work that the analysis's own limits miss.

use std::time::Duration;
use std::{process, thread};

use crate::cli::complain;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// In MiB. Nothing, on a system that does not say.
pub fn resident() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64 >> 20)
}

#[derive(clap::Args)]
pub struct Limit {
    /// Give up if the work needs more memory than this; 0 means no limit
    #[arg(long = "memory", value_name = "MIB", default_value_t = 3072)]
    pub mebibytes: u64,
}

impl Limit {
    /// Ends this process, with a message about `subject`, if it ever holds more.
    pub fn enforce(&self, subject: &'static str) {
        let limit = self.mebibytes;
        let watch = move || {
            while let Some(held) = resident().filter(|_| limit > 0) {
                if held > limit {
                    process::exit(complain(format_args!("{subject} needs more than {limit} MiB of memory")) as i32);
                }
                thread::sleep(WATCH_INTERVAL);
            }
        };
        // Without a thread to spare, the work goes on unwatched.
        let _ = thread::Builder::new().name("memory".to_owned()).spawn(watch);
    }
}
