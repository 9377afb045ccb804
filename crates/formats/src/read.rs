//! Tells the format of a file from its content, and hands it to that format's reader.

use std::borrow::Cow;
use std::io::Read;

use crate::collector::{Collector, Reading, Wanted};
use crate::decode::decode;
use crate::error::{Cause, ParseError};
use crate::limits::{self, Budget, MOST_BYTES};
use crate::matrix::{Format, Matrix, MatrixOptions};
use crate::readers::{
    alist, base_graph, challenge, json, latex, listing, market, numpy, program, recipe, typography,
};
use crate::sparse::StoredMatrix;

/// Reads every matrix of a file, and detects its format. There is at least one, and none is refused.
pub fn read_matrices(bytes: &[u8], options: &MatrixOptions) -> Result<Vec<Matrix>, ParseError> {
    read_each_matrix(bytes, options)?.into_iter().collect()
}

/// Reads each matrix of a file on its own, so that a bad one does not hide the others.
///
/// The outer error is a fault of the whole file, or the first refusal if no matrix could be read.
pub fn read_each_matrix(
    bytes: &[u8],
    options: &MatrixOptions,
) -> Result<Vec<Result<Matrix, ParseError>>, ParseError> {
    Ok(read_each(bytes, options, Wanted::Dense)?.into_iter().map(|reading| reading?.into_dense()).collect())
}

/// The same, but a matrix that MatrixMarket, alist, SciPy or a base graph gives by few non-zero entries stays in
/// that form. So it may have more entries than a [`Matrix`] can.
pub fn read_each_as_stored(
    bytes: &[u8],
    options: &MatrixOptions,
) -> Result<Vec<Result<StoredMatrix, ParseError>>, ParseError> {
    read_each(bytes, options, Wanted::AsStored)
}

pub(crate) fn read_each(
    bytes: &[u8],
    options: &MatrixOptions,
    wanted: Wanted,
) -> Result<Vec<Reading>, ParseError> {
    if options.parity_check && options.generator {
        return Err(ParseError::refusal(
            (1, 1),
            "a matrix cannot be both a generator and a parity-check matrix",
        ));
    }
    let (bytes, budget) = (&*unpacked(bytes)?, Budget::default());
    let mut collector = Collector::new(options, &budget, wanted);
    if numpy::recognises(bytes) {
        numpy::read(bytes, &mut collector)?;
    } else {
        read_text(&decode(bytes)?, &mut collector)?;
    }
    all_or_first_refusal(collector.found)
}

fn all_or_first_refusal(mut found: Vec<Reading>) -> Result<Vec<Reading>, ParseError> {
    if found.iter().any(Result::is_ok) {
        return Ok(found);
    }
    Err(found.drain(..).find_map(Result::err).unwrap_or(Cause::Empty("matrix").at((1, 1))))
}

/// The bytes, which may have been compressed by gzip.
pub(crate) fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ParseError> {
    limits::check((1, 1), "bytes", bytes.len(), MOST_BYTES)?;
    Ok(if bytes.starts_with(b"\x1f\x8b") { gunzip(bytes)?.into() } else { bytes.into() })
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, ParseError> {
    let mut unpacked = Vec::new();
    let outcome =
        flate2::read::MultiGzDecoder::new(bytes).take(MOST_BYTES as u64 + 1).read_to_end(&mut unpacked);
    let size =
        outcome.map_err(|error| ParseError::refusal((1, 1), format_args!("a damaged gzip file: {error}")))?;
    limits::check((1, 1), "bytes", size, MOST_BYTES).map(|()| unpacked)
}

fn read_text(text: &str, collector: &mut Collector) -> Result<(), ParseError> {
    if market::recognises(text) {
        market::read(text, collector)
    } else if json::recognises(text) {
        json::read(text, collector)
    } else if let Some(text) = json::from_python(text) {
        json::read(&text, collector)
    } else if recipe::recognises(text) {
        recipe::read(text, collector)
    } else if challenge::recognises(text) {
        challenge::read(text, collector)
    } else if latex::recognises(text) {
        listing::read(&typography::plain(&latex::translate(text)), Format::Latex, collector)
    } else if let Some(header) = alist::Header::of(text, collector.options) {
        alist::read(text, header, collector)
    } else if let Some(header) = base_graph::Header::of(text, collector.options) {
        base_graph::read(text, header, collector)
    } else {
        read_program_or_listing(&typography::plain(text), collector)
    }
}

/// A session may only print its matrix, and a title may look like a statement. Where the statements hold no
/// matrix, the text is therefore read as a listing, which refuses any statement that could change one.
fn read_program_or_listing(text: &str, collector: &mut Collector) -> Result<(), ParseError> {
    if !program::recognises(text) {
        return listing::read(text, Format::Rows, collector);
    }
    let program::Outcome::NoMatrix(first_refusal) = program::read(text, collector)? else { return Ok(()) };
    match (listing::read(text, Format::Rows, collector), first_refusal) {
        (Ok(()), _) if collector.found.iter().any(Result::is_ok) => Ok(()),
        (_, Some(refusal)) => Err(refusal),
        (outcome, None) => outcome,
    }
}
