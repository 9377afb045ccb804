//! Where the codes to prove come from.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use champion_codes::LinearCode;
use champion_codes::text::{PointSetLine, read_matrix, read_point_sets};
use champion_codes::toric::PointSet;
use champion_field::Field;
use clap::Args;

use crate::output;

#[derive(Args)]
#[command(group = clap::ArgGroup::new("code").args(["file", "toric", "toric_file"]).required(true))]
pub struct CodeSource {
    /// The order of the field, a prime power up to 256
    #[arg(long)]
    q: usize,
    /// A generator matrix, one row a line; - is standard input
    file: Option<PathBuf>,
    /// The matrix is a parity-check matrix
    #[arg(long, conflicts_with_all = ["toric", "toric_file"])]
    parity_check: bool,
    /// The toric code of these points, such as "(0,1) (1,1) (2,0)"
    #[arg(long, value_name = "POINTS")]
    toric: Option<String>,
    /// Toric codes, one point set a line; - is standard input
    #[arg(long, value_name = "FILE")]
    toric_file: Option<PathBuf>,
}

/// A point set is far smaller than its code, so the code is built when its turn comes.
pub enum Input {
    Matrix(Box<LinearCode>),
    Toric(PointSet),
}

impl Input {
    pub fn code(&self) -> LinearCode {
        match self {
            Self::Matrix(code) => (**code).clone(),
            Self::Toric(points) => points.code(),
        }
    }
}

impl CodeSource {
    pub fn read(&self) -> Result<Vec<Input>> {
        let field = Field::new(self.q)?;
        let (name, bytes) = match self.file.as_ref().or(self.toric_file.as_ref()) {
            Some(path) => read_input(path)?,
            None => ("--toric".to_owned(), self.toric.clone().unwrap_or_default().into_bytes()),
        };
        if self.file.is_some() {
            let matrix = read_matrix(&bytes, field).context(name)?;
            let build =
                if self.parity_check { LinearCode::from_parity_check } else { LinearCode::from_generator };
            return Ok(vec![Input::Matrix(Box::new(build(field, matrix.view())?))]);
        }
        let sets = read_point_sets(&bytes, field).with_context(|| name.clone())?;
        ensure!(
            self.toric.is_none() || sets.len() == 1,
            "--toric takes one line of points; use --toric-file for more"
        );
        note_adjustments(&name, field, &sets);
        Ok(sets.into_iter().map(|set| Input::Toric(set.points)).collect())
    }
}

/// Says where points were not taken as written.
pub fn note_adjustments(name: &str, field: Field, sets: &[PointSetLine]) {
    let report = |affected: fn(&PointSetLine) -> bool, what: &str| {
        let mut lines = sets.iter().filter(|set| affected(set));
        let Some(first) = lines.next() else { return };
        let others = match lines.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        output::note(format_args!("note: {name}, line {}{others}: {what}", first.line));
    };
    report(|set| set.reduced > 0, &format!("points were reduced mod {}", field.order() - 1));
    report(|set| set.coincided > 0, "points coincide and count once, which lowers k");
}

/// The name to use in messages, and the content. `-` is standard input.
pub fn read_input(path: &Path) -> Result<(String, Vec<u8>)> {
    if path != Path::new("-") {
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        return Ok((path.display().to_string(), bytes));
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    Ok(("standard input".to_owned(), bytes))
}
