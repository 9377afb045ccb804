use thiserror::Error;

/// Why a field, or something over it, could not be built.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldError {
    /// No field has this many elements.
    #[error("q = {0} is not a prime power, so there is no field GF({0})")]
    NotPrimePower(usize),
    /// Elements are stored as bytes.
    #[error("q = {0} is too large: fields have at most 256 elements")]
    TooLarge(usize),
    /// A polynomial would not fit in memory.
    #[error("the degree {0} is above the limit of 2^24")]
    Degree(usize),
    /// A value is not below q.
    #[error("{value} is not an element of GF({order}), whose elements are 0 to {}", order - 1)]
    #[non_exhaustive]
    NotAnElement {
        /// The offending value.
        value: u8,
        /// The field's order.
        order: usize,
    },
    /// A matrix entry is not below q.
    #[error(
        "row {}, column {}: {value} is not an element of GF({order}), whose elements are 0 to {}",
        row + 1, column + 1, order - 1
    )]
    #[non_exhaustive]
    EntryOutsideField {
        /// The entry's row, from 0.
        row: usize,
        /// The entry's column, from 0.
        column: usize,
        /// The offending value.
        value: u8,
        /// The field's order.
        order: usize,
    },
}
