use champion_field::Field;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// The share of symmetric point sets in a search of toric codes. Most optima have a symmetry, but some may have none.
pub const SYMMETRIC_SHARE: f64 = 0.9;

/// A family of codes, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum FamilyKind {
    /// Generalised toric codes; n = (q-1)^2
    Toric,
    /// Toric codes of convex polygons; n = (q-1)^2
    Polygon,
    /// Quasi-twisted codes of any shape, with up to three short blocks
    QuasiTwisted,
    /// The quasi-twisted codes whose constant is 1
    QuasiCyclic,
    /// Cyclic codes
    Cyclic,
    /// Constacyclic codes, with any constant
    Constacyclic,
    /// Cyclic codes defined by a run of consecutive roots
    Bch,
    /// Subcodes of Reed-Muller codes; n is a power of q
    ReedMuller,
    /// One-point codes on the Hermitian curve; q = r^2 and n = r^3
    Hermitian,
    /// One-point codes on an elliptic curve
    Elliptic,
    /// Codes that a group of monomial maps keeps: any of the library, or the one of --group
    Group,
}

impl FamilyKind {
    /// The length that the family fixes, or else the one that is given.
    pub fn length(self, field: Field, given: Option<usize>) -> Result<usize> {
        let q = field.order();
        let fixed = match self {
            Self::Toric | Self::Polygon => (q - 1).pow(2),
            Self::Hermitian if q.isqrt().pow(2) == q => q * q.isqrt(),
            Self::Hermitian => return Err(Error::NotSquare(q)),
            _ => return given.ok_or(Error::NoLength),
        };
        match given {
            Some(given) if given != fixed => Err(Error::OtherLength { q: field, given, fixed }),
            _ => Ok(fixed),
        }
    }

    /// Whether its codes are made of blocks, whose length can be chosen.
    pub fn has_blocks(self) -> bool {
        matches!(self, Self::QuasiTwisted | Self::QuasiCyclic)
    }
}
