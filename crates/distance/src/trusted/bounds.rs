use std::fmt;

use champion_codes::{LinearCode, MonomialMap};

use crate::trusted::record::WindowRecord;
use crate::{Codeword, Maker};

/// What is proved about a minimum distance d: `lower() ≤ d ≤ upper()`.
///
/// Only a [`Prover`](crate::Prover) makes one, or a [`DividedProof`](crate::DividedProof) from the reports of its
/// units. The upper bound is the weight of a codeword, and the lower bound rests on completed enumerations alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub(crate) code: LinearCode,
    pub(crate) lower: usize,
    pub(crate) witness: Codeword,
    pub(crate) automorphisms: Vec<MonomialMap>,
    pub(crate) divisor: usize,
    pub(crate) windows: Vec<WindowRecord>,
    /// If the window has a ballot: windows, not swept, on which a checker can do without one.
    pub(crate) plain_plan: Vec<WindowRecord>,
    pub(crate) made_by: Vec<Maker>,
}

impl Bounds {
    /// No non-zero codeword is lighter than this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The weight of the witness.
    pub fn upper(&self) -> usize {
        self.witness.weight()
    }

    /// The distance, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        (self.lower == self.upper()).then_some(self.lower)
    }

    /// The lightest codeword found.
    pub fn witness(&self) -> &Codeword {
        &self.witness
    }

    /// The code that they are about.
    pub fn code(&self) -> &LinearCode {
        &self.code
    }
}

/// `d = 12`, or `10 <= d <= 12`.
impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exact() {
            Some(distance) => write!(formatter, "d = {distance}"),
            None => write!(formatter, "{} <= d <= {}", self.lower, self.upper()),
        }
    }
}

/// The answer to "is d ≥ D?", with the bounds that were reached on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Yes: the lower bound is at least D.
    Proved(Bounds),
    /// No: the witness is lighter than D.
    Refuted(Bounds),
    /// A limit or a cancellation came first.
    Undecided(Bounds),
}

impl Verdict {
    /// The bounds, whatever the answer.
    pub fn bounds(&self) -> &Bounds {
        match self {
            Self::Proved(bounds) | Self::Refuted(bounds) | Self::Undecided(bounds) => bounds,
        }
    }
}
