//! Questions about the distance and the words of a code.

use std::path::PathBuf;

use champion::describe::rough_time;
use champion::distance::DistanceError;
use champion::proofs::{
    AnyCertificate, AnyCode, Batch, Checkpoints, Question, Routed, parse_any_certificates,
};
use champion::{LinearCode, Prover, SparseProver};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::answers::{Proved, Word, word};
use crate::code::Code;
use crate::failure::{Failure, Result, guarded};
use crate::settings::{Limits, Settings};
use crate::task::{self, Watch};

/// With no more words than this, up to scale, a small code's proof takes microseconds and asks for no other
/// thread. So it runs on the caller's own.
const FEW_WORDS: f64 = 16384.0;

/// `True` stands for the user's cache.
#[derive(FromPyObject)]
pub enum Checkpoint {
    InCache(bool),
    At(PathBuf),
}

fn batch(watch: &Watch, limits: Limits, checkpoint: Checkpoint) -> Batch {
    let checkpoints = match checkpoint {
        Checkpoint::InCache(false) => Checkpoints::None,
        Checkpoint::InCache(true) => Checkpoints::Cache,
        Checkpoint::At(path) => Checkpoints::At(path),
    };
    let runner = watch.runner(limits.prover()).sparse_prover(SparseProver::new().seed(limits.seed));
    let batch = Batch::new(runner).checkpoints(checkpoints);
    limits.time_limit.into_iter().fold(batch, Batch::time_limit)
}

fn question(at_least: Option<usize>) -> Question {
    at_least.map_or(Question::distance(), Question::at_least)
}

fn has_few_words(code: &LinearCode) -> bool {
    let q = code.field().order() as f64;
    q.powf(code.dimension() as f64) <= FEW_WORDS * (q - 1.0)
}

/// The zero code gets `None`.
#[pyfunction]
pub fn distances(
    py: Python<'_>,
    codes: Vec<Code>,
    at_least: Option<usize>,
    lesser_side: bool,
    checkpoint: Checkpoint,
    settings: Settings,
) -> PyResult<Vec<Option<Proved>>> {
    let is_quick = matches!(&codes[..], [code] if code.is_small() && has_few_words(code.linear()?));
    let (limits, question) = (settings.limits(), question(at_least).each_side(!lesser_side));
    let work = move |watch: &Watch| {
        let (batch, mut all) = (batch(watch, limits, checkpoint), Vec::new());
        let placed =
            |(index, code): (usize, &Code)| code.any().map_err(|it| it.at(format!("codes[{index}]")));
        let inputs: Vec<AnyCode> = match &codes[..] {
            [code] => vec![code.any()?],
            _ => codes.par_iter().enumerate().map(placed).collect::<Result<_>>()?,
        };
        let keep = |answers: Vec<Option<Proved>>| {
            all.extend(answers);
            Ok::<_, Failure>(())
        };
        batch.stream(&inputs, &question, Proved::of, keep)?;
        Ok(all)
    };
    if is_quick {
        Ok(py.detach(|| guarded(|| work(&Watch::default())))?)
    } else {
        task::run(py, &settings, work)
    }
}

#[derive(IntoPyObject)]
pub struct Estimate {
    k: usize,
    lower: usize,
    upper: usize,
    witness: Word,
    seconds: f64,
    rough_time: String,
    threads: usize,
    memory: Option<usize>,
    plan: String,
}

#[pyfunction]
pub fn estimate(
    py: Python<'_>,
    code: Code,
    at_least: Option<usize>,
    lesser_side: bool,
    checkpoint: Checkpoint,
    settings: Settings,
) -> PyResult<Estimate> {
    let (limits, question) = (settings.limits(), question(at_least).each_side(!lesser_side));
    task::run(py, &settings, move |watch| {
        let (mut batch, threads) = (batch(watch, limits, checkpoint), rayon::current_num_threads());
        let (k, (lower, upper), witness, work, memory, plan) = match batch.route(code.any()?, &question)? {
            Routed::Linear(code) => {
                let it = batch.estimate(&code, &question)?.ok_or(DistanceError::ZeroCode)?;
                let witness = (it.witness().entries().to_vec(), None);
                (
                    code.dimension(),
                    (it.lower(), it.upper()),
                    witness,
                    it.seconds(),
                    Some(it.memory()),
                    it.to_string(),
                )
            }
            Routed::Sparse(code) => {
                let it = batch.estimate_sparse(&code, &question)?;
                (
                    code.dimension(),
                    (it.lower(), it.upper()),
                    word(it.witness()),
                    it.seconds(),
                    None,
                    it.to_string(),
                )
            }
        };
        let seconds = work / threads as f64;
        Ok(Estimate {
            k,
            lower,
            upper,
            witness,
            seconds,
            rough_time: rough_time(seconds),
            threads,
            memory,
            plan,
        })
    })
}

/// The default weight is the least.
#[pyfunction]
pub fn light_words(
    py: Python<'_>,
    code: Code,
    max_weight: Option<usize>,
    settings: Settings,
) -> PyResult<Vec<Word>> {
    let limits = settings.limits();
    task::run(py, &settings, move |watch| {
        let batch = batch(watch, limits, Checkpoint::InCache(false));
        Ok(match batch.route(code.any()?, &Question::distance())? {
            Routed::Linear(code) if code.dimension() == 0 => Vec::new(),
            Routed::Linear(code) => {
                let least = || batch.prover().distance(&code)?.exact().ok_or_else(Failure::stopped);
                let max_weight = max_weight.map_or_else(least, Ok)?;
                let words = batch.prover().words_up_to(&code, max_weight)?;
                words.iter().map(|word| (word.entries().to_vec(), None)).collect()
            }
            Routed::Sparse(code) => {
                let prover = || watch.sparse_prover(batch.sparse_prover().each_side(false));
                let least = || prover().distance(&code)?.exact().ok_or_else(Failure::stopped);
                let max_weight = max_weight.map_or_else(least, Ok)?;
                prover().words_up_to(&code, max_weight)?.iter().map(word).collect()
            }
        })
    })
}

/// Each count as bytes, the lowest first, since Python limits the length of a decimal integer.
#[pyfunction]
pub fn weight_distribution(py: Python<'_>, code: Code, settings: Settings) -> PyResult<Vec<Vec<u8>>> {
    let limits = settings.limits();
    task::run(py, &settings, move |watch| {
        let prover = limits.time_limit.into_iter().fold(watch.prover(limits.prover()), Prover::time_limit);
        Ok(prover
            .weight_distribution(code.linear()?)?
            .counts()
            .iter()
            .map(|count| count.to_bytes_le())
            .collect())
    })
}

/// The certificate's code, and the second proof.
#[pyfunction]
pub fn verify(
    py: Python<'_>,
    certificate: String,
    checkpoint: Checkpoint,
    settings: Settings,
) -> PyResult<(Code, Proved)> {
    let limits = settings.limits();
    task::run(py, &settings, move |watch| {
        let mut certificates = parse_any_certificates("the text", &certificate)?;
        if certificates.len() > 1 {
            return Err(Failure::bad_input(format!(
                "there are {} certificates; verify each line",
                certificates.len()
            )));
        }
        let mut batch = batch(watch, limits, checkpoint);
        let verified = match certificates.remove(0) {
            AnyCertificate::Linear(certificate) => {
                let bounds = batch.verify(&certificate)?;
                (bounds.code().clone().into(), Proved::linear(bounds))
            }
            AnyCertificate::Sparse(certificate) => {
                batch.verify_sparse(&certificate)?;
                let code = certificate.code()?;
                (code.clone().into(), Proved::confirmed(code.dimension(), certificate)?)
            }
        };
        batch.finish(true);
        Ok(verified)
    })
}
