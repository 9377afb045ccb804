#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod driver;
mod evolution;
mod population;
mod problem;
mod selection;
mod settings;

pub use driver::{Limits, Stop};
pub use evolution::{Evolution, StepError};
pub use population::{Individual, Population};
pub use problem::{Fitness, Parallel, Space};
pub use selection::Selection;
pub use settings::{Mutation, Settings, SettingsError};
// The versions of these crates whose types appear in this one's functions.
pub use {rand, rand_chacha};
