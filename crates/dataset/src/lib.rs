#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod balance;
mod draw;
mod error;
mod generate;
mod import;
mod metrics;
mod read;
mod row;
mod split;
mod write;

pub use balance::{Balance, Weighted, Weighting};
pub use error::DatasetError;
pub use generate::{Generator, Summary};
pub use import::import_run;
pub use metrics::{Baseline, Comparison, Evaluation, Metrics};
pub use read::{Reader, read};
pub use row::{Label, Row};
pub use split::{Split, Splitter};
pub use write::to_csv;
