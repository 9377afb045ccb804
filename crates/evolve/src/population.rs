use serde::{Deserialize, Serialize};

/// A genome with its score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Individual<G> {
    /// The genome.
    pub genome: G,
    /// Its score, which is finite.
    pub fitness: f64,
}

/// One generation. With the state of the random stream, it is all that a checkpoint needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Population<G> {
    pub(crate) members: Vec<Individual<G>>,
    pub(crate) generations: usize,
    pub(crate) stalled: usize,
}

impl<G> Population<G> {
    /// The empty population. The first step fills it with random genomes.
    pub fn new() -> Self {
        Self { members: Vec::new(), generations: 0, stalled: 0 }
    }

    /// The members, fittest first.
    pub fn members(&self) -> &[Individual<G>] {
        &self.members
    }

    /// The fittest member.
    pub fn best(&self) -> Option<&Individual<G>> {
        self.members.first()
    }

    /// How many generations have been scored, the random first one included.
    pub fn generations(&self) -> usize {
        self.generations
    }

    /// For how many generations in a row the best score has not risen.
    pub fn stalled(&self) -> usize {
        self.stalled
    }
}

impl<G> Default for Population<G> {
    fn default() -> Self {
        Self::new()
    }
}
