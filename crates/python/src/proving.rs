//! Questions about the distance and the words of a code.

use std::path::PathBuf;

use champion::describe::rough_time;
use champion::proofs::{Answer, Batch, Checkpoints, Input, Question};
use champion::{Bounds, Certificate, LinearCode, Prover};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};
use rayon::prelude::*;

use crate::code::Code;
use crate::failure::{Failure, Result, guarded};
use crate::settings::{Limits, Settings};
use crate::task::{self, Watch};

/// With no more words than this, up to scale, a small code's proof takes microseconds and asks for no other
/// thread. So it runs on the caller's own.
const FEW_WORDS: f64 = 16384.0;

/// A proof, whose `str` is its certificate. Few are asked for, so it is written only then. It pickles as that text.
#[pyclass(frozen, module = "champion._native")]
#[derive(Debug)]
pub struct Evidence(Bounds);

#[pymethods]
impl Evidence {
    fn __str__(&self) -> Result<String> {
        Ok(serde_json::to_string(&self.0.certificate())?)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<PyString>(), (self.__str__()?,)))
    }
}

/// The dimension, the two bounds, the witness and the proof.
type Proved = (usize, usize, usize, Vec<u8>, Evidence);

fn proved(bounds: Bounds) -> Proved {
    let witness = bounds.witness().entries().to_vec();
    (bounds.code().dimension(), bounds.lower(), bounds.upper(), witness, Evidence(bounds))
}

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
    let batch = Batch::new(watch.runner(limits.prover())).checkpoints(checkpoints);
    limits.time_limit.into_iter().fold(batch, Batch::time_limit)
}

fn question(at_least: Option<usize>) -> Question {
    at_least.map_or(Question::distance(), Question::at_least)
}

fn non_zero(code: &Code) -> Result<&LinearCode> {
    let code = code.linear()?;
    if code.dimension() == 0 { Err(champion::distance::DistanceError::ZeroCode.into()) } else { Ok(code) }
}

fn has_few_words(code: &LinearCode) -> bool {
    let q = code.field().order() as f64;
    q.powf(code.dimension() as f64) <= FEW_WORDS * (q - 1.0)
}

#[pyfunction]
pub fn distances(
    py: Python<'_>,
    codes: Vec<Code>,
    at_least: Option<usize>,
    checkpoint: Checkpoint,
    settings: Settings,
) -> PyResult<Vec<Proved>> {
    let is_quick = matches!(&codes[..], [code] if code.is_small() && has_few_words(code.linear()?));
    let limits = settings.limits();
    let work = move |watch: &Watch| {
        let (batch, input) = (batch(watch, limits, checkpoint), |code| Ok(non_zero(code)?.clone().into()));
        let inputs: Vec<Result<Input>> = match &codes[..] {
            [code] => vec![input(code)],
            _ => {
                let placed =
                    |(index, code)| input(code).map_err(|it: Failure| it.at(format!("codes[{index}]")));
                codes.par_iter().enumerate().map(placed).collect()
            }
        };
        let mut all = Vec::new();
        let keep = |answers: Vec<Option<Proved>>| {
            all.extend(answers.into_iter().flatten());
            Ok::<_, Failure>(())
        };
        let convert = |answer: Answer| answer.bounds().cloned().map(proved);
        batch.stream(&inputs.into_iter().collect::<Result<Vec<_>>>()?, &question(at_least), convert, keep)?;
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
    witness: Vec<u8>,
    seconds: f64,
    rough_time: String,
    threads: usize,
    memory: usize,
    plan: String,
}

#[pyfunction]
pub fn estimate(
    py: Python<'_>,
    code: Code,
    at_least: Option<usize>,
    checkpoint: Checkpoint,
    settings: Settings,
) -> PyResult<Estimate> {
    let limits = settings.limits();
    task::run(py, &settings, move |watch| {
        let code = code.linear()?;
        let plan = batch(watch, limits, checkpoint).estimate(code, &question(at_least))?;
        let plan = plan.ok_or(champion::distance::DistanceError::ZeroCode)?;
        let threads = rayon::current_num_threads();
        let seconds = plan.seconds() / threads as f64;
        Ok(Estimate {
            k: code.dimension(),
            lower: plan.lower(),
            upper: plan.upper(),
            witness: plan.witness().entries().to_vec(),
            seconds,
            rough_time: rough_time(seconds),
            threads,
            memory: plan.memory(),
            plan: plan.to_string(),
        })
    })
}

/// The words one after another. The default weight is the least.
#[pyfunction]
pub fn light_words(
    py: Python<'_>,
    code: Code,
    max_weight: Option<usize>,
    settings: Settings,
) -> PyResult<Vec<u8>> {
    let limits = settings.limits();
    task::run(py, &settings, move |watch| {
        let (batch, code) = (batch(watch, limits, Checkpoint::InCache(false)), code.linear()?);
        let max_weight = match max_weight {
            None if code.dimension() > 0 => {
                batch.prover().distance(code)?.exact().ok_or_else(Failure::stopped)?
            }
            given => given.unwrap_or(0),
        };
        Ok(batch
            .prover()
            .words_up_to(code, max_weight)?
            .iter()
            .flat_map(|word| word.entries())
            .copied()
            .collect())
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
        let certificate: Certificate = serde_json::from_str(&certificate)
            .map_err(|error| Failure::from(error).at("this is not one certificate"))?;
        let mut batch = batch(watch, limits, checkpoint);
        let bounds = batch.verify(&certificate)?;
        batch.finish(true);
        Ok((bounds.code().clone().into(), proved(bounds)))
    })
}
