//! A code that Python holds.

use std::sync::{Arc, OnceLock};

use champion::codes::MonomialMap;
use champion::codes::ndarray::Array2;
use champion::codes::toric::PointSet;
use champion::{Field, LinearCode};
use pyo3::prelude::*;

use crate::failure::{Failure, Result};
use crate::notation::Notation;
use crate::settings::Settings;
use crate::task;

/// A matrix with no more entries is reduced in less time than another thread takes to wake.
const FEW_ENTRIES: usize = 1 << 12;

/// A matrix whose entries are checked. It is reduced on first use, so that a list is reduced on all cores.
#[pyclass(frozen, from_py_object, module = "champion._native")]
#[derive(Clone, Debug)]
pub struct Code(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    field: Field,
    entries: Array2<u8>,
    is_parity_check: bool,
    symmetries: Vec<MonomialMap>,
    built: OnceLock<LinearCode>,
}

/// The field's order, the shape, the entries, whether they are checks, and the symmetries as JSON.
type State = (usize, (usize, usize), Vec<u8>, bool, String);

/// Integers of eight bytes, in the machine's order.
fn wide_integers(bytes: &[u8]) -> impl Iterator<Item = i64> {
    bytes.as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes))
}

#[pymethods]
impl Code {
    #[new]
    fn restore(state: State) -> Result<Self> {
        let (q, shape, entries, is_parity_check, symmetries) = state;
        let (entries, symmetries) =
            (Array2::from_shape_vec(shape, entries)?, serde_json::from_str(&symmetries)?);
        Ok(Self::new(Field::new(q)?, entries, is_parity_check, symmetries))
    }

    fn __getnewargs__(&self) -> Result<(State,)> {
        let Parts { field, entries, is_parity_check, symmetries, .. } = &*self.0;
        let (bytes, symmetries) = (entries.iter().copied().collect(), serde_json::to_string(symmetries)?);
        Ok(((field.order(), entries.dim(), bytes, *is_parity_check, symmetries),))
    }

    /// `entries` holds the rows, with one byte or eight for each number.
    #[staticmethod]
    fn dense(notation: &Notation, shape: (usize, usize), entries: &[u8], parity_check: bool) -> Result<Self> {
        Notation::check_shape(shape.0, shape.1)?;
        let element = |(at, number): (usize, i64)| notation.element(number, || (at / shape.1, at % shape.1));
        let elements: Result<Vec<u8>> = match entries.len() == shape.0 * shape.1 {
            true => entries.iter().map(|&byte| byte.into()).enumerate().map(element).collect(),
            false => wide_integers(entries).enumerate().map(element).collect(),
        };
        Ok(Self::new(notation.field(), Array2::from_shape_vec(shape, elements?)?, parity_check, Vec::new()))
    }

    /// `entries` holds a row, a column and a number for each place that is listed, in eight bytes each.
    #[staticmethod]
    fn sparse(
        notation: &Notation,
        shape: (usize, usize),
        entries: &[u8],
        parity_check: bool,
    ) -> Result<Self> {
        Notation::check_shape(shape.0, shape.1)?;
        let mut matrix = Array2::zeros(shape);
        for &[row, column, number] in Vec::from_iter(wide_integers(entries)).as_chunks().0 {
            let place = (row as usize, column as usize);
            let outside =
                || Failure::bad_input(format!("the entry [{row}, {column}] lies outside the matrix"));
            *matrix.get_mut(place).ok_or_else(outside)? = notation.element(number, || place)?;
        }
        Ok(Self::new(notation.field(), matrix, parity_check, Vec::new()))
    }

    #[staticmethod]
    fn toric(q: usize, points: Vec<(i64, i64)>) -> Result<Self> {
        let points = PointSet::new(Field::new(q)?, points);
        Notation::check_shape(points.len(), (q - 1).pow(2))?;
        Ok(points.code().into())
    }

    #[getter]
    fn q(&self) -> usize {
        self.0.field.order()
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.entries.ncols()
    }

    fn dimension(&self, py: Python<'_>) -> PyResult<usize> {
        self.with(py, LinearCode::dimension)
    }

    /// The rows of the reduced echelon form.
    fn generator(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.with(py, |code| code.generator().iter().copied().collect())
    }
}

impl Code {
    pub fn new(
        field: Field,
        entries: Array2<u8>,
        is_parity_check: bool,
        symmetries: Vec<MonomialMap>,
    ) -> Self {
        Self(Arc::new(Parts { field, entries, is_parity_check, symmetries, built: OnceLock::new() }))
    }

    /// The code, which may take long to build.
    pub fn linear(&self) -> Result<&LinearCode> {
        let Parts { field, entries, is_parity_check, symmetries, built } = &*self.0;
        if let Some(code) = built.get() {
            return Ok(code);
        }
        // The work is done outside the cell, which a fork would otherwise leave locked for ever.
        let build = if *is_parity_check { LinearCode::from_parity_check } else { LinearCode::from_generator };
        let code =
            symmetries.iter().cloned().try_fold(build(*field, entries.view())?, LinearCode::with_symmetry)?;
        Ok(built.get_or_init(|| code))
    }

    /// Whether the caller's own thread can build it at once.
    pub fn is_small(&self) -> bool {
        let (rows, columns) = self.0.entries.dim();
        columns * if self.0.is_parity_check { rows.max(columns) } else { rows } <= FEW_ENTRIES
    }

    fn with<T: Send + 'static>(&self, py: Python<'_>, ask: fn(&LinearCode) -> T) -> PyResult<T> {
        if self.is_small() {
            return Ok(ask(self.linear()?));
        }
        let code = self.clone();
        task::run(py, &Settings::default(), move |_| code.linear().map(ask))
    }
}

impl From<LinearCode> for Code {
    fn from(code: LinearCode) -> Self {
        let rows = code.basis().flatten().copied().collect();
        let entries =
            Array2::from_shape_vec((code.dimension(), code.length()), rows).expect("k rows of length n");
        let (field, symmetries) = (code.field(), code.symmetries().to_vec());
        Self(Arc::new(Parts { field, entries, is_parity_check: false, symmetries, built: code.into() }))
    }
}
