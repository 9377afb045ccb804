//! The one question that every kind of code comes down to.

use std::sync::Arc;

use super::span::Span;
use crate::checks::{Term, terms_of};
use crate::{Kind, Side, SparseError, Word};

/// The vectors that pass some checks and are not stabilisers. They are called logical, and the least weight of one
/// is wanted. A CSS code has two sectors, and any other code has one.
///
/// A stabiliser code has three columns for each qubit: 3q, 3q + 1 and 3q + 2 are X, Z and Y on qubit q. Their sum
/// counts as a stabiliser, so a lightest logical vector has at most one of the three.
pub(crate) struct Sector {
    pub(crate) kind: Kind,
    pub(crate) side: Option<Side>,
    pub(crate) checks: Arc<Span>,
    pub(crate) stabilisers: Arc<Span>,
}

/// The column of a Pauli operator on a qubit.
pub(crate) fn pauli_column((qubit, value): Term) -> usize {
    3 * qubit + usize::from(value) - 1
}

impl Sector {
    /// The columns for each position of the code.
    pub(crate) fn letters(&self) -> usize {
        if self.kind == Kind::Stabiliser { 3 } else { 1 }
    }

    pub(crate) fn columns(&self) -> usize {
        self.checks.rows.length()
    }

    pub(crate) fn length(&self) -> usize {
        self.columns() / self.letters()
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.checks.binary().is_some()
    }

    /// 2 if the checks force every weight to be even, and otherwise 1.
    pub(crate) fn divisor(&self) -> usize {
        1 + usize::from(self.checks.binary().is_some_and(|checks| checks.spans(0..self.columns())))
    }

    /// The word with these terms, if they are in order, in range and logical. Every [`Word`] is made here.
    pub(crate) fn logical(&self, mut terms: Vec<Term>) -> Option<Word> {
        let (field, length) = (self.checks.rows.field(), self.length());
        let values = if self.kind == Kind::Stabiliser { 4 } else { field.order() };
        let is_in_range =
            |&(position, value): &Term| position < length && (1..values).contains(&value.into());
        if !terms.is_sorted_by(|a, b| a.0 < b.0) || !terms.iter().all(is_in_range) {
            return None;
        }
        let vector = if self.kind == Kind::Stabiliser {
            terms.iter().map(|&term| (pauli_column(term), 1)).collect()
        } else {
            let scale = field.inverse(terms.first()?.1)?;
            terms.iter_mut().for_each(|term| term.1 = field.mul(scale, term.1));
            terms.clone()
        };
        let is_pauli = self.is_binary() && self.kind != Kind::Classical;
        (!self.stabilisers.contains(&vector) && self.checks.rows.are_passed_by(&vector)).then_some(Word {
            side: self.side,
            is_pauli,
            length,
            terms,
        })
    }

    /// Over GF(2), the sum of these columns, if it is logical.
    pub(crate) fn logical_sum(&self, columns: impl IntoIterator<Item = usize>) -> Option<Word> {
        let letters = self.letters();
        let mut parts =
            Vec::from_iter(columns.into_iter().map(|at| (at / letters, (at % letters) as u8 + 1)));
        parts.sort_unstable();
        let sums = parts
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().fold(0, |sum, it| sum ^ it.1)));
        self.logical(sums.filter(|&(_, value)| value != 0).collect())
    }

    /// Some logical word, by linear algebra alone.
    pub(crate) fn any_logical(&self) -> Result<Word, SparseError> {
        let word = if let Some(mut bases) = self.checks.orthogonal_modulo(&self.stabilisers) {
            let vectors = bases.next().unwrap_or_default();
            let columns =
                |bit: usize| Vec::from_iter((0..vectors.len()).filter(|&at| vectors[at] >> bit & 1 == 1));
            let lightest = (0..64).map(columns).filter(|columns| !columns.is_empty()).min_by_key(Vec::len);
            lightest.and_then(|columns| self.logical_sum(columns))
        } else {
            let mut basis = Vec::from_iter(self.checks.to_code()?.dual()?.basis().map(terms_of));
            basis.sort_by_key(Vec::len);
            basis.into_iter().find_map(|terms| self.logical(terms))
        };
        word.ok_or(SparseError::Internal("a code with k > 0 has no logical word"))
    }
}
