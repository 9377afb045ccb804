//! Generalised toric codes: monomials xᵃyᵇ evaluated on the torus (GF(q)*)².

mod point_set;

pub use point_set::PointSet;
