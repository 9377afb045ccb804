//! `champion hunt`.

use std::ops::{ControlFlow, RangeInclusive};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use champion::divided::{HuntJob, Runner, Shard};
use champion::search::Hunt;
use clap::Args;

use super::Outcome;
use crate::cluster;
use crate::options::{Common, MemoryOption, parse_duration, stop_flag};
use crate::searching::families::parse_range;
use crate::searching::hunting;
use crate::searching::meter::Meter;
use crate::searching::quantum::{QuantumFlag, StructureOption, field_or_qubits};
use crate::tables::TableOptions;

/// Look for codes that beat the table and the catalogue, in whichever cells of a field promise most
#[derive(Args)]
#[command(after_help = "Examples:
  champion hunt --q 7 --time-limit 1h --out results
  champion hunt --quantum --n 60..130 --time-limit 10m --out qubits

Repeat the command to resume. Without --time-limit it ends after ten minutes of work with no record.
It exits with 1 if the folder then holds no record over the field.
Where the table has none of the lengths, it tries to improve on `champion best`.")]
pub struct HuntArgs {
    /// The order of the field
    #[arg(long, required_unless_present = "quantum")]
    q: Option<usize>,
    #[command(flatten)]
    kind: QuantumFlag,
    #[command(flatten)]
    structure: StructureOption,
    /// Keep the results in this folder, and resume from it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Only this length, or a range such as 40..60 [default: every length in the table, or else up to 100]
    #[arg(long, value_parser = parse_range)]
    n: Option<RangeInclusive<usize>>,
    /// Leave a code as a candidate if its proof needs more than this on one thread [default: 10m, or for new codes a quarter of --time-limit]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    proof_limit: Option<Duration>,
    /// End after this much work without a record, which gives the same result on every run [default: 10m; never with --time-limit]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    patience: Option<Duration>,

    /// Quantum: look only for codes that would improve at least this many cells, which mostly have long proofs
    #[arg(long, value_name = "CELLS", requires = "quantum")]
    least_gain: Option<usize>,
    /// Linear: go by the odds of theory alone, without the networks that were trained on earlier hunts
    #[arg(long, conflicts_with = "quantum")]
    no_steering: bool,
    /// Hunt only this share of the cells, in a folder of its own; `champion merge DIR` joins the shares
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
    #[command(flatten)]
    pub(super) memory: MemoryOption,
    #[command(flatten)]
    tables: TableOptions,
}

impl HuntArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let (usual, stop) = (HuntJob::new(field_or_qubits(self.q)?, self.out), stop_flag(common));
        let usual = common.time_limit.into_iter().fold(usual, HuntJob::lasting);
        let usual = self.proof_limit.into_iter().fold(usual, HuntJob::proof_limit);
        let job = HuntJob {
            lengths: self.n.unwrap_or(usual.lengths),
            shares: self.shard.unwrap_or(Shard::WHOLE).count(),
            seed: common.seed,
            patience: self.patience.or(usual.patience),
            tables: self.tables.files().of_kind(self.kind.kind()),
            kind: self.kind.kind(),
            structure: self.structure.structure,
            least_gain: self.least_gain.unwrap_or_default(),
            is_steered: !self.no_steering,
            ..usual
        };
        if self.shard.is_none() && cluster::processes().is_some() {
            let tables = job.tables.load()?;
            let store = cluster::runner(self.memory.prover(), stop).hunt_on_ranks(&job)?;
            return hunting::print_store(&store, (job.kind, job.q), &tables, common.json);
        }

        let (meter, mut printed, mut printing) = (Meter::new(), 0, Ok(()));
        let runner = Runner::new(meter.watch(self.memory.prover())).cancel(stop);
        let show = |hunt: &Hunt| {
            let print = |find| meter.above(|| hunting::print_find(hunt, find, common.json));
            printing = hunt.finds()[printed..].iter().try_for_each(print);
            printed = hunt.finds().len();
            meter.show(|| champion::describe::hunt(hunt));
            if printing.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let hunt = match self.shard {
            Some(shard) => runner.hunt_shard(&job, shard.index(), show),
            None => runner.hunt(&job, show),
        }?;
        drop(meter);
        printing?;
        let outcome = hunting::print_ending(&hunt.candidates()?, hunt.finds(), hunt.tables())?;
        Ok(if self.shard.is_some() { Outcome::Done } else { outcome })
    }
}
