//! Reading matrices and point sets from text, and writing codes for Magma, GAP and Sage.
//!
//! The readers are those of [`champion_formats`], and give codes where it gives plain data.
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

mod matrix;
mod points;
mod script;

pub use champion_formats::whole_number;
pub use champion_formats::{
    Assumption, Cause, Format, Integers, MOST_BYTES, MatrixOptions, Notation, ParseError, decode,
};
pub use matrix::{Matrix, read_each_matrix, read_matrices};
pub use points::{PointSetLine, read_point_sets};
pub use script::{Language, Script};
