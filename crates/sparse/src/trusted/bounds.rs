use std::fmt;

use super::symmetry::Group;
use crate::{Side, SparseCode, SparseError, Word};

/// What is proved about the logical words of one side of a CSS code: `lower() ≤ d ≤ upper()`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SideBounds {
    lower: usize,
    witness: Word,
}

impl SideBounds {
    /// What one word shows, where every weight is a multiple of `divisor`.
    pub(crate) fn new(witness: Word, divisor: usize) -> Self {
        Self { lower: divisor, witness }
    }

    /// Takes a word as the witness if it is the lightest yet. One below the proved bound is a fault.
    pub(crate) fn offer(&mut self, word: Word) -> Result<(), SparseError> {
        if word.weight() < self.lower {
            return Err(SparseError::Internal("a word turned up that is lighter than a proved bound"));
        }
        if word.weight() < self.upper() {
            self.witness = word;
        }
        Ok(())
    }

    /// Records a proof that no logical word is lighter than `lower`. One that excludes the witness is a fault.
    pub(crate) fn raise(&mut self, lower: usize) -> Result<(), SparseError> {
        if lower > self.upper() {
            return Err(SparseError::Internal("a search missed a word that is known"));
        }
        self.lower = self.lower.max(lower);
        Ok(())
    }

    /// No logical word of this side is lighter than this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The weight of the witness.
    pub fn upper(&self) -> usize {
        self.witness.weight()
    }

    /// The side's distance, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        (self.lower == self.upper()).then_some(self.lower)
    }

    /// The lightest logical word found on this side.
    pub fn witness(&self) -> &Word {
        &self.witness
    }
}

/// What is proved about the distance d of a [`SparseCode`]: `lower() ≤ d ≤ upper()`.
///
/// Only a [`SparseProver`](crate::SparseProver) makes one, or a [`DividedProof`](crate::DividedProof) from the
/// reports of its units. The upper bound is the weight of a word, and the lower rests on completed searches alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    code: SparseCode,
    /// One for each sector.
    pub(crate) sides: Vec<SideBounds>,
    pub(crate) group: Group,
}

impl Bounds {
    /// From the bounds of the group's distinct sectors.
    pub(crate) fn new(
        code: &SparseCode,
        group: &Group,
        mut sides: Vec<SideBounds>,
    ) -> Result<Self, SparseError> {
        if sides.len() < code.sectors().len() {
            let witness = group.mirror(code, &sides[0].witness);
            let witness = witness.ok_or(SparseError::Internal("a symmetry does not swap the sides"))?;
            sides.push(SideBounds { lower: sides[0].lower, witness });
        }
        Ok(Self { code: code.clone(), sides, group: group.clone() })
    }

    /// No logical word is lighter than this.
    pub fn lower(&self) -> usize {
        self.sides.iter().map(SideBounds::lower).fold(usize::MAX, usize::min)
    }

    /// The weight of the witness.
    pub fn upper(&self) -> usize {
        self.witness().weight()
    }

    /// The distance, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        (self.lower() == self.upper()).then(|| self.lower())
    }

    /// The lightest logical word found, on either side.
    pub fn witness(&self) -> &Word {
        &self.sides.iter().min_by_key(|side| side.upper()).expect("a code has a sector").witness
    }

    /// The bounds of one side, if the code is a CSS code.
    pub fn side(&self, side: Side) -> Option<&SideBounds> {
        self.sides.iter().find(|bounds| bounds.witness.side == Some(side))
    }

    /// Whether the distance is exact, and that of each side too if there are two.
    pub fn is_complete(&self) -> bool {
        self.sides.iter().all(|side| side.exact().is_some())
    }

    /// The code that they are about.
    pub fn code(&self) -> &SparseCode {
        &self.code
    }
}

fn write_range(formatter: &mut fmt::Formatter<'_>, lower: usize, upper: usize) -> fmt::Result {
    if lower == upper {
        write!(formatter, "d = {lower}")
    } else {
        write!(formatter, "{lower} <= d <= {upper}")
    }
}

/// `d = 12`, or `10 <= d <= 12`.
impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_range(formatter, self.lower(), self.upper())
    }
}

/// `d = 12`, or `10 <= d <= 12`.
impl fmt::Display for SideBounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_range(formatter, self.lower, self.upper())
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

/// What a proof is to find out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Question {
    EachSide,
    Least,
    AtLeast(usize),
}

impl Question {
    /// The lower bound that a side needs, while its lightest word weighs `upper` and that of any side `least`.
    pub(crate) fn goal(self, upper: usize, least: usize) -> usize {
        match self {
            Self::EachSide => upper,
            Self::Least => least,
            Self::AtLeast(target) if least < target => 0,
            Self::AtLeast(target) => target,
        }
    }
}
