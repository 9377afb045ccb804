//! Running generations until there is a reason to stop.

use std::ops::ControlFlow;

use rand_chacha::ChaCha8Rng;

use crate::{Evolution, Fitness, Population, Space, StepError};

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    generations: usize,
    target: Option<f64>,
    patience: Option<usize>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A member reached the target score.
    Target,
    /// The last generation was bred.
    Generations,
    /// The best score stopped rising.
    Stalled,
    /// The observer asked to stop.
    Observer,
}

impl Limits {
    /// Ends after breeding this many generations from the random first one.
    pub fn generations(generations: usize) -> Self {
        Self { generations, target: None, patience: None }
    }

    /// The 200 generations that go with [`Settings::paper`](crate::Settings::paper).
    pub fn paper() -> Self {
        Self::generations(200)
    }

    /// Also ends when a member scores at least this.
    pub fn target(self, score: f64) -> Self {
        Self { target: Some(score), ..self }
    }

    /// Also ends when the best score has not risen for this many generations.
    pub fn patience(self, generations: usize) -> Self {
        Self { patience: Some(generations), ..self }
    }

    /// The limit that the population has reached, if any.
    pub fn reached<G>(&self, population: &Population<G>) -> Option<Stop> {
        let best = population.best()?.fitness;
        if self.target.is_some_and(|target| best >= target) {
            Some(Stop::Target)
        } else if population.generations() > self.generations {
            Some(Stop::Generations)
        } else {
            self.patience.filter(|&patience| population.stalled() >= patience).map(|_| Stop::Stalled)
        }
    }
}

impl<S: Space> Evolution<S> {
    /// Steps until a limit is reached, showing each generation to the observer.
    ///
    /// The population holds the progress, so calling this again with it and the same stream continues
    /// exactly as an unbroken run would.
    pub fn run<F: Fitness<S::Genome>>(
        &self,
        population: &mut Population<S::Genome>,
        fitness: &mut F,
        limits: Limits,
        rng: &mut ChaCha8Rng,
        mut observer: impl FnMut(&Population<S::Genome>) -> ControlFlow<()>,
    ) -> Result<Stop, StepError<F::Error>> {
        loop {
            if let Some(stop) = limits.reached(population) {
                return Ok(stop);
            }
            self.step(population, fitness, rng)?;
            if observer(population).is_break() {
                return Ok(Stop::Observer);
            }
        }
    }
}
