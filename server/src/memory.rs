//! The memory of the whole process: measuring it, returning it, and a last defence where the analysis's limits miss.

use std::time::Duration;
use std::{process, thread};

use crate::cli::complain;
use crate::worker;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);
/// Somewhat longer than mimalloc keeps memory that has been freed.
const PURGE_DELAY: Duration = Duration::from_millis(1200);

/// In MiB. Nothing, on a system that does not say.
pub fn resident() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64 >> 20)
}

/// Frees something large in the background, and has its memory returned to the system.
pub fn give_back(garbage: impl Send + 'static) {
    // An idle allocator returns nothing, but it tidies up when a thread ends. With no thread, `garbage` drops here.
    let _ = worker::thread("release").spawn(move || {
        drop(garbage);
        thread::sleep(PURGE_DELAY);
    });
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
