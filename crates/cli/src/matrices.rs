//! Reading a user's matrices, and saying what was assumed about them.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use champion::describe;
use champion_codes::LinearCode;
use champion_codes::text::{Cause, Integers, Matrix, MatrixOptions, ParseError, read_each_matrix};
use champion_field::Field;
use clap::{Args, ValueEnum};

use crate::{files, output};

/// Of a long file, only so many matrices get a line that says what was read.
const MOST_DESCRIBED: usize = 20;

/// The matrices of a file that were refused while its others were read.
#[derive(Default)]
#[must_use]
pub struct Refusals {
    name: String,
    count: usize,
    total: usize,
}

impl Refusals {
    /// Fails if there were any. Call it once the other codes are answered.
    pub fn check(&self) -> Result<()> {
        ensure!(self.count == 0, "{}: {} of {} codes could not be read", self.name, self.count, self.total);
        Ok(())
    }
}

#[derive(Args)]
pub struct MatrixFlags {
    /// The matrices are parity-check matrices
    #[arg(long, help_heading = "Matrices")]
    parity_check: bool,
    /// The matrices are generator matrices, whatever the file calls them
    #[arg(long, conflicts_with = "parity_check", help_heading = "Matrices")]
    generator: bool,
    /// Each line of the file is a column of the matrix
    #[arg(long, help_heading = "Matrices")]
    transpose: bool,
    /// The numbers are the whole matrix, whatever the words round them suggest
    #[arg(long, help_heading = "Matrices")]
    as_written: bool,
    /// The matrices are base graphs with circulant blocks of this size, and -1 for a zero block
    #[arg(long, alias = "lifting", value_name = "Z", help_heading = "Matrices")]
    lifting_size: Option<NonZeroUsize>,
    /// What a bare integer stands for [default: digits, or what the file's own format says]
    #[arg(long, value_name = "KIND", help_heading = "Matrices")]
    integers: Option<IntegerKind>,
    /// The polynomial of which w is a root, such as "x^2+x+2" [default: the Conway polynomial]
    #[arg(long, value_name = "POLYNOMIAL", help_heading = "Matrices")]
    modulus: Option<String>,
    /// A blank line ends a matrix, even if the next row is as long
    #[arg(long, help_heading = "Matrices")]
    split: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum IntegerKind {
    /// Its base-p digits are the coefficients of 1, w, w^2, ...
    Digits,
    /// i is w^i, and -1 is zero
    Exponents,
    /// i is w^(i-1), and 0 is zero
    ExponentsFromOne,
    /// It is reduced mod p
    Residues,
}

impl MatrixFlags {
    /// The file's name for messages, its codes, and the count of those that were refused and reported.
    pub fn read(&self, path: &Path, field: Option<Field>) -> Result<(String, Vec<LinearCode>, Refusals)> {
        let (name, bytes) = files::read_input(path)?;
        let mut options = MatrixOptions::default();
        (options.field, options.modulus) = (field, self.modulus.clone());
        (options.parity_check, options.split_at_blank_lines) = (self.parity_check, self.split);
        options.integers = self.integers.map(|kind| match kind {
            IntegerKind::Digits => Integers::Digits,
            IntegerKind::Exponents => Integers::Exponents,
            IntegerKind::ExponentsFromOne => Integers::ExponentsFromOne,
            IntegerKind::Residues => Integers::Residues,
        });
        (options.generator, options.transpose) = (self.generator, self.transpose);
        (options.as_written, options.lifting_size) = (self.as_written, self.lifting_size.map(usize::from));
        let refusal = |error: ParseError| match error.cause {
            Cause::NoField => anyhow!("{name}: {error}, so it needs --q"),
            _ => anyhow!("{name}: {error}"),
        };
        let readings = read_each_matrix(&bytes, &options).map_err(refusal)?;
        drop(bytes);
        let (total, mut codes, mut told) = (readings.len(), Vec::new(), Vec::new());
        for reading in readings {
            let with_code = |matrix: Matrix| {
                let code = matrix.code().with_context(|| format!("{name}: line {}", matrix.line))?;
                Ok((matrix, code))
            };
            let (matrix, code) = match reading.map_err(refusal).and_then(with_code) {
                Ok(both) => both,
                Err(error) if total == 1 => return Err(error),
                Err(error) => {
                    output::note(format_args!("error: {error:#}"));
                    continue;
                }
            };
            let line = matrix.line;
            if codes.len() < MOST_DESCRIBED {
                output::note(format_args!("read {name}, line {line}: {}", matrix.description));
            }
            for &assumption in &matrix.assumptions {
                if !told.contains(&assumption) {
                    told.push(assumption);
                    output::note(format_args!(
                        "note: {name}, line {line}: {}",
                        describe::assumption(assumption, &matrix, &options)
                    ));
                }
            }
            codes.push(code);
        }
        if codes.len() > MOST_DESCRIBED {
            output::note(format_args!("read {name}: {} more matrices", codes.len() - MOST_DESCRIBED));
        }
        let refusals = Refusals { name: name.clone(), count: total - codes.len(), total };
        if codes.is_empty() {
            refusals.check()?;
        }
        Ok((name, codes, refusals))
    }
}
