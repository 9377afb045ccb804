//! What a divided proof is about, for each of the two provers.

use champion_codes::LinearCode;
use champion_distance::{Bounds, UnitReport};
use champion_jobs::reports;
use champion_sparse::{self as sparse, SparseCode};

use super::jobs::{AnyJob, Ledger, ProofJob, SparseProofJob};
use super::runner::Runner;
use crate::error::{Error, Result};

/// A code and a question about it.
pub(super) trait Goal {
    type Bounds;

    /// The lower bound that is asked about, if it is not the distance.
    fn at_least(&self) -> Option<usize>;
    fn is_goal_of(&self, job: &AnyJob) -> bool;
    /// A plan that starts from the witnesses of `known`.
    fn plan(&self, runner: &Runner, known: Option<&Self::Bounds>, processes: usize) -> Result<AnyJob>;
    fn is_answered(&self, bounds: &Self::Bounds) -> bool;
    /// What the units in these ledgers prove together. There is at least one ledger.
    fn conclude(ledgers: &[Ledger]) -> Result<Self::Bounds>;
    fn upper(bounds: &Self::Bounds) -> usize;
    /// Whether a unit has met a lighter word.
    fn has_word(ledgers: &[Ledger]) -> bool;
}

pub(super) struct LinearGoal<'a> {
    pub code: &'a LinearCode,
    pub at_least: Option<usize>,
}

pub(super) struct SparseGoal<'a> {
    pub code: &'a SparseCode,
    pub at_least: Option<usize>,
    pub each_side: bool,
}

fn decides(lower: usize, upper: usize, target: usize) -> bool {
    lower >= target || upper < target
}

impl Goal for LinearGoal<'_> {
    type Bounds = Bounds;

    fn at_least(&self) -> Option<usize> {
        self.at_least
    }

    fn is_goal_of(&self, job: &AnyJob) -> bool {
        let AnyJob::Distance(ProofJob(proof)) = job else { return false };
        proof.at_least() == self.at_least && proof.code().is_ok_and(|own| own == *self.code)
    }

    fn plan(&self, runner: &Runner, known: Option<&Bounds>, processes: usize) -> Result<AnyJob> {
        let proof = runner.prover.divide(self.code, self.at_least, known.map(Bounds::witness), processes)?;
        Ok(AnyJob::Distance(ProofJob(proof.into())))
    }

    fn is_answered(&self, bounds: &Bounds) -> bool {
        decides(bounds.lower(), bounds.upper(), self.at_least.unwrap_or(bounds.upper()))
    }

    fn conclude(ledgers: &[Ledger]) -> Result<Bounds> {
        let AnyJob::Distance(ProofJob(proof)) = ledgers[0].job() else {
            return Err(Error::NoProof(ledgers[0].path().to_owned()));
        };
        let bounds =
            proof.conclude(reports(ledgers).collect::<std::result::Result<Vec<UnitReport>, _>>()?)?;
        bounds.certificate().check()?;
        Ok(bounds)
    }

    fn upper(bounds: &Bounds) -> usize {
        bounds.upper()
    }

    fn has_word(ledgers: &[Ledger]) -> bool {
        reports(ledgers).flatten().any(|it: UnitReport| it.has_word())
    }
}

impl Goal for SparseGoal<'_> {
    type Bounds = sparse::Bounds;

    fn at_least(&self) -> Option<usize> {
        self.at_least
    }

    fn is_goal_of(&self, job: &AnyJob) -> bool {
        let AnyJob::SparseDistance(SparseProofJob { proof, each_side }) = job else { return false };
        (proof.at_least(), *each_side) == (self.at_least, self.each_side)
            && proof.code().is_ok_and(|own| own == *self.code)
    }

    fn plan(&self, runner: &Runner, known: Option<&sparse::Bounds>, processes: usize) -> Result<AnyJob> {
        let prover = runner.sparse.clone().each_side(self.each_side);
        let proof = prover.divide(self.code, self.at_least, known, processes)?.into();
        Ok(AnyJob::SparseDistance(SparseProofJob { proof, each_side: self.each_side }))
    }

    fn is_answered(&self, bounds: &sparse::Bounds) -> bool {
        match self.at_least {
            None if self.each_side => bounds.is_complete(),
            target => decides(bounds.lower(), bounds.upper(), target.unwrap_or(bounds.upper())),
        }
    }

    fn conclude(ledgers: &[Ledger]) -> Result<sparse::Bounds> {
        let AnyJob::SparseDistance(job) = ledgers[0].job() else {
            return Err(Error::NoProof(ledgers[0].path().to_owned()));
        };
        let reports = reports(ledgers).collect::<std::result::Result<Vec<sparse::UnitReport>, _>>()?;
        let bounds = job.proof.conclude(reports)?;
        bounds.certificate().check()?;
        Ok(bounds)
    }

    fn upper(bounds: &sparse::Bounds) -> usize {
        bounds.upper()
    }

    fn has_word(ledgers: &[Ledger]) -> bool {
        reports(ledgers).flatten().any(|it: sparse::UnitReport| it.has_word())
    }
}
