//! Codes of every kind that a batch proves, and which prover each goes to.

use champion_codes::LinearCode;
use champion_field::Field;
use champion_formats::StoredMatrix;
use champion_sparse::{Checks, MAX_LENGTH, SparseCode, SparseError};
use ndarray::Array2;

use super::input::Input;
use crate::error::{Error, Result};

/// Parity checks with heavier columns than this, on average, are not kept.
const HEAVIEST_COLUMN: usize = 64;
/// The most entries of parity checks that are written out in full.
const MOST_DENSE_ENTRIES: usize = 1 << 26;
/// Sparse checks up to this length are first tried by the prover of linear codes.
const SHORT: usize = 512;

/// A classical or a quantum code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyCode {
    /// A linear code, for the prover of linear codes.
    Linear(Input),
    /// The linear code of these parity checks. It goes to the sparse prover if they are sparse, unless the other
    /// prover is quick on it, has stored work on it, or alone can answer the question.
    Checks(Checks),
    /// A quantum code, or a classical one, for the sparse prover.
    Sparse(SparseCode),
}

/// A code in the form that its prover takes.
#[derive(Clone, Debug)]
pub enum Routed {
    /// For a [`Prover`](crate::Prover).
    Linear(LinearCode),
    /// For a [`SparseProver`](crate::SparseProver).
    Sparse(SparseCode),
}

impl AnyCode {
    /// The code that a matrix generates or checks. Light binary checks are kept as they are.
    pub fn from_matrix(matrix: StoredMatrix) -> Result<Self> {
        let (is_parity_check, field, columns, weight) = match &matrix {
            StoredMatrix::Dense(it) => {
                let weight = it.entries.iter().filter(|&&entry| entry != 0).count();
                (it.is_parity_check, it.field, it.entries.ncols(), weight)
            }
            StoredMatrix::Sparse(it) => {
                (it.is_parity_check, it.field, it.columns, it.rows.iter().map(Vec::len).sum())
            }
        };
        if is_parity_check && Self::keeps_checks(field, columns, weight) {
            return Ok(Self::Checks(Checks::from_entries(field, columns, matrix.into_sparse()?.rows)?));
        }
        let build = if is_parity_check { LinearCode::from_parity_check } else { LinearCode::from_generator };
        Ok(build(field, matrix.into_dense()?.entries.view())?.into())
    }

    /// Whether parity checks with so many columns and non-zero entries are best given as [`AnyCode::Checks`].
    pub fn keeps_checks(field: Field, columns: usize, weight: usize) -> bool {
        field.order() == 2 && columns <= MAX_LENGTH && weight <= HEAVIEST_COLUMN * columns
    }

    /// The same code, for the prover of linear codes whatever its checks are like.
    pub fn into_linear(self) -> Result<Input> {
        match self {
            Self::Linear(input) => Ok(input),
            Self::Checks(checks) => Ok(linear(&checks)?.into()),
            Self::Sparse(code) => Err(Error::NotLinear(code.to_string())),
        }
    }

    /// The same code, for the sparse prover whatever its checks are like.
    pub fn into_sparse(self) -> Result<SparseCode> {
        match self {
            Self::Linear(_) => Err(Error::NoChecks),
            Self::Checks(checks) => Ok(SparseCode::classical(checks)?),
            Self::Sparse(code) => Ok(code),
        }
    }

    /// The linear code, if it costs little to build and may go to the prover of linear codes.
    pub(super) fn into_quick(self) -> Option<LinearCode> {
        match self {
            Self::Linear(input) => Some(input.into_code()),
            Self::Checks(checks) if checks.length() <= SHORT => linear(&checks).ok(),
            _ => None,
        }
    }

    /// `must_be_linear` overrides the choice for parity checks, and `suits` says whether a short code is better
    /// left to the prover of linear codes.
    pub(super) fn route(
        self,
        must_be_linear: bool,
        suits: impl FnOnce(&LinearCode) -> bool,
    ) -> Result<Routed> {
        let checks = match self {
            Self::Linear(input) => return Ok(Routed::Linear(input.into_code())),
            Self::Sparse(code) => return Ok(Routed::Sparse(code)),
            Self::Checks(checks) => checks,
        };
        if must_be_linear || !checks.is_sparse() || checks.length() <= SHORT {
            match linear(&checks) {
                Ok(code) if must_be_linear || !checks.is_sparse() || suits(&code) => {
                    return Ok(Routed::Linear(code));
                }
                Err(error) if must_be_linear => return Err(error),
                _ => {}
            }
        }
        match SparseCode::classical(checks.clone()) {
            Err(SparseError::ZeroCode) => {
                let no_rows = Array2::zeros((0, checks.length()));
                Ok(Routed::Linear(LinearCode::from_generator(checks.field(), no_rows.view())?))
            }
            code => Ok(Routed::Sparse(code?)),
        }
    }
}

fn linear(checks: &Checks) -> Result<LinearCode> {
    let shape = (checks.rows().len(), checks.length());
    if shape.0 * shape.1 > MOST_DENSE_ENTRIES {
        return Err(Error::TooManyEntries { rows: shape.0, columns: shape.1 });
    }
    let mut matrix = Array2::zeros(shape);
    for (row, entries) in checks.rows().iter().enumerate() {
        entries.iter().for_each(|&(column, value)| matrix[(row, column)] = value);
    }
    Ok(LinearCode::from_parity_check(checks.field(), matrix.view())?)
}

impl From<Input> for AnyCode {
    fn from(input: Input) -> Self {
        Self::Linear(input)
    }
}

impl From<LinearCode> for AnyCode {
    fn from(code: LinearCode) -> Self {
        Self::Linear(code.into())
    }
}

impl From<Checks> for AnyCode {
    fn from(checks: Checks) -> Self {
        Self::Checks(checks)
    }
}

impl From<SparseCode> for AnyCode {
    fn from(code: SparseCode) -> Self {
        Self::Sparse(code)
    }
}
