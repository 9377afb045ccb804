#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod batch;
mod config;
mod device;
mod dropout;
mod error;
mod loss;
mod lstm;
mod model;
mod parameters;
mod perceptron;
mod recipe;
mod store;
mod train;
mod transformer;

pub use champion_predict::Invariants;
pub use config::{Architecture, Config, Pooling, Symbols, Transformer};
pub use device::Device;
pub use error::ModelError;
pub use loss::Loss;
pub use lstm::Lstm;
pub use model::{Model, Prediction};
pub use recipe::{Recipe, Schedule, Stage};
pub use train::{Epoch, History, Progress, Trained, Trainer};
