use std::fmt;

use champion_field::Field;

use super::Block;
use crate::integer::{cycles, gcd};
use crate::{CodeError, selection};

/// Factoring xᵐ − a takes time cubic in m, and no proof reaches this far.
pub(crate) const MAX_LENGTH: usize = 1024;

/// Short blocks dilute the symmetry, and many of them make light subcodes.
const MAX_SHORT_BLOCKS: usize = 3;

/// How the shift divides n coordinates: ⌊n/m⌋ blocks of length m, then up to three short blocks.
///
/// A short block has a length s that divides m and a constant b with b^(m/s) = a, so that xˢ − b divides
/// xᵐ − a. One of length 1 is a fixed coordinate, as in an extended code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    field: Field,
    blocks: Vec<Block>,
}

impl Shape {
    /// The shape of `length` coordinates for xᵐ − a, where m is `block_length` and a is `constant`.
    pub fn new(field: Field, length: usize, block_length: usize, constant: u8) -> Result<Self, CodeError> {
        let no_shape = |reason| CodeError::NoFamily { family: "quasi-twisted", reason };
        if length > MAX_LENGTH {
            return Err(no_shape(format!("n = {length} is above the limit of {MAX_LENGTH}")));
        }
        if !(1..=length).contains(&block_length) {
            return Err(no_shape(format!(
                "the block length m = {block_length} must be from 1 to n = {length}"
            )));
        }
        let full = Block { length: block_length, constant };
        full.modulus(field)?;
        let mut blocks = vec![full; length / block_length];
        let mut rest = length % block_length;
        for _ in 0..MAX_SHORT_BLOCKS {
            // The longest that fits, and of those the least used, to spread the factors evenly.
            let lengths = (1..=rest).filter(|&short| block_length.is_multiple_of(short));
            let short = lengths
                .flat_map(|length| field.units().map(move |constant| Block { length, constant }))
                .filter(|short| field.pow(short.constant, block_length / short.length) == constant)
                .min_by_key(|short| {
                    (rest - short.length, blocks.iter().filter(|&used| used == short).count())
                });
            rest -= short.map_or(0, |short| short.length);
            blocks.extend(short);
        }
        if rest > 0 {
            return Err(no_shape(format!(
                "n = {length} is not a multiple of m = {block_length} plus at most {MAX_SHORT_BLOCKS} shorter orbits"
            )));
        }
        Ok(Self { field, blocks })
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of coordinates, n.
    pub fn length(&self) -> usize {
        self.blocks.iter().map(|block| block.length).sum()
    }

    /// The length m of a full block, which is the order of the shift up to scalars.
    pub fn block_length(&self) -> usize {
        self.blocks[0].length
    }

    /// The constant a of a full block.
    pub fn constant(&self) -> u8 {
        self.blocks[0].constant
    }

    /// All the blocks, longest first.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The blocks shorter than m. There are none exactly when m divides n.
    pub fn short_blocks(&self) -> &[Block] {
        &self.blocks[self.length() / self.block_length()..]
    }

    /// Whether xᵐ − a has repeated factors, which force subcodes with repeated coordinates.
    pub fn has_repeated_roots(&self) -> bool {
        self.block_length().is_multiple_of(self.field.characteristic())
    }

    /// Whether some code of this shape has the dimension.
    pub fn allows(&self, dimension: usize) -> bool {
        let degrees: Vec<usize> = self.blocks.iter().flat_map(|&block| self.factor_degrees(block)).collect();
        dimension <= self.length() && selection::can_fill(&degrees, dimension)
    }

    /// The degrees of the irreducible factors, with repeats. If the constant has order r and the length
    /// is pᵉ·s, the roots are δ^(1 + rj) for a δ of order rs, and x ↦ x^q permutes them.
    fn factor_degrees(&self, block: Block) -> Vec<usize> {
        let (q, p) = (self.field.order(), self.field.characteristic());
        let mut roots = block.length;
        while roots.is_multiple_of(p) {
            roots /= p;
        }
        let step = gcd(self.field.log(block.constant).unwrap_or(0) as u32, q as u32 - 1) as usize;
        let degrees: Vec<usize> = cycles(roots, |j| (q * j + step) % roots).iter().map(Vec::len).collect();
        degrees.repeat(block.length / roots)
    }
}

/// The shapes with m ≥ 2 that hold an [n, k] code, by decreasing m.
///
/// Of constants that give equivalent codes only one is listed: 1, or wᵍ for a proper divisor g of
/// gcd(m, q − 1). The list is empty for n above 1024.
pub fn shapes(field: Field, length: usize, dimension: usize) -> Vec<Shape> {
    (2..=length.min(MAX_LENGTH))
        .rev()
        .flat_map(|block_length| constants(field, block_length).map(move |constant| (block_length, constant)))
        .filter_map(|(block_length, constant)| Shape::new(field, length, block_length, constant).ok())
        .filter(|shape| shape.allows(dimension))
        .collect()
}

/// One constant of each class under the substitutions x ↦ cxᵗ, starting with 1.
pub(crate) fn constants(field: Field, block_length: usize) -> impl Iterator<Item = u8> {
    let units = field.order() - 1;
    let classes = gcd((block_length % units) as u32, units as u32) as usize;
    let proper = (1..classes).rev().filter(move |&divisor| classes.is_multiple_of(divisor));
    [0].into_iter().chain(proper).map(move |log| field.power_of_generator(log))
}

/// As `2 x 24 + 1, constant 1`.
impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} x {}", self.length() / self.block_length(), self.block_length())?;
        self.short_blocks().iter().try_for_each(|short| write!(formatter, " + {}", short.length))?;
        write!(formatter, ", constant {}", self.constant())
    }
}
