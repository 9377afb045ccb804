//! Generalised toric codes: monomials xᵃyᵇ evaluated on the torus (GF(q)*)².

mod affine;
mod canonical;
mod family;
mod point_set;
mod polygon;
mod polygon_family;

pub use affine::AffineMap;
pub use family::{ToricFamily, ToricMember};
pub use point_set::PointSet;
pub use polygon::Polygon;
pub use polygon_family::PolygonFamily;
