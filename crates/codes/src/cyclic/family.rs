use champion_field::Field;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::Roots;
use crate::error::check_dimension;
use crate::hash::stable_hash;
use crate::quasi_twisted::constants;
use crate::{CodeError, Construction, Family, LinearCode, selection};

/// The cyclic, constacyclic or BCH codes of one length and dimension, with n prime to q.
#[derive(Clone, Debug)]
pub struct CyclicFamily {
    name: &'static str,
    field: Field,
    length: usize,
    dimension: usize,
    /// One for each constant.
    rings: Vec<Roots>,
    /// All the members of a BCH family. The other families draw any union of cosets.
    listed: Vec<CyclicMember>,
}

/// A constant and a defining set.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CyclicMember {
    ring: usize,
    cosets: Vec<usize>,
}

impl CyclicFamily {
    /// The cyclic [n, k] codes.
    pub fn cyclic(field: Field, length: usize, dimension: usize) -> Result<Self, CodeError> {
        Self::new("cyclic", field, length, dimension, [1])
    }

    /// The constacyclic [n, k] codes for every constant up to equivalence, the cyclic ones included.
    pub fn constacyclic(field: Field, length: usize, dimension: usize) -> Result<Self, CodeError> {
        Self::new("constacyclic", field, length, dimension, constants(field, length))
    }

    /// The cyclic [n, k] codes whose defining set is the closure of a run of consecutive roots.
    pub fn bch(field: Field, length: usize, dimension: usize) -> Result<Self, CodeError> {
        check_dimension(dimension, length)?;
        let roots = Roots::new(field, length, 1)?;
        let (mut listed, mut possible) = (Vec::new(), vec![length]);
        for first in 0..length {
            let (mut cosets, mut zeros) = (Vec::new(), 0);
            for root in first..first + length {
                let coset = roots.closure([root])[0];
                if let Err(place) = cosets.binary_search(&coset) {
                    if zeros + dimension == length {
                        listed.push(CyclicMember { ring: 0, cosets: cosets.clone() });
                    }
                    cosets.insert(place, coset);
                    zeros += roots.cosets()[coset].len();
                    possible.push(length - zeros);
                }
            }
        }
        if listed.is_empty() {
            return Err(no_dimension("BCH", field, length, dimension, |k| possible.contains(&k)));
        }
        listed.sort_unstable();
        listed.dedup();
        Ok(Self { name: "bch", field, length, dimension, rings: vec![roots], listed })
    }

    fn new(
        name: &'static str,
        field: Field,
        length: usize,
        dimension: usize,
        constants: impl IntoIterator<Item = u8>,
    ) -> Result<Self, CodeError> {
        check_dimension(dimension, length)?;
        let rings = constants.into_iter().map(|constant| Roots::new(field, length, constant));
        let mut rings = rings.collect::<Result<Vec<_>, _>>()?;
        let allows = |ring: &Roots, k| selection::can_fill(&ring.sizes(), k);
        if !rings.iter().any(|ring| allows(ring, dimension)) {
            return Err(no_dimension(name, field, length, dimension, |k| {
                rings.iter().any(|ring| allows(ring, k))
            }));
        }
        rings.retain(|ring| allows(ring, dimension));
        Ok(Self { name, field, length, dimension, rings, listed: Vec::new() })
    }

    fn draw<R: Ord>(&self, ring: usize, rng: &mut ChaCha8Rng, rank: impl Fn(usize) -> R) -> CyclicMember {
        let cosets = selection::prefer(&self.rings[ring].sizes(), self.length - self.dimension, rng, rank);
        CyclicMember { ring, cosets: cosets.expect("the ring allows k") }
    }
}

fn no_dimension(
    family: &'static str,
    field: Field,
    n: usize,
    k: usize,
    is_possible: impl Fn(usize) -> bool,
) -> CodeError {
    let nearest = [(1..k).rfind(|&k| is_possible(k)), (k + 1..=n).find(|&k| is_possible(k))];
    let nearest: Vec<String> = nearest.iter().flatten().map(|k| format!("k = {k}")).collect();
    let reason = format!("none over {field} has n = {n} and k = {k}; try {}", nearest.join(" or "));
    CodeError::NoFamily { family, reason }
}

impl Family for CyclicFamily {
    type Member = CyclicMember;

    fn field(&self) -> Field {
        self.field
    }

    fn length(&self) -> usize {
        self.length
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> CyclicMember {
        self.listed
            .choose(rng)
            .cloned()
            .unwrap_or_else(|| self.draw(rng.random_range(0..self.rings.len()), rng, |_| ()))
    }

    fn code(&self, member: &CyclicMember) -> LinearCode {
        self.rings[member.ring].code(&member.cosets)
    }

    /// Exchanges one coset for as few others as it takes. A BCH code is drawn afresh.
    fn mutate(&self, member: &mut CyclicMember, rng: &mut ChaCha8Rng) {
        if self.listed.is_empty() {
            member.cosets = selection::mutate(&self.rings[member.ring].sizes(), &member.cosets, rng);
        } else {
            *member = self.sample(rng);
        }
    }

    /// A gene is a coset of the defining set.
    fn mutate_each(&self, member: &mut CyclicMember, rate: f64, rng: &mut ChaCha8Rng) {
        (0..selection::hits(member.cosets.len(), rate, rng)).for_each(|_| self.mutate(member, rng));
    }

    /// The children keep the cosets that the parents share, and draw the rest from either.
    fn cross(
        &self,
        first: &CyclicMember,
        second: &CyclicMember,
        rng: &mut ChaCha8Rng,
    ) -> Option<[CyclicMember; 2]> {
        if first.ring != second.ring || !self.listed.is_empty() {
            return Some([first.clone(), second.clone()]);
        }
        let rank = |coset| [first, second].iter().filter(|parent| !parent.cosets.contains(&coset)).count();
        Some([(); 2].map(|()| self.draw(first.ring, rng, rank)))
    }

    /// Equal for defining sets that a multiplier or a scaling of x takes to each other.
    fn class_key(&self, member: &CyclicMember) -> u64 {
        let ring = &self.rings[member.ring];
        stable_hash(&ring.construction_of(&ring.least_image(&member.cosets)))
    }

    fn construction(&self, member: &CyclicMember) -> Construction {
        self.rings[member.ring].construction_of(&member.cosets)
    }

    fn orbit_length(&self) -> usize {
        self.length
    }

    fn name(&self) -> &str {
        self.name
    }
}
