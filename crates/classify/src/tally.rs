use std::cmp::Ordering;
use std::collections::BTreeMap;

use champion_codes::toric::PointSet;
use serde::{Deserialize, Serialize};

/// The most representatives that a census keeps of each dimension's best distance.
const REPRESENTATIVES: usize = 3;

/// What some units of a classification found. Send it between processes with `serde`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    /// Classes and point sets, by k and then d.
    counts: BTreeMap<usize, BTreeMap<usize, [u64; 2]>>,
    best: BTreeMap<usize, Best>,
    /// The classes of the tree that were visited, by their number of points.
    pub(crate) visited: Vec<u64>,
}

/// How many codes have one dimension and distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// The dimension.
    pub k: usize,
    /// The proved distance.
    pub d: usize,
    /// The number of affine classes.
    pub classes: u64,
    /// The number of point sets in them.
    pub point_sets: u64,
}

/// The largest distance that was proved at one dimension.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Best {
    /// The dimension.
    pub k: usize,
    /// The distance.
    pub d: usize,
    /// The canonical point sets of one to three classes that have it.
    pub representatives: Vec<Vec<(u8, u8)>>,
}

impl Tally {
    /// The counts of a census, by k and then d.
    pub fn counts(&self) -> impl Iterator<Item = Count> {
        self.counts.iter().flat_map(|(&k, of_k)| {
            of_k.iter().map(move |(&d, &[classes, point_sets])| Count { k, d, classes, point_sets })
        })
    }

    /// The best codes, by k. They are the best that exist only once every unit is added.
    pub fn best(&self) -> impl Iterator<Item = &Best> {
        self.best.values()
    }

    /// Adds the tally of other units. The order does not matter.
    pub fn add(&mut self, other: Self) {
        other.counts().for_each(|count| self.count(count));
        other.best.into_values().for_each(|best| self.keep(best));
        other.visited.iter().enumerate().for_each(|(size, &classes)| self.visit(size, classes));
    }

    pub(crate) fn count(&mut self, count: Count) {
        let [classes, point_sets] = self.counts.entry(count.k).or_default().entry(count.d).or_default();
        (*classes, *point_sets) =
            (classes.saturating_add(count.classes), point_sets.saturating_add(count.point_sets));
    }

    pub(crate) fn visit(&mut self, size: usize, classes: u64) {
        self.visited.resize(self.visited.len().max(size + 1), 0);
        self.visited[size] = self.visited[size].saturating_add(classes);
    }

    /// The best distance so far, or 0.
    pub(crate) fn record(&self, k: usize) -> usize {
        self.best.get(&k).map_or(0, |best| best.d)
    }

    pub(crate) fn offer(&mut self, set: &PointSet, d: usize) {
        if d >= self.record(set.len()) {
            self.keep(Best { k: set.len(), d, representatives: vec![set.canonical().points().to_vec()] });
        }
    }

    /// A tally with the same records to beat, and nothing counted.
    pub(crate) fn fork(&self) -> Self {
        Self { best: self.best.clone(), ..Self::default() }
    }

    fn keep(&mut self, other: Best) {
        let known = self.best.entry(other.k).or_insert_with(|| other.clone());
        match other.d.cmp(&known.d) {
            Ordering::Less => {}
            Ordering::Greater => *known = other,
            Ordering::Equal => {
                known.representatives.extend(other.representatives);
                known.representatives.sort_unstable();
                known.representatives.dedup();
                known.representatives.truncate(REPRESENTATIVES);
            }
        }
    }
}
