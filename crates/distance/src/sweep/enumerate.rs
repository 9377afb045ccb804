//! One level of Brouwer–Zimmermann enumeration on an information set.
//!
//! A support is cut in three: its first positions are the *head*, its last the *tail*, and those
//! between the *stem*. Heads and tails are tabulated. Stems are walked in Gray-code order, and each
//! meets all heads before it and all tails after it, which are prefixes of the two tables.

use std::ops::Range;

use super::combinations::{Numbering, Span};
use super::gray::GrayCode;
use super::{Context, Harvest, Tally};
use crate::kernel::{Rectangle, Run, Term, Words};
use crate::stop::Stop;

pub(super) struct Enumeration {
    stems: GrayCode,
    heads: (Numbering, Words),
    tails: (Numbering, Words),
}

#[derive(Default)]
pub(super) struct Scratch {
    terms: Vec<Term>,
    previous: Vec<Term>,
    stem: Words,
    spare: Words,
    shifted: Words,
}

impl Enumeration {
    pub(super) fn new(context: &Context<'_>, head: usize, tail: usize) -> Self {
        let (k, units) = (context.support, context.generators.units());
        let stem = context.level - head - tail;
        let table = |span, weight| {
            let numbering = Numbering::new(span, weight, units);
            let words = context.tabulator().words(&numbering, weight);
            (numbering, words)
        };
        Self {
            stems: GrayCode::new(head, k - head - tail, stem, units),
            heads: table(Span::from_start(k - stem - tail), head),
            tails: table(Span::from_end(k, k - stem - head), tail),
        }
    }

    pub(super) fn stems(&self) -> u64 {
        self.stems.len()
    }

    pub(super) fn run(
        &self,
        context: &Context<'_>,
        stems: Range<u64>,
        scratch: &mut Scratch,
        harvest: &mut Harvest,
        stop: &Stop,
    ) -> Option<Tally> {
        let slices = context.generators.words.slices();
        scratch.stem.reserve(slices, 1);
        scratch.spare.reserve(slices, 1);
        scratch.shifted.reserve(slices, self.heads.0.len().min(self.tails.0.len()));
        (0..slices).for_each(|slice| scratch.stem.slice_mut(slice)[0] = 0);
        scratch.terms.clear();

        let mut words = 0;
        for index in stems {
            self.step_to(context, index, scratch);
            let (first, last) = (scratch.terms[0].0, scratch.terms[scratch.terms.len() - 1].0);
            let heads = (&self.heads, self.heads.0.within(first));
            let tails = (&self.tails, self.tails.0.within(context.support - 1 - last));
            // Both tables hold every sign, so either may be added to the stem and the other subtracted.
            let ((short, short_len), (long, long_len)) =
                if heads.1 <= tails.1 { (heads, tails) } else { (tails, heads) };
            let run = Run { at: 0, addend: 0, start: 0, len: short_len as u32 };
            context.add_runs([&short.1, &scratch.stem], &[run], 0..short_len, &mut scratch.shifted);

            for start in (0..long_len).step_by(context.tail_block) {
                let tail_range = start..long_len.min(start + context.tail_block);
                let pairs = Rectangle {
                    heads: &scratch.shifted,
                    head_range: 0..short_len,
                    tails: &long.1,
                    tail_range,
                };
                context.scan(pairs, harvest, |added, subtracted, terms| {
                    terms.extend_from_slice(&scratch.terms);
                    short.0.push_terms(added, terms);
                    long.0.push_terms(subtracted, terms);
                    context.level - long.0.weight
                })?;
            }
            let pairs = short_len as u64 * long_len as u64;
            // Reading the clock costs as much as a thousand pairs, so do it about once in a million.
            if (words + pairs) >> 20 != words >> 20 && stop.is_requested() {
                return None;
            }
            words += pairs;
        }
        Some([words, 0])
    }

    /// Updates the stem by the difference from the entry before, which is mostly one term.
    fn step_to(&self, context: &Context<'_>, index: u64, scratch: &mut Scratch) {
        let Scratch { terms, previous, stem, spare, .. } = scratch;
        std::mem::swap(terms, previous);
        self.stems.entry(index, terms);
        let field = context.rows.field;
        let mut add = |term: Term| {
            let run = Run { at: 0, addend: context.generators.index(term) as u32, start: 0, len: 1 };
            context.add_runs([stem, &context.generators.words], &[run], 0..1, spare);
            std::mem::swap(stem, spare);
        };
        for (slot, &new) in terms.iter().enumerate() {
            match previous.get(slot) {
                Some(&old) if old == new => {}
                Some(&old) if old.0 == new.0 => add((new.0, field.sub(new.1, old.1))),
                Some(&old) => {
                    add((old.0, field.neg(old.1)));
                    add(new);
                }
                None => add(new),
            }
        }
    }
}
