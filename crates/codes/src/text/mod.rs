//! Reading matrices and point sets from text, and writing codes for Magma, GAP and Sage.
//!
//! Every reader passes its bytes through [`decode`], and refuses what it cannot read with the line, the
//! column and the cause. Where a text leaves something open, the result lists each [`Assumption`].
//!
//! ```
//! use champion_codes::text::{MatrixOptions, read_matrices};
//!
//! let magma = "F<w> := GF(4); C := LinearCode(Matrix(F, 2, 3, [1, 0, w, 0, 1, w^2]));";
//! let matrices = read_matrices(magma.as_bytes(), &MatrixOptions::default())?;
//! assert_eq!(matrices[0].code()?.to_string(), "[3,2] code over GF(4)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decode;
mod entry;
mod error;
mod heading;
mod json;
mod limits;
mod listing;
mod matrix;
mod number;
mod points;
mod program;
mod rows;
mod script;
mod source;
mod sparse;
mod token;

pub use decode::decode;
pub use error::{Cause, ParseError};
pub use limits::MOST_BYTES;
pub use matrix::{Assumption, Integers, Matrix, MatrixOptions, read_matrices};
#[doc(hidden)]
pub use number::whole_number;
pub use points::{PointSetLine, read_point_sets};
pub use script::{Language, Script};
