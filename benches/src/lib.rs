//! Benchmarks of the Champion crates.
