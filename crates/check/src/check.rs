//! The library's face: check a certificate, estimate its enumeration, and run it.

use std::time::Duration;

use crate::certificate::{Certificate, Form};
use crate::plan::{self, Step};
use crate::proof::claim::Claim;
use crate::sparse;
use crate::sparse_plan::{self, PLANNERS, Planner};
use crate::verdict::{Flaw, Verdict};
use crate::watch::{Options, Progress, Watch};

/// A certificate in which everything has been checked but the lower bound.
#[derive(Debug)]
pub struct Check(Work);

#[derive(Debug)]
enum Work {
    /// The zero code has no distance, and its certificate claims none.
    Nothing,
    Dense(Box<Claim>, Vec<Step>),
    Sparse {
        claims: Vec<sparse::claim::Claim>,
        is_quantum: bool,
        steps: Vec<sparse::claim::Step>,
    },
}

impl Check {
    /// Checks the field, the rank, the witness, the automorphisms, the divisor and the windows, and that
    /// the checks of a quantum code commute.
    pub fn new(certificate: &Certificate) -> Result<Self, Flaw> {
        Self::by(certificate, &PLANNERS)
    }

    pub(crate) fn by(certificate: &Certificate, planners: &[Planner]) -> Result<Self, Flaw> {
        Ok(Self(match &certificate.0 {
            Form::Dense(file) => Claim::new(file)?.map_or(Work::Nothing, |claim| {
                let steps =
                    plan::steps(&claim.code, &claim.orbits, &claim.windows, &file.windows, claim.heaviest);
                Work::Dense(Box::new(claim), steps)
            }),
            Form::Sparse(file) => {
                let (claims, steps) = sparse_plan::plan(sparse::code::sides(file)?, planners)?;
                Work::Sparse { claims, is_quantum: certificate.is_quantum(), steps }
            }
        }))
    }

    /// Roughly how long [`run`](Self::run) will take to confirm the bound, if each thread has a core.
    pub fn estimate(&self, options: &Options) -> Duration {
        Duration::try_from_secs_f64(self.seconds() / options.thread_count() as f64).unwrap_or(Duration::MAX)
    }

    /// Proves the lower bound by a search. While that lasts, `progress` is called on this thread
    /// about twenty times a second.
    pub fn run(&self, options: &Options, mut progress: impl FnMut(&Progress)) -> Verdict {
        let mut watch = Watch::new(options, self.seconds(), &mut progress);
        match &self.0 {
            Work::Nothing => Verdict::Confirmed,
            Work::Dense(claim, steps) => claim.prove(steps, &mut watch),
            Work::Sparse { claims, is_quantum, steps } => {
                sparse::claim::prove(claims, *is_quantum, steps, &mut watch)
            }
        }
    }

    fn seconds(&self) -> f64 {
        match &self.0 {
            Work::Nothing => 0.0,
            Work::Dense(_, steps) => steps.iter().fold(0.0, |sum, step| sum + step.seconds),
            Work::Sparse { steps, .. } => steps.iter().fold(0.0, |sum, step| sum + step.seconds),
        }
    }
}
