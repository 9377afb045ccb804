//! Threads for one call at a time.
//!
//! Rayon's global pool is never used: a forked child would wait for ever for its threads, which stay in the parent.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{mem, process};

use pyo3::Python;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::Result;

/// Pools that are kept for later calls, since starting threads takes longer than a small proof.
const MOST_IDLE: usize = 4;
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

#[derive(Debug)]
pub struct Pool {
    threads: ThreadPool,
    asked_for: Option<usize>,
    process: u32,
}

/// Only a thread that holds the GIL takes the lock, so it is free at every fork.
fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    let mut pools = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    // Dropping a parent's pool would take locks that its threads may have held.
    pools.extract_if(.., |pool| pool.is_inherited()).for_each(mem::forget);
    pools
}

impl Pool {
    /// A pool that no other call is using. The default is one thread for each core.
    pub fn take(py: Python<'_>, asked_for: Option<usize>) -> Result<Self> {
        let mut idle = idle(py);
        if let Some(index) = idle.iter().rposition(|pool| pool.asked_for == asked_for) {
            return Ok(idle.remove(index));
        }
        let builder = ThreadPoolBuilder::new().num_threads(asked_for.unwrap_or(0)).stack_size(STACK_BYTES);
        let threads = builder.thread_name(|index| format!("champion-{index}")).build()?;
        Ok(Self { threads, asked_for, process: process::id() })
    }

    /// Keeps it for a later call. Its work must have ended.
    pub fn give_back(self, py: Python<'_>) {
        let mut idle = idle(py);
        idle.push(self);
        if idle.len() > MOST_IDLE {
            idle.remove(0);
        }
    }

    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.threads.spawn(work);
    }

    /// Whether it was made before a fork, and so has no threads in this process.
    pub fn is_inherited(&self) -> bool {
        self.process != process::id()
    }
}
