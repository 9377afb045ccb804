//! One code of a catalogue, with its two proofs.

use std::collections::BTreeSet;

use champion_distance::{Certificate, Method};
use serde_json::json;

use crate::attested::{Attested, Confirmer, Provenance};
use crate::{Find, Options, SearchError, proof_seconds};

/// A second proof is by plain enumeration, which shares least with the join, if that is no dearer than this.
const ENUMERATION_SECONDS: f64 = 1.0;

/// A code that was proved twice: by the prover on different windows, or by the prover and the checker.
#[derive(Clone, Debug)]
pub struct Record {
    pub(super) find: Find,
    /// It is `None` if the second proof is the checker's.
    pub(super) second: Option<Certificate>,
    /// All that has confirmed the distance or is said to have.
    pub(super) confirmers: BTreeSet<Confirmer>,
    /// The part of it that does not rest on the word of a user's file.
    pub(super) known: BTreeSet<Confirmer>,
    pub(super) provenance: Provenance,
}

impl Record {
    /// Proves a find again, on other windows. It is an error if a limit comes first.
    pub fn confirm(find: Find, options: &Options) -> Result<Self, SearchError> {
        let enumerator = options.limited_prover().method(Method::BrouwerZimmermann);
        let is_cheap = proof_seconds(find.code(), find.distance(), &enumerator) <= ENUMERATION_SECONDS;
        let prover = if is_cheap { enumerator } else { options.limited_prover() };
        let second = prover.verify(find.certificate())?.certificate();
        let record = Self::proved(find, Some(second), Confirmer::Prover);
        record.check_second_proof()?;
        Ok(record)
    }

    /// Takes a find whose certificate `champion-check` has just confirmed. The caller answers for that.
    pub fn checked(find: Find) -> Self {
        Self::proved(find, None, Confirmer::Checker)
    }

    fn proved(find: Find, second: Option<Certificate>, by: Confirmer) -> Self {
        let confirmers = [Confirmer::Prover, by].into();
        Self { find, second, confirmers, known: [by].into(), provenance: Provenance::Proved }
    }

    pub(super) fn check_second_proof(&self) -> Result<(), SearchError> {
        // Beside a ballot's window, the others are only a plan.
        let windows = |certificate: &Certificate| {
            let all = json!(certificate);
            all.get("ballot_window").unwrap_or(&all["windows"]).clone()
        };
        match &self.second {
            None if self.confirmers.contains(&Confirmer::Checker) => Ok(()),
            None => Err(SearchError::OneProof(self.find.parameters())),
            Some(second) if self.find.exact_distance_by(second)? != self.find.distance() => {
                Err(SearchError::WrongCertificate)
            }
            Some(second) if windows(second) == windows(self.find.certificate()) => {
                Err(SearchError::SameProof(self.find.parameters()))
            }
            Some(_) => Ok(()),
        }
    }

    /// The code with its first proof.
    pub fn find(&self) -> &Find {
        &self.find
    }

    /// The record of the second proof. The checker writes none of its own, so where the second proof is the checker's,
    /// this is the certificate that it confirmed, which is the first.
    pub fn second_certificate(&self) -> &Certificate {
        self.second.as_ref().unwrap_or(self.find.certificate())
    }

    /// The code, with what has confirmed it or is said to have.
    pub fn attested(&self) -> Attested {
        Attested::new(self.find.clone(), self.provenance, self.known.clone(), &self.confirmers - &self.known)
    }
}
