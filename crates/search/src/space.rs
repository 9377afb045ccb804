use champion_codes::Family;
use champion_evolve::Space;
use rand_chacha::ChaCha8Rng;

/// A family of codes as a space for the genetic algorithm.
#[derive(Clone, Debug)]
pub struct FamilySpace<F>(pub F);

impl<F: Family> Space for FamilySpace<F> {
    type Genome = F::Member;

    fn sample(&self, rng: &mut ChaCha8Rng) -> F::Member {
        self.0.sample(rng)
    }

    fn mutate(&self, member: &mut F::Member, rng: &mut ChaCha8Rng) {
        self.0.mutate(member, rng);
    }

    fn mutate_each(&self, member: &mut F::Member, rate: f64, rng: &mut ChaCha8Rng) {
        self.0.mutate_each(member, rate, rng);
    }

    fn cross(&self, first: &F::Member, second: &F::Member, rng: &mut ChaCha8Rng) -> Option<[F::Member; 2]> {
        self.0.cross(first, second, rng)
    }
}
