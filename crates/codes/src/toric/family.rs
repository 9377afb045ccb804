use champion_field::Field;
use rand::RngExt;
use rand::seq::index;
use rand_chacha::ChaCha8Rng;

use super::{AffineMap, PointSet};
use crate::error::check_dimension;
use crate::{CodeError, Construction, Family, LinearCode, selection};

/// The generalised toric codes of one dimension.
///
/// A member is a free set of points, with the crossover and mutation of He, Kasprzyk, Le and Riabchenko,
/// or a union of cycles of an affine map, which its descendants keep. Good codes are far more common
/// among the second kind, but some may lie only among the first.
#[derive(Clone, Debug)]
pub struct ToricFamily {
    field: Field,
    dimension: usize,
    invariant_share: f64,
}

/// A point set, and the affine map under which it is kept invariant, if any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ToricMember {
    points: PointSet,
    symmetry: Option<AffineMap>,
}

impl ToricMember {
    /// The exponents.
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// The map that takes the set to itself.
    pub fn symmetry(&self) -> Option<&AffineMap> {
        self.symmetry.as_ref()
    }

    fn from_cycles(map: AffineMap, cycles: &[Vec<(u8, u8)>], chosen: &[usize]) -> Self {
        let points = chosen.iter().flat_map(|&cycle| &cycles[cycle]).copied().collect();
        Self { points: PointSet::from_reduced(map.field(), points), symmetry: Some(map) }
    }
}

/// A free member.
impl From<PointSet> for ToricMember {
    fn from(points: PointSet) -> Self {
        Self { points, symmetry: None }
    }
}

impl ToricFamily {
    /// The family whose samples are uniformly random sets of `dimension` points.
    pub fn new(field: Field, dimension: usize) -> Result<Self, CodeError> {
        check_dimension(dimension, (field.order() - 1).pow(2))?;
        Ok(Self { field, dimension, invariant_share: 0.0 })
    }

    /// Makes this share of the samples, from 0 to 1, invariant under a random affine map each.
    pub fn invariant_share(self, share: f64) -> Self {
        Self { invariant_share: share, ..self }
    }

    fn sample_invariant(&self, rng: &mut ChaCha8Rng) -> Option<ToricMember> {
        let map = AffineMap::random_symmetry(self.field, rng)?;
        let cycles = map.cycles();
        let chosen = selection::prefer(&sizes(&cycles), self.dimension, rng, |_| ())?;
        Some(ToricMember::from_cycles(map, &cycles, &chosen))
    }

    fn point(&self, index: usize) -> (u8, u8) {
        let side = self.field.order() - 1;
        ((index / side) as u8, (index % side) as u8)
    }

    /// Replaces the point at `place` by one that is not in use.
    fn replace(&self, points: &mut [(u8, u8)], place: usize, rng: &mut ChaCha8Rng) {
        if points.len() < self.length() {
            let mut draws = std::iter::repeat_with(|| self.point(rng.random_range(0..self.length())));
            points[place] = draws.find(|point| !points.contains(point)).expect("the draws never end");
        }
    }

    /// The child that has the symmetry of `heir` and takes its cycles from both parents.
    fn blend(&self, heir: &ToricMember, other: &ToricMember, rng: &mut ChaCha8Rng) -> Option<ToricMember> {
        let map = heir.symmetry.unwrap_or(AffineMap::identity(self.field));
        let cycles = map.cycles();
        let lacks = |parent: &ToricMember, cycle: usize| u8::from(!parent.points.contains(cycles[cycle][0]));
        let rank = |cycle| lacks(heir, cycle) + lacks(other, cycle);
        let chosen = selection::prefer(&sizes(&cycles), self.dimension, rng, rank)?;
        Some(ToricMember { symmetry: heir.symmetry, ..ToricMember::from_cycles(map, &cycles, &chosen) })
    }
}

fn sizes(cycles: &[Vec<(u8, u8)>]) -> Vec<usize> {
    cycles.iter().map(Vec::len).collect()
}

impl Family for ToricFamily {
    type Member = ToricMember;

    fn field(&self) -> Field {
        self.field
    }

    fn length(&self) -> usize {
        (self.field.order() - 1).pow(2)
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> ToricMember {
        // The attempts are bounded because the smallest fields have no suitable map.
        if rng.random::<f64>() < self.invariant_share
            && let Some(member) = (0..100).find_map(|_| self.sample_invariant(rng))
        {
            return member;
        }
        let points = index::sample(rng, self.length(), self.dimension).into_iter().map(|at| self.point(at));
        PointSet::from_reduced(self.field, points.collect()).into()
    }

    fn code(&self, member: &ToricMember) -> LinearCode {
        member.points.code_with(member.symmetry.as_ref())
    }

    /// Moves one point, or exchanges one cycle for as few others as it takes.
    fn mutate(&self, member: &mut ToricMember, rng: &mut ChaCha8Rng) {
        if let Some(map) = member.symmetry {
            let cycles = map.cycles();
            let held: Vec<_> =
                (0..cycles.len()).filter(|&at| member.points.contains(cycles[at][0])).collect();
            *member = ToricMember::from_cycles(map, &cycles, &selection::mutate(&sizes(&cycles), &held, rng));
        } else {
            let mut points = member.points.points().to_vec();
            self.replace(&mut points, rng.random_range(0..self.dimension), rng);
            member.points = PointSet::from_reduced(self.field, points);
        }
    }

    /// A gene is a point, or a cycle of an invariant member.
    fn mutate_each(&self, member: &mut ToricMember, rate: f64, rng: &mut ChaCha8Rng) {
        if let Some(map) = member.symmetry {
            let genes = map.cycles().iter().filter(|cycle| member.points.contains(cycle[0])).count();
            (0..selection::hits(genes, rate, rng)).for_each(|_| self.mutate(member, rng));
        } else {
            let mut points = member.points.points().to_vec();
            for place in 0..points.len() {
                if rng.random::<f64>() < rate {
                    self.replace(&mut points, place, rng);
                }
            }
            member.points = PointSet::from_reduced(self.field, points);
        }
    }

    /// Free parents swap the tails of their sorted points, which fails if a child repeats a point.
    fn cross(
        &self,
        first: &ToricMember,
        second: &ToricMember,
        rng: &mut ChaCha8Rng,
    ) -> Option<[ToricMember; 2]> {
        if first.symmetry.is_some() || second.symmetry.is_some() {
            return Some([self.blend(first, second, rng)?, self.blend(second, first, rng)?]);
        }
        let cut = rng.random_range(1..self.dimension.max(2));
        let splice = |head: &ToricMember, tail: &ToricMember| {
            let points = [&head.points.points()[..cut], &tail.points.points()[cut..]].concat();
            Some(PointSet::from_reduced(self.field, points)).filter(|set| set.len() == self.dimension)
        };
        Some([splice(first, second)?.into(), splice(second, first)?.into()])
    }

    fn shrink(&self, member: &ToricMember, rng: &mut ChaCha8Rng) -> Option<ToricMember> {
        let mut points = Some(member.points.points().to_vec()).filter(|points| points.len() > 1)?;
        points.remove(rng.random_range(0..points.len()));
        Some(PointSet::from_reduced(self.field, points).into())
    }

    /// Over a large field, only 256 points that are spread over the torus are tried.
    fn enlargements(&self, member: &ToricMember) -> Vec<ToricMember> {
        let (held, others) = (member.points.points(), member.points.complement());
        let enlarged = |&point| PointSet::from_reduced(self.field, [held, &[point]].concat()).into();
        others.points().iter().step_by(others.len().div_ceil(256).max(1)).map(enlarged).collect()
    }

    /// Equal exactly for sets in one affine class, but for collisions of the hash.
    fn class_key(&self, member: &ToricMember) -> u64 {
        member.points.class_key()
    }

    fn construction(&self, member: &ToricMember) -> Construction {
        Construction::Toric {
            q: self.field,
            points: member.points.points().to_vec(),
            symmetry: member.symmetry,
        }
    }

    fn orbit_length(&self) -> usize {
        self.length()
    }

    fn name(&self) -> &str {
        "toric"
    }
}
