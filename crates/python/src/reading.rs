//! Codes from a text or a file.

use std::path::PathBuf;

use champion::codes::text::{Cause, Matrix, MatrixOptions, read_matrices};
use champion::{Field, describe, files};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::code::Code;
use crate::failure::{Failure, with_keywords};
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

#[pyfunction]
pub fn read(py: Python<'_>, source: Source, given: Options) -> PyResult<Vec<Reading>> {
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
        let matrices = read_matrices(&bytes, &options).map_err(|error| match error.cause {
            Cause::NoField => Failure::bad_input(format!("{error}, so it needs --q")).at(&name),
            _ => Failure::from(error).at(&name),
        })?;
        let reading = |matrix: Matrix| {
            let note = |&assumption| with_keywords(&describe::assumption(assumption, &matrix, &options));
            let notes = matrix.assumptions.iter().map(note).collect();
            (
                Code::new(matrix.field, matrix.entries, matrix.is_parity_check, Vec::new()),
                matrix.description,
                notes,
            )
        };
        Ok(matrices.into_iter().map(reading).collect())
    })
}
