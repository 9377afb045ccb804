//! The options that every long call takes, which Python has checked.

use std::time::Duration;

use champion::Prover;
use pyo3::prelude::*;

/// What the caller's thread needs.
#[derive(Debug, Default, FromPyObject)]
pub struct Settings {
    pub threads: Option<usize>,
    /// Called with a text, the share that is done if that is known, and the seconds so far.
    pub observer: Option<Py<PyAny>>,
    time_limit: Option<f64>,
    seed: u64,
    memory: Option<usize>,
}

/// What the work needs.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub time_limit: Option<Duration>,
    pub seed: u64,
    pub memory: Option<usize>,
}

/// A time that is too long for the type is as good as for ever.
pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

impl Settings {
    pub fn limits(&self) -> Limits {
        Limits { time_limit: self.time_limit.map(duration), seed: self.seed, memory: self.memory }
    }
}

impl Limits {
    /// A prover with the seed and the cap on memory, but not yet the time limit.
    pub fn prover(self) -> Prover {
        self.memory.into_iter().fold(Prover::new().seed(self.seed), Prover::memory)
    }
}
