#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod code;
mod construction;
mod detect;
mod error;
mod family;
mod hash;
mod integer;
mod monomial;
pub mod quasi_twisted;
mod selection;
pub mod text;
pub mod toric;

pub use code::LinearCode;
pub use construction::Construction;
pub use error::CodeError;
pub use family::Family;
pub use monomial::MonomialMap;
