use std::num::NonZeroU64;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::{Path, PathBuf};
use std::time::Duration;

use champion_codes::{Kind, Structure};
use champion_distance::Prover;
use champion_field::Field;
use champion_jobs::Interrupt;
use champion_jobs::{Exchange, Finished, Job, Shard};
use champion_records::Store;
use champion_search::{Hunt, Options};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::tables::TableFiles;

const EVERY_LENGTH: RangeInclusive<usize> = 1..=u16::MAX as usize;
/// Over a field without a table, a hunt of every length goes up to this one.
const USUAL_LENGTH: usize = 100;

/// A hunt. A unit is one share of the cells, and keeps its results in a store of its own, since a store has
/// one writer. Shards need agree only on the table and the lengths.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HuntJob {
    /// The field.
    pub q: Field,
    /// The lengths of the cells.
    pub lengths: RangeInclusive<usize>,
    /// The number of shares.
    pub shares: NonZeroU64,
    /// Holds each share's folder.
    pub folder: PathBuf,
    /// The folder of checkpoints. All shares have the same, so that a long proof outlives its share.
    pub checkpoints: PathBuf,
    /// As in [`Options`].
    pub seed: u64,
    /// As in [`Options`].
    pub patience: Option<Duration>,
    /// As in [`Options`].
    pub proof_limit: Duration,
    /// The tables to beat.
    pub tables: TableFiles,
    /// As in [`Options`].
    #[serde(default)]
    pub candidate_limit: Option<Duration>,
    /// Whether the codes are linear or stabiliser codes.
    #[serde(default)]
    pub kind: Kind,
    /// For stabiliser codes, as in [`Hunt::quantum`].
    #[serde(default)]
    pub structure: Option<Structure>,
    /// As in [`Options`].
    #[serde(default)]
    pub least_gain: usize,
    /// Whether the shipped networks choose where it looks for linear codes.
    #[serde(default = "steered")]
    pub is_steered: bool,
}

fn steered() -> bool {
    true
}

impl HuntJob {
    /// A hunt of every length, in one share. It ends after ten minutes of work without a record.
    pub fn new(q: Field, folder: impl Into<PathBuf>) -> Self {
        let (folder, Options { seed, proof_limit, .. }) = (folder.into(), Options::default());
        Self {
            q,
            lengths: EVERY_LENGTH,
            shares: NonZeroU64::MIN,
            checkpoints: Store::checkpoints(&folder),
            folder,
            seed,
            patience: Some(Duration::from_secs(600)),
            proof_limit,
            tables: TableFiles::default(),
            candidate_limit: None,
            kind: Kind::Linear,
            structure: None,
            least_gain: 0,
            is_steered: steered(),
        }
    }

    /// Suits it to a run that the caller will stop after `limit`: it never gives up, and no proof of a
    /// new code takes more than a quarter. The candidates of earlier runs keep their limit, so that repeating it proves them.
    #[must_use]
    pub fn lasting(self, limit: Duration) -> Self {
        Self {
            patience: None,
            proof_limit: limit / 4,
            candidate_limit: Some(self.proof_limit.max(limit / 4)),
            ..self
        }
    }

    /// Leaves every code whose proof needs more work than this as a candidate.
    #[must_use]
    pub fn proof_limit(self, proof_limit: Duration) -> Self {
        Self { proof_limit, candidate_limit: None, ..self }
    }

    pub(crate) fn folder_of(&self, share: u64) -> PathBuf {
        self.folder.join(Shard::new(share, self.shares).name())
    }

    /// The [`Hunt`] of one share, with its store in `folder`.
    pub(crate) fn start(&self, share: u64, folder: &Path, prover: &Prover, stop: &Interrupt) -> Result<Hunt> {
        let mut options =
            Options::default().seed(self.seed).patience(self.patience).proof_limit(self.proof_limit);
        (options.share, options.candidate_limit) = ((share, self.shares), self.candidate_limit);
        options.least_gain = self.least_gain;
        options.steering.take_if(|_| !self.is_steered);
        let options = options
            .prover(prover.clone().cancel(stop.clone()))
            .cancel(stop.clone())
            .checkpoints(&self.checkpoints);
        let (lengths, tables) = (self.lengths.clone(), &self.tables.load()?);
        let is_listed = || tables.cells(Kind::Linear, self.q).any(|cell| lengths.contains(&cell.n));
        Ok(match self.kind {
            Kind::Linear if !is_listed() => {
                let longest = if lengths == EVERY_LENGTH { USUAL_LENGTH } else { *lengths.end() };
                let library = champion_library::Table::bundled(self.q, longest)?;
                let lengths = *lengths.start()..=longest;
                Hunt::beyond(|n, k| library.distance(n, k), self.q, lengths, tables, folder, &options)
            }
            Kind::Linear => Hunt::new(self.q, lengths, tables, folder, &options),
            _ => Hunt::quantum(self.structure, self.q, lengths, tables, folder, &options),
        }?)
    }
}

impl Job for HuntJob {
    type Resources = Prover;
    type Error = Error;

    fn units(&self) -> u64 {
        self.shares.get()
    }

    fn identity(&self) -> Value {
        if self.kind == Kind::Linear {
            json!([self.q, self.lengths])
        } else {
            json!([self.q, self.lengths, self.kind])
        }
    }

    fn run(&self, prover: &Prover, stop: &Interrupt, exchange: Exchange<'_>) -> Result<()> {
        let mut last = None;
        while let Some(share) = exchange(last) {
            self.start(share, &self.folder_of(share), prover, stop)?.run(|_| ControlFlow::Continue(()))?;
            last = Some(Finished::new(share, Value::Null));
        }
        Ok(())
    }
}
