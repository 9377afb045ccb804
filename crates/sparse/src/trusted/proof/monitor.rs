//! What happens by the clock while a proof runs: progress reports and checkpoints.

use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::state::Front;
use crate::trusted::symmetry::Group;
use crate::{Progress, SparseError, SparseProver};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Monitor<'a> {
    prover: &'a SparseProver,
    pub(super) checkpoint: Option<Checkpoint>,
    pub(super) started: Instant,
    reported: Duration,
    saved: Duration,
    /// The predicted nanoseconds of the work that this run has done, and of all that is left.
    work: f64,
    pub(super) left: f64,
}

/// The predicted nanoseconds of all work so far, earlier runs included.
pub(super) fn work_done(fronts: &[Front]) -> f64 {
    fronts.iter().map(|front| front.account.search_work as f64 + front.account.refuter_work as f64).sum()
}

impl<'a> Monitor<'a> {
    pub(super) fn new(prover: &'a SparseProver, checkpoint: Option<Checkpoint>) -> Self {
        let zero = Duration::ZERO;
        Self {
            prover,
            checkpoint,
            started: Instant::now(),
            reported: zero,
            saved: zero,
            work: 0.0,
            left: 0.0,
        }
    }

    pub(super) fn save(&mut self, group: &Group, fronts: &[Front]) -> Result<(), SparseError> {
        self.saved = self.started.elapsed();
        self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.save(group, fronts))
    }

    /// Saves the last state, unless the proof is over and would be as quick to repeat.
    pub(super) fn finish(
        &mut self,
        group: &Group,
        fronts: &[Front],
        is_over: bool,
    ) -> Result<(), SparseError> {
        if let Some(checkpoint) = self.checkpoint.as_ref().filter(|_| is_over) {
            checkpoint.forget_windows()?;
        }
        let is_quick = is_over && self.started.elapsed() < self.prover.checkpoint_interval;
        if is_quick && !self.checkpoint.as_ref().is_some_and(Checkpoint::exists) {
            return Ok(());
        }
        self.save(group, fronts)
    }

    /// Notes that `work` more is done, and reports or saves if it is time to.
    pub(super) fn tick(&mut self, group: &Group, fronts: &[Front], work: f64) -> Result<(), SparseError> {
        self.work += work;
        let elapsed = self.started.elapsed();
        if elapsed - self.saved >= self.prover.checkpoint_interval {
            self.save(group, fronts)?;
        }
        if let Some(observer) = &self.prover.observer
            && elapsed - self.reported >= REPORT_INTERVAL
        {
            self.reported = elapsed;
            let (done, left) = (work_done(fronts), self.left.max(0.0));
            observer(&Progress {
                lower: fronts.iter().map(|front| front.bounds.lower()).fold(usize::MAX, usize::min),
                upper: fronts.iter().map(|front| front.bounds.upper()).fold(usize::MAX, usize::min),
                done: done / (done + left).max(1.0),
                elapsed,
                seconds_left: elapsed.as_secs_f64() * left / self.work.max(1.0),
            });
        }
        Ok(())
    }
}
