#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod batch;
mod config;
mod device;
mod dropout;
mod error;
mod forward;
mod loss;
mod lstm;
mod model;
mod parameters;
mod perceptron;
mod prediction;
mod presets;
mod recipe;
mod store;
mod train;
mod transformer;

pub use champion_predict::{Invariants, Pooling, Positions, Symbols, Transformer};
pub use config::{Architecture, Config};
pub use device::Device;
pub use error::ModelError;
pub use loss::Loss;
pub use lstm::Lstm;
pub use model::Model;
pub use prediction::Prediction;
pub use recipe::{Optimiser, Recipe, Schedule, Stage};
pub use train::{Epoch, History, Retraining, Trained, Trainer, Validation};
