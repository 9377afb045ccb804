//! A group's action on n coordinates, and the sums of modules that fit in it.

use std::sync::Arc;

use champion_field::Field;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::atlas::{Atlas, Module};
use crate::MonomialMap;

/// An action has at most this many orbits more than it must. Short orbits dilute the symmetry.
const SPARE_ORBITS: usize = 3;
/// How far a chain may stray from filling all modules to the same share, as a number of copies.
const SPREADS: [f32; 4] = [1.0, 1.0, 1.5, 2.5];
/// Where modules of several sizes have one socle, the chance of the largest. It has the fewest fixed words for its size.
const LARGEST_CHANCE: f64 = 0.6;

/// Orbits of an [`Atlas`], side by side.
#[derive(Clone, Debug)]
pub struct Action {
    pub(super) atlas: Arc<Atlas>,
    pub(super) orbits: Vec<usize>,
    pub(super) length: usize,
}

/// One copy of one of an atlas's modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Summand {
    pub(super) module: u16,
    dimension: u16,
}

impl Summand {
    /// The dimension of the module.
    pub fn dimension(self) -> usize {
        self.dimension.into()
    }
}

/// What a sum of modules is to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form {
    pub(super) is_checks: bool,
    pub(super) divisor: usize,
}

impl Form {
    /// The sum is the code.
    pub const WORDS: Self = Self { is_checks: false, divisor: 1 };
    /// The sum is the dual code. That is quicker above the rate ½.
    pub const CHECKS: Self = Self { is_checks: true, divisor: 1 };

    /// These two, and the forms in which all weights are multiples of a number: 2 or 4 over GF(2), 3 over GF(3), and
    /// 2 over GF(4). Such a code skips the weights just below its distance, where most light words would be.
    fn all(field: Field) -> Vec<Self> {
        let divisible: &[(bool, usize)] = match field.order() {
            2 => &[(false, 2), (false, 4), (true, 2)],
            3 => &[(false, 3)],
            4 => &[(false, 2)],
            _ => &[],
        };
        let divisible = divisible.iter().map(|&(is_checks, divisor)| Self { is_checks, divisor });
        [Self::WORDS, Self::CHECKS].into_iter().chain(divisible).collect()
    }

    /// Whether the sum is the dual code.
    pub fn is_checks(self) -> bool {
        self.is_checks
    }

    /// A number that divides every weight.
    pub fn divisor(self) -> usize {
        self.divisor
    }

    /// The dimension of a code of this length whose sum has dimension `sum`.
    pub fn dimension(self, length: usize, sum: usize) -> usize {
        if self.is_checks { length.saturating_sub(sum + usize::from(self.divisor > 1)) } else { sum }
    }

    pub(super) fn is_self_orthogonal(self, field: Field) -> bool {
        self.divisor > if field.order() == 2 { 2 } else { 1 }
    }
}

impl Action {
    /// Random orbits, mostly long ones, with this many coordinates in all. A prescribed group has only its own action.
    pub fn draw(atlas: &Arc<Atlas>, length: usize, rng: &mut ChaCha8Rng) -> Option<Self> {
        let lengths: Vec<usize> = atlas.orbit_lengths().collect();
        if let Some(places) = &atlas.places {
            let orbits = (0..lengths.len()).collect();
            return (places.len() == length).then(|| Self { atlas: atlas.clone(), orbits, length });
        }
        let (mut orbits, mut rest) = (Vec::new(), length);
        let most = length / lengths.iter().filter(|&&size| size <= length).max()? + SPARE_ORBITS;
        while rest > 0 && orbits.len() < most {
            let fitting: Vec<usize> = (0..lengths.len()).filter(|&orbit| lengths[orbit] <= rest).collect();
            let orbit = *fitting.choose_weighted(rng, |&orbit| (lengths[orbit] as f32).powi(3)).ok()?;
            orbits.push(orbit);
            rest -= lengths[orbit];
        }
        orbits.sort_unstable_by(|a, b| b.cmp(a));
        (rest == 0).then(|| Self { atlas: atlas.clone(), orbits, length })
    }

    /// The forms that its codes can have. A prescribed group that scales by more than ±1 acts on the dual code by
    /// other maps, and so has no form of checks.
    pub fn forms(&self) -> Vec<Form> {
        let (field, mut forms) = (self.atlas.field, Form::all(self.atlas.field));
        if self.atlas.places.is_some() && self.maps().iter().any(|map| map.dual(field) != *map) {
            forms.retain(|form| !form.is_checks);
        }
        forms
    }

    /// The number of coordinates.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The atlas's numbers of its orbits, which tell two actions apart.
    pub fn orbits(&self) -> &[usize] {
        &self.orbits
    }

    /// The lengths of its orbits.
    pub fn orbit_lengths(&self) -> impl Iterator<Item = usize> {
        self.orbits.iter().map(|&orbit| self.atlas.orbits[orbit].length())
    }

    /// Whether only the elements that were meant as scalars act so. Otherwise it is the action of a smaller group.
    pub fn is_faithful(&self) -> bool {
        let is_scalar = |on_orbits: &Vec<Vec<u16>>| {
            self.orbits
                .iter()
                .zip(self.orbit_lengths())
                .all(|(&orbit, length)| on_orbits[orbit].len() == length)
        };
        !self.atlas.eigenweights[1..].iter().any(is_scalar)
    }

    /// The generators, on the orbits in their order.
    pub(super) fn maps(&self) -> Vec<MonomialMap> {
        let map = |generator: usize| {
            let (mut images, mut scales) = (Vec::new(), Vec::new());
            for map in self.orbits.iter().map(|&orbit| &self.atlas.orbits[orbit].maps[generator]) {
                images.extend(map.images().iter().map(|image| image + scales.len()));
                scales.extend(map.scales());
            }
            MonomialMap::new(images, scales).expect("each orbit's map is monomial")
        };
        (0..self.atlas.orbits[0].maps.len()).map(map).collect()
    }

    pub(super) fn module(&self, summand: Summand) -> &Module {
        &self.atlas.modules()[usize::from(summand.module)]
    }

    fn copies(&self, module: &Module) -> usize {
        self.orbits.iter().map(|&orbit| module.copies[orbit]).sum()
    }

    /// A random order in which to add modules, so that each is used to about the same share at every step. A module
    /// that has more than its share makes a light subcode.
    pub fn chain(&self, form: Form, rng: &mut ChaCha8Rng) -> Vec<Summand> {
        let (modules, spread) = (self.atlas.modules(), *SPREADS.choose(rng).expect("there are spreads"));
        let mut room: Vec<usize> = modules.iter().map(|module| self.copies(module)).collect();
        let mut steps = Vec::new();
        for socle in (0..modules.len()).filter(|&index| modules[index].socle == index) {
            let share = |level: usize| (level as f32 + spread * rng.random::<f32>()) / room[socle] as f32;
            steps.extend((0..room[socle]).map(share).map(|share| (share, socle)));
        }
        steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let is_self_orthogonal = form.is_self_orthogonal(self.atlas.field);
        let take = |(_, socle): (f32, usize)| {
            let index = if self.atlas.is_semisimple {
                socle
            } else {
                let above =
                    (socle..modules.len()).filter(|&index| modules[index].socle == socle && room[index] > 0);
                let above: Vec<usize> = above.collect();
                let largest = above.iter().max_by_key(|&&index| modules[index].dimension);
                *largest.filter(|_| rng.random_bool(LARGEST_CHANCE)).or_else(|| above.choose(rng))?
            };
            room[index] = room[index].checked_sub(1)?;
            // What is orthogonal to a copy has one copy less of its dual.
            if let Some(partner) = modules[index].partner.filter(|_| is_self_orthogonal) {
                room[partner] = room[partner].checked_sub(1)?;
            }
            Some(Summand { module: index as u16, dimension: modules[index].dimension as u16 })
        };
        steps.into_iter().filter_map(take).collect()
    }

    /// The same sum with modules exchanged at random for others that a [`Census`](super::Census) cannot tell from them.
    pub fn shuffled(&self, summands: &[Summand], form: Form, rng: &mut ChaCha8Rng) -> Vec<Summand> {
        if !self.atlas.is_semisimple || form.is_self_orthogonal(self.atlas.field) {
            return summands.to_vec();
        }
        let modules = self.atlas.modules();
        let mut free: Vec<usize> = (0..modules.len()).collect();
        free.shuffle(rng);
        let mut images = vec![None; modules.len()];
        let exchange = |&summand: &Summand| {
            let module = self.module(summand);
            let image = *images[usize::from(summand.module)].get_or_insert_with(|| {
                let is_alike = |&other: &usize| {
                    (&modules[other].eigenchecks, &modules[other].copies)
                        == (&module.eigenchecks, &module.copies)
                };
                free.remove(free.iter().position(is_alike).expect("each module that is left is like itself"))
            });
            Summand { module: image as u16, ..summand }
        };
        summands.iter().map(exchange).collect()
    }

    /// The logarithm of about how many inequivalent codes are sums of these modules.
    pub fn log_size(&self, summands: &[Summand], form: Form) -> f64 {
        let (q, mut freedom) = (self.atlas.field.order() as f64, 0.0);
        for &summand in summands {
            let module = self.module(summand);
            let maps: usize = self.orbits.iter().map(|&orbit| module.homomorphisms[orbit].iter().len()).sum();
            let taken = summands.iter().filter(|&&other| self.module(other).socle == module.socle).count();
            let share = taken as f64 / self.copies(&self.atlas.modules()[module.socle]).max(1) as f64;
            let isotropy = if form.is_self_orthogonal(self.atlas.field) { 1.5 } else { 1.0 };
            freedom += maps as f64 * (1.0 - isotropy * share).max(0.0);
        }
        // Each orbit can be scaled on its own, and a free one can be moved on its own by the whole group.
        let moves = |length: usize| (q - 1.0) * (length * length / self.atlas.order).clamp(1, length) as f64;
        (freedom * q.ln() - self.orbit_lengths().skip(1).map(|length| moves(length).ln()).sum::<f64>())
            .max(0.0)
    }
}
