#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod code;
mod detect;
mod error;
mod monomial;
pub mod toric;

pub use code::LinearCode;
pub use error::CodeError;
pub use monomial::MonomialMap;
