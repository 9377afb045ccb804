//! A model's guesses, and a function of the user's as a model.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use champion::LinearCode;
use champion::learning::predictor;
use champion::search::{Predictor, SearchError};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::code::Code;
use crate::failure::{Failure, Result};
use crate::matrix::stacked;
use crate::settings::Settings;
use crate::task::{self, Errands};

/// So many codes are answered between two looks at the flag.
const CHUNK: usize = 256;

/// The dimension and the expected distance of each code.
#[pyfunction]
pub fn predict(
    py: Python<'_>,
    codes: Vec<Code>,
    model: Option<PathBuf>,
    settings: Settings,
) -> PyResult<Vec<(usize, f64)>> {
    task::run(py, &settings, move |watch| {
        let Some(first) = codes.first().map(Code::linear).transpose()? else { return Ok(Vec::new()) };
        let mut predictor = predictor(model.as_deref(), "cpu", first.field(), first.length())?;
        let mut predictions = Vec::new();
        for chunk in codes.chunks(CHUNK).take_while(|_| !watch.stop.load(Ordering::Relaxed)) {
            watch.show_stage(format!("{} of {} codes", predictions.len(), codes.len()));
            let chunk: Vec<LinearCode> =
                chunk.par_iter().map(|code| code.linear().cloned()).collect::<Result<_>>()?;
            if chunk.iter().any(|code| code.dimension() == 0) {
                return Err(Failure::bad_input("the zero code has no distance to predict"));
            }
            let expected = predictor.predict(&chunk).map_err(SearchError::Predictor)?;
            predictions.extend(chunk.iter().map(LinearCode::dimension).zip(expected));
        }
        Ok(predictions)
    })
}

/// A folder or the name of a shipped model, or else a function of the shape and the entries of some matrices.
#[derive(Debug, FromPyObject)]
pub enum Model {
    Stored(PathBuf),
    Function(Py<PyAny>),
}

/// Has the caller's thread run such a function.
pub struct Callback(pub Arc<Py<PyAny>>, pub Errands);

impl Predictor for Callback {
    fn predict(
        &mut self,
        codes: &[LinearCode],
    ) -> std::result::Result<Vec<f64>, Box<dyn Error + Send + Sync>> {
        let (function, (shape, entries)) = (self.0.clone(), stacked(codes));
        let answer = self.1.ask(move |py| function.call1(py, (shape, &entries))?.extract(py));
        // Without an answer the search has been stopped, and should still save what it has.
        Ok(answer.unwrap_or_else(|| vec![0.0; codes.len()]))
    }
}
