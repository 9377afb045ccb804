use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use champion_distance::Prover;

/// A deadline and a flag, either of which ends the work.
#[derive(Default)]
pub(crate) struct Interrupt {
    pub(crate) deadline: Option<Instant>,
    pub(crate) flag: Option<Arc<AtomicBool>>,
}

impl Interrupt {
    pub(crate) fn is_requested(&self) -> bool {
        self.deadline.is_some_and(|deadline| deadline <= Instant::now())
            || self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Makes a prover that is about to start obey the same two.
    pub(crate) fn impose_on(&self, mut prover: Prover) -> Prover {
        if let Some(deadline) = self.deadline {
            prover = prover.time_limit(deadline.saturating_duration_since(Instant::now()));
        }
        self.flag.iter().cloned().fold(prover, Prover::cancel)
    }
}
