//! The prover against brute force.

mod certificates;
mod limits;
mod oracle;
mod planted;
mod random;
