//! Quasi-twisted codes: submodules of a sum of rings GF(q)\[x\]/(xᵐ − a), one for each block of
//! coordinates. With a = 1 they are quasi-cyclic, and with one block constacyclic.

mod block;
mod constituent;
mod family;
mod nested;
mod shape;

pub use block::Block;
pub(crate) use block::{build, shift};
pub use family::{QuasiTwistedFamily, QuasiTwistedMember};
pub(crate) use shape::{MAX_LENGTH, constants};
pub use shape::{Shape, shapes};
