//! Shares memory among the long evaluations of all documents. Each may take a gigabyte, so when they grow large
//! together, all but one are stopped, and start again when there is room.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pfun_analysis::{Cancellable, Cancelled, Canceller};

use crate::memory;

/// In MiB.
const CROWDED: u64 = 600;
const WATCH_INTERVAL: Duration = Duration::from_millis(10);

pub static ROOM: Room = Room::new(|| memory::resident().is_some_and(|held| held > CROWDED));

pub struct Room {
    seats: Mutex<Vec<Arc<Seat>>>,
    is_crowded: fn() -> bool,
}

struct Seat {
    canceller: Canceller,
    /// Whoever has been stopped most often stays, so that an endless evaluation cannot keep another out.
    times_stopped: u32,
    must_leave: AtomicBool,
}

/// Gives up its seat when dropped, as in a panic.
struct Stay {
    room: &'static Room,
    seat: Arc<Seat>,
}

impl Drop for Stay {
    fn drop(&mut self) {
        self.room.seats().retain(|other| !Arc::ptr_eq(other, &self.seat));
    }
}

impl Room {
    const fn new(is_crowded: fn() -> bool) -> Room {
        Room { seats: Mutex::new(Vec::new()), is_crowded }
    }

    /// Runs `work`, which `canceller` stops, as often as it takes. `is_wanted` fails once nobody needs it.
    pub fn run<T>(
        &'static self,
        canceller: &Canceller,
        is_wanted: impl Fn() -> Cancellable<()>,
        work: impl Fn() -> Cancellable<T>,
    ) -> Cancellable<T> {
        let mut times_stopped = 0;
        loop {
            is_wanted()?;
            let Some(stay) = self.enter(canceller, times_stopped) else {
                thread::sleep(WATCH_INTERVAL);
                continue;
            };
            match work() {
                Err(Cancelled) if stay.seat.must_leave.load(Ordering::SeqCst) => times_stopped += 1,
                result => return result,
            }
        }
    }

    fn seats(&self) -> MutexGuard<'_, Vec<Arc<Seat>>> {
        self.seats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn enter(&'static self, canceller: &Canceller, times_stopped: u32) -> Option<Stay> {
        let mut seats = self.seats();
        if !seats.is_empty() && (self.is_crowded)() {
            return None;
        }
        let seat = Arc::new(Seat { canceller: canceller.clone(), times_stopped, must_leave: false.into() });
        seats.push(seat.clone());
        if seats.len() == 2 {
            // Without a thread to spare, the work goes on unwatched.
            let _ = thread::Builder::new().name("room".to_owned()).spawn(|| self.watch());
        }
        Some(Stay { room: self, seat })
    }

    fn watch(&self) {
        loop {
            thread::sleep(WATCH_INTERVAL);
            let seats = self.seats();
            let Some(staying) = seats.iter().rev().max_by_key(|seat| seat.times_stopped).filter(|_| seats.len() > 1)
            else {
                return;
            };
            if (self.is_crowded)() {
                for seat in seats.iter().filter(|seat| !Arc::ptr_eq(seat, staying)) {
                    seat.must_leave.store(true, Ordering::SeqCst);
                    seat.canceller.cancel();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU32;
    use std::sync::mpsc;

    use pfun_analysis::Host;

    use super::*;

    static IS_CROWDED: AtomicBool = AtomicBool::new(false);
    static SMALL_ROOM: Room = Room::new(|| IS_CROWDED.load(Ordering::SeqCst));

    #[test]
    fn an_endless_evaluation_makes_way_for_a_large_one_and_then_starts_again() {
        let host = Host::new();
        let (endless, large) = (host.snapshot(), host.snapshot());
        let (stop_endless, (started, starts)) = (endless.canceller(), mpsc::channel());
        let endless = thread::spawn(move || {
            SMALL_ROOM.run(
                &endless.canceller(),
                || Ok(()),
                || -> Cancellable<()> {
                    started.send(()).unwrap();
                    loop {
                        endless.check_cancelled()?;
                    }
                },
            )
        });
        starts.recv().unwrap();

        let tries = AtomicU32::new(0);
        let grow = || {
            tries.fetch_add(1, Ordering::SeqCst);
            IS_CROWDED.store(true, Ordering::SeqCst);
            let mut result = Ok(());
            while result.is_ok() && SMALL_ROOM.seats().len() > 1 {
                result = large.check_cancelled();
            }
            IS_CROWDED.store(false, Ordering::SeqCst);
            result
        };
        assert_eq!(SMALL_ROOM.run(&large.canceller(), || Ok(()), grow), Ok(()));
        assert_eq!(tries.into_inner(), 2);

        starts.recv().unwrap();
        while !endless.is_finished() {
            stop_endless.cancel();
        }
        assert_eq!(endless.join().unwrap(), Err(Cancelled));
    }
}
