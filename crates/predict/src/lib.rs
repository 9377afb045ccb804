#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod error;
mod features;
mod file;
mod layer;
mod model;
mod subgroups;
mod transformer;

pub use error::PredictError;
pub use features::{Features, Invariants};
pub use file::TensorFile;
pub use model::ToricModel;
pub use transformer::{Pooling, Positions, Symbols, Transformer, TransformerModel, Views};
