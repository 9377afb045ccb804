//! Tells how a file gives the checks of a quantum code, and hands it to that form's reader.

mod checks;
mod json;
mod matrices;
mod pauli;

pub use checks::{QuantumChecks, Supports};
pub use matrices::read_checks;

use crate::decode::decode;
use crate::error::{Cause, ParseError};
use crate::matrix::MatrixOptions;
use crate::read::unpacked;
use crate::readers::numpy;

/// Reads CSS codes that have both their sides in one file: the JSON of the qLDPC challenge, JSON with the
/// supports `x` and `z`, or two matrices with names such as `hx` and `hz`. It also reads Pauli strings, so a
/// code of the result need not be CSS. There is at least one.
pub fn read_css(bytes: &[u8], options: &MatrixOptions) -> Result<Vec<QuantumChecks>, ParseError> {
    read(bytes, options, |bytes, _| matrices::named_sides(bytes, options))
}

/// Reads qubit stabiliser codes: Pauli strings, one binary matrix (X | Z), or JSON as for [`read_css`]. There is
/// at least one.
pub fn read_stabilisers(bytes: &[u8], options: &MatrixOptions) -> Result<Vec<QuantumChecks>, ParseError> {
    read(bytes, options, |bytes, text| matrices::symplectic(bytes, text, options))
}

fn read(
    bytes: &[u8],
    options: &MatrixOptions,
    from_matrices: impl FnOnce(&[u8], &str) -> Result<QuantumChecks, ParseError>,
) -> Result<Vec<QuantumChecks>, ParseError> {
    let bytes = unpacked(bytes)?;
    let text = if numpy::recognises(&bytes) { String::new() } else { decode(&bytes)? };
    let codes = if json::recognises(&text) {
        json::read(&text)?
    } else if pauli::recognises(&text) {
        vec![pauli::read(&text, options)?]
    } else {
        return Ok(vec![from_matrices(&bytes, &text)?]);
    };
    match options.field.filter(|&given| given != codes[0].field) {
        Some(given) => Err(Cause::OtherField { stated: codes[0].field, given }.at((codes[0].line, 1))),
        None if options.transpose || options.lifting_size.is_some() => Err(ParseError::refusal(
            (codes[0].line, 1),
            "this is no matrix; leave out the flags for matrices",
        )),
        None => Ok(codes),
    }
}
