//! The two kinds of result, which never mix: proved codes and candidates.

use std::sync::OnceLock;

use champion_codes::{Construction, LinearCode};
use champion_distance::{Bounds, Certificate, Codeword, Prover};
use serde::{Deserialize, Serialize};

use crate::SearchError;
use crate::equivalence::class_of;
use crate::tables::Parameters;

/// A code whose minimum distance is proved exactly. Nothing but a proof or its certificate makes one.
///
/// A certificate is checked as [`Certificate::check`] does, and trusted to tell of enumerations that were run.
/// For one from somebody else, call [`Prover::verify`] too.
#[derive(Clone, Debug)]
pub struct Find {
    construction: Construction,
    code: LinearCode,
    certificate: Certificate,
    class: OnceLock<u64>,
}

impl Find {
    /// Builds the code and proves its distance. It is `None` if one of the prover's limits comes first.
    pub fn prove(construction: Construction, prover: &Prover) -> Result<Option<Self>, SearchError> {
        let bounds = prover.distance(&construction.build()?)?;
        Ok(Self::if_exact(construction, &bounds))
    }

    /// Reads an earlier proof. The certificate must check, be exact, and be about the constructed code.
    pub fn from_certificate(
        construction: Construction,
        certificate: Certificate,
    ) -> Result<Self, SearchError> {
        let code = construction.build()?;
        let find = Self::unchecked(construction, code, certificate);
        find.exact_distance_by(&find.certificate)?;
        Ok(find)
    }

    /// `code` is what the construction builds.
    pub(crate) fn unchecked(construction: Construction, code: LinearCode, certificate: Certificate) -> Self {
        Self { construction, code, certificate, class: OnceLock::new() }
    }

    /// The distance that a certificate gives. It must check, be exact, and be about this code.
    pub(crate) fn exact_distance_by(&self, certificate: &Certificate) -> Result<usize, SearchError> {
        certificate.check()?;
        if certificate.lower() != certificate.upper() || certificate.code()? != self.code {
            return Err(SearchError::WrongCertificate);
        }
        Ok(certificate.lower())
    }

    /// Takes a proof that has just ended, which must be about the constructed code. It is `None` unless the bounds meet.
    pub fn from_bounds(construction: Construction, bounds: &Bounds) -> Result<Option<Self>, SearchError> {
        match Self::if_exact(construction, bounds) {
            Some(find) if find.construction.build()? != find.code => Err(SearchError::WrongCertificate),
            find => Ok(find),
        }
    }

    fn if_exact(construction: Construction, bounds: &Bounds) -> Option<Self> {
        let certificate = bounds.exact().map(|_| bounds.certificate())?;
        Some(Self::unchecked(construction, bounds.code().clone(), certificate))
    }

    /// The recipe.
    pub fn construction(&self) -> &Construction {
        &self.construction
    }

    /// The code.
    pub fn code(&self) -> &LinearCode {
        &self.code
    }

    /// The record of the proof.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// A codeword whose weight is the minimum distance.
    pub fn witness(&self) -> &[u8] {
        self.certificate.witness()
    }

    /// The minimum distance.
    pub fn distance(&self) -> usize {
        self.certificate.lower()
    }

    /// The field, length, dimension and distance.
    pub fn parameters(&self) -> Parameters {
        let code = &self.code;
        Parameters { q: code.field(), n: code.length(), k: code.dimension(), d: self.distance() }
    }

    /// A number that plainly equivalent codes share. The first call can cost more than the proof did.
    pub(crate) fn class(&self, prover: &Prover) -> u64 {
        *self.class.get_or_init(|| class_of(self.construction(), self.code(), self.distance(), prover))
    }

    /// Whether the two count as one code.
    pub fn is_like(&self, other: &Self, prover: &Prover) -> bool {
        self.parameters() == other.parameters()
            && (self.code == other.code || self.class(prover) == other.class(prover))
    }
}

/// A code that refutation could not rule out, and whose distance is **not** proved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The recipe.
    pub construction: Construction,
    /// The parameters that it has if no word is lighter than the witness.
    pub hoped: Parameters,
    /// The lower bound on the distance that is proved.
    pub lower: usize,
    /// The lightest word found, whose weight bounds the distance from above.
    pub witness: Vec<u8>,
    /// The predicted time of the proof on one thread.
    pub proof_seconds: f64,
}

impl Candidate {
    /// The constructed `code`, with what is known of its distance and the time that `prover` would need.
    pub fn new(
        construction: Construction,
        code: &LinearCode,
        lower: usize,
        witness: &Codeword,
        prover: &Prover,
    ) -> Self {
        let d = witness.weight();
        Self {
            construction,
            hoped: Parameters { q: code.field(), n: code.length(), k: code.dimension(), d },
            lower,
            witness: witness.entries().to_vec(),
            proof_seconds: proof_seconds(code, d, prover).min(f64::MAX),
        }
    }
}

/// The work of proving d ≥ `distance` with the code's known symmetries, as seconds on one thread.
pub fn proof_seconds(code: &LinearCode, distance: usize, prover: &Prover) -> f64 {
    prover.proof_seconds(code.field(), code.length(), code.dimension(), distance, longest_orbit(code))
}

/// The size of the largest orbit of coordinates under the known symmetries.
fn longest_orbit(code: &LinearCode) -> usize {
    let mut seen = vec![false; code.length()];
    let size_from = |start: usize| {
        let (mut open, mut size) = (vec![start], 0);
        while let Some(at) = open.pop() {
            if !std::mem::replace(&mut seen[at], true) {
                size += 1;
                open.extend(code.symmetries().iter().map(|map| map.images()[at]));
            }
        }
        size
    };
    (0..code.length()).map(size_from).max().unwrap_or(1)
}
