//! The steps of a proof, on threads and with a reproducible outcome.

use std::ops::ControlFlow;
use std::time::Instant;

use champion_distance::{Prover, in_order};

use super::monitor::work_done;
use super::state::Step;
use super::{Proof, REFUTER_HEAD_START};
use crate::trusted::cluster::{Found, Keep, Level};
use crate::trusted::cycles;
use crate::trusted::windows::{self, Windows};
use crate::{Progress, SparseError, Word};

/// Less work than this, in nanoseconds, is not worth waking another thread for.
const PARALLEL_COST: f64 = 1e6;
/// A level pauses for the refuter each time that the work on its side has grown by this share, and this cost.
const TURN_SHARE: f64 = 0.25;
const LEAST_TURN: f64 = 5.0 * REFUTER_HEAD_START;

fn workers(cost: f64) -> usize {
    if cost < PARALLEL_COST { 1 } else { rayon::current_num_threads() }
}

fn goes_on_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

impl Proof<'_> {
    pub(super) fn find_cycles(&mut self, side: usize) -> Result<(), SparseError> {
        let bounds = &mut self.fronts[side].bounds;
        if bounds.exact().is_none()
            && let Some(word) = cycles::lightest(&self.sectors[side], bounds.witness(), &self.stop)?
        {
            bounds.offer(word)?;
            bounds.raise(bounds.upper())?;
        }
        Ok(())
    }

    /// Runs the units of a level in order, until they end, or one finds a word, or the refuter has its turn.
    pub(super) fn grow_clusters(
        &mut self,
        side: usize,
        level: &Level,
        first: u64,
    ) -> Result<(), SparseError> {
        let Self { group, fronts, planners, stop, monitor, .. } = self;
        let tree =
            planners[side].tree.as_ref().ok_or(SparseError::Internal("there is no tree of clusters"))?;
        let unit_cost = level.cost as f64 / level.units() as f64;
        let turn = LEAST_TURN + TURN_SHARE * fronts[side].account.search_work as f64;
        let end = level.units().min(first.saturating_add((turn / unit_cost).ceil() as u64));

        let (mut next_unit, mut outcome) = (first, Ok(()));
        let work = |unit: u64, (): &mut ()| tree.run(level, unit, Keep::First, stop);
        in_order(first..end, workers(level.cost as f64), work, |mut found: Found| {
            if !found.is_complete {
                // No word is lighter than the level's weight, so this one settles the side.
                outcome = found.words.pop().map_or(Ok(()), |word| fronts[side].bounds.offer(word));
                return ControlFlow::Break(());
            }
            next_unit += 1;
            let account = &mut fronts[side].account;
            account.under_way = Some(Step::Clusters { level: level.clone(), next_unit });
            account.search_work = account.search_work.saturating_add(unit_cost as u64);
            monitor.left -= unit_cost;
            outcome = monitor.tick(group, fronts, unit_cost);
            goes_on_if(outcome.is_ok())
        });
        if next_unit == level.units() {
            fronts[side].account.under_way = None;
            fronts[side].bounds.raise(level.weight + planners[side].divisor)?;
        }
        outcome
    }

    /// Asks the prover of windows whether every logical word weighs at least `target`.
    pub(super) fn sweep_windows(&mut self, side: usize, target: usize, cost: u64) -> Result<(), SparseError> {
        let windows = Windows::new(&self.sectors[side], &self.group)?;
        let mut prover = self.reporting(windows.prover(self.prover, &self.stop), side, cost as f64);
        let is_resumed = matches!(self.fronts[side].account.under_way, Some(Step::Windows { target: old, .. }) if old == target);
        let is_worth_saving = cost as f64 > self.prover.checkpoint_interval.as_nanos() as f64 / 10.0;
        if let Some(checkpoint) = self.monitor.checkpoint.as_ref().filter(|_| is_resumed || is_worth_saving) {
            prover = prover
                .checkpoint(checkpoint.of_windows())
                .checkpoint_interval(self.prover.checkpoint_interval);
            if !is_resumed {
                checkpoint.forget_windows()?;
                for front in &mut self.fronts {
                    front.account.under_way.take_if(|step| matches!(step, Step::Windows { .. }));
                }
                self.fronts[side].account.under_way = Some(Step::Windows { target, cost });
                self.monitor.save(&self.group, &self.fronts)?;
            }
        }

        let verdict = prover.at_least(&windows.code, windows.weight(target))?;
        let front = &mut self.fronts[side];
        front.bounds.offer(windows.word(verdict.bounds().witness())?)?;
        front
            .bounds
            .raise(windows.lower(verdict.bounds().lower()).next_multiple_of(self.planners[side].divisor))?;
        let is_proved = front.bounds.lower() >= target;
        if is_proved || front.bounds.upper() < target {
            let work = if is_proved { cost } else { 0 };
            front.account.search_work = front.account.search_work.saturating_add(work);
            if let (Some(Step::Windows { .. }), Some(checkpoint)) =
                (front.account.under_way.take(), &self.monitor.checkpoint)
            {
                checkpoint.forget_windows()?;
                self.monitor.save(&self.group, &self.fronts)?;
            }
            self.monitor.left -= work as f64;
            self.monitor.tick(&self.group, &self.fronts, work as f64)?;
        } else if !self.stop.is_requested() {
            return Err(SparseError::Stopped);
        }
        Ok(())
    }

    /// Passes on the progress of windows on one side as that of the whole proof.
    fn reporting(&self, prover: Prover, side: usize, cost: f64) -> Prover {
        let Some(observer) = self.prover.observer.clone() else { return prover };
        let bounds =
            Vec::from_iter(self.fronts.iter().map(|front| (front.bounds.lower(), front.bounds.upper())));
        let (before, after) = (work_done(&self.fronts), (self.monitor.left - cost).max(0.0));
        let (started, scale): (Instant, _) = (self.monitor.started, windows::scale(&self.sectors[side]));
        prover.on_progress(move |inner| {
            let mut bounds = bounds.clone();
            bounds[side] =
                (bounds[side].0.max(inner.lower.div_ceil(scale)), bounds[side].1.min(inner.upper / scale));
            let whole_step = inner.elapsed.as_secs_f64() + inner.seconds_left;
            observer(&Progress {
                lower: bounds.iter().map(|side| side.0).fold(usize::MAX, usize::min),
                upper: bounds.iter().map(|side| side.1).fold(usize::MAX, usize::min),
                done: (before + inner.done * cost) / (before + cost + after).max(1.0),
                elapsed: started.elapsed(),
                seconds_left: inner.seconds_left + whole_step * after / cost.max(1.0),
            });
        })
    }

    /// Runs rounds of the refuter until its budget is spent or it finds a lighter word. Says whether it ran any.
    pub(super) fn refute(&mut self, side: usize, head_start: f64) -> Result<bool, SparseError> {
        let budget = self.refuter_budget(side, head_start);
        let Self { group, fronts, refuters, stop, monitor, .. } = self;
        let Some(refuter) = &refuters[side] else { return Ok(false) };
        let (cost, upper) = (refuter.round_cost(), fronts[side].bounds.upper());
        let (first, rounds) = (fronts[side].account.refuter_rounds, (budget / cost) as u64);

        let mut outcome = Ok(());
        let work = |round: u64, (): &mut ()| refuter.round(round, upper, stop);
        in_order(first..first.saturating_add(rounds), workers(budget), work, |word: Option<Word>| {
            if word.is_none() && stop.is_requested() {
                return ControlFlow::Break(());
            }
            let account = &mut fronts[side].account;
            account.refuter_rounds += 1;
            account.refuter_work += cost as u64;
            let is_lighter = word.is_some();
            outcome = word.map_or(Ok(()), |word| fronts[side].bounds.offer(word));
            if outcome.is_ok() {
                outcome = monitor.tick(group, fronts, cost);
            }
            goes_on_if(outcome.is_ok() && !is_lighter)
        });
        outcome.map(|()| rounds > 0)
    }
}
