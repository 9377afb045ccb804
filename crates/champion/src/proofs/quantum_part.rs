//! What an answer about a quantum code has besides the keys of any other.

use champion_sparse::{Bounds, Kind, Side, Word};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub(super) struct QuantumPart {
    kind: Kind,
    /// The type of the witness, in a CSS code.
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<String>,
    /// The witness in letters, on qubits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pauli: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<SidePart>,
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<SidePart>,
    /// The type of each listed word, in a CSS code.
    #[serde(skip_serializing_if = "Option::is_none")]
    minimum_weight_sides: Option<Vec<String>>,
}

#[derive(Debug, Serialize)]
struct SidePart {
    lower: usize,
    upper: usize,
    exact: bool,
    witness: Vec<u8>,
}

impl QuantumPart {
    /// A classical code has none.
    pub fn new(bounds: &Bounds, listed: Option<&[Word]>) -> Option<Self> {
        let (kind, side_of) = (bounds.code().kind(), |word: &Word| word.side().map(|side| side.to_string()));
        let [x, z] = [Side::X, Side::Z].map(|side| {
            let side = bounds.side(side)?;
            let (lower, upper) = (side.lower(), side.upper());
            Some(SidePart { lower, upper, exact: lower == upper, witness: side.witness().entries() })
        });
        let minimum_weight_sides = listed.and_then(|words| words.iter().map(side_of).collect());
        let (side, pauli) = (side_of(bounds.witness()), bounds.witness().paulis());
        (kind != Kind::Classical).then_some(Self { kind, side, pauli, x, z, minimum_weight_sides })
    }
}
