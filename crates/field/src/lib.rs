#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod conway;
mod echelon;
mod error;
mod factor;
mod field;
mod polynomial;

pub use echelon::Echelon;
pub use error::FieldError;
pub use field::Field;
pub use polynomial::Polynomial;
