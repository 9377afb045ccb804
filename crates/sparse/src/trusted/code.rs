use std::fmt;
use std::sync::Arc;

use champion_field::Field;
use sha2::{Digest, Sha256};

use super::sector::{Sector, pauli_column};
use super::span::Span;
use crate::checks::Term;
use crate::{Checks, Kind, Side, SparseError, Word};

/// A code given by its checks, which are known to commute and to leave k > 0. It is cheap to clone.
///
/// Two codes are equal when they were given the same rows in the same order.
#[derive(Clone)]
pub struct SparseCode(Arc<Parts>);

struct Parts {
    /// One matrix for a classical code, and otherwise the X matrix and the Z matrix.
    given: Vec<Checks>,
    sectors: Vec<Sector>,
}

impl SparseCode {
    /// The linear code of the words that pass these checks.
    pub fn classical(checks: Checks) -> Result<Self, SparseError> {
        let nothing = Checks::unchecked(checks.field(), checks.length(), Vec::new());
        let sector = only_sector(Kind::Classical, &checks, &nothing)?;
        Self::unless_trivial(vec![checks], vec![sector], SparseError::ZeroCode)
    }

    /// The CSS code with these checks. Every X check must be orthogonal to every Z check.
    pub fn css(x_checks: Checks, z_checks: Checks) -> Result<Self, SparseError> {
        require_alike(&x_checks, &z_checks)?;
        if let Some((x_row, z_row)) = x_checks.first_clash(&z_checks) {
            return Err(SparseError::NotCommuting { x_row, z_row });
        }
        let (x, z) = (Arc::new(Span::new(&x_checks)?), Arc::new(Span::new(&z_checks)?));
        let sector =
            |side, checks, stabilisers| Sector { kind: Kind::Css, side: Some(side), checks, stabilisers };
        let sectors = vec![sector(Side::X, z.clone(), x.clone()), sector(Side::Z, x, z)];
        Self::unless_trivial(vec![x_checks, z_checks], sectors, SparseError::NoLogicalQubits)
    }

    /// The stabiliser code on qubits whose matrix is [X | Z]. A generator has Y where both its parts have a 1.
    ///
    /// If each generator is made of X alone or of Z alone, the result is of [`Kind::Css`].
    pub fn stabiliser(x_parts: Checks, z_parts: Checks) -> Result<Self, SparseError> {
        require_alike(&x_parts, &z_parts)?;
        let (field, length) = (x_parts.field(), x_parts.length());
        if field.order() != 2 {
            return Err(SparseError::NotBinary { what: "a general stabiliser code", q: field.order() });
        }
        if x_parts.rows().len() != z_parts.rows().len() {
            return Err(SparseError::UnequalHeights { x: x_parts.rows().len(), z: z_parts.rows().len() });
        }
        let parts = || x_parts.rows().iter().zip(z_parts.rows());
        let generators: Vec<Vec<Term>> = parts().map(|(x, z)| pauli(x, z)).collect();
        // A generator checks the two operators on each of its qubits that differ from its own.
        let others = |&(qubit, own): &Term| {
            (1..=3).filter(move |&value| value != own).map(move |value| (qubit, value))
        };
        let checks =
            on_columns(field, length, generators.iter().map(|row| row.iter().flat_map(others).collect()));
        let identities = (0..length).map(|qubit| vec![(qubit, 1), (qubit, 2), (qubit, 3)]);
        let stabilisers = on_columns(field, length, generators.iter().cloned().chain(identities));
        if let Some((first, second)) = checks.first_clash(&stabilisers) {
            return Err(SparseError::Anticommuting { first, second });
        }
        if parts().all(|(x, z)| x.is_empty() || z.is_empty()) {
            let used = |half: &Checks| half.rows().iter().filter(|row| !row.is_empty()).cloned().collect();
            let [x, z] = [&x_parts, &z_parts].map(|half| Checks::unchecked(field, length, used(half)));
            return Self::css(x, z);
        }
        let sector = only_sector(Kind::Stabiliser, &checks, &stabilisers)?;
        Self::unless_trivial(vec![x_parts, z_parts], vec![sector], SparseError::NoLogicalQubits)
    }

    fn unless_trivial(
        given: Vec<Checks>,
        sectors: Vec<Sector>,
        error: SparseError,
    ) -> Result<Self, SparseError> {
        let code = Self(Arc::new(Parts { given, sectors }));
        if code.dimension() == 0 { Err(error) } else { Ok(code) }
    }

    /// What kind of code it is.
    pub fn kind(&self) -> Kind {
        self.sectors()[0].kind
    }

    /// The field of the checks.
    pub fn field(&self) -> Field {
        self.given()[0].field()
    }

    /// The number n of qubits or coordinates.
    pub fn length(&self) -> usize {
        self.given()[0].length()
    }

    /// The number k of logical qubits, or the dimension of a classical code.
    pub fn dimension(&self) -> usize {
        let Sector { checks, stabilisers, .. } = &self.sectors()[0];
        self.length() - checks.rank() - if self.kind() == Kind::Css { stabilisers.rank() } else { 0 }
    }

    /// Whether `word` is a logical operator of this code, or a non-zero word of a classical code.
    pub fn is_logical(&self, word: &Word) -> bool {
        self.sectors().iter().any(|sector| sector.logical(word.terms.clone()).as_ref() == Some(word))
    }

    /// A SHA-256 hash of the checks, in hexadecimal. The order of the rows does not change it.
    pub fn fingerprint(&self) -> String {
        let rows: Vec<_> = self.sectors().iter().map(|sector| sector.checks.rows.rows()).collect();
        let json = serde_json::to_vec(&(self.kind(), self.field().order(), self.length(), rows));
        format!("{:x}", Sha256::digest(json.expect("plain data serialises")))
    }

    /// The checks that it was given: one matrix for a classical code, and otherwise those for X and for Z.
    pub fn given(&self) -> &[Checks] {
        &self.0.given
    }

    /// X and then Z for a CSS code.
    pub(crate) fn sectors(&self) -> &[Sector] {
        &self.0.sectors
    }
}

/// The operator with these X and Z parts, in the values 1, 2 and 3.
pub(crate) fn pauli(x: &[Term], z: &[Term]) -> Vec<Term> {
    let mut parts: Vec<Term> = x.iter().map(|&(qubit, _)| (qubit, 1)).collect();
    parts.extend(z.iter().map(|&(qubit, _)| (qubit, 2)));
    parts.sort_unstable();
    let joined = parts.chunk_by(|a, b| a.0 == b.0);
    joined.map(|same| (same[0].0, same.iter().fold(0, |sum, part| sum ^ part.1))).collect()
}

fn on_columns(field: Field, qubits: usize, rows: impl Iterator<Item = Vec<Term>>) -> Checks {
    let rows = rows.map(|row| row.into_iter().map(|term| (pauli_column(term), 1)).collect());
    Checks::unchecked(field, 3 * qubits, rows.collect())
}

fn only_sector(kind: Kind, checks: &Checks, stabilisers: &Checks) -> Result<Sector, SparseError> {
    Ok(Sector {
        kind,
        side: None,
        checks: Span::new(checks)?.into(),
        stabilisers: Span::new(stabilisers)?.into(),
    })
}

fn require_alike(x: &Checks, z: &Checks) -> Result<(), SparseError> {
    if x.field() != z.field() {
        return Err(SparseError::MixedFields { x: x.field().order(), z: z.field().order() });
    }
    if x.length() != z.length() {
        return Err(SparseError::UnequalLengths { x: x.length(), z: z.length() });
    }
    Ok(())
}

impl PartialEq for SparseCode {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind() && self.given() == other.given()
    }
}

impl Eq for SparseCode {}

/// The parameters, such as `[[144,12]] CSS code` or `[1008,504] code over GF(2)`.
impl fmt::Display for SparseCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (n, k, field) = (self.length(), self.dimension(), self.field());
        match self.kind() {
            Kind::Classical => write!(formatter, "[{n},{k}] code over {field}"),
            Kind::Css if field.order() > 2 => write!(formatter, "[[{n},{k}]] CSS code over {field}"),
            Kind::Css => write!(formatter, "[[{n},{k}]] CSS code"),
            Kind::Stabiliser => write!(formatter, "[[{n},{k}]] stabiliser code"),
        }
    }
}

impl fmt::Debug for SparseCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SparseCode")
            .field("kind", &self.kind())
            .field("checks", &self.given())
            .finish()
    }
}
