#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod attested;
mod catalogue;
mod digest;
mod equivalence;
mod error;
mod find;
mod options;
mod overlap;
#[cfg(feature = "store")]
mod store;
mod store_error;
mod strategy;
mod submission;
pub mod tables;
mod verdicts;
mod verification;

pub use attested::{Attested, Confirmer, Provenance, Selection};
pub use catalogue::{Catalogue, Record};
pub use digest::digest;
pub use error::SearchError;
pub use find::{Candidate, Find, proof_seconds};
pub use options::Options;
pub use overlap::Overlap;
#[cfg(feature = "store")]
pub use store::Store;
pub use store_error::StoreError;
pub use strategy::Strategy;
pub use submission::Submission;
pub use verification::{Verification, VerificationEvent};
