use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// Holds out a share of the items of each label, and keeps equivalent items on one side.
///
/// Split before you [balance](crate::Balance), or copies of one item fall on both sides.
#[derive(Clone, Copy, Debug)]
pub struct Splitter {
    share: f64,
    reserve_below: usize,
    seed: u64,
}

/// The two sides of a split, each in the order of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split<T> {
    /// The items to learn from.
    pub train: Vec<T>,
    /// The items held out.
    pub test: Vec<T>,
}

impl Splitter {
    /// Holds out this share, from 0 to 1, of each label, as nearly as its equivalence classes allow.
    /// A share above 1 holds out everything, and any other outside that range nothing.
    pub fn new(share: f64) -> Self {
        Self { share, reserve_below: 0, seed: 0 }
    }

    /// Holds out the whole of any label with fewer items. The paper does so below 10.
    pub fn reserve_below(self, reserve_below: usize) -> Self {
        Self { reserve_below, ..self }
    }

    /// Seeds the choice of classes.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Splits the items. Those of one `class` stay together, and count towards the `label` of their first.
    pub fn split<T, L: Ord, C: Hash + Eq>(
        &self,
        items: impl IntoIterator<Item = T>,
        label: impl Fn(&T) -> L,
        class: impl Fn(&T) -> C,
    ) -> Split<T> {
        let mut numbers = HashMap::new();
        let mut sizes = Vec::new();
        let mut by_label: BTreeMap<L, Vec<usize>> = BTreeMap::new();
        let mut numbered = Vec::new();
        for item in items {
            let number = *numbers.entry(class(&item)).or_insert(sizes.len());
            if number == sizes.len() {
                sizes.push(0);
                by_label.entry(label(&item)).or_default().push(number);
            }
            sizes[number] += 1;
            numbered.push((number, item));
        }

        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let mut held_out = vec![false; sizes.len()];
        for mut classes in by_label.into_values() {
            let total: usize = classes.iter().map(|&number| sizes[number]).sum();
            let mut room = total as f64 * if total < self.reserve_below { 1.0 } else { self.share };
            classes.shuffle(&mut rng);
            for number in classes {
                // Take a class if that brings the count nearer to the share.
                if (sizes[number] as f64) < 2.0 * room {
                    held_out[number] = true;
                    room -= sizes[number] as f64;
                }
            }
        }

        let mut split = Split { train: Vec::new(), test: Vec::new() };
        for (number, item) in numbered {
            if held_out[number] { &mut split.test } else { &mut split.train }.push(item);
        }
        split
    }
}
