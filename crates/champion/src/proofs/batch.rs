//! Answering a list of codes in order.

use std::mem::take;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use champion_codes::LinearCode;
use champion_distance::{Bounds, Certificate, Estimate, Prover, VerifyError};
use champion_sparse::{SparseCode, SparseProver};
use rayon::prelude::*;
use serde_json::json;

use super::{Answer, AnyCode, Checkpoints, Question, Routed, sparse_batch};
use crate::divided::{Progress, Runner};
use crate::error::{Error, Result};
use crate::files;

/// Codes that take less are proved side by side. Each of the others gets all threads and all memory.
const QUICK: Duration = Duration::from_millis(5);
/// So many codes are built at a time.
const CHUNK: usize = 1024;

/// Proofs under one time limit, which resume from their checkpoints when they are repeated. MPI ranks share the long ones.
#[derive(Debug)]
pub struct Batch {
    runner: Runner,
    deadline: Option<Instant>,
    checkpoints: Checkpoints,
    certificates: Option<PathBuf>,
    /// One checkpoint for each long proof so far. Most were never written.
    used: Vec<PathBuf>,
}

/// How a batch ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ending {
    /// Whether every question has its answer.
    pub is_complete: bool,
    /// If not, the first checkpoint that was left to resume from.
    pub checkpoint: Option<PathBuf>,
}

impl Batch {
    /// A batch with a [`Prover`], or with a [`Runner`] for its observer and its flag.
    pub fn new(runner: impl Into<Runner>) -> Self {
        let (runner, checkpoints) = (runner.into(), Checkpoints::None);
        Self { runner, deadline: None, checkpoints, certificates: None, used: Vec::new() }
    }

    /// Ends all the proofs this long from now, with the bounds that they have reached.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Saves long proofs there.
    #[must_use]
    pub fn checkpoints(self, checkpoints: Checkpoints) -> Self {
        Self { checkpoints, ..self }
    }

    /// Writes the certificate of each answer to this file, one a line.
    #[must_use]
    pub fn certificates(self, path: impl Into<PathBuf>) -> Self {
        Self { certificates: Some(path.into()), ..self }
    }

    /// Its runner, with the time that is left.
    pub fn runner(&self) -> Runner {
        Runner { prover: self.prover(), sparse: self.sparse_prover(), ..self.runner.clone() }
    }

    /// Its prover of quantum codes and sparse checks, with the time that is left.
    pub fn sparse_prover(&self) -> SparseProver {
        self.time_left().into_iter().fold(self.runner.sparse.clone(), SparseProver::time_limit)
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Its prover, with the time that is left.
    pub fn prover(&self) -> Prover {
        self.time_left().into_iter().fold(self.runner.prover.clone(), Prover::time_limit)
    }

    /// The answer for each code.
    pub fn answers(
        self,
        codes: &[impl Into<AnyCode> + Clone + Sync],
        question: &Question,
    ) -> Result<Vec<Answer>> {
        let mut all = Vec::new();
        let keep = |answers| {
            all.extend(answers);
            Ok::<_, Error>(())
        };
        self.stream(codes, question, |answer| answer, keep)?;
        Ok(all)
    }

    /// The same, for lists too long to hold or to wait for. `convert` takes each answer, on any thread. `deliver` gets
    /// the results in order, never later than the start of the next long proof, and its error ends the batch.
    pub fn stream<T: Send, E: From<Error>>(
        mut self,
        codes: &[impl Into<AnyCode> + Clone + Sync],
        question: &Question,
        convert: impl Fn(Answer) -> T + Sync,
        mut deliver: impl FnMut(Vec<T>) -> std::result::Result<(), E>,
    ) -> std::result::Result<Ending, E> {
        let (path, observer) = (self.certificates.take(), self.runner.observer.clone());
        path.iter().try_for_each(|path| files::check_writable(path))?;
        let digest = |answer: Answer| {
            let certificate = path.as_ref().and_then(|_| answer.certificate_line());
            (answer.is_complete(), certificate, convert(answer))
        };
        let mut flush = |ready: &mut Vec<T>| {
            observer(Progress::Ended);
            deliver(take(ready))
        };
        let (mut is_complete, mut certificates, mut ready) = (true, String::new(), Vec::new());
        for (start, chunk) in (0..).step_by(CHUNK).zip(codes.chunks(CHUNK)) {
            let try_quickly = |input: AnyCode| {
                let Some(code) = input.into_quick() else { return Ok(None) };
                let answer = question.answer(&self.prover().work_limit(QUICK), &code)?;
                Ok(answer.is_complete().then(|| digest(answer)))
            };
            let quick: Vec<_> = match codes.len() {
                1 => vec![None],
                _ => {
                    chunk.par_iter().map(|input| try_quickly(input.clone().into())).collect::<Result<_>>()?
                }
            };
            for (input, quick) in chunk.iter().zip(quick) {
                let (is_answered, certificate, converted) = match quick {
                    Some(answer) => answer,
                    None => {
                        flush(&mut ready)?;
                        digest(match self.route(input.clone().into(), question)? {
                            Routed::Linear(code) => self.answer_slowly(&code, question)?,
                            Routed::Sparse(code) => {
                                let stored = self.next_sparse_checkpoint(
                                    &code,
                                    question,
                                    champion_jobs::processes().is_some(),
                                );
                                sparse_batch::answer(&self.runner(), &code, question, stored.as_deref())?
                            }
                        })
                    }
                };
                is_complete &= is_answered;
                certificates.extend(certificate);
                ready.push(converted);
            }
            flush(&mut ready)?;
            observer(Progress::Codes { done: start + chunk.len(), total: codes.len() });
        }
        observer(Progress::Ended);
        path.iter().try_for_each(|path| files::write_atomically(path, &certificates))?;
        Ok(self.finish(is_complete))
    }

    /// The code in the form for the prover that this batch gives it to.
    pub fn route(&self, code: AnyCode, question: &Question) -> Result<Routed> {
        sparse_batch::route(&self.runner(), &self.checkpoints, code, question)
    }

    fn answer_slowly(&mut self, code: &LinearCode, question: &Question) -> Result<Answer> {
        if champion_jobs::processes().is_none() || code.dimension() == 0 {
            return Ok(self.watched(code, &question.name(), |prover| question.answer(prover, code))?);
        }
        let scratch = tempfile::tempdir().map_err(Error::io("write", &std::env::temp_dir()))?;
        let kept = self.next_checkpoint(code, &format!("ranks {}", question.name()));
        let path = kept.unwrap_or_else(|| scratch.path().join("units"));
        let bounds = match self.runner().prove_on_ranks(code, question.at_least, &path)? {
            Some(bounds) => bounds,
            // No plan, but there are still bounds to be had.
            None => self.watched(code, "distance", |prover| prover.distance(code))?,
        };
        Ok(question.answer_from(&self.prover(), bounds)?)
    }

    /// The plan for what is left of one proof, which is not run. The zero code has none.
    pub fn estimate(&mut self, code: &LinearCode, question: &Question) -> Result<Option<Estimate>> {
        let plan = |prover: &Prover| match question.at_least {
            Some(target) => prover.estimate_at_least(code, target),
            None => prover.estimate(code),
        };
        Ok((code.dimension() > 0).then(|| self.watched(code, &question.name(), plan)).transpose()?)
    }

    /// The same for a quantum code or sparse checks.
    pub fn estimate_sparse(
        &mut self,
        code: &SparseCode,
        question: &Question,
    ) -> Result<champion_sparse::Estimate> {
        let checkpoint = self.next_sparse_checkpoint(code, question, false);
        sparse_batch::estimate(&self.runner(), code, question, checkpoint.as_deref())
    }

    /// Has `champion-check` prove a certificate of a quantum code or of sparse checks again. If it is stopped, the
    /// error is [`Error::UnfinishedCheck`], and nothing is saved.
    pub fn verify_sparse(&self, certificate: &champion_sparse::Certificate) -> Result<()> {
        sparse_batch::verify(&self.runner, certificate, self.time_left())
    }

    /// Proves a certificate again, as [`Prover::verify`] does. Call [`Batch::finish`] after the last.
    pub fn verify(&mut self, certificate: &Certificate) -> std::result::Result<Bounds, VerifyError> {
        let question = format!("verify {}", json!(certificate));
        self.watched(&certificate.code()?, &question, |prover| prover.verify(certificate))
    }

    /// Once every answer is out, the checkpoints have served and are removed. Until then they stay.
    pub fn finish(self, is_complete: bool) -> Ending {
        let mut written = self.used.into_iter().filter(|path| path.is_file());
        if is_complete {
            // One left behind does no harm.
            written.by_ref().for_each(|path| drop(std::fs::remove_file(path)));
        }
        Ending { is_complete, checkpoint: written.next() }
    }

    /// Runs a proof that may be long.
    fn watched<T>(&mut self, code: &LinearCode, question: &str, prove: impl FnOnce(&Prover) -> T) -> T {
        let observer = self.runner.observer.clone();
        let prover = self.prover().on_progress(move |progress| observer(Progress::Proof(*progress)));
        let result =
            prove(&self.next_checkpoint(code, question).into_iter().fold(prover, Prover::checkpoint));
        (self.runner.observer)(Progress::Ended);
        result
    }

    fn next_sparse_checkpoint(
        &mut self,
        code: &SparseCode,
        question: &Question,
        on_ranks: bool,
    ) -> Option<PathBuf> {
        let question = json!([question.goal(), on_ranks]).to_string();
        self.checkpoints
            .sparse_path(code, &question, self.used.is_empty())
            .inspect(|path| self.used.push(path.clone()))
    }

    fn next_checkpoint(&mut self, code: &LinearCode, question: &str) -> Option<PathBuf> {
        self.checkpoints
            .path(code, question, self.used.is_empty())
            .inspect(|path| self.used.push(path.clone()))
    }
}
