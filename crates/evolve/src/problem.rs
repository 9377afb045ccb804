//! What the caller supplies: the genomes and their fitness.

use std::convert::Infallible;
use std::hash::Hash;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

/// A set of genomes with its operators, which draw all their randomness from the stream they are given.
pub trait Space: Sync {
    /// One point of the space.
    type Genome: Clone + Eq + Hash + Send + Sync;

    /// A random genome.
    fn sample(&self, rng: &mut ChaCha8Rng) -> Self::Genome;

    /// Makes one small change.
    fn mutate(&self, genome: &mut Self::Genome, rng: &mut ChaCha8Rng);

    /// Changes each gene with probability `rate`. By default the whole genome is one gene.
    fn mutate_each(&self, genome: &mut Self::Genome, rate: f64, rng: &mut ChaCha8Rng) {
        if rng.random::<f64>() < rate {
            self.mutate(genome, rng);
        }
    }

    /// Two children that mix the parents, or `None` if this attempt left the space. By default the
    /// children copy the parents.
    fn cross(
        &self,
        first: &Self::Genome,
        second: &Self::Genome,
        _rng: &mut ChaCha8Rng,
    ) -> Option<[Self::Genome; 2]> {
        Some([first.clone(), second.clone()])
    }

    /// Sees each generation's children before anything else does, in case they are made in batches.
    fn commission(&self, _children: &[Self::Genome]) {}

    /// Whether a child may live. Any other is dropped unscored.
    fn admits(&self, _child: &Self::Genome) -> bool {
        true
    }
}

/// Scores a whole generation at once, as a neural network prefers. It runs on the caller's thread.
///
/// A closure from `&[G]` to `Result<Vec<f64>, E>` is a fitness, and [`Parallel`] makes one from a
/// function of one genome.
pub trait Fitness<G> {
    /// Why scoring can fail.
    type Error;

    /// One score for each genome, in order. Higher is better, and NaN counts as the worst.
    fn score(&mut self, genomes: &[G]) -> Result<Vec<f64>, Self::Error>;
}

impl<G, E, F: FnMut(&[G]) -> Result<Vec<f64>, E>> Fitness<G> for F {
    type Error = E;

    fn score(&mut self, genomes: &[G]) -> Result<Vec<f64>, E> {
        self(genomes)
    }
}

/// A function of one genome, applied on the current rayon pool.
#[derive(Clone, Copy, Debug)]
pub struct Parallel<F>(pub F);

impl<G: Sync, F: Fn(&G) -> f64 + Sync> Fitness<G> for Parallel<F> {
    type Error = Infallible;

    fn score(&mut self, genomes: &[G]) -> Result<Vec<f64>, Infallible> {
        Ok(genomes.par_iter().map(&self.0).collect())
    }
}
