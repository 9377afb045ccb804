//! Codes with a group, as a family.

use std::sync::Arc;

use champion_field::Field;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::action::{Action, Form, Summand};
use super::atlas::Atlas;
use super::library::library;
use super::sampling::Sample;
use crate::error::check_dimension;
use crate::hash::stable_hash;
use crate::quasi_twisted::MAX_LENGTH;
use crate::{CodeError, Construction, Family, LinearCode, MonomialMap, selection};

/// The actions that a family chooses for itself, and the groups that it tries for them.
const ACTIONS: usize = 12;
const GROUPS_TRIED: usize = 400;
/// The chains that are tried for a member, before one that is known is taken.
const CHAINS_TRIED: usize = 40;
/// The chains that are tried before a prescribed group is said to have no code.
const PRESCRIBED_CHAINS_TRIED: usize = 2000;

/// The codes of one dimension that are sums of modules of one group, or of any of a few.
#[derive(Clone, Debug)]
pub struct GroupFamily {
    name: String,
    dimension: usize,
    /// For each action, one sum that fits.
    known: Vec<(Action, Sample)>,
}

/// An action of a [`GroupFamily`], and the homomorphisms that place modules in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GroupMember {
    action: usize,
    placed: Vec<(Summand, Vec<u8>)>,
}

impl GroupFamily {
    /// Chooses a dozen actions of groups from the [`library`], the same in every run. Their orders are from n/3 to 4n
    /// where possible, since larger groups keep few codes.
    pub fn new(field: Field, length: usize, dimension: usize) -> Result<Self, CodeError> {
        check_dimension(dimension, length)?;
        let (mut groups, mut rng) = (library(field, length.min(MAX_LENGTH)), ChaCha8Rng::seed_from_u64(0));
        groups.shuffle(&mut rng);
        groups.sort_by_key(|group| {
            (!(length / 3..=4 * length).contains(&group.order())).then_some(group.order())
        });
        let fitted = groups.iter().take(GROUPS_TRIED).filter(|_| length <= MAX_LENGTH).filter_map(|group| {
            let action = Action::draw(
                &Arc::new(Atlas::draw(field, group, length, dimension.min(length - dimension), &mut rng)?),
                length,
                &mut rng,
            )?;
            Some(&action)
                .filter(|action| action.is_faithful() || length < 3)
                .and_then(|action| fit(action, dimension, CHAINS_TRIED, &mut rng))
                .map(|sample| (action, sample))
        });
        Self::of("group".to_owned(), dimension, fitted.take(ACTIONS).collect(), format!("n = {length}"))
    }

    /// The codes that the group with these generators keeps.
    pub fn prescribed(field: Field, generators: &[MonomialMap], dimension: usize) -> Result<Self, CodeError> {
        let (atlas, mut rng) =
            (Arc::new(Atlas::prescribed(field, generators)?), ChaCha8Rng::seed_from_u64(0));
        let length = atlas.orbit_lengths().sum();
        check_dimension(dimension, length)?;
        let fitted = Action::draw(&atlas, length, &mut rng).and_then(|action| {
            fit(&action, dimension, PRESCRIBED_CHAINS_TRIED, &mut rng).map(|sample| (action, sample))
        });
        // A store must not take the codes of one group for those of another.
        let name = format!("group-{:016x}", stable_hash(generators));
        Self::of(name, dimension, Vec::from_iter(fitted), "this group".to_owned())
    }

    fn of(
        name: String,
        dimension: usize,
        known: Vec<(Action, Sample)>,
        subject: String,
    ) -> Result<Self, CodeError> {
        if known.is_empty() {
            let reason = format!("no sum of modules of dimension k = {dimension} was found for {subject}");
            return Err(CodeError::NoFamily { family: "group", reason });
        }
        Ok(Self { name, dimension, known })
    }

    /// The sum of these homomorphisms in the action, with any that does not fit drawn afresh.
    fn restored(&self, member: &GroupMember, rng: &mut ChaCha8Rng) -> Option<Sample> {
        let mut sample = self.known[member.action].1.clone();
        sample.restore(&member.placed, rng).then_some(sample)
    }

    fn mended(&self, member: GroupMember, rng: &mut ChaCha8Rng) -> Option<GroupMember> {
        Some(GroupMember { placed: self.restored(&member, rng)?.placed, ..member })
    }

    fn sample_of(&self, member: &GroupMember) -> Sample {
        self.restored(member, &mut ChaCha8Rng::seed_from_u64(0)).expect("a member's modules are independent")
    }
}

/// A random sum of this dimension. The modules of a group whose order the characteristic divides may not fit side by
/// side, so the dual code is tried as the sum too.
fn fit(action: &Action, dimension: usize, tries: usize, rng: &mut ChaCha8Rng) -> Option<Sample> {
    let mut forms = [(Form::WORDS, dimension), (Form::CHECKS, action.length - dimension)];
    forms.sort_by_key(|&(_, sum)| sum);
    forms.into_iter().filter(|(form, _)| action.forms().contains(form)).find_map(|(form, sum)| {
        let mut sample = Sample::new(action, form);
        (0..tries).any(|_| redraw(action, &mut sample, sum, rng)).then_some(sample)
    })
}

fn redraw(action: &Action, sample: &mut Sample, sum: usize, rng: &mut ChaCha8Rng) -> bool {
    let chain = action.chain(Form::WORDS, rng);
    let dimensions: Vec<usize> = chain.iter().map(|summand| summand.dimension()).collect();
    selection::fill(&dimensions, &Vec::from_iter(0..chain.len()), sum)
        .is_some_and(|chosen| sample.redraw(&Vec::from_iter(chosen.into_iter().map(|at| chain[at])), rng))
}

impl Family for GroupFamily {
    type Member = GroupMember;

    fn field(&self) -> Field {
        self.known[0].0.atlas.field
    }

    fn length(&self) -> usize {
        self.known[0].0.length
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> GroupMember {
        let index = rng.random_range(0..self.known.len());
        let (action, known) = &self.known[index];
        let (mut sample, sum) =
            (known.clone(), known.placed.iter().map(|(summand, _)| summand.dimension()).sum());
        let fits = (0..CHAINS_TRIED).any(|_| redraw(action, &mut sample, sum, rng));
        GroupMember { action: index, placed: if fits { sample.placed } else { known.placed.clone() } }
    }

    fn code(&self, member: &GroupMember) -> LinearCode {
        self.sample_of(member).code(0)
    }

    /// Changes one coefficient of one homomorphism, or now and then draws a fresh member.
    fn mutate(&self, member: &mut GroupMember, rng: &mut ChaCha8Rng) {
        let mut changed = member.clone();
        let places: Vec<(usize, usize)> = member
            .placed
            .iter()
            .enumerate()
            .flat_map(|(at, placed)| (0..placed.1.len()).map(move |entry| (at, entry)))
            .collect();
        let mended = places.choose(rng).filter(|_| rng.random_ratio(7, 8)).and_then(|&(at, entry)| {
            let (field, coefficient) = (self.field(), &mut changed.placed[at].1[entry]);
            *coefficient = field.add(*coefficient, rng.random_range(1..field.order()) as u8);
            self.mended(changed, rng)
        });
        *member = mended.unwrap_or_else(|| self.sample(rng));
    }

    /// A gene is a summand.
    fn mutate_each(&self, member: &mut GroupMember, rate: f64, rng: &mut ChaCha8Rng) {
        (0..selection::hits(member.placed.len(), rate, rng)).for_each(|_| self.mutate(member, rng));
    }

    /// Parents of one action exchange the homomorphisms of some modules that both have.
    fn cross(
        &self,
        first: &GroupMember,
        second: &GroupMember,
        rng: &mut ChaCha8Rng,
    ) -> Option<[GroupMember; 2]> {
        let (mut first, mut second) = (first.clone(), second.clone());
        for (summand, coefficients) in first.placed.iter_mut().filter(|_| first.action == second.action) {
            if let Some(other) =
                second.placed.iter_mut().find(|other| other.0 == *summand).filter(|_| rng.random())
            {
                std::mem::swap(coefficients, &mut other.1);
            }
        }
        Some([self.mended(first, rng)?, self.mended(second, rng)?])
    }

    /// Many homomorphisms have one image, so the key is that of the code.
    fn class_key(&self, member: &GroupMember) -> u64 {
        stable_hash(&self.code(member).generator())
    }

    fn construction(&self, member: &GroupMember) -> Construction {
        self.sample_of(member).construction(0)
    }

    fn orbit_length(&self) -> usize {
        self.known.iter().filter_map(|(action, _)| action.orbit_lengths().max()).min().unwrap_or(1)
    }

    fn name(&self) -> &str {
        &self.name
    }
}
