//! The step from one generation to the next.

use std::collections::HashSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::{Fitness, Individual, Mutation, Population, Settings, SettingsError, Space};

/// How many pairs of parents may fail to cross before a pair is copied. In a crowded space most do.
const CROSSOVER_ATTEMPTS: usize = 16;

/// Why a generation could not be scored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError<E> {
    /// The fitness reported an error.
    #[error("{0}")]
    Fitness(E),
    /// The fitness did not score each genome once.
    #[error("the fitness gave {found} scores for {expected} genomes")]
    #[non_exhaustive]
    ScoreCount {
        /// The number of genomes.
        expected: usize,
        /// The number of scores.
        found: usize,
    },
}

/// A space with checked settings.
#[derive(Clone, Debug)]
pub struct Evolution<S> {
    space: S,
    settings: Settings,
}

impl<S: Space> Evolution<S> {
    /// Checks the settings.
    pub fn new(space: S, settings: Settings) -> Result<Self, SettingsError> {
        settings.check()?;
        Ok(Self { space, settings })
    }

    /// The space.
    pub fn space(&self) -> &S {
        &self.space
    }

    /// Replaces the population by the next generation. If scoring fails, the population is unchanged.
    ///
    /// Children are bred on the current rayon pool, and do not depend on the number of threads.
    pub fn step<F: Fitness<S::Genome>>(
        &self,
        population: &mut Population<S::Genome>,
        fitness: &mut F,
        rng: &mut ChaCha8Rng,
    ) -> Result<(), StepError<F::Error>> {
        let children = self.breed(population, rng);
        self.replace(population, children, fitness)
    }

    /// The second half of a [`step`](Evolution::step): scores the children that were bred from the population.
    pub fn replace<F: Fitness<S::Genome>>(
        &self,
        population: &mut Population<S::Genome>,
        mut children: Vec<S::Genome>,
        fitness: &mut F,
    ) -> Result<(), StepError<F::Error>> {
        children.retain(|child| self.space.admits(child));
        if self.settings.distinct {
            let mut seen: HashSet<_> = population.members.iter().map(|member| &member.genome).collect();
            let fresh: Vec<bool> = children.iter().map(|child| seen.insert(child)).collect();
            children =
                children.into_iter().zip(fresh).filter_map(|(child, fresh)| fresh.then_some(child)).collect();
        }
        let scores = fitness.score(&children).map_err(StepError::Fitness)?;
        if scores.len() != children.len() {
            return Err(StepError::ScoreCount { expected: children.len(), found: scores.len() });
        }

        let best_before = population.best().map(|best| best.fitness);
        let mut next: Vec<_> = children.into_iter().zip(scores).map(individual).collect();
        // The places of dropped duplicates go to the best of the old. Children come first, so that they
        // win ties and the population can drift across a plateau.
        next.extend(population.members.drain(..).take(self.settings.population.saturating_sub(next.len())));
        next.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));

        let rose = best_before.is_none_or(|before| next.first().is_some_and(|best| best.fitness > before));
        population.stalled = if rose { 0 } else { population.stalled + 1 };
        population.generations += 1;
        population.members = next;
        Ok(())
    }

    /// The first half of a [`step`](Evolution::step): the children of the next generation.
    pub fn breed(&self, population: &Population<S::Genome>, rng: &mut ChaCha8Rng) -> Vec<S::Genome> {
        let members = &population.members;
        let Settings { population, elite, immigrants, .. } = self.settings;
        let (bred, drawn) =
            if members.is_empty() { (0, population) } else { (population - elite - immigrants, immigrants) };
        let mut parents = Vec::new();
        if bred > 0 {
            let scores: Vec<f64> = members.iter().map(|member| member.fitness).collect();
            let places = self.settings.selection.draw(&scores, self.settings.parents, rng);
            parents.extend(places.into_iter().map(|place| &members[place].genome));
        }

        let key: [u8; 32] = rng.random();
        let stream = |number: usize| {
            let mut rng = ChaCha8Rng::from_seed(key);
            rng.set_stream(number as u64);
            rng
        };
        let couples = (0..bred.div_ceil(2)).into_par_iter();
        let mut children: Vec<_> =
            couples.flat_map_iter(|at| self.mate(&parents, at, &mut stream(at))).collect();
        children.truncate(bred);
        children.par_extend((0..drawn).into_par_iter().map(|at| self.space.sample(&mut stream(bred + at))));
        self.space.commission(&children);
        children
    }

    /// The parents pair off in turn. A pair whose crossover fails gives way to a random one.
    fn mate(&self, parents: &[&S::Genome], couple: usize, rng: &mut ChaCha8Rng) -> [S::Genome; 2] {
        let mut pair = [0, 1].map(|side| parents[(2 * couple + side) % parents.len()]);
        let attempts = if rng.random::<f64>() < self.settings.crossover { CROSSOVER_ATTEMPTS } else { 0 };
        let crossed = (0..attempts).find_map(|attempt| {
            if attempt > 0 {
                pair = pair.map(|_| *parents.choose(rng).expect("there is a parent"));
            }
            self.space.cross(pair[0], pair[1], rng)
        });
        let mut children = crossed.unwrap_or_else(|| pair.map(S::Genome::clone));
        for child in &mut children {
            match self.settings.mutation {
                Mutation::EachGene(rate) => self.space.mutate_each(child, rate, rng),
                Mutation::Once => self.space.mutate(child, rng),
            }
        }
        children
    }
}

fn individual<G>((genome, score): (G, f64)) -> Individual<G> {
    Individual { genome, fitness: if score.is_nan() { f64::MIN } else { score.clamp(f64::MIN, f64::MAX) } }
}
