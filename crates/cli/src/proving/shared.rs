//! One proof on several processes.

use std::path::Path;
use std::slice;

use anyhow::{Result, bail, ensure};
use champion_codes::LinearCode;
use champion_distance::{Bounds, DistanceError, Prover, UnitReport};

use super::answer::Question;
use super::session::Session;
use super::source::Input;
use crate::cluster::job::Job;
use crate::cluster::ledger::{self, Ledger};
use crate::cluster::shard::Shard;
use crate::commands::Outcome;
use crate::{cluster, files, output};

fn conclude(ledgers: &[Ledger]) -> Result<(LinearCode, Question, Bounds)> {
    let Job::Distance(proof) = &ledgers[0].job else { bail!("{} holds no proof", ledgers[0].path.display()) };
    let reports: Vec<UnitReport> = ledger::reports(ledgers).collect::<Result<_>>()?;
    let (code, bounds) = (proof.code()?, proof.conclude(reports)?);
    bounds.certificate().check()?;
    Ok((code, Question::plain(proof.at_least()), bounds))
}

fn is_answered(bounds: &Bounds, at_least: Option<usize>) -> bool {
    at_least.map_or(bounds.exact().is_some(), |target| bounds.lower() >= target || bounds.upper() < target)
}

/// Prints what the shards prove together.
pub fn print_merged(ledgers: &[Ledger], certificate: Option<&Path>, as_json: bool) -> Result<Outcome> {
    let (code, question, bounds) = conclude(ledgers)?;
    if let Some(path) = certificate {
        files::write_atomically(path, (serde_json::to_string(&bounds.certificate())? + "\n").as_bytes())?;
    }
    let answer = question.complete(&Prover::new(), &code, Some(bounds))?;
    output::line(answer.render(&code, as_json, true)?.trim_end())?;
    Ok(if answer.complete { Outcome::Done } else { Outcome::StoppedShort })
}

impl Session<'_> {
    /// Shards share one plan, since each would make its own for its back end and its memory.
    fn ledger(
        &self,
        path: &Path,
        shard: Option<Shard>,
        code: &LinearCode,
        at_least: Option<usize>,
    ) -> Result<Ledger> {
        let processes = shard.map_or(cluster::processes().unwrap_or(1), |shard| shard.count.get() as usize);
        let is_wanted = |job: &Job| matches!(job, Job::Distance(proof) if proof.at_least() == at_least && proof.code().is_ok_and(|own| own == *code));
        let plan = || Ok(Job::Distance(self.prover().divide(code, at_least, None, processes)?.into()));
        match shard {
            Some(shard) => Ledger::open(path, shard, is_wanted, || {
                Ledger::agree(&path.with_file_name("plan.jsonl"), is_wanted, plan)
            }),
            None => Ledger::open(path, Shard::WHOLE, is_wanted, plan),
        }
    }

    /// Shards cannot hear of each other's words, so each keeps to the first plan.
    pub fn shard(
        self,
        inputs: &[Input],
        question: &Question,
        shard: Shard,
        folder: &Path,
    ) -> Result<Outcome> {
        let [input] = inputs else { bail!("--shard takes one code, and there are {}", inputs.len()) };
        let (code, at_least) = (input.code(), question.at_least);
        ensure!(code.dimension() > 0, "the zero code has no minimum distance");
        let mut ledger = match self.ledger(&shard.ledger_in(folder), Some(shard), &code, at_least) {
            Err(error) if matches!(error.downcast_ref(), Some(DistanceError::Stopped)) => {
                output::note("Stopped before the proof was planned.");
                return Ok(Outcome::StoppedShort);
            }
            ledger => ledger?,
        };
        let is_refuted =
            |ledger: &Ledger| anyhow::Ok(Some(conclude(slice::from_ref(ledger))?.2.upper()) < at_least);
        if !is_refuted(&ledger)? {
            cluster::work(&mut ledger, &self.prover(), &self.stop, at_least.is_some())?;
        }
        cluster::print_shard(&ledger, ledger.is_complete() || is_refuted(&ledger)?, self.json)
    }

    /// A lighter word from any rank stops all of them, and the proof is planned again for its weight.
    pub(super) fn on_ranks(&mut self, code: &LinearCode, question: &Question) -> Result<Bounds> {
        let (scratch, at_least) = (tempfile::tempdir()?, question.at_least);
        let kept = self.next_checkpoint(code, &format!("ranks {}", question.name()));
        let path = kept.unwrap_or_else(|| scratch.path().join("units"));
        let mut ledger = match self.ledger(&path, None, code, at_least) {
            // No plan, but there are still bounds to be had.
            Err(error)
                if matches!(
                    error.downcast_ref(),
                    Some(DistanceError::Stopped | DistanceError::Hopeless { .. })
                ) =>
            {
                return Ok(self.watched(code, "distance", |prover| prover.distance(code))?);
            }
            ledger => ledger?,
        };
        loop {
            let bounds = conclude(slice::from_ref(&ledger))?.2;
            if is_answered(&bounds, at_least) || self.is_stopped() {
                return Ok(bounds);
            }
            let has_word = |report: Result<UnitReport>| report.is_ok_and(|report| report.has_word());
            // Late in a proof it is cheaper to finish, since the old plan serves the lower goal too.
            let is_early = 4 * ledger.done() < 3 * ledger.units();
            if is_early && ledger::reports(slice::from_ref(&ledger)).any(has_word) {
                let ranks = cluster::processes().unwrap_or(1);
                let proof = match self.prover().divide(code, at_least, Some(bounds.witness()), ranks) {
                    Err(DistanceError::Stopped) => return Ok(bounds),
                    proof => proof?,
                };
                drop(ledger);
                ledger = Ledger::replace(&path, Shard::WHOLE, Job::Distance(proof.into()))?;
            } else {
                ensure!(!ledger.is_complete(), "{}: the plan does not reach its bound", path.display());
            }
            cluster::work(&mut ledger, &self.prover(), &self.stop, true)?;
        }
    }
}
