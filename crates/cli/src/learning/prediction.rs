//! Printing a model's predictions.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use champion_codes::LinearCode;
use champion_model::Model;
use serde_json::json;

use crate::output;

/// So many codes are built and answered at a time.
const CHUNK: usize = 1024;

/// Returns whether it answered every code before it was stopped.
pub fn print_predictions(
    model: &Model,
    mut codes: impl ExactSizeIterator<Item = LinearCode>,
    as_json: bool,
    stop: &AtomicBool,
) -> Result<bool> {
    let (bar, count) = (super::bar("predict", "codes"), codes.len());
    for start in (0..count).step_by(CHUNK) {
        if stop.load(Ordering::Relaxed) {
            bar.suspend(|| output::note(format_args!("Stopped after {start} of {count} codes.")));
            return Ok(false);
        }
        super::advance(&bar, start, count);
        let mut chunk: Vec<_> = codes.by_ref().take(CHUNK).collect();
        let dimensions: Vec<_> = chunk.iter().map(LinearCode::dimension).collect();
        chunk.retain(|code| code.dimension() > 0);
        let mut predictions = model.predict(&chunk)?.into_iter().map(|prediction| prediction.expected());
        let (q, n) = (model.config().field, model.config().length);
        let print = |k: usize| match if k > 0 { predictions.next() } else { None } {
            predicted if as_json => output::json(&json!({"q": q, "n": n, "k": k, "predicted": predicted})),
            Some(d) => {
                output::line(format_args!("[{n},{k}] code over {q}: predicted d = {d:.2}, not proved"))
            }
            None => output::line(format_args!("[{n},0] code over {q}: the zero code has no distance")),
        };
        bar.suspend(|| dimensions.into_iter().try_for_each(print))?;
    }
    Ok(true)
}
