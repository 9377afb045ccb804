use champion_field::Field;
use serde::{Deserialize, Serialize};

use crate::CodeError;

/// A permutation of the coordinates with a non-zero scale on each. It keeps the weight of every word.
///
/// Entry i of a word is multiplied by `scales[i]` and moves to place `images[i]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct MonomialMap {
    images: Vec<usize>,
    scales: Vec<u8>,
}

#[derive(Deserialize)]
struct Unchecked {
    images: Vec<usize>,
    scales: Vec<u8>,
}

impl TryFrom<Unchecked> for MonomialMap {
    type Error = CodeError;

    fn try_from(map: Unchecked) -> Result<Self, CodeError> {
        Self::new(map.images, map.scales)
    }
}

impl MonomialMap {
    /// The map with these images and scales.
    pub fn new(images: Vec<usize>, scales: Vec<u8>) -> Result<Self, CodeError> {
        if scales.len() != images.len() {
            return Err(CodeError::Length { expected: images.len(), found: scales.len() });
        }
        let mut taken = vec![false; images.len()];
        let mut takes =
            |&image: &usize| taken.get_mut(image).is_some_and(|slot| !std::mem::replace(slot, true));
        if scales.contains(&0) || !images.iter().all(&mut takes) {
            return Err(CodeError::NotMonomial);
        }
        Ok(Self { images, scales })
    }

    /// The map that only moves coordinates.
    pub fn permutation(images: Vec<usize>) -> Result<Self, CodeError> {
        let scales = vec![1; images.len()];
        Self::new(images, scales)
    }

    /// The map on `length` coordinates that moves each cycle one step on, and multiplies the entry
    /// that wraps round by `constant`. The cycles must be disjoint; other coordinates stay fixed.
    pub(crate) fn shift<C: IntoIterator<Item = usize>>(
        length: usize,
        cycles: impl IntoIterator<Item = C>,
        constant: u8,
    ) -> Self {
        let mut map = Self { images: (0..length).collect(), scales: vec![1; length] };
        for cycle in cycles {
            let mut cycle = cycle.into_iter();
            let Some(first) = cycle.next() else { continue };
            let last = cycle.fold(first, |from, to| {
                map.images[from] = to;
                to
            });
            (map.images[last], map.scales[last]) = (first, constant);
        }
        map
    }

    /// Where each coordinate goes.
    pub fn images(&self) -> &[usize] {
        &self.images
    }

    /// What each coordinate is multiplied by.
    pub fn scales(&self) -> &[u8] {
        &self.scales
    }

    /// The image of `word`, which has one entry for each coordinate of the map.
    pub fn apply(&self, field: Field, word: &[u8]) -> Vec<u8> {
        let mut image = vec![0; self.images.len()];
        for ((&entry, &place), &scale) in word.iter().zip(&self.images).zip(&self.scales) {
            image[place] = field.mul(scale, entry);
        }
        image
    }

    /// This map and then `other`.
    pub(crate) fn then(&self, field: Field, other: &Self) -> Self {
        let step =
            |(&image, &scale): (&usize, &u8)| (other.images[image], field.mul(scale, other.scales[image]));
        let (images, scales) = self.images.iter().zip(&self.scales).map(step).unzip();
        Self { images, scales }
    }

    pub(crate) fn inverse(&self, field: Field) -> Self {
        let mut inverse = self.clone();
        for (at, (&image, scale)) in self.images.iter().zip(self.dual(field).scales).enumerate() {
            (inverse.images[image], inverse.scales[image]) = (at, scale);
        }
        inverse
    }

    /// The map on these coordinates, numbered in this order, if it keeps them as a set.
    pub(crate) fn restricted(&self, kept: &[usize]) -> Option<Self> {
        let mut places = vec![None; self.images.len()];
        kept.iter().enumerate().for_each(|(place, &at)| places[at] = Some(place));
        let images = kept.iter().map(|&at| places[self.images[at]]).collect::<Option<_>>()?;
        Some(Self { images, scales: kept.iter().map(|&at| self.scales[at]).collect() })
    }

    /// The map that acts on the dual code: the same permutation with inverse scales.
    pub(crate) fn dual(&self, field: Field) -> Self {
        let scales = self.scales.iter().map(|&scale| field.inverse(scale).unwrap_or(scale)).collect();
        Self { images: self.images.clone(), scales }
    }
}
