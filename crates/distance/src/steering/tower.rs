//! Towers of automorphisms, from which ballots are drawn.
//!
//! The first map of a tower gathers the columns into *blocks*, which are its cycles of one length. Each later map
//! permutes the blocks so far, and its cycles on them are the next blocks. A cyclic subgroup is a tower of one map,
//! and a normal subgroup with an element outside it makes a higher one.

use champion_codes::MonomialMap;
use champion_field::Field;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::steering::plan::TowerShape;
use crate::trusted::ballot::{Ballot, Rotation};

/// The elements that product replacement keeps, if there are fewer generators.
const LEAST_POOL: usize = 4;

/// Random elements of a group, by product replacement. The generators come first.
pub(crate) struct Elements {
    field: Field,
    pool: Vec<MonomialMap>,
    /// The generators still to be given.
    unused: usize,
}

impl Elements {
    /// For at least one generator.
    pub(crate) fn new(field: Field, generators: &[MonomialMap]) -> Self {
        let pool = generators.iter().cycle().take(generators.len().max(LEAST_POOL)).cloned().collect();
        Self { field, pool, unused: generators.len() }
    }

    pub(crate) fn draw(&mut self, rng: &mut ChaCha8Rng) -> &MonomialMap {
        if self.unused > 0 {
            self.unused -= 1;
            return &self.pool[self.unused];
        }
        let index = rng.random_range(0..self.pool.len());
        let other = (index + rng.random_range(1..self.pool.len())) % self.pool.len();
        let (first, second) = (&self.pool[index], &self.pool[other]);
        let both = |(&image, &scale): (&usize, &u8)| {
            (second.images()[image], self.field.mul(scale, second.scales()[image]))
        };
        let (images, scales) = first.images().iter().zip(first.scales()).map(both).unzip();
        self.pool[index] = MonomialMap::new(images, scales).expect("monomial maps form a group");
        &self.pool[index]
    }
}

/// Some of the columns, in blocks of one size.
struct Blocks {
    size: usize,
    /// Block after block.
    columns: Vec<usize>,
    /// By column. `None` outside the blocks.
    block_of: Vec<Option<usize>>,
}

impl Blocks {
    fn new(length: usize, columns: Vec<usize>, size: usize) -> Self {
        let mut block_of = vec![None; length];
        for (block, members) in columns.chunks(size).enumerate() {
            members.iter().for_each(|&column| block_of[column] = Some(block));
        }
        Self { size, columns, block_of }
    }

    fn count(&self) -> usize {
        self.columns.len() / self.size
    }

    fn members(&self, block: usize) -> &[usize] {
        &self.columns[block * self.size..][..self.size]
    }

    /// The cycles in which the map permutes blocks, without those of length 1.
    fn cycles(&self, images: &[usize]) -> Vec<Vec<usize>> {
        let image = |block: usize| {
            let mut targets = self.members(block).iter().map(|&column| self.block_of[images[column]]);
            let first = targets.next()?;
            first.filter(|_| targets.all(|target| target == first))
        };
        let (mut seen, mut cycles) = (vec![false; self.count()], Vec::new());
        for first in 0..self.count() {
            let (mut cycle, mut next) = (Vec::new(), Some(first));
            while let Some(block) = next.filter(|&block| !seen[block]) {
                seen[block] = true;
                cycle.push(block);
                next = image(block);
            }
            if next == Some(first) && cycle.len() > 1 {
                cycles.push(cycle);
            }
        }
        cycles
    }
}

pub(crate) struct Tower {
    /// Single columns, and then the blocks that each map makes.
    storeys: Vec<Blocks>,
    maps: Vec<MonomialMap>,
}

impl Tower {
    /// The tower of no maps on the non-zero `columns` of a code of this length.
    pub(crate) fn new(length: usize, columns: &[usize]) -> Self {
        Self { storeys: vec![Blocks::new(length, columns.to_vec(), 1)], maps: Vec::new() }
    }

    fn top(&self) -> &Blocks {
        &self.storeys[self.maps.len()]
    }

    /// Whether one block holds all its columns, so that it can grow no higher.
    pub(crate) fn is_full(&self) -> bool {
        self.top().count() == 1
    }

    /// Adds the map if its cycles of one length hold at least `least_columns`. Says whether it did.
    pub(crate) fn raise(&mut self, map: &MonomialMap, least_columns: usize) -> bool {
        let top = self.top();
        let mut cycles = top.cycles(map.images());
        cycles.sort_by_key(Vec::len);
        let commonest =
            cycles.chunk_by(|a, b| a.len() == b.len()).max_by_key(|alike| alike.len() * alike[0].len());
        let Some(alike) = commonest.filter(|alike| alike.len() * alike[0].len() * top.size >= least_columns)
        else {
            return false;
        };
        let columns = alike.iter().flatten().flat_map(|&block| top.members(block)).copied().collect();
        self.storeys.push(Blocks::new(top.block_of.len(), columns, top.size * alike[0].len()));
        self.maps.push(map.clone());
        true
    }

    pub(crate) fn shape(&self) -> TowerShape {
        let parts = self.storeys.windows(2).rev().map(|pair| pair[1].size / pair[0].size).collect();
        TowerShape { columns: self.top().columns.len(), parts }
    }

    /// A random ballot whose finest parts lie where a window of `size` columns ends.
    pub(crate) fn ballot(&self, weight: usize, size: usize, rng: &mut ChaCha8Rng) -> Ballot {
        let (mut order, mut rotations) = (self.top().columns.clone(), Vec::new());
        for (storey, stretch) in (0..self.maps.len()).rev().zip(self.shape().stretches(size)) {
            let (map, lower, upper) = (&self.maps[storey], &self.storeys[storey], &self.storeys[storey + 1]);
            let places = &mut order[stretch.start..stretch.end];
            places.shuffle(rng);
            // The first part is one lower block from each upper one.
            let mut chosen = vec![None; upper.count()];
            let mut is_chosen = |column: usize| {
                upper.block_of[column].is_some_and(|block| {
                    *chosen[block].get_or_insert(lower.block_of[column]) == lower.block_of[column]
                })
            };
            let first: Vec<usize> = places.iter().copied().filter(|&column| is_chosen(column)).collect();
            places[..first.len()].copy_from_slice(&first);
            for place in first.len()..places.len() {
                places[place] = map.images()[places[place - first.len()]];
            }
            rotations.push(Rotation { stretch, map: map.clone() });
        }
        Ballot { weight, order, rotations }
    }
}
