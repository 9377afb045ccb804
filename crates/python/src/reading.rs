//! Codes from a text or a file.

use std::path::PathBuf;

use champion::formats::{self, Assumption, Cause, MatrixOptions, ParseError, QuantumChecks, StoredMatrix};
use champion::{Field, describe, files, quantum};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::code::Code;
use crate::failure::{Failure, Result, with_keywords};
use crate::matrix::Matrix;
use crate::settings::Settings;
use crate::{notation, task};

#[derive(FromPyObject)]
pub enum Source {
    Content(PyBackedBytes),
    File(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    q: Option<usize>,
    modulus: Option<String>,
    integers: Option<String>,
    parity_check: bool,
    generator: bool,
    transpose: bool,
    as_written: bool,
    lifting_size: Option<usize>,
    split: bool,
}

/// A code, what it was read as, and what had to be assumed.
type Reading = (Code, String, Vec<String>);

/// `form` says what the text holds: `matrices`, one side's `checks`, `css` codes or `stabilisers`.
#[pyfunction]
pub fn read(py: Python<'_>, source: Source, form: String, given: Options) -> PyResult<Vec<Reading>> {
    let mut options = MatrixOptions::default();
    options.field = given.q.map(Field::new).transpose().map_err(Failure::from)?;
    options.integers = given.integers.as_deref().map(notation::integers).transpose()?;
    (options.modulus, options.lifting_size) = (given.modulus, given.lifting_size);
    (options.parity_check, options.generator) = (given.parity_check, given.generator);
    (options.transpose, options.as_written) = (given.transpose, given.as_written);
    options.split_at_blank_lines = given.split;
    let (content, path) = match source {
        Source::Content(bytes) => (bytes.to_vec(), None),
        Source::File(path) => (Vec::new(), Some(path)),
    };
    task::run(py, &Settings::default(), move |_| {
        let (name, bytes) =
            path.map_or(Ok(("the text".to_owned(), content)), |path| files::read_input(&path))?;
        readings(&bytes, &form, &options).map_err(|failure| failure.at(name))
    })
}

fn readings(bytes: &[u8], form: &str, options: &MatrixOptions) -> Result<Vec<Reading>> {
    let refusal = |error: ParseError| match error.cause {
        Cause::NoField => Failure::bad_input(format!("{error}, so it needs --q")),
        _ => error.into(),
    };
    let notes = |assumptions: &[Assumption], field, shape| {
        let note =
            |&assumption| with_keywords(&describe::assumption_about(assumption, field, shape, options));
        Vec::from_iter(assumptions.iter().map(note))
    };
    let of_matrix = |stored: StoredMatrix| {
        let (description, assumptions) = match &stored {
            StoredMatrix::Dense(it) => (it.to_string(), it.assumptions.clone()),
            StoredMatrix::Sparse(it) => (it.to_string(), it.assumptions.clone()),
        };
        let (matrix, is_parity_check) = Matrix::stored(stored);
        let notes = notes(&assumptions, matrix.field(), matrix.shape());
        (Code::new(matrix, is_parity_check), description, notes)
    };
    let of_quantum = |checks: QuantumChecks| {
        let shape = (checks.x.len(), checks.length * if checks.is_css { 1 } else { 2 });
        Ok((
            quantum::code(&checks)?.into(),
            checks.to_string(),
            notes(&checks.assumptions, checks.field, shape),
        ))
    };
    match form {
        "css" => formats::read_css(bytes, options)?.into_iter().map(of_quantum).collect(),
        "stabilisers" => formats::read_stabilisers(bytes, options)?.into_iter().map(of_quantum).collect(),
        "checks" => Ok(vec![of_matrix(StoredMatrix::Sparse(formats::read_checks(bytes, options)?))]),
        _ => {
            let matrices = formats::read_each_as_stored(bytes, options).map_err(refusal)?;
            matrices.into_iter().map(|matrix| matrix.map(of_matrix).map_err(refusal)).collect()
        }
    }
}
