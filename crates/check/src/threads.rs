//! Sharing units of work among threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

/// What the threads of a sweep share with its watcher.
#[derive(Default)]
pub struct Signals {
    /// Never cleared once it is set, so a sweep that ends with it unset has skipped nothing.
    stop: AtomicBool,
    done: Mutex<f64>,
}

impl Signals {
    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Adds to the share of the sweep that is done, and returns the total.
    pub fn advance(&self, share: f64) -> f64 {
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += share;
        *done
    }
}

/// Calls `work` on every unit, unless `signals` says to stop. Each thread has its own `Room` to work in.
pub fn for_each<Unit, Room: Default>(
    units: impl Iterator<Item = Unit> + Send,
    threads: usize,
    signals: &Signals,
    work: impl Fn(Unit, &mut Room) + Sync,
) {
    let units = Mutex::new(units);
    let next = || units.lock().expect("no thread panics").next();
    let work_on = || {
        let mut room = Room::default();
        while !signals.stopped()
            && let Some(unit) = next()
        {
            work(unit, &mut room);
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // A thread that cannot be started leaves its units to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work_on);
        }
        work_on();
    });
}

/// Calls `work` on so many threads, each with this much more stack. If none can be started, it says to stop.
pub fn on_each(threads: usize, stack_bytes: usize, signals: &Signals, work: impl Fn() + Sync) {
    const USUAL_STACK_BYTES: usize = 2 << 20;
    std::thread::scope(|scope| {
        let builder = || std::thread::Builder::new().stack_size(USUAL_STACK_BYTES + stack_bytes);
        if (0..threads).filter(|_| builder().spawn_scoped(scope, &work).is_ok()).count() == 0 {
            signals.stop();
        }
    });
}
