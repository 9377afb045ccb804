//! Sums of rows, 32 entries at a time. Up to q = 16 a product is one byte shuffle.

use champion_field::Field;
use fearless_simd::{Level, Simd, SimdBase, dispatch, u8x16, u8x32};

const LANES: usize = 32;

/// The length to which a row is padded with zeros.
pub(super) fn padded(width: usize) -> usize {
    width.max(1).next_multiple_of(LANES)
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, table: &[u8], indices: u8x32<S>) -> u8x32<S> {
    u8x32::block_splat(u8x16::from_slice(simd, &table[..16])).swizzle_dyn_within_blocks(indices)
}

#[inline(always)]
fn add_modulo<S: Simd>(a: u8x32<S>, b: u8x32<S>, modulus: u8) -> u8x32<S> {
    let sum = a + b;
    sum.min(sum - modulus)
}

/// a + factor·b. `P` is 2 in characteristic 2, 9 for GF(9), and 0 for an odd prime.
#[inline(always)]
fn add_scaled<S: Simd, const P: u8>(simd: S, field: Field, a: u8x32<S>, factor: u8, b: &[u8]) -> u8x32<S> {
    const LOW: [u8; 16] = [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 0, 0, 0, 0, 0, 0];
    let b = look_up(simd, field.products(factor), u8x32::from_slice(simd, &b[..LANES]));
    match P {
        2 => a ^ b,
        9 => {
            let (a_low, b_low) = (look_up(simd, &LOW, a), look_up(simd, &LOW, b));
            add_modulo(a_low, b_low, 3) + add_modulo(a - a_low, b - b_low, 9)
        }
        _ => add_modulo(a, b, field.order() as u8),
    }
}

/// Calls a kernel that is compiled for the field and the processor, or else evaluates `$plain`.
macro_rules! by_field {
    ($field:ident, $kernel:ident($($argument:expr),*), $plain:expr) => {
        match $field.order() {
            2 | 4 | 8 | 16 => dispatch!(Level::new(), simd => $kernel::<_, 2>(simd, $field, $($argument),*)),
            9 => dispatch!(Level::new(), simd => $kernel::<_, 9>(simd, $field, $($argument),*)),
            ..16 => dispatch!(Level::new(), simd => $kernel::<_, 0>(simd, $field, $($argument),*)),
            _ => $plain,
        }
    };
}

/// Adds each coefficient times its row to a padded vector. The rows start `stride` apart, and may be longer than it.
pub(super) fn add_combination(
    field: Field,
    target: &mut [u8],
    coefficients: &[u8],
    rows: &[u8],
    stride: usize,
) {
    #[inline(always)]
    fn kernel<S: Simd, const P: u8>(
        simd: S,
        field: Field,
        target: &mut [u8],
        coefficients: &[u8],
        rows: &[u8],
        stride: usize,
    ) {
        for (index, entries) in target.chunks_exact_mut(LANES).enumerate() {
            let mut sum = u8x32::from_slice(simd, entries);
            for (row, &coefficient) in coefficients.iter().enumerate() {
                sum =
                    add_scaled::<S, P>(simd, field, sum, coefficient, &rows[row * stride + index * LANES..]);
            }
            sum.store_slice(entries);
        }
    }
    let terms = || coefficients.iter().zip(rows.chunks(stride));
    by_field!(
        field,
        kernel(target, coefficients, rows, stride),
        terms().for_each(|(&c, row)| field.add_scaled(target, c, row))
    );
}

/// Clears each pivot of a padded vector in turn, by a multiple of its row. `taken` gets the multiples, if it has room.
pub(super) fn eliminate(field: Field, vector: &mut [u8], rows: &[u8], pivots: &[usize], taken: &mut [u8]) {
    #[inline(always)]
    fn each(
        vector: &mut [u8],
        rows: &[u8],
        pivots: &[usize],
        taken: &mut [u8],
        mut subtract: impl FnMut(&mut [u8], u8, &[u8]),
    ) {
        for (index, &pivot) in pivots.iter().enumerate() {
            if let Some(taken) = taken.get_mut(index) {
                *taken = vector[pivot];
            }
            subtract(vector, vector[pivot], &rows[index * vector.len()..]);
        }
    }
    #[inline(always)]
    fn kernel<S: Simd, const P: u8>(
        simd: S,
        field: Field,
        vector: &mut [u8],
        rows: &[u8],
        pivots: &[usize],
        taken: &mut [u8],
    ) {
        each(
            vector,
            rows,
            pivots,
            taken,
            #[inline(always)]
            |vector, factor, row| {
                for (entries, terms) in vector.chunks_exact_mut(LANES).zip(row.chunks_exact(LANES)) {
                    add_scaled::<S, P>(
                        simd,
                        field,
                        u8x32::from_slice(simd, entries),
                        field.neg(factor),
                        terms,
                    )
                    .store_slice(entries);
                }
            },
        );
    }
    let plain = |vector: &mut [u8], factor, row: &[u8]| field.add_scaled(vector, field.neg(factor), row);
    by_field!(field, kernel(vector, rows, pivots, taken), each(vector, rows, pivots, taken, plain));
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::{Field, add_combination, eliminate};

    #[test]
    fn the_kernels_agree_with_the_field() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        for field in (2..=32).filter_map(|q| Field::new(q).ok()) {
            let mut random =
                |length| Vec::from_iter((0..length).map(|_| rng.random_range(0..field.order()) as u8));
            let (start, coefficients, rows, pivots) = (random(64), random(3), random(3 * 64), [5, 40, 63]);
            let add = |sum: &mut Vec<u8>, factor: u8, row: usize| {
                (0..64).for_each(|at| sum[at] = field.add(sum[at], field.mul(factor, rows[row * 64 + at])));
            };
            let (mut fast, mut slow) = (start.clone(), start);
            add_combination(field, &mut fast, &coefficients, &rows, 64);
            (0..3).for_each(|row| add(&mut slow, coefficients[row], row));
            assert_eq!(fast, slow, "{field}");
            let mut taken = [0; 3];
            eliminate(field, &mut fast, &rows, &pivots, &mut taken);
            for (row, pivot) in pivots.into_iter().enumerate() {
                assert_eq!(taken[row], slow[pivot]);
                add(&mut slow, field.neg(taken[row]), row);
            }
            assert_eq!(fast, slow, "{field}");
        }
    }
}
