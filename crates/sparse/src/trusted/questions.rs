//! The questions that a [`SparseProver`] answers.

use super::bounds::Question;
use super::proof::Proof;
use super::words;
use crate::{Bounds, DividedProof, Estimate, SparseCode, SparseError, SparseProver, Verdict, Word};

/// Questions.
impl SparseProver {
    /// The distance with a witness, or bounds on it if a limit comes first.
    pub fn distance(&self, code: &SparseCode) -> Result<Bounds, SparseError> {
        Proof::new(self, code, self.question(None))?.run()
    }

    /// Whether the distance is at least `target`. It stops at the first lighter word.
    pub fn at_least(&self, code: &SparseCode, target: usize) -> Result<Verdict, SparseError> {
        let bounds = Proof::new(self, code, Question::AtLeast(target))?.run()?;
        Ok(match (bounds.upper() < target, bounds.lower() >= target) {
            (true, _) => Verdict::Refuted(bounds),
            (false, true) => Verdict::Proved(bounds),
            (false, false) => Verdict::Undecided(bounds),
        })
    }

    /// Plans [`SparseProver::distance`] without running it. Finding a light word to plan for takes up to a second or
    /// two.
    pub fn estimate(&self, code: &SparseCode) -> Result<Estimate, SparseError> {
        Proof::new(self, code, self.question(None))?.estimate()
    }

    /// Plans [`SparseProver::at_least`] without running it.
    pub fn estimate_at_least(&self, code: &SparseCode, target: usize) -> Result<Estimate, SparseError> {
        Proof::new(self, code, Question::AtLeast(target))?.estimate()
    }

    /// Plans the proof of the distance, or of d ≥ `at_least`, as units for about so many processes. It starts from the
    /// witnesses of `known`, if those are bounds of the same code.
    pub fn divide(
        &self,
        code: &SparseCode,
        at_least: Option<usize>,
        known: Option<&Bounds>,
        processes: usize,
    ) -> Result<DividedProof, SparseError> {
        Proof::new(self, code, self.question(at_least))?.divide(known, processes)
    }

    /// Every logical operator of weight at most `max_weight`, up to scale, or every such word of a classical code. They
    /// are in order of weight, with the X side first. Of a CSS code it lists the operators that are of one type.
    pub fn words_up_to(&self, code: &SparseCode, max_weight: usize) -> Result<Vec<Word>, SparseError> {
        words::up_to(self, code, max_weight)
    }

    fn question(&self, at_least: Option<usize>) -> Question {
        at_least.map_or(if self.each_side { Question::EachSide } else { Question::Least }, Question::AtLeast)
    }
}
