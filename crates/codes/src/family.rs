use std::fmt::Debug;
use std::hash::Hash;

use champion_field::Field;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::hash::stable_hash;
use crate::{Construction, LinearCode, Structure};

/// A space of linear or quantum codes of one field, length and dimension, that a search can sample and evolve.
///
/// Only the parameters, [`sample`](Family::sample) and [`code`](Family::code) are required; with those
/// alone a search is a random search. Methods that take a member may assume that it came from this
/// family, and may panic on another's. They draw all their randomness from the stream they are given.
pub trait Family: Send + Sync {
    /// The genome: a small value that determines one code.
    type Member: Clone + Debug + Eq + Hash + Send + Sync;

    /// The field of every code.
    fn field(&self) -> Field;

    /// The length n of every code.
    fn length(&self) -> usize;

    /// The dimension k of every code.
    fn dimension(&self) -> usize;

    /// A random member.
    fn sample(&self, rng: &mut ChaCha8Rng) -> Self::Member;

    /// The member's code, with the symmetries that the family knows. A search calls this for every
    /// candidate, so it should be fast.
    fn code(&self, member: &Self::Member) -> LinearCode;

    /// If the codes are quantum ones, what their stabilisers are as linear codes. [`code`](Family::code) then gives
    /// the stabiliser, while the field, the length and the dimension are those of the quantum code.
    fn structure(&self) -> Option<Structure> {
        None
    }

    /// Makes one small change, if the member has a neighbour. By default it draws a fresh member.
    fn mutate(&self, member: &mut Self::Member, rng: &mut ChaCha8Rng) {
        *member = self.sample(rng);
    }

    /// Changes each gene with probability `rate`. By default the whole member is one gene.
    fn mutate_each(&self, member: &mut Self::Member, rate: f64, rng: &mut ChaCha8Rng) {
        if rng.random::<f64>() < rate {
            self.mutate(member, rng);
        }
    }

    /// Two children that mix the parents, or `None` if this attempt left the family, in which case the
    /// caller may try again a bounded number of times. By default the children copy the parents.
    fn cross(
        &self,
        first: &Self::Member,
        second: &Self::Member,
        _rng: &mut ChaCha8Rng,
    ) -> Option<[Self::Member; 2]> {
        Some([first.clone(), second.clone()])
    }

    /// A random subcode of one dimension less, as a *partial* member, if a linear family has such. A search then
    /// also grows codes from good subcodes. This method, [`enlargements`](Family::enlargements),
    /// [`code`](Family::code) and [`class_key`](Family::class_key) must take partial members too.
    fn shrink(&self, _member: &Self::Member, _rng: &mut ChaCha8Rng) -> Option<Self::Member> {
        None
    }

    /// The members, partial or not, that have one dimension more than a partial member and hold its code.
    fn enlargements(&self, _member: &Self::Member) -> Vec<Self::Member> {
        Vec::new()
    }

    /// Whether members are made elsewhere and in batches, as by an interpreter. [`sample`](Family::sample),
    /// [`mutate`](Family::mutate) and [`cross`](Family::cross) then only say what is wanted, and a search screens
    /// one batch while the next is being made.
    fn makes_batches(&self) -> bool {
        false
    }

    /// Has these members made together. It is called before they are looked at, and need not wait for them.
    fn commission(&self, _members: &[Self::Member]) {}

    /// Whether a member has a code of the family's dimension. Searches and datasets pass over any other.
    fn admits(&self, _member: &Self::Member) -> bool {
        true
    }

    /// A hash that is the same for members whose codes are plainly equivalent, and in every run.
    ///
    /// Equivalent codes may still get different keys, and inequivalent ones collide with probability
    /// near 2⁻⁶⁴, so use it to skip work and never as a proof. By default it hashes the member.
    fn class_key(&self, member: &Self::Member) -> u64 {
        stable_hash(member)
    }

    /// A recipe whose [`build`](Construction::build) gives the member's code, in the same coordinates.
    /// By default it is the generator matrix with its symmetries.
    fn construction(&self, member: &Self::Member) -> Construction {
        self.structure()
            .into_iter()
            .fold(Construction::from_code(&self.code(member)), Construction::stabiliser)
    }

    /// The length of a typical orbit of coordinates under the declared symmetries, for estimates of
    /// the cost of a proof. The default, 1, means no symmetry.
    fn orbit_length(&self) -> usize {
        1
    }

    /// A short name, such as `toric`. A store keeps finds and progress under it, so give each family its own.
    fn name(&self) -> &str {
        "custom"
    }
}
