//! Programs that compose the Champion crates.
