use champion_field::FieldError;
use thiserror::Error;

/// Why a code could not be built.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodeError {
    /// The field does not exist, or a value lies outside it.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A vector or a map has the wrong length.
    #[error("expected {expected} entries, found {found}")]
    Length {
        /// The length that fits.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// The images of a map are no permutation, or one of its scales is zero.
    #[error("a monomial map must permute the coordinates and scale each by a non-zero element")]
    NotMonomial,
    /// A map takes a codeword out of the code.
    #[error("the map is not an automorphism of the code")]
    NotAnAutomorphism,
}
