use std::io;
use std::path::PathBuf;

use champion_codes::CodeError;
use champion_distance::DistanceError;
use thiserror::Error;

/// Why checks are not a code, or a question about it has no answer. Fields count rows and positions from 0, and
/// messages count rows from 1.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum SparseError {
    /// The code is longer than [`MAX_LENGTH`](crate::MAX_LENGTH).
    #[error("the code has length {length}, and the limit is {most}")]
    #[non_exhaustive]
    TooLong {
        /// The number of qubits or bits.
        length: usize,
        /// The limit.
        most: usize,
    },
    /// A matrix is too large to write out in full, as windows and larger fields need.
    #[error("{rows} checks of length {length} are too many for the dense matrices that windows need")]
    #[non_exhaustive]
    TooLarge {
        /// The number of checks.
        rows: usize,
        /// Their length.
        length: usize,
    },
    /// A row names a position twice or beyond the length, or holds a value that is not in the field.
    #[error("check {}: position {position} (from 0) {problem}", row + 1)]
    #[non_exhaustive]
    BadEntry {
        /// The row.
        row: usize,
        /// The position.
        position: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// The two matrices differ in their number of columns.
    #[error("the X checks act on {x} qubits and the Z checks on {z}; the two must have the same length")]
    #[non_exhaustive]
    UnequalLengths {
        /// The columns of the X matrix.
        x: usize,
        /// The columns of the Z matrix.
        z: usize,
    },
    /// The two halves of a stabiliser matrix differ in their number of rows.
    #[error("there are {x} X parts and {z} Z parts, but each stabiliser has one of each")]
    #[non_exhaustive]
    UnequalHeights {
        /// The rows of the X half.
        x: usize,
        /// The rows of the Z half.
        z: usize,
    },
    /// The two matrices are over different fields.
    #[error("the X checks are over GF({x}) and the Z checks over GF({z})")]
    #[non_exhaustive]
    MixedFields {
        /// The order of the X matrix's field.
        x: usize,
        /// The order of the Z matrix's field.
        z: usize,
    },
    /// The method or the kind of code needs GF(2).
    #[error("{what} must be over GF(2), and this code is over GF({q})")]
    #[non_exhaustive]
    NotBinary {
        /// What needs it.
        what: &'static str,
        /// The field's order.
        q: usize,
    },
    /// An X check and a Z check are not orthogonal.
    #[error("X check {} and Z check {} do not commute, so these checks are not a CSS code", x_row + 1, z_row + 1)]
    #[non_exhaustive]
    NotCommuting {
        /// The row of the X matrix.
        x_row: usize,
        /// The row of the Z matrix.
        z_row: usize,
    },
    /// Two generators of a stabiliser code anticommute.
    #[error("stabilisers {} and {} do not commute, so they are not a stabiliser code", first + 1, second + 1)]
    #[non_exhaustive]
    Anticommuting {
        /// The earlier row.
        first: usize,
        /// The later row.
        second: usize,
    },
    /// A quantum code has k = 0.
    #[error("the code encodes no qubits (k = 0), so it has no logical operators and no distance")]
    NoLogicalQubits,
    /// A classical code has k = 0.
    #[error("only the zero word passes these checks (k = 0), so the code has no minimum distance")]
    ZeroCode,
    /// The method is unknown.
    #[error("no method `{0}`: choose auto, clusters or windows")]
    NoSuchMethod(String),
    /// A limit or a cancellation ended work that has no partial answer.
    #[error("stopped before the search was complete")]
    Stopped,
    /// The words asked for exceed the memory cap.
    #[error("more than {most} light words, which is all that the memory cap holds")]
    #[non_exhaustive]
    TooManyWords {
        /// The number that fits.
        most: usize,
    },
    /// A proof is too long to divide among processes.
    #[error("the proof is out of reach: it would take centuries of one thread, or far more")]
    #[non_exhaustive]
    Hopeless {
        /// The predicted time on one thread.
        seconds: f64,
    },
    /// A checkpoint could not be read or written.
    #[error("checkpoint {}", path.display())]
    #[non_exhaustive]
    CheckpointIo {
        /// The checkpoint's file.
        path: PathBuf,
        /// What the system reported.
        source: io::Error,
    },
    /// A checkpoint's content cannot be used. The file is left as it is.
    #[error("checkpoint {} {cause}; remove it or choose another file", path.display())]
    #[non_exhaustive]
    BadCheckpoint {
        /// The checkpoint's file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// A divided proof, or a report of one of its units, cannot be used.
    #[error("the divided proof cannot be used: {0}")]
    BadPlan(String),
    /// What a certificate states does not hold together.
    #[error("the certificate is not valid: {0}")]
    BadCertificate(String),
    /// The linear code that windows need could not be made.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// The prover of `champion-distance` failed.
    #[error(transparent)]
    Windows(DistanceError),
    /// A self-check failed. This is a fault of the program or the hardware, and no bound is reported.
    #[error("internal fault: {0}; please report this")]
    Internal(&'static str),
}

impl From<DistanceError> for SparseError {
    fn from(error: DistanceError) -> Self {
        match error {
            DistanceError::Stopped => Self::Stopped,
            DistanceError::TooManyWords { most, .. } => Self::TooManyWords { most },
            DistanceError::Hopeless { seconds, .. } => Self::Hopeless { seconds },
            other => Self::Windows(other),
        }
    }
}
