use std::ops::Range;
use std::sync::Arc;

use champion_field::Field;
use ndarray::Array2;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::Shape;
use super::block::{push_shifted, shift};
use super::constituent::Constituent;
use crate::error::check_dimension;
use crate::hash::stable_hash;
use crate::{CodeError, Construction, Family, LinearCode, MonomialMap, selection};

/// The quasi-twisted codes of one shape and dimension, with any number of generators.
///
/// A member gives each irreducible factor f of xᵐ − a a multiplicity e, with Σ e·deg f = k, and a
/// random matrix of rank e over GF(q)\[x\]/(f). When the factors are distinct, these are the codes with
/// columns Tⁱv, where the block-diagonal T holds the companion matrix of each f e times. Multiplicities
/// are drawn nearly equal, because a factor that has more than its share makes a light subcode.
#[derive(Clone, Debug)]
pub struct QuasiTwistedFamily {
    shape: Shape,
    length: usize,
    dimension: usize,
    pub(super) constituents: Vec<Constituent>,
    /// One for each step of each multiplicity, with the factor's degree at the same index of `degrees`.
    steps: Vec<Step>,
    degrees: Vec<usize>,
    symmetries: Arc<[MonomialMap]>,
}

#[derive(Clone, Debug)]
struct Step {
    constituent: usize,
    level: f32,
    capacity: f32,
}

/// The constituents of a quasi-twisted code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct QuasiTwistedMember {
    multiplicities: Vec<usize>,
    /// For each constituent, its columns in the order in which they are pivots.
    order: Vec<u16>,
    /// The entries of every row that a constituent could have; the multiplicity says how many count.
    symbols: Vec<u8>,
}

impl QuasiTwistedMember {
    /// The multiplicity of each irreducible factor of xᵐ − a, in the order of `Polynomial::factors`.
    pub fn multiplicities(&self) -> &[usize] {
        &self.multiplicities
    }
}

impl QuasiTwistedFamily {
    /// The family of a shape, as from [`shapes`](super::shapes) or [`Shape::new`].
    pub fn new(shape: Shape, dimension: usize) -> Result<Self, CodeError> {
        let length = shape.length();
        check_dimension(dimension, length)?;
        if !shape.allows(dimension) {
            let reason = format!("no degrees of factors sum to k = {dimension} in the shape {shape}");
            return Err(CodeError::NoFamily { family: "quasi-twisted", reason });
        }
        let constituents = Constituent::all(&shape);
        let mut steps = Vec::new();
        for (constituent, capacity) in constituents.iter().map(Constituent::capacity).enumerate() {
            steps.extend((0..capacity).map(|level| Step {
                constituent,
                level: level as f32,
                capacity: capacity as f32,
            }));
        }
        let degrees = steps.iter().map(|step| constituents[step.constituent].degree).collect();
        let symmetries = [shift(shape.blocks())].into();
        Ok(Self { shape, length, dimension, constituents, steps, degrees, symmetries })
    }

    /// The blocks of every code.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Fills all the constituents to about the same share. One draw in eight is looser, so that a cell
    /// whose even codes are all poor is not lost.
    fn draw_multiplicities(&self, rng: &mut ChaCha8Rng) -> Vec<usize> {
        let spread = if rng.random_ratio(1, 8) { 2.5 } else { 1.0 };
        let key = |(index, step): (usize, &Step)| {
            let share = (step.level + spread * rng.random::<f32>()) / step.capacity;
            // The bits of positive floats sort as the floats do.
            u64::from(share.to_bits()) << 32 | index as u64
        };
        let mut keys: Vec<u64> = self.steps.iter().enumerate().map(key).collect();
        keys.sort_unstable();
        let ranking: Vec<usize> = keys.into_iter().map(|key| key as u32 as usize).collect();
        let mut multiplicities = vec![0; self.constituents.len()];
        for step in selection::fill(&self.degrees, &ranking, self.dimension).expect("the shape allows k") {
            multiplicities[self.steps[step].constituent] += 1;
        }
        multiplicities
    }

    pub(super) fn draw_symbols(&self, symbols: &mut [u8], rng: &mut ChaCha8Rng) {
        symbols.fill_with(|| rng.random_range(0..self.field().order() as u32) as u8);
    }

    fn free_entries(&self, member: &QuasiTwistedMember) -> Vec<Range<usize>> {
        let parts = self.constituents.iter().zip(&member.multiplicities);
        parts.flat_map(|(constituent, &multiplicity)| constituent.free_entries(multiplicity)).collect()
    }

    fn add_row(
        &self,
        member: &QuasiTwistedMember,
        part: &Constituent,
        row: usize,
        height: usize,
        word: &mut [u8],
    ) {
        for (place, &column) in member.order[part.order.clone()].iter().enumerate().skip(row) {
            let column = &part.columns[usize::from(column)];
            let entry = if place == row { &[1] } else { &member.symbols[part.entry(row, height, place)] };
            column.add(self.field(), height.min(column.capacity()), entry, word);
        }
    }

    /// The rows of each constituent, as codewords.
    pub(super) fn rows(&self, member: &QuasiTwistedMember) -> Vec<Vec<Vec<u8>>> {
        let rows_of = |(part, &multiplicity): (&Constituent, &usize)| {
            let word = |(row, height)| {
                let mut word = vec![0; self.length];
                self.add_row(member, part, row, height, &mut word);
                word
            };
            part.heights(multiplicity).enumerate().map(word).collect()
        };
        self.constituents.iter().zip(&member.multiplicities).map(rows_of).collect()
    }

    /// Rows of different constituents have coprime annihilators, so one generator can carry one of each.
    pub(super) fn construction_of(&self, rows: &[Vec<Vec<u8>>]) -> Construction {
        let generator = |index: usize| {
            let mut sum = vec![0; self.length];
            rows.iter()
                .filter_map(|rows| rows.get(index))
                .for_each(|row| self.field().add_scaled(&mut sum, 1, row));
            let mut entries = sum.into_iter();
            self.shape.blocks().iter().map(|block| entries.by_ref().take(block.length).collect()).collect()
        };
        let generators = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(generator).collect();
        Construction::QuasiTwisted { q: self.field(), blocks: self.shape.blocks().to_vec(), generators }
    }
}

impl Family for QuasiTwistedFamily {
    type Member = QuasiTwistedMember;

    fn field(&self) -> Field {
        self.shape.field()
    }

    fn length(&self) -> usize {
        self.length
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> QuasiTwistedMember {
        let last = self.constituents.last().expect("a block has a factor");
        let (mut order, mut symbols) = (Vec::with_capacity(last.order.end), vec![0; last.symbols.end]);
        for part in &self.constituents {
            for equals in part.columns.chunk_by(|a, b| a.capacity() == b.capacity()) {
                let start = order.len();
                order.extend((start..start + equals.len()).map(|at| (at - part.order.start) as u16));
                order[start..].shuffle(rng);
            }
        }
        self.draw_symbols(&mut symbols, rng);
        QuasiTwistedMember { multiplicities: self.draw_multiplicities(rng), order, symbols }
    }

    fn code(&self, member: &QuasiTwistedMember) -> LinearCode {
        let mut words = Vec::with_capacity(self.dimension * self.length);
        for (part, &multiplicity) in self.constituents.iter().zip(&member.multiplicities) {
            for (row, height) in part.heights(multiplicity).enumerate() {
                let start = words.len();
                words.resize(start + self.length, 0);
                self.add_row(member, part, row, height, &mut words[start..]);
                for _ in 1..height * part.degree {
                    push_shifted(self.field(), self.shape.blocks(), self.length, &mut words);
                }
            }
        }
        let basis =
            Array2::from_shape_vec((self.dimension, self.length), words).expect("the degrees sum to k");
        LinearCode::from_basis(self.field(), basis, self.symmetries.clone())
    }

    /// Changes one entry of one constituent, or now and then draws the multiplicities again.
    fn mutate(&self, member: &mut QuasiTwistedMember, rng: &mut ChaCha8Rng) {
        match self.free_entries(member).choose(rng) {
            Some(entry) if rng.random_ratio(7, 8) => {
                let entry = &mut member.symbols[entry.clone()];
                let before = entry.to_vec();
                while *entry == before {
                    self.draw_symbols(entry, rng);
                }
            }
            _ => member.multiplicities = self.draw_multiplicities(rng),
        }
    }

    /// A gene is a constituent that is not zero.
    fn mutate_each(&self, member: &mut QuasiTwistedMember, rate: f64, rng: &mut ChaCha8Rng) {
        let genes = member.multiplicities.iter().filter(|&&multiplicity| multiplicity > 0).count();
        (0..selection::hits(genes, rate, rng)).for_each(|_| self.mutate(member, rng));
    }

    /// Each child keeps one parent's multiplicities, and takes each constituent's matrix from either.
    fn cross(
        &self,
        first: &QuasiTwistedMember,
        second: &QuasiTwistedMember,
        rng: &mut ChaCha8Rng,
    ) -> Option<[QuasiTwistedMember; 2]> {
        let (mut first, mut second) = (first.clone(), second.clone());
        for part in self.constituents.iter().filter(|_| rng.random()) {
            first.order[part.order.clone()].swap_with_slice(&mut second.order[part.order.clone()]);
            first.symbols[part.symbols.clone()].swap_with_slice(&mut second.symbols[part.symbols.clone()]);
        }
        Some([first, second])
    }

    /// Ignores the parts of the genome on which the code does not depend.
    fn class_key(&self, member: &QuasiTwistedMember) -> u64 {
        let mut key = stable_hash(&self.shape);
        for (part, &multiplicity) in self.constituents.iter().zip(&member.multiplicities) {
            let is_partial = (1..part.capacity()).contains(&multiplicity);
            key = stable_hash(&(key, multiplicity, is_partial.then(|| &member.order[part.order.clone()])));
            key = part
                .free_entries(multiplicity)
                .fold(key, |key, entry| stable_hash(&(key, &member.symbols[entry])));
        }
        key
    }

    fn construction(&self, member: &QuasiTwistedMember) -> Construction {
        self.construction_of(&self.rows(member))
    }

    fn orbit_length(&self) -> usize {
        self.shape.block_length()
    }

    fn name(&self) -> &str {
        "quasi-twisted"
    }
}
