use std::fmt;
use std::str::FromStr;

use crate::DistanceError;

/// How windows are swept. Every method is exact. It prints and parses as `auto`, `bz` or `join`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whatever the planner expects to be cheapest, level by level.
    #[default]
    Auto,
    /// Enumeration on information sets, which needs almost no memory.
    BrouwerZimmermann,
    /// The collision join, wherever the code and the memory cap allow one.
    Join,
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Auto => "auto",
            Self::BrouwerZimmermann => "bz",
            Self::Join => "join",
        })
    }
}

impl FromStr for Method {
    type Err = DistanceError;

    fn from_str(name: &str) -> Result<Self, DistanceError> {
        match name.to_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "bz" | "brouwer-zimmermann" => Ok(Self::BrouwerZimmermann),
            "join" | "collision-join" => Ok(Self::Join),
            _ => Err(DistanceError::NoSuchMethod(name.to_owned())),
        }
    }
}
