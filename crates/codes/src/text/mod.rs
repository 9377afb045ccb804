//! Reading matrices and point sets from text, and writing codes for Magma, GAP and Sage.
//!
//! Every reader passes its bytes through [`decode`], skips blank lines and `#` comments, and refuses
//! whatever it cannot read in exactly one way, with the line and column.

mod decode;
mod error;
mod matrix;
mod points;
mod script;
mod token;

pub use decode::decode;
pub use error::{Cause, ParseError};
pub use matrix::read_matrix;
pub use points::{PointSetLine, read_point_sets};
pub use script::{Language, Script};
