//! Threads that may run analysis, and a net for their panics.

use std::panic::{self, AssertUnwindSafe};
use std::thread;

pub fn thread(name: &str) -> thread::Builder {
    thread::Builder::new().name(name.to_owned()).stack_size(pfun_analysis::STACK_SIZE)
}

/// Runs `work` on up to `count` threads at once, this one included, and waits for them all.
pub fn in_parallel(name: &str, count: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..count {
            // If the system has no thread to give, the others do its share.
            let _ = thread(name).spawn_scoped(scope, &work);
        }
        work();
    });
}

/// Turns a panic into a message for the user.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("pfun met a fault of its own: {}", cause.unwrap_or("cause unknown"))
    })
}

/// Lets tests see what a panic does: debug builds panic when `PFUN_PANIC_AT` is the end of `place`.
pub fn fault_point(place: &str) {
    if cfg!(debug_assertions) && std::env::var("PFUN_PANIC_AT").is_ok_and(|wanted| place.ends_with(&wanted)) {
        panic!("a test asked for a panic at {place}");
    }
}
