//! Small codes of every awkward kind: the distance, and the exact set of light words.

use champion_codes::LinearCode;
use champion_codes::toric::PointSet;
use champion_distance::{Backend, DistanceError, Prover, Refuter, Verdict};
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::sample::select;
use rand::RngExt;

use crate::oracle::*;

/// Small enough for brute force.
fn largest_dimension(q: usize) -> usize {
    20_000usize.ilog(q).max(2) as usize
}

fn assert_agrees_with_brute_force(code: &LinearCode, seed: u64) {
    let words = all_words(code);
    let Some(distance) = words.first().map(|word| weight(word)) else {
        return assert!(matches!(Prover::new().distance(code), Err(DistanceError::ZeroCode)));
    };
    let mut rng = rng(seed);
    for prover in provers(seed) {
        let prover = prover.memory([0, 30_000, 1 << 30, 1 << 30][rng.random_range(0..4usize)]);
        let bounds = prover.distance(code).unwrap();
        assert_eq!(bounds.exact(), Some(distance), "{code}, {prover:?}");
        assert_sound(code, &bounds, distance);

        let target = distance + rng.random_range(0..4usize) - 1;
        let verdict = prover.at_least(code, target).unwrap();
        assert_sound(code, verdict.bounds(), distance);
        assert_eq!(matches!(verdict, Verdict::Proved(_)), target <= distance);
        assert_eq!(matches!(verdict, Verdict::Refuted(_)), target > distance);

        let expected: Vec<&[u8]> =
            words.iter().map(Vec::as_slice).take_while(|word| weight(word) <= target).collect();
        let found = prover.clone().memory(1 << 30).words_up_to(code, target).unwrap();
        assert!(found.iter().map(|word| word.entries()).eq(expected), "{code}, {prover:?}, weight {target}");
    }
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn random_codes_at_lengths_around_the_vector_widths(
        q in select(&FIELDS[..]),
        redundancy in select(vec![0usize, 1, 2, 5, 9, 15, 16, 17, 31, 32, 33, 58, 63, 64, 65, 96, 97, 129, 260]),
        seed: u64,
    ) {
        let k = largest_dimension(q) - rng(seed).random_range(0..3usize);
        assert_agrees_with_brute_force(&random_code(q, k + redundancy, k, seed), seed);
    }

    #[test]
    fn codes_with_zero_repeated_and_low_rank_columns(q in select(&FIELDS[..]), n in 2..40usize, seed: u64) {
        let (f, mut rng) = (field(q), rng(seed));
        let k = largest_dimension(q);
        let mut rows = random_rows(q, n, k, &mut rng);
        // Most columns miss some rows, so disjoint information sets are scarce.
        let (low_rank, starved) = (rng.random_range(0..n), rng.random_range(0..k));
        for column in 1..n {
            let (copied, factor) = (rng.random_range(0..column), rng.random_range(0..q) as u8);
            if rng.random_bool(0.25) {
                rows.iter_mut().for_each(|row| row[column] = f.mul(factor, row[copied]));
            } else if column < low_rank {
                rows[..starved].iter_mut().for_each(|row| row[column] = 0);
            }
        }
        assert_agrees_with_brute_force(&code_of(f, &rows), seed);
    }

    #[test]
    fn codes_with_even_and_uneven_orbits(q in select(&FIELDS[..]), orbits in 1..7usize, uneven: bool, seed: u64) {
        let (f, mut rng) = (field(q), rng(seed));
        let period = rng.random_range(2..=largest_dimension(q));
        let divisors: Vec<usize> = (1..=period).filter(|&d| period.is_multiple_of(d)).collect();
        let mut cycles = vec![period; orbits];
        cycles.extend((0..4 * usize::from(uneven)).map(|_| divisors[rng.random_range(0..divisors.len())]));
        let map = random_map(f, &cycles, period, &mut rng);
        let words = random_rows(q, map.images().len(), largest_dimension(q) / period, &mut rng);
        assert_agrees_with_brute_force(&invariant_code(f, &map, period, words), seed);
    }

    #[test]
    fn toric_codes(q in select(&FIELDS[..8]), points: [(u8, u8); 9], seed: u64) {
        let points = points.iter().take(largest_dimension(q)).map(|&(a, b)| (a.into(), b.into()));
        assert_agrees_with_brute_force(&PointSet::new(field(q), points).code(), seed);
    }

    #[test]
    fn codes_with_divisible_weights(q in 2..=4usize, n in 8..40usize, orthogonal: bool, seed: u64) {
        // Rows of divisible weight give a divisible code only if they are also orthogonal.
        let (f, mut rng) = (field(q), rng(seed));
        let mut rows: Vec<Vec<u8>> = vec![vec![0; n]];
        for row in random_rows(q, n, 3000, &mut rng) {
            let conjugate: Vec<u8> = row.iter().map(|&x| f.pow(x, q / 2)).collect();
            let fits = !orthogonal || rows.iter().all(|other| f.dot(other, &conjugate) == 0);
            if fits && weight(&row).is_multiple_of([4, 3, 2][q - 2]) && rows.len() <= largest_dimension(q) {
                rows.push(row);
            }
        }
        assert_agrees_with_brute_force(&code_of(f, &rows), seed);
    }

    #[test]
    fn large_fields(q in select(vec![13usize, 17, 25, 27, 32, 49, 64, 81, 125, 127, 128, 243, 251, 256]), n in 2..40usize, seed: u64) {
        assert_agrees_with_brute_force(&random_code(q, n, largest_dimension(q), seed), seed);
    }

    #[test]
    fn weight_distributions(q in select(vec![2usize, 3, 4, 5, 8, 9, 27]), n in 1..70usize, short: bool, seed: u64) {
        // A short code is counted through its dual.
        let k = largest_dimension(q);
        let code = random_code(q, if short { k + n % k } else { n }, k, seed);
        let mut expected = vec![BigUint::ZERO; code.length() + 1];
        expected[0] += 1u8;
        all_words(&code).iter().for_each(|word| expected[weight(word)] += q - 1);
        for backend in Backend::available() {
            let distribution = Prover::new().backend(backend).weight_distribution(&code).unwrap();
            prop_assert_eq!(distribution.counts(), &expected);
        }
    }

    #[test]
    fn the_refuter_finds_true_words_and_the_lightest(q in select(&FIELDS[..]), n in 14..30usize, seed: u64) {
        let code = random_code(q, n, largest_dimension(q), seed);
        let words = all_words(&code);
        let distance = weight(&words[0]);
        let refuter = Refuter::new().seed(seed).effort(std::time::Duration::from_millis(1));
        prop_assert_eq!(refuter.refute(&code, distance), None);
        prop_assert_eq!(refuter.lightest(&code).map(|word| word.weight()), Some(distance));
        let word = refuter.refute(&code, distance + 2).unwrap();
        prop_assert!(word.weight() < distance + 2 && code.contains(word.entries()));
        let light = refuter.words_below(&code, distance + 1);
        prop_assert!(light.iter().map(|word| word.entries()).eq(words.iter().filter(|word| weight(word) == distance)));
    }
}

#[test]
fn a_large_weight_distribution_sums_to_the_size_of_the_code() {
    // Enough rows to fill both tables and count through the rest.
    let code = random_code(3, 40, 17, 5);
    let distribution = Prover::new().weight_distribution(&code).unwrap();
    assert_eq!(distribution.counts().iter().sum::<BigUint>(), BigUint::from(3u8).pow(17));
    for code in [code.dual().unwrap(), code] {
        let distribution = Prover::new().weight_distribution(&code).unwrap();
        let distance = distribution.distance().unwrap();
        let words = Prover::new().words_up_to(&code, distance + 1).unwrap();
        assert_eq!(distribution.counts()[1..=distance + 1].iter().sum::<BigUint>(), (2 * words.len()).into());
    }
}

#[test]
fn long_codes_overflow_no_counter() {
    for (q, n, k) in [(2, 65_539, 2), (2, 140_000, 3), (3, 100_000, 2), (8, 300, 3), (7, 700, 3)] {
        let code = random_code(q, n, k, 7);
        let distance = weight(&all_words(&code)[0]);
        for prover in provers(0) {
            assert_eq!(prover.distance(&code).unwrap().exact(), Some(distance));
        }
        assert_eq!(Prover::new().weight_distribution(&code).unwrap().distance(), Some(distance));
    }
    let repetition = code_of(field(2), &[vec![1; 65_539]]);
    assert_eq!(Prover::new().distance(&repetition).unwrap().exact(), Some(65_539));
}

#[test]
fn a_fixed_level_gives_one_weight_on_every_back_end() {
    for (q, seed) in [2, 3, 7, 8, 9].into_iter().zip(0..) {
        let code = random_code(q, 30, 4, seed);
        let weights = |backend| {
            [1, 2, 3, 4].map(|level| {
                champion_distance::Refuter::new()
                    .backend(backend)
                    .lightest_to_level(&code, level)
                    .unwrap()
                    .weight()
            })
        };
        let expected = weights(champion_distance::Backend::PORTABLE);
        assert!(champion_distance::Backend::available().all(|backend| weights(backend) == expected));
        assert_eq!(
            Some(expected[3]),
            all_words(&code).iter().map(|word| weight(word)).filter(|&w| w > 0).min()
        );
    }
}
