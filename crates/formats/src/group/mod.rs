//! The generators of a group of monomial maps, as GAP, Magma and Sage write them.

mod matrices;
mod permutations;
mod syntax;

use champion_field::Field;

use crate::decode::decode;
use crate::error::{ParseError, Place};
use crate::limits;

/// The most points that a group may act on.
const MOST_POINTS: usize = 1 << 12;
const MOST_GENERATORS: usize = 1 << 10;

/// A group of monomial maps, by its generators.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The number of points: the one that the text states, or else the largest point that it names.
    pub degree: usize,
    /// Whether the text states the degree. If not, the group may be meant to fix further points.
    pub is_degree_stated: bool,
    /// The generators, in the order of the text. There is at least one.
    pub generators: Vec<Generator>,
}

/// Entry i of a word is multiplied by `scales[i]` and moves to place `images[i]`. Places count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// A permutation of the places.
    pub images: Vec<usize>,
    /// Non-zero elements of the field. They are all 1 for a permutation.
    pub scales: Vec<u8>,
}

/// Reads permutations in cycles, whose points count from 1, or monomial matrices over `field`, which act on row vectors.
///
/// ```
/// let field = champion_field::Field::new(3)?;
/// let group = champion_formats::read_group(b"Group([ (1,2,3)(4,5), (1,2) ])", field)?;
/// assert_eq!((group.degree, &group.generators[0].images[..]), (5, &[1, 2, 0, 4, 3][..]));
///
/// let group = champion_formats::read_group(b"0 1\n2 0\n", field)?;
/// assert_eq!(group.generators[0].scales, [1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_group(bytes: &[u8], field: Field) -> Result<Group, ParseError> {
    limits::check((1, 1), "bytes", bytes.len(), limits::MOST_BYTES)?;
    let text = decode(bytes)?;
    if permutations::are_in(&text) { permutations::read(&text) } else { matrices::read(&text, field) }
}

fn place(text: &str, offset: usize) -> Place {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    (text[..offset].matches('\n').count() + 1, line.chars().count() + 1)
}
