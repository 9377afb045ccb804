//! Every shape of sweep, on every back end, against the definition.

use champion_codes::LinearCode;
use champion_field::Field;
use ndarray::Array2;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use crate::refuter::stream;
use crate::{Backend, Codeword};

/// Every non-zero word, up to scale.
fn all_words(code: &LinearCode) -> Vec<Codeword> {
    let (q, k) = (code.field().order(), code.dimension() as u32);
    let messages = (0..k).flat_map(|top| q.pow(top)..2 * q.pow(top));
    let word =
        |message: usize| code.encode(&(0..k).map(|i| (message / q.pow(i) % q) as u8).collect::<Vec<_>>());
    messages.map(|message| Codeword::normalised(code.field(), word(message).unwrap())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_sweep_finds_exactly_the_words_of_its_pattern(
        q in prop::sample::select(vec![2usize, 2, 3, 4, 5, 7, 8, 9, 11, 16, 17, 25, 27, 32, 49, 121, 125, 243, 251, 256]),
        outside in prop::sample::select(vec![0usize, 1, 3, 8, 15, 16, 17, 31, 32, 33, 63, 64, 65, 97, 130]),
        seed: u64,
    ) {
        let (field, mut rng) = (Field::new(q).unwrap(), stream(seed, 0));
        let k = rng.random_range(1..=6000usize.ilog(q).max(2) as usize);
        let checks = if k < 2 { 0 } else { rng.random_range(0..=1000usize.ilog(q) as usize) * rng.random_range(0..3usize).min(1) };
        let n = k + checks + outside;
        // Sparse columns make syndromes fall unevenly.
        let density = if rng.random_bool(0.3) { 0.4 } else { 1.0 };
        let entry = |(row, column): (usize, usize)| match column < k {
            true => u8::from(row == column),
            false => u8::from(rng.random_bool(density)) * rng.random_range(0..q) as u8,
        };
        let code = LinearCode::from_generator(field, Array2::from_shape_fn((k, n), entry).view()).unwrap();
        let mut order: Vec<usize> = (0..n).collect();
        order.shuffle(&mut rng);

        let support = k + rng.random_range(0..=checks);
        let level = rng.random_range(1 + checks.min(1)..=support.min(k + 1));
        let shape = if checks == 0 {
            let head = rng.random_range(0..level);
            Shape::Enumerate { head, tail: rng.random_range(0..level - head) }
        } else {
            let head = rng.random_range(1..level);
            let mut split = |weight: usize| {
                let lead = rng.random_range(1..=weight);
                Split { base: weight - lead, lead }
            };
            Shape::Join { head: split(head), tail: split(level - head) }
        };
        let planes = Planes::of(field).count();
        let filter = Filter { groups: rng.random_range(1..=outside / 32 + 1), compared: rng.random_range(1..=planes.max(2)), narrow: rng.random() };
        let buckets = 1 + (q.pow(checks as u32) - 1) / (q - 1);
        let units = [1, 3, 7, 3 * buckets as u64][rng.random_range(0..4usize)];
        let step = Step { level, support, checks, shape, filter, units, cost: 0.0, table_bytes: 0.0, worker_bytes: 0.0 };
        let max_weight = level + rng.random_range(outside * (q - 1) / q * 2 / 3..=outside);
        let block = [1, 5, 16, 1024][rng.random_range(0..4usize)];

        let words = all_words(&code);
        for backend in Backend::available() {
            let mut window = Systematic::new(&Rows::new(field, backend, n, code.basis()), order.clone());
            let weight_on = |word: &Codeword, size| window.columns[..size].iter().filter(|&&c| word.entries()[c] != 0).count();
            let wanted = |word: &&Codeword| {
                word.weight() <= max_weight && (weight_on(word, support), weight_on(word, k + checks)) == (level, level)
            };
            let mut expected: Vec<Codeword> = words.iter().filter(wanted).cloned().collect();
            expected.sort();

            let (stop, mut scratch) = (Stop::default(), Scratch::default());
            let mut sweep = Sweep::new(&mut window, &step, false, &stop).unwrap();
            (sweep.context.head_block, sweep.context.tail_block) = (3 * block, block);
            let mut harvest = Harvest::new(Keep::All { most: usize::MAX }, max_weight);
            let tallies = (0..units).map(|unit| sweep.run(unit, &mut scratch, &mut harvest, &stop).unwrap());
            let tally = tallies.fold([0, 0], |sum, tally| [sum[0] + tally[0], sum[1] + tally[1]]);
            harvest.words.sort();
            prop_assert!(harvest.words == expected, "{backend}, {step:?}: {} words, not {}", harvest.words.len(), expected.len());
            prop_assert!(crate::record::Level::new(checks, shape, tally).is_complete(q, support, level));
        }
    }
}
