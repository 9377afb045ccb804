//! Cyclic, constacyclic and BCH codes, by their defining sets of roots.

mod family;
mod roots;

pub use family::{CyclicFamily, CyclicMember};
pub use roots::Roots;
