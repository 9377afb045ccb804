use std::fmt;

use serde::{Deserialize, Serialize};

use crate::checks::{Term, entries_of};

/// The Pauli operators, by the value that stands for each.
const PAULIS: [char; 4] = ['I', 'X', 'Z', 'Y'];

/// What kind of code some checks define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// A linear code, from its parity checks.
    Classical,
    /// A quantum code whose checks are each of X type or of Z type.
    Css,
    /// Any other stabiliser code on qubits.
    Stabiliser,
}

/// One of the two types of logical operator of a CSS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// Words that pass the Z checks and are no sum of X checks.
    X,
    /// Words that pass the X checks and are no sum of Z checks.
    Z,
}

impl fmt::Display for Side {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::X { "X" } else { "Z" })
    }
}

/// A logical operator of a quantum code, or a non-zero word of a classical one. Its weight is an upper bound on
/// the distance.
///
/// It is scaled so that its first value is 1. In a code of [`Kind::Stabiliser`] the values 1, 2 and 3 are X, Z and Y.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub(crate) side: Option<Side>,
    /// Whether it is an operator on qubits.
    pub(crate) is_pauli: bool,
    pub(crate) length: usize,
    pub(crate) terms: Vec<Term>,
}

impl Word {
    /// The number of positions on which it acts.
    pub fn weight(&self) -> usize {
        self.terms.len()
    }

    /// Its type, in a CSS code.
    pub fn side(&self) -> Option<Side> {
        self.side
    }

    /// Its non-zero entries, as pairs of a position and a value, in order.
    pub fn terms(&self) -> &[(usize, u8)] {
        &self.terms
    }

    /// The positions on which it acts, in order and from 0.
    pub fn support(&self) -> Vec<usize> {
        self.terms.iter().map(|&(position, _)| position).collect()
    }

    /// One value for each position of the code.
    pub fn entries(&self) -> Vec<u8> {
        entries_of(self.length, &self.terms)
    }

    /// A string such as `IXZYI`, if it is an operator on qubits.
    pub fn paulis(&self) -> Option<String> {
        self.is_pauli.then(|| self.entries().into_iter().map(|value| self.letter(value)).collect())
    }

    fn letter(&self, value: u8) -> char {
        PAULIS[usize::from(value) << u8::from(self.side == Some(Side::Z))]
    }
}

/// As `X1 Y5 Z6 (qubits from 1)`, `1 at 2, 40, 977 (coordinates from 1)` or `Z: 1 at 2, 3 at 40 (coordinates from 1)`.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_pauli {
            for &(position, value) in &self.terms {
                write!(formatter, "{}{} ", self.letter(value), position + 1)?;
            }
            return formatter.write_str("(qubits from 1)");
        }
        if let Some(side) = self.side {
            write!(formatter, "{side}: ")?;
        }
        let has_only_ones = self.terms.iter().all(|&(_, value)| value == 1);
        for (index, &(position, value)) in self.terms.iter().enumerate() {
            match index {
                0 => write!(formatter, "{value} at {}", position + 1)?,
                _ if has_only_ones => write!(formatter, ", {}", position + 1)?,
                _ => write!(formatter, ", {value} at {}", position + 1)?,
            }
        }
        formatter.write_str(" (coordinates from 1)")
    }
}
