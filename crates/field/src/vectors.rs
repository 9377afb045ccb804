//! Arithmetic on vectors of elements. Over the small fields it needs no table, so the compiler vectorises it.

use crate::Field;

/// The entries that are taken at once. Every processor has vectors of this many bytes.
const LANES: usize = 16;

/// `value` if `mask` has a bit of `entry`, and else 0.
#[inline(always)]
fn if_set(entry: u8, mask: u8, value: u8) -> u8 {
    if entry & mask == 0 { 0 } else { value }
}

/// `value` − `bound` unless that is negative. It needs `value` < 2·`bound` ≤ 256.
#[inline(always)]
fn below(value: u8, bound: u8) -> u8 {
    value.min(value.wrapping_sub(bound))
}

/// The two ternary digits of an element of GF(9), each at its place value.
#[inline(always)]
fn digits(element: u8) -> (u8, u8) {
    let low = below(below(element, 6), 3);
    (low, element.wrapping_sub(low))
}

impl Field {
    /// The sum of the products of corresponding entries.
    pub fn dot(self, a: &[u8], b: &[u8]) -> u8 {
        let pairs = a.iter().zip(b);
        match self.order() {
            2 => pairs.fold(0, |sum, (&a, &b)| sum ^ (a & b)) & 1,
            // A product is below 2⁸, so the sum of a run fits in 16 bits.
            p @ (3 | 5 | 7) => {
                let run = |(a, b): (&[u8], &[u8])| {
                    let products = a.iter().zip(b).map(|(&a, &b)| u16::from(a) * u16::from(b));
                    usize::from(products.fold(0, u16::wrapping_add))
                };
                (a.chunks(256).zip(b.chunks(256)).map(run).sum::<usize>() % p) as u8
            }
            4 => {
                let step = |(low, high), (&a, &b)| (low ^ if_set(a, 1, b), high ^ if_set(a, 2, b));
                let (low, high) = pairs.fold((0, 0), step);
                low ^ self.mul(2, high)
            }
            _ => pairs.fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b))),
        }
    }

    /// Multiplies every entry by `factor`.
    #[inline]
    pub fn scale(self, target: &mut [u8], factor: u8) {
        let products = self.products(factor);
        target.iter_mut().for_each(|entry| *entry = products[usize::from(*entry)]);
    }

    /// Adds `factor` times `source` to `target`, over their common length.
    #[inline]
    pub fn add_scaled(self, target: &mut [u8], factor: u8, source: &[u8]) {
        let (times, p) = (self.products(factor), self.characteristic() as u8);
        // A term is the sum of its bits, and so its product is the sum of theirs.
        let bits = |term| [1, 2, 4].map(|bit| if_set(term, bit, times[usize::from(bit)]));
        match (factor, self.order()) {
            (0, _) => {}
            (1, _) if p == 2 => self.in_lanes(target, factor, source, |entry, term| entry ^ term),
            (1, q @ ..128) if q == usize::from(p) => {
                self.in_lanes(target, factor, source, |entry, term| below(entry.wrapping_add(term), p));
            }
            (_, 4 | 8) => self.in_lanes(target, factor, source, |entry, term| {
                bits(term).into_iter().fold(entry, |sum, part| sum ^ part)
            }),
            (_, 3 | 5 | 7) => self.in_lanes(target, factor, source, |entry, term| {
                below(below(bits(term).into_iter().fold(entry, u8::wrapping_add), 2 * p), p)
            }),
            (_, 9) => {
                // With the digits four bits apart, sums do not carry from one into the other.
                let [one, two, three, six] = [1, 2, 3, 6].map(|term| times[term] % 3 + times[term] / 3 * 16);
                let pick = |digit, once, once_gives, twice_gives| match digit {
                    0 => 0,
                    _ if digit == once => once_gives,
                    _ => twice_gives,
                };
                self.in_lanes(target, factor, source, |entry, term| {
                    let ((low, high), (entry_low, entry_high)) = (digits(term), digits(entry));
                    let product = u8::wrapping_add(pick(low, 1, one, two), pick(high, 3, three, six));
                    let low = below(below(entry_low.wrapping_add(product & 15), 6), 3);
                    let high = entry_high.wrapping_add((product >> 4).wrapping_mul(3));
                    low.wrapping_add(below(below(high, 18), 9))
                });
            }
            _ => self.by_table(target, factor, source),
        }
    }

    #[inline(always)]
    fn in_lanes(self, target: &mut [u8], factor: u8, source: &[u8], sum: impl Fn(u8, u8) -> u8) {
        let length = target.len().min(source.len());
        let (entries, last_entries) = target[..length].as_chunks_mut::<LANES>();
        let (terms, last_terms) = source[..length].as_chunks::<LANES>();
        for (entries, terms) in entries.iter_mut().zip(terms) {
            *entries = std::array::from_fn(|lane| sum(entries[lane], terms[lane]));
        }
        self.by_table(last_entries, factor, last_terms);
    }

    #[inline(always)]
    fn by_table(self, target: &mut [u8], factor: u8, source: &[u8]) {
        let products = self.products(factor);
        for (entry, &term) in target.iter_mut().zip(source) {
            *entry = self.add(*entry, products[usize::from(term)]);
        }
    }
}
