//! Searching families of linear codes for ones that match or beat the published tables.

pub mod tables;
