//! One question of distance, in the form that all three kinds of code share.
//!
//! A *word* is a vector that is orthogonal to the checks. It is *logical* if it is not in the trivial span.
//!
//! | code | checks | trivial |
//! |---|---|---|
//! | classical | the parity checks | only 0 |
//! | CSS, side X | the Z checks | the X checks |
//! | stabiliser | the generators, and one for each qubit | the generators |
//!
//! A *position* is one coordinate, except in a stabiliser code. There it is a qubit with three binary
//! coordinates, which say whether an operator anticommutes with X, Z and Y on it. Their sum is 0, which is
//! the qubit's own check. Weight counts positions.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::span::{Span, Vector};
use crate::proof::field::Field;

#[derive(Debug)]
pub struct Side {
    pub field: Arc<Field>,
    /// The number of positions, and the coordinates in each.
    pub n: usize,
    pub width: usize,
    pub checks: Arc<Span>,
    pub trivial: Arc<Span>,
    /// For each coordinate, the needed checks that are not zero there, with their entries.
    columns: Vec<Vector>,
    /// How some maps that permute the logical words move the coordinates. They keep positions whole.
    pub symmetries: Vec<Vec<usize>>,
}

/// The two coordinates that are 1 where `qubit` has X, Z or Y, which are numbered 0, 1 and 2.
pub fn pauli_word(qubit: usize, pauli: usize) -> [(usize, u8); 2] {
    [1, 2].map(|step| (3 * qubit + (pauli + step) % 3, 1))
}

impl Side {
    pub fn new(field: Arc<Field>, n: usize, checks: Arc<Span>, trivial: Arc<Span>) -> Self {
        let mut columns = vec![Vec::new(); checks.len];
        for &check in &checks.needed {
            checks.rows[check].iter().for_each(|&(i, x)| columns[i].push((check, x)));
        }
        Self { field, n, width: checks.len / n, checks, trivial, columns, symmetries: Vec::new() }
    }

    /// The needed checks that the vector does not meet, each with its product.
    pub fn syndrome(&self, vector: &Vector) -> Vector {
        let mut sums = BTreeMap::new();
        for &(i, x) in vector {
            for &(check, y) in &self.columns[i] {
                let sum = sums.entry(check).or_insert(0);
                *sum = self.field.add(*sum, self.field.mul(x, y));
            }
        }
        sums.into_iter().filter(|&(_, sum)| sum != 0).collect()
    }

    pub fn is_logical(&self, vector: &Vector) -> bool {
        self.syndrome(vector).is_empty() && !self.trivial.contains(&self.field, vector)
    }

    /// The weight of a word. It has two non-zero coordinates on each qubit that it acts on.
    pub fn weight(&self, word: &Vector) -> usize {
        word.len() / self.width.div_ceil(2)
    }

    /// The number of *letters*: what a word can have at a position where it is not zero.
    pub fn letters(&self) -> usize {
        if self.width == 1 { self.field.q - 1 } else { 3 }
    }

    pub fn letter(&self, position: usize, letter: usize) -> Vector {
        if self.width == 1 { vec![(position, letter as u8 + 1)] } else { pauli_word(position, letter).into() }
    }

    /// Binary words that are orthogonal to the vector of ones have even weight.
    pub fn divisor(&self) -> usize {
        let ones = (0..self.n).map(|i| (i, 1)).collect();
        if self.field.q == 2 && self.width == 1 && self.checks.contains(&self.field, &ones) { 2 } else { 1 }
    }

    /// Images of a set under the symmetries, with the set first: all of them, unless there are over `most`.
    /// Its members are coordinates if `unit` is 1, and positions if it is the width.
    pub fn images(&self, mut set: Vec<usize>, unit: usize, most: usize) -> Vec<Vec<usize>> {
        set.sort();
        let (mut seen, mut images, mut next) = (HashSet::from([set.clone()]), vec![set], 0);
        while next < images.len() && images.len() <= most {
            for symmetry in &self.symmetries {
                let mut image: Vec<usize> = images[next].iter().map(|i| symmetry[i * unit] / unit).collect();
                image.sort();
                if seen.insert(image.clone()) {
                    images.push(image);
                }
            }
            next += 1;
        }
        images
    }

    /// The orbits on the coordinates if `unit` is 1, and on the positions if it is the width.
    pub fn orbits(&self, unit: usize) -> Vec<Vec<usize>> {
        let (mut seen, mut orbits) = (vec![false; self.checks.len / unit], Vec::new());
        for start in 0..seen.len() {
            if !seen[start] {
                let orbit = self.images(vec![start], unit, usize::MAX).concat();
                orbit.iter().for_each(|&i| seen[i] = true);
                orbits.push(orbit);
            }
        }
        orbits
    }
}
