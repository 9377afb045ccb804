//! Reading a user's matrices, and saying what was assumed about them.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use champion_codes::LinearCode;
use champion_codes::text::{Assumption, Cause, Integers, Matrix, MatrixOptions, read_matrices};
use champion_field::Field;
use clap::{Args, ValueEnum};

use crate::{files, output};

#[derive(Args)]
pub struct MatrixFlags {
    /// The matrices are parity-check matrices
    #[arg(long, help_heading = "Matrices")]
    parity_check: bool,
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
    /// The file's name for messages, and its codes.
    pub fn read(&self, path: &Path, field: Option<Field>) -> Result<(String, Vec<LinearCode>)> {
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
        let matrices = read_matrices(&bytes, &options).map_err(|error| match error.cause {
            Cause::NoField => anyhow!("{name}: {error}, so it needs --q"),
            _ => anyhow!("{name}: {error}"),
        })?;
        drop(bytes);
        let code = |matrix: &Matrix| matrix.code().with_context(|| format!("{name}: line {}", matrix.line));
        let (codes, mut told) = (matrices.iter().map(code).collect::<Result<_>>()?, Vec::new());
        for (matrix, &assumption) in
            matrices.iter().flat_map(|matrix| matrix.assumptions.iter().map(move |it| (matrix, it)))
        {
            if !told.contains(&assumption) {
                told.push(assumption);
                output::note(format_args!(
                    "note: {name}, line {}: {}",
                    matrix.line,
                    self.explain(assumption, matrix)
                ));
            }
        }
        Ok((name, codes))
    }

    fn explain(&self, assumption: Assumption, matrix: &Matrix) -> String {
        let (field, p, (rows, columns)) = (matrix.field, matrix.field.characteristic(), matrix.entries.dim());
        match assumption {
            Assumption::Integers(Integers::Digits) => {
                let root = if self.modulus.is_some() {
                    "a root of the modulus"
                } else {
                    "a root of the Conway polynomial unless the file names another"
                };
                format!(
                    "integers are read as base-{p} digits, so {p} is w, {root}; --integers and --modulus change that"
                )
            }
            Assumption::Integers(Integers::Residues) => format!(
                "integers are reduced mod {p}, as the file's own system does; --integers changes that"
            ),
            Assumption::Integers(_) => {
                "integers are read as exponents, and -1 as zero; --integers changes that".to_owned()
            }
            Assumption::SmallestField => format!(
                "the field is taken to be {field}, the smallest that the file allows; --q changes that"
            ),
            Assumption::JoinedAcrossBlankLines => {
                "rows on both sides of a blank line are read as one matrix; --split changes that".to_owned()
            }
            Assumption::Header => {
                format!("the line above is read as the size of this {rows} x {columns} matrix")
            }
            Assumption::Generator => {
                "the matrix is read as a generator matrix; --parity-check changes that".to_owned()
            }
            Assumption::ParityCheck => {
                "the matrix is read as parity checks, as the line above it says".to_owned()
            }
            Assumption::SkippedStatement => {
                "the matrix is read as it is written; what the program then computes from it is not followed"
                    .to_owned()
            }
            Assumption::Alist => {
                format!("the alist is read as {rows} parity checks on {columns} coordinates")
            }
            other => format!("{other:?}"),
        }
    }
}
