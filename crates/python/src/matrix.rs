//! A matrix in the form in which it came: with all its entries, or with those that are not zero.

use std::borrow::Cow;
use std::ops::Range;

use champion::codes::ndarray::{Array2, ArrayView1};
use champion::{Checks, Field, LinearCode};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt};

use crate::failure::{Failure, Result};
use crate::notation::Notation;

/// The non-zero entries of each row, each after its column.
type Supports = Vec<Vec<(usize, u8)>>;

/// Its entries are elements of the field.
#[derive(Debug)]
pub enum Matrix {
    Dense(Field, Array2<u8>),
    /// With the number of columns.
    Sparse(Field, usize, Supports),
}

/// A matrix in a pickle: the field's order, the shape, and either the entries or the supports.
#[derive(Debug, FromPyObject, IntoPyObject)]
pub struct Pickled(usize, (usize, usize), Option<Vec<u8>>, Supports);

/// Integers of eight bytes, in the machine's order.
fn wide_integers(bytes: &[u8]) -> impl Iterator<Item = i64> {
    bytes.as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes))
}

/// The entries of these rows, if each is a plain `int` or `bool` that fits a byte. Python's own loops are
/// several times slower at this.
#[pyfunction]
pub fn plain_bytes(rows: Vec<Bound<'_, PyAny>>) -> PyResult<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    for row in rows {
        for entry in row.try_iter()? {
            let entry = entry?;
            // An element of a field may convert to an integer too, but it has to be read in its field.
            let is_plain = entry.is_exact_instance_of::<PyInt>() || entry.is_exact_instance_of::<PyBool>();
            let Some(Ok(byte)) = is_plain.then(|| entry.extract()) else { return Ok(None) };
            bytes.push(byte);
        }
    }
    Ok(Some(bytes))
}

/// The shape and the entries of an array of generator matrices, each padded with zero rows to the tallest.
pub fn stacked(codes: &[LinearCode]) -> ((usize, usize, usize), Vec<u8>) {
    let height = codes.iter().map(LinearCode::dimension).max().unwrap_or(0);
    let length = codes.first().map_or(0, LinearCode::length);
    let mut entries = Vec::with_capacity(codes.len() * height * length);
    for (code, count) in codes.iter().zip(1..) {
        entries.extend(code.generator());
        entries.resize(count * height * length, 0);
    }
    ((codes.len(), height, length), entries)
}

impl Matrix {
    /// `entries` holds the rows, with one byte or eight for each number.
    pub fn dense(notation: &Notation, shape: (usize, usize), entries: &[u8]) -> Result<Self> {
        Notation::check_shape(shape.0, shape.1)?;
        let element = |(at, number): (usize, i64)| notation.element(number, || (at / shape.1, at % shape.1));
        let elements: Result<Vec<u8>> = match entries.len() == shape.0 * shape.1 {
            true => entries.iter().map(|&byte| byte.into()).enumerate().map(element).collect(),
            false => wide_integers(entries).enumerate().map(element).collect(),
        };
        Ok(Self::Dense(notation.field(), Array2::from_shape_vec(shape, elements?)?))
    }

    /// `entries` holds a row, a column and a number for each place that is listed, in eight bytes each.
    pub fn sparse(notation: &Notation, shape: (usize, usize), entries: &[u8]) -> Result<Self> {
        Notation::check_sides(shape.0, shape.1)?;
        let mut rows = vec![Vec::new(); shape.0];
        for &[row, column, number] in Vec::from_iter(wide_integers(entries)).as_chunks().0 {
            let place = (row as usize, column as usize);
            let outside =
                || Failure::bad_input(format!("the entry [{row}, {column}] lies outside the matrix"));
            let listed = rows.get_mut(place.0).filter(|_| place.1 < shape.1).ok_or_else(outside)?;
            listed.extend(Some((place.1, notation.element(number, || place)?)).filter(|term| term.1 != 0));
        }
        Ok(Self::Sparse(notation.field(), shape.1, rows))
    }

    pub fn field(&self) -> Field {
        let (Self::Dense(field, _) | Self::Sparse(field, ..)) = self;
        *field
    }

    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(_, entries) => entries.dim(),
            Self::Sparse(_, columns, rows) => (rows.len(), *columns),
        }
    }

    /// All its entries, if they are not too many.
    pub fn entries(&self) -> Result<Cow<'_, Array2<u8>>> {
        match self {
            Self::Dense(_, entries) => Ok(Cow::Borrowed(entries)),
            Self::Sparse(_, columns, rows) => {
                Notation::check_shape(rows.len(), *columns)?;
                let mut entries = Array2::zeros(self.shape());
                for (row, terms) in rows.iter().enumerate() {
                    terms.iter().for_each(|&(column, value)| entries[(row, column)] = value);
                }
                Ok(Cow::Owned(entries))
            }
        }
    }

    /// These columns, as checks.
    pub fn checks(&self, columns: Range<usize>) -> Result<Checks> {
        let field = self.field();
        let within = |&(column, value): &(usize, u8)| {
            (value != 0 && columns.contains(&column)).then(|| (column - columns.start, value))
        };
        let of_array = |row: ArrayView1<u8>| {
            Vec::from_iter(row.iter().copied().enumerate().filter_map(|term| within(&term)))
        };
        Ok(match self {
            Self::Dense(_, entries) => {
                Checks::from_entries(field, columns.len(), entries.outer_iter().map(of_array))
            }
            Self::Sparse(.., rows) => Checks::from_entries(
                field,
                columns.len(),
                rows.iter().map(|row| row.iter().filter_map(within)),
            ),
        }?)
    }

    pub fn all_checks(&self) -> Result<Checks> {
        self.checks(0..self.shape().1)
    }

    pub fn pickled(&self) -> Pickled {
        let (entries, supports) = match self {
            Self::Dense(_, entries) => (Some(entries.iter().copied().collect()), Vec::new()),
            Self::Sparse(.., rows) => (None, rows.clone()),
        };
        Pickled(self.field().order(), self.shape(), entries, supports)
    }

    pub fn unpickled(Pickled(q, shape, entries, supports): Pickled) -> Result<Self> {
        Ok(match entries {
            Some(entries) => Self::Dense(Field::new(q)?, Array2::from_shape_vec(shape, entries)?),
            None => Self::Sparse(Field::new(q)?, shape.1, supports),
        })
    }
}

impl From<&Checks> for Matrix {
    fn from(checks: &Checks) -> Self {
        Self::Sparse(checks.field(), checks.length(), checks.rows().to_vec())
    }
}

impl From<&LinearCode> for Matrix {
    fn from(code: &LinearCode) -> Self {
        let (shape, rows) = ((code.dimension(), code.length()), code.basis().flatten().copied().collect());
        Self::Dense(code.field(), Array2::from_shape_vec(shape, rows).expect("k rows of length n"))
    }
}
