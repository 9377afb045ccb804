//! Codes one step above or below a member, in the same coordinates, as Construction X needs.

use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::block::push_shifted;
use super::{QuasiTwistedFamily, QuasiTwistedMember};
use crate::{Construction, Family};

impl QuasiTwistedFamily {
    /// The distinct degrees of the factors of xᵐ − a, in increasing order. They are the steps in
    /// dimension that [`subcode`](Self::subcode) and [`supercode`](Self::supercode) can take.
    pub fn constituent_degrees(&self) -> Vec<usize> {
        let mut degrees: Vec<usize> = self.constituents.iter().map(|part| part.degree).collect();
        degrees.dedup();
        degrees
    }

    /// A random quasi-twisted subcode of dimension k − `degree`, which is smaller in one constituent.
    /// It is `None` if the member has no constituent of that degree.
    pub fn subcode(
        &self,
        member: &QuasiTwistedMember,
        degree: usize,
        rng: &mut ChaCha8Rng,
    ) -> Option<Construction> {
        let mut rows = self.rows(member);
        let index = self.choose_constituent(degree, rng, |index| !rows[index].is_empty())?;
        // The kernel of a random map onto GF(q)[x]/(f) that takes the last row to 1.
        let last = rows[index].pop()?;
        let mut multiplier = vec![0; degree];
        for row in &mut rows[index] {
            self.draw_symbols(&mut multiplier, rng);
            self.field().add_scaled(row, 1, &self.product(&multiplier, &last));
        }
        let rest = self.product(self.constituents[index].factor.coefficients(), &last);
        rows[index].extend(Some(rest).filter(|rest| rest.iter().any(|&entry| entry != 0)));
        Some(self.construction_of(&rows))
    }

    /// A random quasi-twisted code of dimension k + `degree` that holds the member's, and has one more
    /// row in one constituent. It is `None` if no constituent of that degree has room for a row.
    pub fn supercode(
        &self,
        member: &QuasiTwistedMember,
        degree: usize,
        rng: &mut ChaCha8Rng,
    ) -> Option<Construction> {
        let mut rows = self.rows(member);
        let has_room = |index: usize| rows[index].len() < self.constituents[index].columns.len();
        let index = self.choose_constituent(degree, rng, has_room)?;
        let (code, mut entry) = (self.code(member), vec![0; degree]);
        // Words that f annihilates; at most half of them lie in the code.
        let mut words = std::iter::repeat_with(|| {
            let mut word = vec![0; self.length()];
            for column in &self.constituents[index].columns {
                self.draw_symbols(&mut entry, rng);
                column.add(self.field(), 1, &entry, &mut word);
            }
            word
        });
        rows[index].extend(words.find(|word| !code.contains(word)));
        Some(self.construction_of(&rows))
    }

    fn choose_constituent(
        &self,
        degree: usize,
        rng: &mut ChaCha8Rng,
        fits: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let indices = (0..self.constituents.len()).filter(|&index| self.constituents[index].degree == degree);
        indices.filter(|&index| fits(index)).collect::<Vec<_>>().choose(rng).copied()
    }

    /// The polynomial with these coefficients times `word`.
    fn product(&self, coefficients: &[u8], word: &[u8]) -> Vec<u8> {
        let (mut shifts, mut product) = (word.to_vec(), vec![0; word.len()]);
        for (power, &coefficient) in coefficients.iter().enumerate() {
            self.field().add_scaled(&mut product, coefficient, &shifts[power * word.len()..]);
            push_shifted(self.field(), self.shape().blocks(), word.len(), &mut shifts);
        }
        product
    }
}
