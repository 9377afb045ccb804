//! The part of a quasi-twisted code that belongs to one irreducible factor f of xᵐ − a.
//!
//! By the Chinese remainder theorem the code is the direct sum of these constituents. Each is generated
//! by the rows of a triangular matrix with a column for each block. A row of *height* h is annihilated
//! by fʰ and has exactly that order at its pivot, so its first h·deg f shifts are independent of each
//! other and of the rows below. A code thus has a basis without any row reduction. Heights above 1
//! occur only with repeated roots.

use std::ops::Range;

use champion_field::{Field, Polynomial};

use super::Shape;

#[derive(Clone, Debug)]
pub(super) struct Constituent {
    pub factor: Polynomial,
    pub degree: usize,
    /// The blocks whose modulus f divides, by decreasing capacity.
    pub columns: Vec<Column>,
    /// Where its order of the columns, and its entries, lie in a member.
    pub order: Range<usize>,
    pub symbols: Range<usize>,
    /// The symbols set aside for each entry of the matrix.
    entry_width: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    start: usize,
    /// The block's modulus over f, f², and so on while it divides.
    cofactors: Vec<Polynomial>,
}

impl Column {
    /// The multiplicity of f in the block's modulus.
    pub fn capacity(&self) -> usize {
        self.cofactors.len()
    }

    /// Adds to `word` the multiple with these coefficients of the element of this height.
    pub fn add(&self, field: Field, height: usize, coefficients: &[u8], word: &mut [u8]) {
        let cofactor = self.cofactors[height - 1].coefficients();
        for (power, &coefficient) in coefficients.iter().enumerate() {
            field.add_scaled(&mut word[self.start + power..], coefficient, cofactor);
        }
    }
}

impl Constituent {
    /// One for each factor, laid out one after another.
    pub fn all(shape: &Shape) -> Vec<Self> {
        let modulus = |block: &super::Block| block.modulus(shape.field()).expect("the shape was checked");
        let mut all: Vec<Self> = Vec::new();
        for (factor, multiplicity) in modulus(&shape.blocks()[0]).factors() {
            let divide = |dividend: &Polynomial| {
                dividend.div_rem(&factor).filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient)
            };
            let (mut columns, mut start) = (Vec::new(), 0);
            for block in shape.blocks() {
                columns.push(Column {
                    start,
                    cofactors: std::iter::successors(divide(&modulus(block)), divide).collect(),
                });
                start += block.length;
            }
            columns.retain(|column| column.capacity() > 0);
            columns.sort_by_key(|column| multiplicity - column.capacity());

            let (degree, width) = (factor.coefficients().len() - 1, columns.len());
            let (order, symbols) = all.last().map_or((0, 0), |last| (last.order.end, last.symbols.end));
            all.push(Self {
                order: order..order + width,
                symbols: symbols..symbols + multiplicity * degree * width * (width - 1) / 2,
                entry_width: multiplicity * degree,
                factor,
                degree,
                columns,
            });
        }
        all
    }

    /// The largest multiplicity, at which the constituent is all that f can hold.
    pub fn capacity(&self) -> usize {
        self.columns.iter().map(Column::capacity).sum()
    }

    /// The heights of the rows, which sum to `multiplicity`. Rows are as tall as they can be, since
    /// each further row adds words with repeated coordinates.
    pub fn heights(&self, multiplicity: usize) -> impl Iterator<Item = usize> {
        self.columns.iter().scan(multiplicity, |rest, column| {
            let height = column.capacity().min(*rest);
            *rest -= height;
            (height > 0).then_some(height)
        })
    }

    /// Where a member keeps the coefficients of an entry to the right of the diagonal.
    pub fn entry(&self, row: usize, height: usize, place: usize) -> Range<usize> {
        let start = self.symbols.start + (place * (place - 1) / 2 + row) * self.entry_width;
        start..start + height.min(self.columns[place].capacity()) * self.degree
    }

    /// The entries on which the code depends.
    pub fn free_entries(&self, multiplicity: usize) -> impl Iterator<Item = Range<usize>> {
        let multiplicity = if multiplicity == self.capacity() { 0 } else { multiplicity };
        self.heights(multiplicity).enumerate().flat_map(move |(row, height)| {
            (row + 1..self.columns.len()).map(move |place| self.entry(row, height, place))
        })
    }
}
