//! What a prover tells about a proof before it and while it runs.

use std::fmt;
use std::time::Duration;

use crate::Word;

/// The state of a running proof.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The lower bound proved so far.
    pub lower: usize,
    /// The weight of the lightest word found so far.
    pub upper: usize,
    /// The share of the planned work that is done, from 0 to 1, earlier runs included.
    pub done: f64,
    /// The time that this run has taken.
    pub elapsed: Duration,
    /// The predicted time to the end. A lighter word would shorten it.
    pub seconds_left: f64,
}

/// The plan of a proof that has not been run. Its time is a prediction.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub(crate) lower: usize,
    pub(crate) witness: Word,
    pub(crate) seconds: f64,
    pub(crate) plan: Vec<String>,
}

impl Estimate {
    /// The lower bound that is proved already.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The weight of the lightest word found. The plan assumes that none is lighter.
    pub fn upper(&self) -> usize {
        self.witness.weight()
    }

    /// The lightest word found.
    pub fn witness(&self) -> &Word {
        &self.witness
    }

    /// The predicted time on one thread.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }
}

/// The plan, in a few lines.
impl fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.plan.join("\n"))
    }
}
