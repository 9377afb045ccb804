//! Reading matrices, whichever system wrote them.

use champion_field::Field;
use ndarray::Array2;

use super::entry::{Elements, smallest_field};
use super::error::Place;
use super::{Cause, ParseError, decode, heading, json, limits, listing, program, sparse};
use crate::{CodeError, LinearCode};

/// What a bare integer stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integers {
    /// Its base-p digits are the coefficients of 1, w, w², …, as in Sage's `from_integer`.
    Digits,
    /// i is wⁱ, and −1 is zero, as in MTXE files.
    Exponents,
    /// i is wⁱ⁻¹, and 0 is zero.
    ExponentsFromOne,
    /// It is reduced modulo p, as Magma, GAP and Sage do.
    Residues,
}

/// What the reader is told besides the text. Start from [`MatrixOptions::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MatrixOptions {
    /// The field. A text that names another is refused, and so is one that names none without this.
    pub field: Option<Field>,
    /// Overrides the format's own meaning of an integer.
    pub integers: Option<Integers>,
    /// The polynomial of which w is a root, such as `x^2+x+2`, if it is not the Conway polynomial.
    pub modulus: Option<String>,
    /// Whether the matrices are parity-check matrices even where the text does not say so.
    pub parity_check: bool,
    /// Whether a blank line ends a matrix even where the next row has the same length.
    pub split_at_blank_lines: bool,
}

/// One matrix of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matrix {
    /// The field.
    pub field: Field,
    /// The entries, in the Conway basis whatever the text used.
    pub entries: Array2<u8>,
    /// Whether the code is the null space of the rows, and not their span.
    pub is_parity_check: bool,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// What the text left open, and the user should be told.
    pub assumptions: Vec<Assumption>,
}

/// How the reader settled something that a text does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assumption {
    /// Integers that other conventions would read differently were read thus.
    Integers(Integers),
    /// The field is the smallest that holds the entries.
    SmallestField,
    /// Rows on both sides of a blank line are one matrix.
    JoinedAcrossBlankLines,
    /// A first line that could be a short row gives the size of the matrix.
    Header,
    /// It was taken for a generator matrix, though the text speaks of parity checks or often holds them.
    Generator,
    /// It was taken for a parity-check matrix, from the line above it.
    ParityCheck,
    /// A statement that computes something from a matrix was not followed.
    SkippedStatement,
    /// An alist file was taken for a parity-check matrix, with its columns listed first.
    Alist,
}

impl Matrix {
    /// The code that the matrix generates or checks.
    pub fn code(&self) -> Result<LinearCode, CodeError> {
        let build =
            if self.is_parity_check { LinearCode::from_parity_check } else { LinearCode::from_generator };
        build(self.field, self.entries.view())
    }
}

/// Reads every matrix of a text, and detects its format: plain rows, input or output of Magma, GAP or Sage,
/// JSON, MatrixMarket or alist. There is at least one.
pub fn read_matrices(bytes: &[u8], options: &MatrixOptions) -> Result<Vec<Matrix>, ParseError> {
    let text = decode(bytes)?;
    let mut found =
        Found { options, matrices: Vec::new(), entries: 0, mentions_checks: heading::mentions_checks(&text) };
    if sparse::is_matrix_market(&text) {
        sparse::read_matrix_market(&text, &mut found)?;
    } else if json::is_json(&text) {
        json::read(&text, &mut found)?;
    } else if !sparse::read_alist(&text, &mut found)? {
        // GAP breaks a long line anywhere, with a backslash.
        let text = if text.contains("\\\n") { text.replace("\\\n", "") } else { text };
        match program::statements_of(&text) {
            Some(program) => program::read(&program, &mut found)?,
            None => listing::read(&text, &mut found)?,
        }
    }
    if found.matrices.is_empty() {
        Err(ParseError::at((1, 1), Cause::Empty("matrix")))
    } else {
        Ok(found.matrices)
    }
}

/// The matrices so far.
pub(super) struct Found<'a> {
    pub options: &'a MatrixOptions,
    matrices: Vec<Matrix>,
    entries: usize,
    mentions_checks: bool,
}

/// What a text says about one of its matrices.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub field: Option<(usize, Place)>,
    /// A field that must lie inside it.
    pub subfield: Option<(usize, Place)>,
    pub modulus: Option<(String, Place)>,
    pub integers: Option<Integers>,
    /// Each name of a generator, with the order of its field unless it is the root of the modulus.
    pub names: Vec<(String, Option<usize>)>,
    pub is_parity_check: bool,
    pub assumptions: Vec<Assumption>,
}

impl Found<'_> {
    /// Settles the field for the entries in `text`, has `read` read them, and keeps the matrix.
    pub fn add(
        &mut self,
        place: Place,
        text: &str,
        mut context: Context,
        read: impl FnOnce(&mut Elements) -> Result<Array2<u8>, ParseError>,
    ) -> Result<&Matrix, ParseError> {
        let field_of = |(order, place): (usize, Place)| {
            Field::new(order).map_err(|error| ParseError::refusal(place, error))
        };
        let contradiction = |(stated, place): (Field, Place), given| {
            ParseError::at(place, Cause::OtherField { stated, given })
        };
        let stated = context.field.map(|field| Ok((field_of(field)?, field.1))).transpose()?;
        let subfield = context.subfield.map(|field| Ok((field_of(field)?, field.1))).transpose()?;
        let field = match (stated, self.options.field) {
            (Some(stated), Some(given)) if stated.0 != given => return Err(contradiction(stated, given)),
            (Some((field, _)), _) | (None, Some(field)) => field,
            (None, None) => {
                context.assumptions.push(Assumption::SmallestField);
                smallest_field(text, subfield.map(|it| it.0)).ok_or(ParseError::at(place, Cause::NoField))?
            }
        };
        if let Some(subfield) = subfield.filter(|subfield| !super::entry::lies_in(subfield.0, field)) {
            return Err(contradiction(subfield, field));
        }

        let mut elements = Elements::new(field, self.options.integers.or(context.integers), context.names);
        let given = self.options.modulus.as_ref().map(|modulus| (modulus.clone(), place));
        given.or(context.modulus).map_or(Ok(()), |(modulus, place)| elements.set_modulus(&modulus, place))?;
        let entries = read(&mut elements)?;
        context
            .assumptions
            .extend(elements.finish()?.filter(|_| self.options.integers.is_none()).map(Assumption::Integers));

        self.entries += entries.len();
        limits::check(place, "entries", self.entries, limits::MOST_ENTRIES)?;
        limits::check(place, "matrices", self.matrices.len() + 1, limits::MOST_MATRICES)?;
        let is_parity_check = context.is_parity_check || self.options.parity_check;
        context.assumptions.extend(self.mentions_checks.then_some(Assumption::Generator));
        context.assumptions.dedup();
        context.assumptions.retain(|&assumption| assumption != Assumption::Generator || !is_parity_check);
        self.matrices.push(Matrix {
            field,
            entries,
            is_parity_check,
            line: place.0,
            assumptions: context.assumptions,
        });
        Ok(&self.matrices[self.matrices.len() - 1])
    }
}
