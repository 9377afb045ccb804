use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::Outcome;
use crate::options::Common;
use crate::proving::{CodeSource, ProverOptions, Question, Session};

/// Prove the minimum distance of a code
#[derive(Args)]
#[command(after_help = "\
Examples:
  champion distance --q 8 generator.txt
  champion distance --q 5 --toric \"(0,1) (1,1) (1,2) (2,0) (2,3) (3,1)\"
  champion distance --q 7 --toric-file sets.txt --json
  champion distance --q 7 generator.txt --at-least 13 --certificate proof.json

A long proof saves its state. After Ctrl-C, a kill or the time limit, repeat the command to resume.")]
pub struct DistanceArgs {
    #[command(flatten)]
    source: CodeSource,
    #[command(flatten)]
    question: Question,
    /// Print the plan and its expected time, and do not run it
    #[arg(long, conflicts_with_all = ["certificate", "count", "words", "weights"])]
    estimate: bool,
    /// Write a certificate of each proof to this file, one a line
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    prover: ProverOptions,
}

impl DistanceArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let session = Session::new(&self.prover, common);
        let codes = self.source.read()?;
        if self.estimate {
            session.estimate(&codes, &self.question)
        } else {
            session.answer(&codes, &self.question, self.certificate.as_deref())
        }
    }
}
