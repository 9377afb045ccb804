use std::sync::OnceLock;

use champion_codes::Family;
use champion_evolve::Space;
use champion_jobs::Interrupt;
use rand_chacha::ChaCha8Rng;

/// A family of codes as a space for the genetic algorithm.
#[derive(Clone, Debug)]
pub struct FamilySpace<F: Family> {
    /// The family.
    pub family: F,
    stop: Interrupt,
    /// What is drawn once it is interrupted.
    last: OnceLock<F::Member>,
}

impl<F: Family> FamilySpace<F> {
    /// It does no more work once it is interrupted, since breeding long codes can take seconds.
    pub fn new(family: F, stop: &Interrupt) -> Self {
        Self { family, stop: stop.clone(), last: OnceLock::new() }
    }
}

impl<F: Family> Space for FamilySpace<F> {
    type Genome = F::Member;

    fn sample(&self, rng: &mut ChaCha8Rng) -> F::Member {
        match self.stop.is_requested() {
            true => self.last.get_or_init(|| self.family.sample(rng)).clone(),
            false => self.family.sample(rng),
        }
    }

    fn mutate(&self, member: &mut F::Member, rng: &mut ChaCha8Rng) {
        if !self.stop.is_requested() {
            self.family.mutate(member, rng);
        }
    }

    fn mutate_each(&self, member: &mut F::Member, rate: f64, rng: &mut ChaCha8Rng) {
        if !self.stop.is_requested() {
            self.family.mutate_each(member, rate, rng);
        }
    }

    fn cross(&self, first: &F::Member, second: &F::Member, rng: &mut ChaCha8Rng) -> Option<[F::Member; 2]> {
        if self.stop.is_requested() { None } else { self.family.cross(first, second, rng) }
    }

    fn commission(&self, children: &[F::Member]) {
        self.family.commission(children);
    }

    fn admits(&self, child: &F::Member) -> bool {
        self.family.admits(child)
    }
}
