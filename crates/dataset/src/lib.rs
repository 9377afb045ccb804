#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod balance;
mod draw;
mod error;
mod generate;
mod metrics;
mod read;
mod row;
mod split;
mod write;

pub use balance::{Balance, Weighted, Weighting};
pub use error::DatasetError;
pub use generate::{Generator, Summary};
pub use metrics::{Baseline, Comparison, Evaluation, Metrics};
pub use read::{Reader, read};
pub use row::Row;
pub use split::{Split, Splitter};
