//! The flags that set up a batch of proofs.

use std::path::PathBuf;

use anyhow::Result;
use champion::proofs::{AnyCode, Batch, Checkpoints};
use champion::{SparseProver, sparse};
use champion_distance::{Backend, Method, Prover};
use clap::{Args, ValueEnum};

use crate::cluster;
use crate::options::{Common, MemoryOption, stop_flag};

#[derive(Args)]
#[command(next_help_heading = "Prover")]
pub struct ProverOptions {
    /// auto, bz (Brouwer-Zimmermann), join (the collision join), windows (either of those) or clusters (for sparse checks)
    #[arg(long, default_value = "auto", ignore_case = true, hide_possible_values = true)]
    method: MethodName,
    #[command(flatten)]
    memory: MemoryOption,
    /// portable, avx2, avx512 or neon [default: the fastest that runs here]
    #[arg(long)]
    backend: Option<Backend>,
    /// Use no automorphisms
    #[arg(long)]
    no_symmetry: bool,
    /// Save a long proof here and resume from it [default: a file in ~/.cache/champion/checkpoints]
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Save no checkpoint and resume from none
    #[arg(long, conflicts_with = "checkpoint")]
    no_checkpoint: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    #[value(alias = "brouwer-zimmermann")]
    Bz,
    #[value(alias = "collision-join")]
    Join,
    Windows,
    Clusters,
}

impl MethodName {
    fn methods(self) -> (Method, sparse::Method) {
        match self {
            Self::Auto => (Method::Auto, sparse::Method::Auto),
            Self::Bz => (Method::BrouwerZimmermann, sparse::Method::Windows),
            Self::Join => (Method::Join, sparse::Method::Windows),
            Self::Windows => (Method::Auto, sparse::Method::Windows),
            Self::Clusters => (Method::Auto, sparse::Method::Clusters),
        }
    }
}

impl ProverOptions {
    /// A classical code in the form that `--method` needs.
    pub fn fit(&self, code: AnyCode) -> Result<AnyCode> {
        Ok(match self.method.methods().1 {
            sparse::Method::Windows => code.into_linear()?.into(),
            sparse::Method::Clusters => code.into_sparse()?.into(),
            _ => code,
        })
    }

    pub fn prover(&self) -> Prover {
        self.memory
            .prover()
            .method(self.method.methods().0)
            .backend(self.backend.unwrap_or_default())
            .symmetry(!self.no_symmetry)
    }

    pub fn batch(&self, common: &Common) -> Batch {
        let checkpoints = match &self.checkpoint {
            _ if self.no_checkpoint => Checkpoints::None,
            Some(path) => Checkpoints::At(path.clone()),
            None => Checkpoints::Cache,
        };
        let sparse =
            SparseProver::new().method(self.method.methods().1).symmetry(!self.no_symmetry).seed(common.seed);
        let batch = Batch::new(
            cluster::runner(self.prover().seed(common.seed), stop_flag(common)).sparse_prover(sparse),
        );
        common.time_limit.into_iter().fold(batch.checkpoints(checkpoints), Batch::time_limit)
    }
}
