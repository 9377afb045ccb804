//! Checks as matrices, in any format that the other readers know.

use super::checks::{QuantumChecks, Supports, other_operators};
use crate::collector::Wanted;
use crate::domain::field_of;
use crate::error::{Cause, ParseError, excerpt};
use crate::matrix::MatrixOptions;
use crate::pattern::pattern;
use crate::read::read_each;
use crate::readers::market;
use crate::sparse::SparseMatrix;

/// Reads a file that holds one matrix of checks, such as one side of a CSS code. It is over GF(2) unless the
/// options or the text name another field.
pub fn read_checks(bytes: &[u8], options: &MatrixOptions) -> Result<SparseMatrix, ParseError> {
    only(matrices(bytes, options, Wanted::AsStored)?)
}

fn matrices(bytes: &[u8], options: &MatrixOptions, wanted: Wanted) -> Result<Vec<SparseMatrix>, ParseError> {
    let over = |field| {
        let options = MatrixOptions { field, parity_check: true, generator: false, ..options.clone() };
        read_each(bytes, &options, wanted)?.into_iter().map(|reading| reading?.into_sparse()).collect()
    };
    match over(options.field.or(field_of(2).ok())) {
        Err(ParseError { cause: Cause::OtherField { .. }, .. }) if options.field.is_none() => over(None),
        outcome => outcome,
    }
}

fn only(mut matrices: Vec<SparseMatrix>) -> Result<SparseMatrix, ParseError> {
    match matrices.get(1) {
        Some(second) => {
            Err(ParseError::refusal((second.line, 1), "this is a second matrix, and the file must hold one"))
        }
        None => matrices.pop().ok_or(Cause::Empty("matrix").at((1, 1))),
    }
}

/// Two matrices whose names say which side each is.
pub(super) fn named_sides(bytes: &[u8], options: &MatrixOptions) -> Result<QuantumChecks, ParseError> {
    let side = |matrix: &SparseMatrix| {
        let name = matrix.name.as_ref()?.to_lowercase();
        let found = pattern!(r"^(?:h|s|matrix|checks?)_?([xz])$|^([xz])_?checks$").captures(&name)?;
        found.iter().skip(1).flatten().next()?.as_str().chars().next()
    };
    let mut matrices = matrices(bytes, options, Wanted::Named)?;
    let place = (matrices[0].line, 1);
    matrices.sort_by_key(side);
    let pair = <[SparseMatrix; 2]>::try_from(matrices).ok();
    let Some([x, z]) = pair.filter(|pair| pair.each_ref().map(side) == [Some('x'), Some('z')]) else {
        let problem = "this file does not hold just two matrices with names such as hx and hz; give each side its own file";
        return Err(ParseError::refusal(place, problem));
    };
    if (x.field, x.columns) != (z.field, z.columns) {
        let problem = format!(
            "the X checks have length {} over {}, but the Z checks have length {} over {}",
            x.columns, x.field, z.columns, z.field
        );
        return Err(ParseError::refusal((z.line, 1), problem));
    }
    Ok(QuantumChecks {
        field: x.field,
        is_css: true,
        assumptions: [x.assumptions, z.assumptions].concat(),
        x: x.rows,
        z: z.rows,
        ..QuantumChecks::binary(x.columns, x.format, place)?
    })
}

/// One binary matrix, with the X parts in its left half and the Z parts in its right.
pub(super) fn symplectic(
    bytes: &[u8],
    text: &str,
    options: &MatrixOptions,
) -> Result<QuantumChecks, ParseError> {
    let page = without_steps(text);
    let (bytes, text) = page.as_deref().map_or((bytes, text), |page| (page.as_bytes(), page));
    let matrix = only(matrices(bytes, options, Wanted::Symplectic)?)?;
    let (n, place) = (matrix.columns / 2, (matrix.line, 1));
    if matrix.field.order() != 2 {
        let problem = format!("a matrix (X | Z) must be binary, and this is over {}", matrix.field);
        return Err(ParseError::refusal(place, problem));
    } else if matrix.columns % 2 == 1 {
        let problem = format!(
            "a matrix (X | Z) has two columns for each qubit, and this has {}; leave out any column of signs",
            matrix.columns
        );
        return Err(ParseError::refusal(place, problem));
    }
    let part = |start: usize| -> Supports {
        let own =
            |&(column, value): &(usize, u8)| Some((column.checked_sub(start).filter(|&it| it < n)?, value));
        matrix.rows.iter().map(|row| row.iter().filter_map(own).collect()).collect()
    };
    let (x, z, code) = (part(0), part(n), QuantumChecks::binary(n, matrix.format, place)?);
    let code = QuantumChecks { x, z, assumptions: matrix.assumptions, name: matrix.name, ..code };
    if options.as_written {
        Ok(code)
    } else {
        check_layout(text).and_then(|()| code.with_parameters_of(text))
    }
}

/// A construction of a qubit code on codetables.de, with blank lines for its steps. They name other codes, and call
/// the field GF(4), but the matrix below them is the binary one of the result.
fn without_steps(text: &str) -> Option<String> {
    let steps = pattern!(r"(?s)Construction of an? \[\[[\d, ]+\]\] quantum code:(.*?)stabilizer matrix:");
    let steps = steps.captures(Some(text).filter(|text| text.contains("stabilizer matrix:"))?)?.get(1)?;
    let (_, last_field) = steps.as_str().rsplit_once("quantum code over ")?;
    let blank = "\n".repeat(steps.as_str().matches('\n').count());
    last_field.starts_with("GF(2^2)").then(|| [&text[..steps.start()], &blank, &text[steps.end()..]].concat())
}

/// Refuses what suggests that the halves are not X and Z, or that some rows are no stabilisers.
fn check_layout(text: &str) -> Result<(), ParseError> {
    // QDistRnd's files of integers have the two columns of each qubit side by side.
    let is_paired =
        market::recognises(text) && !text.trim_start().lines().next().unwrap_or_default().contains("complex");
    for (line, number) in text.lines().zip(1..) {
        let unclear = |words: &str| {
            let remedy =
                "give --as-written if every row is a stabiliser, with X in its left half and Z in its right";
            Err(Cause::Unclear { words: excerpt(words.trim(), 40), remedy }.at((number, 1)))
        };
        if line.contains(char::is_alphabetic) {
            let words = pattern!(r"(?i)interleav\w*|intercalat\w*|alternat\w*|pair *= *1").find(line);
            if let Some(words) = words.map(|it| it.as_str()).or_else(|| other_operators(line)) {
                return unclear(words);
            } else if is_paired && line.contains("Field:") {
                return unclear(line);
            }
        } else if let [left, right] = line.trim().trim_matches('|').split('|').collect::<Vec<_>>()[..]
            && left.matches(['0', '1', '.']).count() != right.matches(['0', '1', '.']).count()
        {
            return unclear("|");
        }
    }
    Ok(())
}
