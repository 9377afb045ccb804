//! What a prover tells about a proof before it and while it runs.

use std::fmt;
use std::time::Duration;

use crate::{Backend, Codeword};

/// The state of a running proof.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The lower bound proved so far, or 0 for work that proves none, such as a weight distribution.
    pub lower: usize,
    /// The weight of the lightest word found so far, or n for such work.
    pub upper: usize,
    /// The share of the planned work that is done, from 0 to 1, earlier runs included.
    pub done: f64,
    /// The time that this run has taken.
    pub elapsed: Duration,
    /// The predicted time to the end. A lighter word would shorten it.
    pub seconds_left: f64,
}

impl Progress {
    /// The time between reports.
    pub(crate) const INTERVAL: Duration = Duration::from_millis(100);
}

/// The plan of a proof that has not been run. Its times are predictions.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub(crate) lower: usize,
    pub(crate) witness: Codeword,
    pub(crate) seconds: f64,
    pub(crate) memory: usize,
    pub(crate) backend: Backend,
    pub(crate) orbits: Vec<(usize, usize)>,
    pub(crate) divisor: usize,
    pub(crate) windows: Vec<PlannedWindow>,
}

/// One window of an [`Estimate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedWindow {
    /// The number of coordinates.
    pub size: usize,
    /// Words of up to this weight on the window are listed.
    pub level: usize,
    /// The parity checks that the last level joins on. With none it is Brouwer–Zimmermann enumeration.
    pub checks: usize,
    /// Whether the joins list only the words that the ballot argument needs, about one of each orbit.
    pub has_ballot: bool,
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
    pub fn witness(&self) -> &Codeword {
        &self.witness
    }

    /// The predicted time on one thread.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The predicted peak of the tables, in bytes.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The windows to sweep.
    pub fn windows(&self) -> &[PlannedWindow] {
        &self.windows
    }
}

/// The plan, in a few lines.
impl fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.orbits[..] {
            [(1, _)] => writeln!(formatter, "symmetry: none used")?,
            _ => {
                let orbits: Vec<_> =
                    self.orbits.iter().map(|(size, count)| format!("{count} of size {size}")).collect();
                writeln!(formatter, "orbits on the coordinates: {}", orbits.join(", "))?;
            }
        }
        if self.divisor > 1 {
            writeln!(formatter, "weights: divisible by {}", self.divisor)?;
        }
        for alike in self.windows.chunk_by(|a, b| a == b) {
            let PlannedWindow { size, level, checks, has_ballot } = alike[0];
            let plural = if alike.len() == 1 { "" } else { "s" };
            write!(formatter, "{} window{plural} of {size} coordinates to level {level}, by ", alike.len())?;
            match checks {
                0 => writeln!(formatter, "Brouwer-Zimmermann enumeration")?,
                _ => writeln!(formatter, "collision join on {checks} of its checks")?,
            }
            if has_ballot {
                writeln!(formatter, "images of a word: thinned by the ballot argument")?;
            }
        }
        write!(formatter, "back end: {}", self.backend)
    }
}
