//! A tree that holds each class of point sets once: McKay's generation by canonical augmentation.
//!
//! Each point of a set S has a *colour* that affine maps keep. The *parent* of S is the least canonical form
//! among the sets S − y, for the points y of the highest colour. It depends on the class of S alone, so
//! adding each point to a class P, and keeping the sets whose parent is P, gives every class under just
//! one P. No list of the classes seen is needed.

use champion_codes::toric::PointSet;
use champion_field::Field;

/// A class.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub set: PointSet,
    /// The number of point sets in it.
    pub size: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    field: Field,
    /// The point p − r at index 256·p + r, where (a, b) is the number a·(q − 1) + b.
    differences: Vec<u8>,
    /// A hash of each number of times that a difference can occur.
    hashes: Vec<u64>,
}

impl Tree {
    pub fn new(field: Field) -> Self {
        let m = field.order() - 1;
        let gap = |p: usize, r: usize| (p % m + m - r % m) % m;
        let differences =
            (0..1 << 16).map(|at| (gap(at / 256 / m, at % 256 / m) * m + gap(at / 256, at % 256)) as u8);
        let hash =
            |count: u64| (0..3).fold(count + 1, |x, _| (x ^ x >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        Self { field, differences: differences.collect(), hashes: (0..256).map(hash).collect() }
    }

    pub fn root(&self) -> Node {
        Node { set: PointSet::new(self.field, []), size: 1 }
    }

    /// The classes whose parent is this one, in a fixed order. It must have fewer than half of all points.
    pub fn children(&self, parent: &Node) -> Vec<Node> {
        let mut found = Vec::new();
        self.for_each_extension(&parent.set, |points, rivals| {
            let mut ways_back = 1;
            for &rival in rivals {
                let other = self.set(points.iter().filter(|&&point| point != rival)).canonical();
                if other.points() < parent.set.points() {
                    return;
                }
                ways_back += u128::from(other == parent.set);
            }
            found.push((self.set(points.iter()).canonical(), ways_back));
        });
        found.sort_unstable_by(|a, b| a.0.points().cmp(b.0.points()));
        // Counting the pairs (S, y) in two ways: size(P) · ways there = size(S) · ways back.
        let node = |equal: &[(PointSet, u128)]| Node {
            set: equal[0].0.clone(),
            size: (u128::from(parent.size) * equal.len() as u128 / equal[0].1) as u64,
        };
        found.chunk_by(|a, b| a.0 == b.0).map(node).collect()
    }

    /// A set of each child's class, and a few more. It spares the canonical forms.
    pub fn extensions(&self, parent: &PointSet) -> Vec<PointSet> {
        let mut found = Vec::new();
        self.for_each_extension(parent, |points, _| found.push(self.set(points.iter())));
        found
    }

    /// Visits each set with one more point that has the highest colour, with the other points of that colour.
    /// A point's colour hashes how often each of its differences from the others occurs in the set.
    fn for_each_extension(&self, parent: &PointSet, mut visit: impl FnMut(&[u8], &[u8])) {
        let side = self.field.order() - 1;
        let mut points: Vec<u8> = parent.points().iter().map(|&(a, b)| a * side as u8 + b).collect();
        let difference = |p: u8, r: u8| usize::from(self.differences[usize::from(p) << 8 | usize::from(r)]);
        let (mut before, mut is_held, mut rivals) = ([0u8; 256], [false; 256], Vec::new());
        for &p in &points {
            is_held[usize::from(p)] = true;
            points.iter().for_each(|&r| before[difference(p, r)] += 1);
        }
        for added in (0..side * side).filter(|&point| !is_held[point]).map(|point| point as u8) {
            let mut counts = before;
            for &p in &points {
                counts[difference(p, added)] += 1;
                counts[difference(added, p)] += 1;
            }
            points.push(added);
            let colour = |p: u8| {
                let hashes = points.iter().map(|&r| self.hashes[usize::from(counts[difference(p, r)])]);
                hashes.fold(0, u64::wrapping_add)
            };
            let own = colour(added);
            rivals.clear();
            let is_highest = points[..parent.len()].iter().all(|&p| {
                let other = colour(p);
                rivals.extend((other == own).then_some(p));
                other <= own
            });
            if is_highest {
                visit(&points, &rivals);
            }
            points.pop();
        }
    }

    fn set<'a>(&self, points: impl Iterator<Item = &'a u8>) -> PointSet {
        let side = (self.field.order() - 1) as u8;
        PointSet::new(self.field, points.map(|&point| ((point / side).into(), (point % side).into())))
    }
}
