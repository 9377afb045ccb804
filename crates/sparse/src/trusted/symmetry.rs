//! Permutations of the qubits, and the check that they preserve a code.

use serde::{Deserialize, Serialize};

use super::sector::Sector;
use super::span::Span;
use crate::checks::Term;
use crate::{SparseCode, Word};

/// A permutation that is claimed to preserve a code. Position i moves to `images[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Symmetry {
    pub(crate) images: Vec<usize>,
    /// Whether it exchanges the X checks of a CSS code with the Z checks.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) swaps_sides: bool,
}

impl Symmetry {
    /// The image of a vector that has `letters` columns for each position.
    pub(crate) fn apply(&self, letters: usize, terms: &[Term]) -> Vec<Term> {
        let mut image =
            Vec::from_iter(terms.iter().map(|&(column, value)| (self.column(letters, column), value)));
        image.sort_unstable();
        image
    }

    fn column(&self, letters: usize, column: usize) -> usize {
        letters * self.images[column / letters] + column % letters
    }

    /// Whether it takes the span of each sector's checks into that of the same sector, or of the other if it swaps
    /// sides. It then takes stabilisers to stabilisers too, since the checks determine them.
    fn preserves(&self, code: &SparseCode) -> bool {
        let mut sorted = self.images.clone();
        sorted.sort_unstable();
        let sectors = code.sectors();
        if !sorted.into_iter().eq(0..code.length()) || (self.swaps_sides && sectors.len() != 2) {
            return false;
        }
        sectors.iter().enumerate().all(|(index, sector)| {
            let target: &Span = &sectors[index ^ usize::from(self.swaps_sides)].checks;
            sector.checks.rows.rows().iter().all(|row| target.contains(&self.apply(sector.letters(), row)))
        })
    }
}

/// Symmetries that have been checked against a code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group(Vec<Symmetry>);

impl Group {
    /// Leaves out the claims that are false.
    pub(crate) fn of_true(code: &SparseCode, mut claims: Vec<Symmetry>) -> Self {
        claims.retain(|claim| claim.preserves(code));
        Self(claims)
    }

    /// `None` if a claim is false.
    pub(crate) fn of_all(code: &SparseCode, claims: &[Symmetry]) -> Option<Self> {
        claims.iter().all(|claim| claim.preserves(code)).then(|| Self(claims.to_vec()))
    }

    pub(crate) fn generators(&self) -> &[Symmetry] {
        &self.0
    }

    /// The generators that keep the sides.
    pub(crate) fn keeping_sides(&self) -> impl Iterator<Item = &Symmetry> {
        self.0.iter().filter(|symmetry| !symmetry.swaps_sides)
    }

    /// Those generators as permutations of a sector's columns.
    pub(crate) fn on_columns(&self, sector: &Sector) -> Vec<Vec<usize>> {
        let images =
            |map: &Symmetry| (0..sector.columns()).map(|at| map.column(sector.letters(), at)).collect();
        self.keeping_sides().map(images).collect()
    }

    /// The sectors that need a proof of their own. One is enough if a symmetry swaps the two.
    pub(crate) fn distinct_sectors<'a>(&self, code: &'a SparseCode) -> &'a [Sector] {
        if self.swap().is_some() { &code.sectors()[..1] } else { code.sectors() }
    }

    /// The image of a word on the other side, if a symmetry swaps the two.
    pub(crate) fn mirror(&self, code: &SparseCode, word: &Word) -> Option<Word> {
        let other = code.sectors().iter().find(|sector| sector.side != word.side)?;
        other.logical(self.swap()?.apply(1, &word.terms))
    }

    fn swap(&self) -> Option<&Symmetry> {
        self.0.iter().find(|symmetry| symmetry.swaps_sides)
    }
}

/// The orbits of some permutations of `0..size`, in the order of their least members, which come first.
pub(crate) fn orbits(size: usize, generators: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (mut is_seen, mut orbits) = (vec![false; size], Vec::new());
    for first in 0..size {
        let mut orbit = Vec::new();
        let mut reached = vec![first];
        while let Some(point) = reached.pop() {
            if !std::mem::replace(&mut is_seen[point], true) {
                orbit.push(point);
                reached.extend(generators.iter().map(|images| images[point]));
            }
        }
        if !orbit.is_empty() {
            orbits.push(orbit);
        }
    }
    orbits
}
