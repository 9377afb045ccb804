//! The questions that a [`Prover`] answers.

use champion_codes::LinearCode;

use crate::trusted::proof::{Proof, Question};
use crate::{
    Bounds, Certificate, Codeword, DistanceError, DividedProof, Estimate, Prover, Verdict, VerifyError,
    WeightDistribution,
};

/// Questions.
impl Prover {
    /// The minimum distance with a witness, or bounds on it if a limit comes first.
    pub fn distance(&self, code: &LinearCode) -> Result<Bounds, DistanceError> {
        Proof::new(self, code, Question::Distance)?.run()
    }

    /// Whether the distance is at least `target`. It stops at the first lighter word.
    pub fn at_least(&self, code: &LinearCode, target: usize) -> Result<Verdict, DistanceError> {
        let bounds = Proof::new(self, code, Question::AtLeast(target))?.run()?;
        Ok(if bounds.upper() < target {
            Verdict::Refuted(bounds)
        } else if bounds.lower() >= target {
            Verdict::Proved(bounds)
        } else {
            Verdict::Undecided(bounds)
        })
    }

    /// Plans [`Prover::distance`] without running it. Finding a light word to plan for takes up to
    /// about a second.
    pub fn estimate(&self, code: &LinearCode) -> Result<Estimate, DistanceError> {
        Proof::new(self, code, Question::Distance)?.estimate()
    }

    /// Plans [`Prover::at_least`] without running it.
    pub fn estimate_at_least(&self, code: &LinearCode, target: usize) -> Result<Estimate, DistanceError> {
        Proof::new(self, code, Question::AtLeast(target))?.estimate()
    }

    /// Plans the proof of the distance, or of d ≥ `at_least`, as units for about so many processes. `known`
    /// is a light word of the code, if there is one. The same settings and back end give the same plan.
    pub fn divide(
        &self,
        code: &LinearCode,
        at_least: Option<usize>,
        known: Option<&Codeword>,
        processes: usize,
    ) -> Result<DividedProof, DistanceError> {
        let mut proof = Proof::new(self, code, at_least.map_or(Question::Distance, Question::AtLeast))?;
        known
            .filter(|word| code.contains(word.entries()))
            .into_iter()
            .try_for_each(|word| proof.offer(word.clone()))?;
        proof.divide(processes)
    }

    /// Every non-zero word of weight at most `max_weight`, up to scale, in order. Each stands for q − 1
    /// codewords. With the distance as `max_weight`, these are the minimum words.
    pub fn words_up_to(&self, code: &LinearCode, max_weight: usize) -> Result<Vec<Codeword>, DistanceError> {
        if code.dimension() == 0 {
            return Ok(Vec::new());
        }
        Proof::new(self, code, Question::WordsUpTo(max_weight.min(code.length())))?.words()
    }

    /// The number of codewords of each weight. It counts all words of the code or of its dual, whichever
    /// has fewer, about 10⁹ a second on a thread, and refuses more than 10¹³.
    pub fn weight_distribution(&self, code: &LinearCode) -> Result<WeightDistribution, DistanceError> {
        WeightDistribution::of(self, code)
    }

    /// Checks a certificate's arithmetic, and then proves its lower bound again with other windows.
    /// Returns the bounds of the second proof.
    ///
    /// It resumes from a checkpoint only if that is of an unfinished second proof of the same certificate. A
    /// finished one is done again.
    pub fn verify(&self, certificate: &Certificate) -> Result<Bounds, VerifyError> {
        certificate.check()?;
        let code = certificate.code_with_rotations()?;
        let mut second = self.clone().seed(self.seed ^ certificate.fingerprint());
        second.verifies = Some(certificate.fingerprint());
        let mut proof = Proof::new(&second, &code, Question::AtLeast(certificate.lower()))?;
        proof.offer(certificate.codeword())?;
        match proof.run()? {
            bounds if bounds.upper() < certificate.lower() => Err(VerifyError::Refuted(bounds.witness)),
            bounds if bounds.lower() < certificate.lower() => {
                Err(VerifyError::Unfinished { lower: bounds.lower() })
            }
            bounds => Ok(bounds),
        }
    }
}
