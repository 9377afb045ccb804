use ndarray::{Array2, ArrayView2};

use crate::{Field, FieldError};

/// The reduced row echelon form of a matrix, without its zero rows.
///
/// Two matrices have the same form exactly when they have the same row space.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Echelon {
    field: Field,
    matrix: Array2<u8>,
    pivots: Vec<usize>,
}

impl Echelon {
    /// Reduces `matrix` by Gauss–Jordan elimination.
    pub fn new(field: Field, matrix: ArrayView2<'_, u8>) -> Result<Self, FieldError> {
        let (height, width) = matrix.dim();
        let mut entries = matrix.as_slice().map_or_else(|| matrix.iter().copied().collect(), <[u8]>::to_vec);
        if let Some(at) = entries.iter().position(|&value| usize::from(value) >= field.order()) {
            let (row, column) = (at / width, at % width);
            return Err(FieldError::EntryOutsideField {
                row,
                column,
                value: entries[at],
                order: field.order(),
            });
        }

        let mut pivots = Vec::new();
        let mut multiples = Multiples::new(field, width);
        for column in 0..width {
            let rank = pivots.len();
            let found =
                (rank..height).find_map(|row| Some((row, field.inverse(entries[row * width + column])?)));
            let Some((row, inverse)) = found else { continue };
            if row != rank {
                let (upper, lower) = entries.split_at_mut(row * width);
                upper[rank * width..][..width].swap_with_slice(&mut lower[..width]);
            }
            let pivot_row = &mut entries[rank * width..][..width];
            field.scale(&mut pivot_row[column..], inverse);
            multiples.reset(pivot_row);
            for (index, other) in entries.chunks_exact_mut(width).enumerate() {
                if index != rank && other[column] != 0 {
                    field.add_scaled(other, 1, multiples.times(field.neg(other[column])));
                }
            }
            pivots.push(column);
        }
        entries.truncate(pivots.len() * width);
        let matrix = Array2::from_shape_vec((pivots.len(), width), entries).expect("one row for each pivot");
        Ok(Self { field, matrix, pivots })
    }

    /// The non-zero rows, in standard (row-major) layout.
    pub fn matrix(&self) -> &Array2<u8> {
        &self.matrix
    }

    /// The column of each row's leading 1, in increasing order.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The dimension of the row space.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Whether `vector` lies in the row space.
    pub fn spans(&self, vector: &[u8]) -> bool {
        if vector.len() != self.matrix.ncols() || self.field.check(vector).is_err() {
            return false;
        }
        let mut rest = vector.to_vec();
        for (row, &pivot) in self.matrix.rows().into_iter().zip(&self.pivots) {
            let row = row.to_slice().expect("rows are contiguous");
            self.field.add_scaled(&mut rest, self.field.neg(vector[pivot]), row);
        }
        rest.iter().all(|&entry| entry == 0)
    }

    /// Independent rows that span the vectors orthogonal to every row: [−Aᵀ | I] for [I | A].
    pub fn null_space(&self) -> Array2<u8> {
        let width = self.matrix.ncols();
        let mut basis = Array2::zeros((width - self.rank(), width));
        let free = (0..width).filter(|column| self.pivots.binary_search(column).is_err());
        for (mut vector, column) in basis.rows_mut().into_iter().zip(free) {
            vector[column] = 1;
            for (&entry, &pivot) in self.matrix.column(column).iter().zip(&self.pivots) {
                vector[pivot] = self.field.neg(entry);
            }
        }
        basis
    }
}

/// The multiples of one row, each computed on first use: adding is much cheaper than multiplying.
struct Multiples {
    field: Field,
    width: usize,
    rows: Vec<u8>,
    ready: Vec<bool>,
}

impl Multiples {
    fn new(field: Field, width: usize) -> Self {
        Self { field, width, rows: vec![0; field.order() * width], ready: vec![false; field.order()] }
    }

    fn reset(&mut self, row: &[u8]) {
        self.rows[self.width..2 * self.width].copy_from_slice(row);
        self.ready.fill(false);
        self.ready[1] = true;
    }

    fn times(&mut self, factor: u8) -> &[u8] {
        let start = usize::from(factor) * self.width;
        if !std::mem::replace(&mut self.ready[usize::from(factor)], true) {
            self.rows.copy_within(self.width..2 * self.width, start);
            self.field.scale(&mut self.rows[start..][..self.width], factor);
        }
        &self.rows[start..][..self.width]
    }
}
