//! Planning a proof without running it.

use super::{Proof, REFUTER_SHARE};
use crate::trusted::bounds::Question;
use crate::trusted::divided::{Search, Task};
use crate::trusted::symmetry::orbits;
use crate::trusted::windows::Windows;
use crate::{Bounds, DividedProof, Estimate, SparseError};

/// The nanoseconds that the refuter may spend on a side for an estimate, and for a divided proof.
const ESTIMATE_HEAD_START: f64 = 5e8;
const DIVIDED_HEAD_START: f64 = 3e10;
/// A step that costs no more than this is simply taken.
const CHEAP_STEP: f64 = 3e7;
/// Three centuries of one thread.
const HOPELESS: f64 = 1e19;

impl Proof<'_> {
    pub(in crate::trusted) fn estimate(mut self) -> Result<Estimate, SparseError> {
        self.prepare(ESTIMATE_HEAD_START)?;
        let (mut seconds, mut plan) = (0.0, vec![self.describe_symmetry()]);
        for side in 0..self.fronts.len() {
            let mut method =
                if self.has_cycles(side) { "settled by shortest cycles" } else { "settled" }.to_owned();
            if let Some(estimate) = self.estimate_windows(side)? {
                seconds += estimate.seconds();
                method = format!("windows\n{estimate}");
            } else if self.open_sides().any(|open| open == side) {
                seconds += self.cost_left(side) * (1.0 + REFUTER_SHARE) / 1e9;
                method = format!("clusters up to weight {}", self.planners[side].below(self.goal(side)));
            }
            let name =
                self.sectors[side].side.map_or_else(|| "method".to_owned(), |side| format!("{side} side"));
            let parity = if self.planners[side].divisor == 2 { "even weights, " } else { "" };
            plan.push(format!("{name}: {parity}{method}"));
        }
        let bounds = self.bounds()?;
        Ok(Estimate { lower: bounds.lower(), witness: bounds.witness().clone(), seconds, plan })
    }

    /// The plan has every level from the first, so that its bounds rest on its own units alone.
    pub(in crate::trusted) fn divide(
        mut self,
        known: Option<&Bounds>,
        processes: usize,
    ) -> Result<DividedProof, SparseError> {
        let known = known.filter(|bounds| bounds.code() == self.code);
        for (front, side) in self.fronts.iter_mut().zip(known.iter().flat_map(|bounds| &bounds.sides)) {
            front.bounds.offer(side.witness().clone())?;
        }
        self.prepare(ESTIMATE_HEAD_START)?;
        let mut left = 0.0;
        for side in Vec::from_iter(self.open_sides()) {
            self.estimate_windows(side)?;
            left += self.cost_left(side);
        }
        if left > HOPELESS && !self.stop.is_requested() {
            return Err(SparseError::Hopeless { seconds: left / 1e9 });
        }
        // Every process waits while the refuter runs, so its share is that of the time on the clock.
        self.prepare((REFUTER_SHARE * left / processes.max(1) as f64).min(DIVIDED_HEAD_START))?;
        if self.stop.is_requested() {
            return Err(SparseError::Stopped);
        }

        let mut tasks = Vec::new();
        for side in 0..self.fronts.len() {
            tasks.extend(self.searches(side, processes)?.into_iter().map(|search| Task { side, search }));
        }
        Ok(DividedProof::new(&self.bounds()?, self.question, tasks))
    }

    fn prepare(&mut self, head_start: f64) -> Result<(), SparseError> {
        self.monitor.checkpoint = None;
        self.advance(head_start, CHEAP_STEP)
    }

    fn searches(&mut self, side: usize, processes: usize) -> Result<Vec<Search>, SparseError> {
        let (goal, has_cycles, planner) = (self.goal(side), self.has_cycles(side), &mut self.planners[side]);
        Ok(if goal <= planner.divisor {
            Vec::new()
        } else if has_cycles {
            vec![Search::Cycles]
        } else if planner.prefers_windows(goal) {
            let windows = Windows::new(&self.sectors[side], &self.group)?;
            let at_least = matches!(self.question, Question::AtLeast(_)).then(|| windows.weight(goal));
            let proof =
                windows.prover(self.prover, &self.stop).divide(&windows.code, at_least, None, processes)?;
            vec![Search::Windows(proof.into())]
        } else {
            let weights = (planner.divisor..goal).step_by(planner.divisor);
            weights.filter_map(|weight| planner.level(weight)).map(Search::Clusters).collect()
        })
    }

    /// The plan of the prover of windows, if the side is open and goes to it. Its refuter may lower the goal.
    fn estimate_windows(&mut self, side: usize) -> Result<Option<champion_distance::Estimate>, SparseError> {
        loop {
            let goal = self.goal(side);
            if self.fronts[side].bounds.lower() >= goal || !self.planners[side].prefers_windows(goal) {
                return Ok(None);
            }
            let windows = Windows::new(&self.sectors[side], &self.group)?;
            let prover = windows.prover(self.prover, &self.stop);
            let estimate = prover.estimate_at_least(&windows.code, windows.weight(goal))?;
            self.fronts[side].bounds.offer(windows.word(estimate.witness())?)?;
            if self.goal(side) == goal {
                return Ok(Some(estimate));
            }
        }
    }

    fn describe_symmetry(&self) -> String {
        let generators = Vec::from_iter(self.group.keeping_sides().map(|symmetry| symmetry.images.clone()));
        let mut sizes = Vec::from_iter(orbits(self.code.length(), &generators).iter().map(Vec::len));
        sizes.sort_unstable();
        let classes =
            sizes.chunk_by(|a, b| a == b).map(|alike| format!("{} of size {}", alike.len(), alike[0]));
        let orbits = format!("orbits on the positions: {}", Vec::from_iter(classes).join(", "));
        match (generators.is_empty(), self.sectors.len() < self.code.sectors().len()) {
            (true, false) => "symmetry: none used".to_owned(),
            (false, false) => orbits,
            (_, true) => format!("{orbits}\na symmetry swaps the two sides, so one proof serves for both"),
        }
    }
}
