#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod collector;
mod decode;
mod domain;
mod element;
mod error;
mod facts;
mod group;
mod language;
mod limits;
mod matrix;
mod notation;
mod number;
mod pattern;
mod points;
mod prose;
mod quantum;
mod read;
mod readers;
mod rows;
mod span;
mod sparse;
mod token;

pub use decode::decode;
pub use error::{Cause, ParseError};
pub use group::{Generator, Group, read_group};
pub use limits::MOST_BYTES;
pub use matrix::{Assumption, Format, Integers, Matrix, MatrixOptions};
pub use notation::Notation;
pub use number::whole_number;
pub use points::read_points;
pub use quantum::{QuantumChecks, Supports, read_checks, read_css, read_stabilisers};
pub use read::{read_each_as_stored, read_each_matrix, read_matrices};
pub use sparse::{SparseMatrix, StoredMatrix};
