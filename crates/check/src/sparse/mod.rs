//! The mathematics for codes that are given by checks: quantum codes, and classical codes with sparse
//! checks. The README walks through these files in order.

pub mod claim;
pub mod cluster;
pub mod code;
pub mod cycles;
pub mod enumeration;
pub mod side;
pub mod span;
