//! The sizes past which a text is refused, before any memory is taken for it.

use super::error::Place;
use super::{Cause, ParseError};

/// The most bytes in a file of matrices or point sets: 128 MiB.
pub const MOST_BYTES: usize = 1 << 27;
const MOST_ROWS: usize = 1 << 17;
const MOST_COLUMNS: usize = 1 << 20;
/// In all the matrices of one text.
pub(super) const MOST_ENTRIES: usize = 1 << 26;
pub(super) const MOST_MATRICES: usize = 1 << 17;
pub(super) const MOST_POINT_SETS: usize = 1 << 22;
pub(super) const DEEPEST: usize = 16;

pub(super) fn check(place: Place, what: &'static str, found: usize, most: usize) -> Result<(), ParseError> {
    if found <= most { Ok(()) } else { Err(ParseError::at(place, Cause::TooLarge { what, most })) }
}

pub(super) fn check_shape(place: Place, rows: usize, columns: usize) -> Result<(), ParseError> {
    check(place, "rows", rows, MOST_ROWS)?;
    check(place, "columns", columns, MOST_COLUMNS)?;
    check(place, "entries", rows * columns, MOST_ENTRIES)
}
