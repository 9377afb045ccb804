//! Drawing a code that is a given sum of modules.

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;

use super::action::{Action, Form, Summand};
use super::atlas::conjugate;
use super::recipe::recipe;
use super::rows::{add_combination, padded};
use super::span::{Span, random_vector};
use crate::{Construction, LinearCode, MonomialMap};

/// The homomorphisms drawn for a summand until one is independent of those before. Over GF(2) half may fail.
const INDEPENDENCE_TRIES: usize = 10;
/// The vectors drawn until one is orthogonal to its own images. That takes about the square root of the size of the
/// module's field, so large modules that are their own duals are given up.
const ISOTROPY_TRIES: usize = 1500;
/// The images that a vector is compared with before the whole module is built.
const ISOTROPY_IMAGES: usize = 12;

/// A sum of modules, each placed in the action by a homomorphism. They are independent.
#[derive(Clone, Debug)]
pub struct Sample {
    action: Action,
    form: Form,
    maps: Arc<[MonomialMap]>,
    /// The coefficients of each summand's homomorphism.
    pub(super) placed: Vec<(Summand, Vec<u8>)>,
    span: Span,
    /// The vectors that it has made, as a measure of work.
    rows_made: usize,
}

impl Sample {
    /// The empty sum.
    pub fn new(action: &Action, form: Form) -> Self {
        let span = Span::new(action.atlas.field, action.length);
        let mut sample = Self {
            action: action.clone(),
            form,
            maps: action.maps().into(),
            placed: Vec::new(),
            span,
            rows_made: 0,
        };
        sample.clear();
        sample
    }

    fn clear(&mut self) {
        self.placed.clear();
        self.span.truncate(0);
        if self.form.is_checks && self.form.divisor > 1 {
            self.span.insert(&vec![1; self.action.length]);
        }
    }

    /// Becomes a random sum of these modules. Returns whether they fitted.
    pub fn redraw(&mut self, summands: &[Summand], rng: &mut ChaCha8Rng) -> bool {
        self.clear();
        summands.iter().all(|&summand| self.add(summand, rng))
    }

    /// Becomes the sum of these homomorphisms, drawing afresh any that does not fit.
    pub(super) fn restore(&mut self, placed: &[(Summand, Vec<u8>)], rng: &mut ChaCha8Rng) -> bool {
        self.clear();
        placed.iter().all(|(summand, coefficients)| {
            self.place(*summand, coefficients.clone()) || self.add(*summand, rng)
        })
    }

    /// How many vectors it has computed since this was last asked.
    pub fn take_rows_made(&mut self) -> usize {
        std::mem::take(&mut self.rows_made)
    }

    /// The basis homomorphisms of a module, each with the first coordinate and the length of its orbit.
    fn homomorphisms(&self, summand: Summand) -> impl Iterator<Item = (usize, usize, &[u8])> {
        let (module, mut end) = (self.action.module(summand), 0);
        self.action.orbits.iter().zip(self.action.orbit_lengths()).flat_map(move |(&orbit, length)| {
            end += length;
            module.homomorphisms[orbit].iter().map(move |images| (end - length, length, images))
        })
    }

    /// The first `height` rows of a homomorphism's image.
    fn image(&self, summand: Summand, coefficients: &[u8], height: usize) -> Vec<u8> {
        let (field, n) = (self.action.atlas.field, self.action.length);
        let (mut rows, mut block, mut start, mut coefficients) =
            (vec![0; height * n], Vec::new(), 0, coefficients);
        for (&orbit, length) in self.action.orbits.iter().zip(self.action.orbit_lengths()) {
            let basis = &self.action.module(summand).homomorphisms[orbit];
            let own = &coefficients[..basis.iter().len()];
            block.clear();
            block.resize(padded(height * length), 0);
            add_combination(field, &mut block, own, &basis.images, basis.size.max(1));
            for (row, part) in rows.chunks_exact_mut(n).zip(block.chunks_exact(length)) {
                row[start..][..length].copy_from_slice(part);
            }
            (start, coefficients) = (start + length, &coefficients[own.len()..]);
        }
        rows
    }

    fn add(&mut self, summand: Summand, rng: &mut ChaCha8Rng) -> bool {
        let (field, count) = (self.action.atlas.field, self.homomorphisms(summand).count());
        let conditions = self.conditions(summand, count);
        let (mut failures, is_self_orthogonal) = (0, self.form.is_self_orthogonal(field));
        for _ in (0..ISOTROPY_TRIES).filter(|_| conditions.dimension() < count) {
            let mut coefficients = random_vector(field, count, rng);
            conditions.make_orthogonal(&mut coefficients);
            self.rows_made += if is_self_orthogonal { count } else { 0 };
            if !is_self_orthogonal || self.may_be_isotropic(self.image(summand, &coefficients, 1)) {
                failures += 1;
                if self.place(summand, coefficients) {
                    return true;
                } else if failures == INDEPENDENCE_TRIES {
                    break;
                }
            }
        }
        false
    }

    /// The linear conditions under which a homomorphism keeps the weights divisible. The first row generates its image,
    /// and the group keeps the inner product, so they concern that row alone.
    fn conditions(&mut self, summand: Summand, count: usize) -> Span {
        let (field, mut conditions) = (self.action.atlas.field, Span::new(self.action.atlas.field, count));
        let products_with = |word: &[u8]| {
            let product =
                |(start, length, images): (usize, usize, &[u8])| field.dot(&word[start..], &images[..length]);
            self.homomorphisms(summand).map(product).collect::<Vec<u8>>()
        };
        if field.order() == 2 && self.form.divisor > 1 && !self.form.is_checks {
            conditions.insert(&products_with(&vec![1; self.action.length]));
        }
        if self.form.is_self_orthogonal(field) {
            let (partner, mut rows, mut made) = (self.action.module(summand).partner, self.span.rows(), 0);
            for (earlier, _) in &self.placed {
                let may_meet = !self.action.atlas.is_semisimple || partner == Some(earlier.module.into());
                for row in rows.by_ref().take(earlier.dimension()).filter(|_| may_meet) {
                    conditions.insert(&products_with(&conjugate(field, row)));
                    made += count;
                }
            }
            self.rows_made += made;
        }
        conditions
    }

    fn may_be_isotropic(&self, word: Vec<u8>) -> bool {
        let (field, weight) = (self.action.atlas.field, word.iter().filter(|&&entry| entry != 0).count());
        let (conjugate, mut image) = (conjugate(field, &word), word);
        // The numbers of ones in 0, 1, 2, … follow no cycle, so the images do not either.
        let generators = (0..ISOTROPY_IMAGES).map(|step| step.count_ones() as usize % self.maps.len());
        let mut products = generators.map(|generator| {
            image = self.maps[generator].apply(field, &image);
            field.dot(&image, &conjugate)
        });
        weight.is_multiple_of(self.form.divisor) && products.all(|product| product == 0)
    }

    /// Adds the image of a homomorphism, unless it meets the sum or breaks the form.
    fn place(&mut self, summand: Summand, coefficients: Vec<u8>) -> bool {
        let (field, n, before) = (self.action.atlas.field, self.action.length, self.span.dimension());
        let rows = self.image(summand, &coefficients, summand.dimension());
        self.rows_made +=
            summand.dimension() * (coefficients.len() / self.action.orbits.len() + self.span.dimension() + 1);
        let mut fits = rows.chunks_exact(n).all(|row| self.span.insert(row));
        if fits && self.form.is_self_orthogonal(field) {
            let first = conjugate(field, &rows[..n]);
            fits = self.span.rows().all(|row| field.dot(row, &first) == 0);
        }
        if fits {
            self.placed.push((summand, coefficients))
        } else {
            self.span.truncate(before)
        }
        fits
    }

    /// The code. The bits of `omitted` leave out summands, counting from the last.
    pub fn code(&self, omitted: u32) -> LinearCode {
        let (field, n) = (self.action.atlas.field, self.action.length);
        let is_kept = |back: usize| back >= u32::BITS as usize || omitted >> back & 1 == 0;
        let partial = (omitted != 0).then(|| {
            let (mut span, last) = (self.span.clone(), omitted.ilog2() as usize + 1);
            let tail = &self.placed[self.placed.len().saturating_sub(last)..];
            span.truncate(
                span.dimension() - tail.iter().map(|(summand, _)| summand.dimension()).sum::<usize>(),
            );
            for (_, (summand, coefficients)) in
                tail.iter().rev().enumerate().filter(|&(back, _)| is_kept(back))
            {
                let rows = self.image(*summand, coefficients, summand.dimension());
                rows.chunks_exact(n).for_each(|row| _ = span.insert(row));
            }
            span
        });
        let span = partial.as_ref().unwrap_or(&self.span);
        let code = match self.form.is_checks {
            false => LinearCode::from_basis(field, span.basis(), self.maps.clone()),
            true => LinearCode::from_basis(
                field,
                span.orthogonal_basis(),
                self.maps.iter().map(|map| map.dual(field)).collect(),
            ),
        };
        match &self.action.atlas.places {
            Some(places) => code.rearranged(places),
            None => code,
        }
    }

    /// The recipe of [`Sample::code`], which names the group.
    pub fn construction(&self, omitted: u32) -> Construction {
        recipe(&self.action.atlas.name, &self.code(omitted))
    }
}
