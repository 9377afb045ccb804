//! `champion merge`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use champion::SparseProver;
use champion::divided::{AnyJob, Merged, ShardState, Shards};
use champion::proofs::{Answer, Question};
use champion_distance::Prover;
use clap::Args;

use super::Outcome;
use crate::learning::generation;
use crate::options::Common;
use crate::searching::hunting;
use crate::tables::TableOptions;
use crate::{classifying, cluster, files, output, proving};

/// Join the shards of a distance, dataset, hunt or classify
#[derive(Args)]
#[command(after_help = "Examples:
  champion merge proof --certificate proof.json
  champion merge f8.csv.shards --out f8.csv

Exit status: 0 joined, 1 a shard is unfinished, 2 a shard is missing, repeated or of other work.")]
pub struct MergeArgs {
    /// The folder that the shards wrote to, or their .jsonl files
    #[arg(required = true)]
    shards: Vec<PathBuf>,
    /// The dataset's file, or the folder for a hunt or a classification [default: the shards' own --out]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// For a distance: write the certificate to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    tables: TableOptions,
}

impl MergeArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let shards = Shards::open(&self.shards)?;
        ensure!(
            self.certificate.is_none()
                || matches!(shards.job(), AnyJob::Distance(_) | AnyJob::SparseDistance(_)),
            "--certificate is for a distance"
        );
        for ShardState { shard, done, units, .. } in shards.unfinished() {
            output::note(format_args!("note: shard {shard} has done {done} of its {units} units"));
        }
        let question = |at_least: Option<usize>| at_least.map_or(Question::distance(), Question::at_least);
        let print = |answer: Answer| {
            if let Some((path, line)) = self.certificate.as_ref().zip(answer.certificate_line()) {
                files::write_atomically(path, line)?;
            }
            output::text(&proving::render(&answer, common.json, true)?)?;
            Ok(Outcome::of(answer.is_complete()))
        };
        match cluster::runner(Prover::new(), Default::default()).merge(&shards, self.out)? {
            Merged::Proof { bounds, at_least, .. } => {
                print(question(at_least).answer_from(&Prover::new(), *bounds)?)
            }
            Merged::SparseProof { bounds, at_least, each_side, .. } => print(
                question(at_least).each_side(each_side).answer_from_sparse(&SparseProver::new(), *bounds)?,
            ),
            Merged::Dataset { plan, summary, path, .. } => {
                generation::print(&plan, &summary, &path, common.json)
            }
            Merged::Classification { classified, folder, .. } => {
                classifying::finish(&classified, &self.tables.load()?, Some(&folder), common.json)
            }
            Merged::Hunt { store, field, .. } => {
                hunting::print_store(&store, field, &self.tables.load()?, common.json)
            }
        }
    }
}
