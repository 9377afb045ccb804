//! What only steers. A fault in this folder can make a proof slow, or make it fail, but not make it false.
//!
//! The planner chooses which sweeps to run. The refuter chooses where to look for a light word, which
//! [`crate::trusted`] computes from the matrix and weighs.

pub(crate) mod ballots;
pub(crate) mod memory;
pub(crate) mod plan;
mod price;
pub(crate) mod refuter;
pub(crate) mod tower;
