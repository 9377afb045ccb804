//! The sampling half of the paper's algorithm for datasets: N distinct members of each family.

use std::collections::{HashSet, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use champion_codes::Family;
use champion_jobs::Interrupt;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// A family is exhausted after this many repeats in a row for each member seen. If it samples uniformly,
/// a member is then left with probability below e⁻³⁰.
const PATIENCE: usize = 30;
/// The members that are made at once, by a family that makes batches.
const BATCH: usize = 64;

/// Distinct members, from the families in turn, so that every prefix covers them evenly.
pub(crate) struct Draws<'a, F: Family> {
    sources: VecDeque<Source<'a, F>>,
    /// The index of each family that had too few members, and the number that it had.
    pub exhausted: Vec<(usize, usize)>,
    /// How many members there will be, as far as is known.
    pub total: usize,
    pub stop: &'a Interrupt,
    /// Whether the interrupt ended the members early.
    pub was_stopped: bool,
}

struct Source<'a, F: Family> {
    index: usize,
    family: &'a F,
    wanted: usize,
    rng: ChaCha8Rng,
    /// Members that have been commissioned and not yet looked at.
    ahead: VecDeque<F::Member>,
    /// Hashes take 8 bytes whatever the member. A collision skips a member and never repeats one.
    seen: HashSet<u64>,
}

impl<'a, F: Family> Draws<'a, F> {
    pub fn new(quotas: &'a [(F, usize)], seed: u64, stop: &'a Interrupt) -> Self {
        let source = |(index, (family, wanted)): (usize, &'a (F, usize))| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(index as u64);
            Source { index, family, wanted: *wanted, rng, ahead: VecDeque::new(), seen: HashSet::new() }
        };
        Self {
            sources: quotas.iter().enumerate().map(source).collect(),
            exhausted: Vec::new(),
            total: quotas.iter().fold(0, |total, (_, wanted)| total.saturating_add(*wanted)),
            stop,
            was_stopped: false,
        }
    }
}

impl<F: Family> Source<'_, F> {
    fn unseen(&mut self, stop: &Interrupt) -> Option<F::Member> {
        let hasher = BuildHasherDefault::<DefaultHasher>::new();
        let Self { family, rng, ahead, seen, .. } = self;
        let draw = || {
            if ahead.is_empty() {
                ahead.extend((0..if family.makes_batches() { BATCH } else { 1 }).map(|_| family.sample(rng)));
                family.commission(ahead.make_contiguous());
            }
            ahead.pop_front()
        };
        std::iter::from_fn(draw)
            .take_while(|_| !stop.is_requested())
            .filter(|member| family.admits(member))
            .take(PATIENCE * (seen.len() + 1))
            .find(|member| seen.insert(hasher.hash_one(member)))
    }
}

impl<'a, F: Family> Iterator for Draws<'a, F> {
    type Item = (&'a F, F::Member);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut source = self.sources.pop_front()?;
            if source.seen.len() == source.wanted {
                continue;
            }
            if let Some(member) = source.unseen(self.stop) {
                let family = source.family;
                self.sources.push_back(source);
                return Some((family, member));
            }
            if self.stop.is_requested() {
                self.was_stopped = true;
                return None;
            }
            self.exhausted.push((source.index, source.seen.len()));
            self.total = self.total.saturating_sub(source.wanted - source.seen.len());
        }
    }
}
