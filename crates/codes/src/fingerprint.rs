//! Counting plainly equivalent codes once.

use champion_field::Field;
use ndarray::Array2;

use crate::LinearCode;
use crate::hash::{mix, stable_hash};

/// The most entries, over all words up to scale, that a fingerprint reads.
const LISTING_LIMIT: usize = 1 << 22;

impl LinearCode {
    /// A hash, the same in every run, by which to count plainly equivalent codes once.
    ///
    /// A search meets equivalent codes by chance only when the code or its dual is small. Such a code,
    /// with up to about 2²²/n words, is hashed by the weights of the words that meet each coordinate.
    /// All equivalent codes share that hash, and so do a few others, such as MDS codes of one size.
    /// A larger code is hashed by its generator matrix up to scaling of the coordinates.
    pub fn fingerprint(&self) -> u64 {
        let (q, k, n) = (self.field().order(), self.dimension(), self.length());
        let entries = q.saturating_pow(k.min(n - k) as u32).saturating_mul(n);
        let body = match entries / (q - 1) <= LISTING_LIMIT {
            true if 2 * k <= n => weight_profile(self),
            true => weight_profile(&self.dual().expect("the dual is small")),
            false => stable_hash(
                rescaled(self.field(), self.generator().to_owned()).as_slice().unwrap_or_default(),
            ),
        };
        stable_hash(&[q as u64, n as u64, k as u64, body])
    }
}

fn weight_profile(code: &LinearCode) -> u64 {
    fn walk(field: Field, word: &[u8], rows: &[&[u8]], profile: &mut [u64]) {
        let Some((row, rows)) = rows.split_first() else {
            let hash = mix(word.iter().filter(|&&entry| entry != 0).count() as u64);
            let pairs = profile.iter_mut().zip(word);
            return pairs
                .for_each(|(sum, &entry)| *sum = sum.wrapping_add(if entry == 0 { 0 } else { hash }));
        };
        let mut next = word.to_vec();
        for factor in field.elements() {
            next.copy_from_slice(word);
            field.add_scaled(&mut next, factor, row);
            walk(field, &next, rows, profile);
        }
    }
    let (rows, mut profile) = (code.basis().collect::<Vec<_>>(), vec![0; code.length()]);
    (0..rows.len()).for_each(|lead| walk(code.field(), rows[lead], &rows[lead + 1..], &mut profile));
    profile.sort_unstable();
    stable_hash(&profile)
}

/// Scales rows and columns to put 1 on a spanning forest of the non-zero entries, which leaves no freedom.
fn rescaled(field: Field, mut matrix: Array2<u8>) -> Array2<u8> {
    let (mut row_is_set, mut column_is_set) = (vec![false; matrix.nrows()], vec![false; matrix.ncols()]);
    for root in 0..matrix.nrows() {
        let mut pending = if std::mem::replace(&mut row_is_set[root], true) { vec![] } else { vec![root] };
        while let Some(row) = pending.pop() {
            for (column, is_set) in column_is_set.iter_mut().enumerate() {
                let Some(inverse) = field.inverse(matrix[[row, column]]).filter(|_| !*is_set) else {
                    continue;
                };
                *is_set = true;
                matrix.column_mut(column).mapv_inplace(|entry| field.mul(entry, inverse));
                for (other, is_set) in row_is_set.iter_mut().enumerate() {
                    let Some(inverse) = field.inverse(matrix[[other, column]]).filter(|_| !*is_set) else {
                        continue;
                    };
                    *is_set = true;
                    matrix.row_mut(other).mapv_inplace(|entry| field.mul(entry, inverse));
                    pending.push(other);
                }
            }
        }
    }
    matrix
}
