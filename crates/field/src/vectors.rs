//! Arithmetic on vectors of elements. Where it needs no table, the compiler vectorises it.

use crate::Field;

/// `value` if `mask` has a bit of `entry`, and else 0.
#[inline(always)]
fn if_set(entry: u8, mask: u8, value: u8) -> u8 {
    if entry & mask == 0 { 0 } else { value }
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
        let products = self.products(factor);
        let pairs = target.iter_mut().zip(source);
        match (factor, self.characteristic()) {
            (0, _) => {}
            (1, 2) => pairs.for_each(|(entry, &term)| *entry ^= term),
            (1, p @ ..128) if self.degree() == 1 => pairs.for_each(|(entry, &term)| {
                // The sum is below 2p, and subtracting p wraps round unless that is its remainder.
                let sum = entry.wrapping_add(term);
                *entry = sum.min(sum.wrapping_sub(p as u8));
            }),
            _ => pairs.for_each(|(entry, &term)| *entry = self.add(*entry, products[usize::from(term)])),
        }
    }
}
