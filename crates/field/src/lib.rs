#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod conway;
mod echelon;
mod error;
mod factor;
mod field;
mod polynomial;
mod vectors;

pub use echelon::Echelon;
pub use error::FieldError;
pub use field::Field;
/// The version of `ndarray` whose matrices this crate takes and gives.
pub use ndarray;
pub use polynomial::Polynomial;
