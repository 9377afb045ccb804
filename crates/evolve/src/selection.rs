use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// How parents are drawn, with replacement.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Selection {
    /// Baker's stochastic universal sampling: in proportion to the score, by evenly spaced pointers.
    ///
    /// Scores below zero count as zero. Adding a constant to every score weakens the selection.
    StochasticUniversal,
    /// The best of this many random members.
    Tournament(usize),
    /// Linear ranking: the best member expects this many times the average share, from 1 to 2.
    Rank(f64),
}

impl Selection {
    /// The places of `count` parents, in random order, among `scores` that are sorted best first.
    pub(crate) fn draw(self, scores: &[f64], count: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
        let size = scores.len();
        match self {
            Self::StochasticUniversal => {
                universal(scores.iter().map(|score| score.max(0.0)).collect(), count, rng)
            }
            Self::Tournament(entrants) => {
                (0..count).filter_map(|_| (0..entrants).map(|_| rng.random_range(0..size)).min()).collect()
            }
            Self::Rank(pressure) => {
                let slope = 2.0 * (pressure - 1.0) / (size.max(2) - 1) as f64;
                universal((0..size).map(|place| pressure - slope * place as f64).collect(), count, rng)
            }
        }
    }
}

/// Each place is drawn its expected number of times, rounded up or down. The weights do not increase.
fn universal(mut weights: Vec<f64>, count: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
    // Dividing by the largest weight keeps the sum finite.
    let largest = weights[0];
    weights.iter_mut().for_each(|weight| *weight = if largest > 0.0 { *weight / largest } else { 1.0 });
    let spacing = weights.iter().sum::<f64>() / count as f64;
    let start = rng.random::<f64>();
    let (mut place, mut reach) = (0, weights[0]);
    let mut drawn = Vec::with_capacity(count);
    for pointer in 0..count {
        while reach <= (start + pointer as f64) * spacing && place + 1 < weights.len() {
            place += 1;
            reach += weights[place];
        }
        drawn.push(place);
    }
    drawn.shuffle(rng);
    drawn
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rand::SeedableRng;

    use super::{ChaCha8Rng, Selection};

    fn counts(selection: Selection, scores: &[f64], count: usize, seed: u64) -> Vec<f64> {
        let drawn = selection.draw(scores, count, &mut ChaCha8Rng::seed_from_u64(seed));
        assert_eq!(drawn.len(), count);
        (0..scores.len()).map(|place| drawn.iter().filter(|&&at| at == place).count() as f64).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn universal_sampling_rounds_the_expected_counts(
            mut scores in prop::collection::vec(0.1..50.0f64, 1..30), count in 1..200usize, seed: u64,
        ) {
            scores.sort_by(|a, b| b.total_cmp(a));
            let total: f64 = scores.iter().sum();
            for (drawn, score) in counts(Selection::StochasticUniversal, &scores, count, seed).iter().zip(&scores) {
                prop_assert!((drawn - score / total * count as f64).abs() < 1.0 + 1e-9);
            }
        }
    }

    #[test]
    fn universal_sampling_is_even_when_no_score_is_positive() {
        assert_eq!(counts(Selection::StochasticUniversal, &[0.0, -1.0, f64::MIN], 30, 0), [10.0; 3]);
    }

    #[test]
    fn rank_selection_is_linear_in_the_place_and_ignores_the_scores() {
        assert_eq!(
            counts(Selection::Rank(2.0), &[1e9, 3.0, 2.0, 1.0, -7.0], 100, 0),
            [40.0, 30.0, 20.0, 10.0, 0.0]
        );
    }

    #[test]
    fn a_tournament_of_two_follows_the_law_of_the_minimum() {
        let drawn = counts(Selection::Tournament(2), &[4.0, 3.0, 2.0, 1.0], 160_000, 0);
        for (drawn, expected) in drawn.iter().zip([70_000.0, 50_000.0, 30_000.0, 10_000.0]) {
            assert!((drawn - expected).abs() < 1_000.0, "{drawn} for {expected}");
        }
    }
}
