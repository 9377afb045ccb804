//! The chance that the next code of a kind succeeds, from how soon the earlier ones were refuted.
//!
//! Say that a stage has *exposure* x if it and those before it meet a given orbit of light words with probability x. If
//! the light orbits are Poisson with mean E, a code passes with probability e^(−Ex). If also one light orbit is forced
//! on every code, it passes with (1 − x) times that, and none succeeds. The belief is a weight on each of these
//! hypotheses, for some multiples E of what the census expects.

use std::sync::LazyLock;

/// The multiples, with their prior weights. Structure that the census cannot see mostly adds light words.
const INFLATIONS: [(f64, f64); 9] = [
    (0.5, 0.002),
    (0.75, 0.04),
    (1.0, 0.25),
    (1.25, 0.15),
    (1.6, 0.1),
    (2.2, 0.1),
    (4.0, 0.1),
    (12.0, 0.1),
    (60.0, 0.15),
];
/// The prior chance that a light orbit is forced.
const FORCED: f64 = 0.5;
/// An open cell is not as easy as a census below this says, or it would have been settled.
const FEWEST_ORBITS: f64 = 1.5;
/// The power of each likelihood. It is below 1, since exposures come from a cost model and are inexact.
const TRUST: f64 = 0.5;
/// The share of promised successes that come. Others have searched these families too, and what is left is obstructed
/// more often than the hypotheses say.
const KEPT_PROMISES: f64 = 0.5;
/// A kind loses three quarters of its chance when this many promised successes have not come.
const PATIENCE: f64 = 1.0;
/// No hypothesis rules an outcome out.
const LEAST_LIKELIHOOD: f64 = 1e-5;

pub(super) struct Belief {
    weights: Vec<f64>,
    chances: Vec<f64>,
    /// For each stage, and then the proof, the likelihood under each hypothesis of a refutation there.
    likelihoods: Vec<Vec<f64>>,
    /// The successes that the hypotheses have promised so far.
    promised: f64,
}

fn hypotheses(expected: f64) -> impl Iterator<Item = (f64, bool, f64)> + Clone {
    let both = move |(inflation, weight): (f64, f64)| {
        let orbits = inflation * expected.max(FEWEST_ORBITS);
        [(orbits, false, weight * (1.0 - FORCED)), (orbits, true, weight * FORCED)]
    };
    INFLATIONS.into_iter().flat_map(both)
}

fn passing(orbits: f64, is_forced: bool, exposure: f64) -> f64 {
    (-orbits * exposure).exp() * if is_forced { 1.0 - exposure } else { 1.0 }
}

/// The chance before any code is seen.
pub(super) fn prior_chance(expected: f64) -> f64 {
    hypotheses(expected)
        .map(|(orbits, is_forced, weight)| weight * passing(orbits, is_forced, 1.0))
        .sum::<f64>()
        * KEPT_PROMISES
}

/// About the most light orbits at which the chance of a code is still this.
pub(super) fn most_light_orbits(chance: f64) -> f64 {
    // The lower hypotheses make the prior chance fall more slowly than e^(−E).
    static LINE: LazyLock<(f64, f64)> =
        LazyLock::new(|| (prior_chance(6.0).ln(), (prior_chance(6.0) / prior_chance(10.0)).ln() / 4.0));
    let (intercept, slope) = *LINE;
    (6.0 + (intercept - chance.ln()) / slope).max(0.0)
}

impl Belief {
    pub(super) fn new(expected: f64, exposures: &[f64]) -> Self {
        let bounds: Vec<f64> = [0.0].iter().chain(exposures).chain(&[1.0]).copied().collect();
        let likelihoods = |ends: &[f64]| {
            let ending = |(orbits, is_forced, _)| {
                passing(orbits, is_forced, ends[0]) - passing(orbits, is_forced, ends[1])
            };
            hypotheses(expected)
                .map(|hypothesis| ending(hypothesis).max(LEAST_LIKELIHOOD).powf(TRUST))
                .collect()
        };
        Self {
            weights: hypotheses(expected).map(|hypothesis| hypothesis.2).collect(),
            chances: hypotheses(expected)
                .map(|(orbits, is_forced, _)| passing(orbits, is_forced, 1.0))
                .collect(),
            promised: 0.0,
            likelihoods: bounds.windows(2).map(likelihoods).collect(),
        }
    }

    /// Takes in that a code passed this many stages, and failed the next or the proof.
    pub(super) fn observe(&mut self, passed: usize) {
        self.promised += self.poisson_chance();
        self.weights
            .iter_mut()
            .zip(&self.likelihoods[passed])
            .for_each(|(weight, likelihood)| *weight *= likelihood);
        let total: f64 = self.weights.iter().sum();
        self.weights.iter_mut().for_each(|weight| *weight /= total);
    }

    pub(super) fn chance(&self) -> f64 {
        KEPT_PROMISES * self.poisson_chance() / (1.0 + self.promised / PATIENCE).powi(2)
    }

    fn poisson_chance(&self) -> f64 {
        self.weights.iter().zip(&self.chances).map(|(weight, chance)| weight * chance).sum()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::{Belief, passing};

    #[test]
    fn it_keeps_faith_in_a_fair_kind_and_drops_a_poor_one() {
        let exposures = [0.01, 0.05, 0.2, 0.6];
        let log_chance_after = |orbits: f64, codes: usize| {
            let (mut belief, mut rng) =
                (Belief::new(6.0, &exposures), rand_chacha::ChaCha8Rng::seed_from_u64(1));
            for luck in (0..codes).map(|_| rng.random::<f64>()) {
                belief
                    .observe(exposures.partition_point(|&exposure| luck < passing(orbits, false, exposure)));
            }
            belief.chance().ln()
        };
        assert!((-10.0..-6.0).contains(&log_chance_after(6.0, 200)));
        assert!(log_chance_after(100.0, 10) < -14.0);
    }
}
