#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod best;
pub mod catalogue;
pub mod describe;
pub mod divided;
mod error;
pub mod export;
mod exports;
mod family;
pub mod files;
mod group;
pub mod info;
#[cfg(feature = "search")]
pub mod learning;
mod plan;
pub mod proofs;
pub mod reading;
#[cfg(feature = "report")]
pub mod report;
#[cfg(feature = "search")]
mod searching;
pub mod tables;
pub mod workshop;

pub use best::{best, best_quantum};
pub use champion_codes::{Checks, Code, Construction, Family, FamilyKind, Kind, LinearCode};
pub use champion_distance::{Bounds, Certificate, Prover};
pub use champion_field::Field;
pub use champion_jobs::{Interrupt, Progress};
pub use champion_records::Find;
#[cfg(feature = "search")]
pub use champion_search::Options;
pub use divided::Runner;
pub use error::Error;
#[cfg(feature = "model")]
pub use exports::model;
#[cfg(feature = "search")]
pub use exports::search;
pub use exports::{
    classify, codes, dataset, distance, evolve, field, formats, jobs, predict, records, symmetry,
};
pub use family::{FamilySetting, SYMMETRIC_SHARE};
pub use group::PrescribedGroup;
pub use plan::{DatasetPlan, dataset_rows, import_run, labelling_prover};
#[cfg(feature = "search")]
pub use searching::{CellSearch, SearchPlan};
