//! `champion hunt`.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use champion_field::Field;
use champion_search::Hunt;
use clap::Args;

use super::Outcome;
use crate::options::{Common, parse_duration};
use crate::output;
use crate::searching::families::parse_range;
use crate::searching::meter::Meter;
use crate::searching::{self, report};
use crate::tables::TableOptions;

const PATIENCE: Duration = Duration::from_secs(600);

/// Look for codes that beat the table, in whichever cells of a field promise most
#[derive(Args)]
#[command(after_help = "Example:
  champion hunt --q 7 --time-limit 1h --out results

Repeat the command to resume. Without --time-limit it ends after ten minutes of work with no record.
It exits with 1 if the folder then holds no code over the field that beats the table.")]
pub struct HuntArgs {
    /// The order of the field
    #[arg(long)]
    q: usize,
    /// Keep the results in this folder, and resume from it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Only this length, or a range such as 40..60 [default: every length in the table]
    #[arg(long, value_parser = parse_range)]
    n: Option<RangeInclusive<usize>>,
    /// Leave a code as a candidate if its proof needs more than this on one thread [default: 10m, or a quarter of --time-limit]
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    proof_limit: Option<Duration>,
    #[command(flatten)]
    tables: TableOptions,
}

impl HuntArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let (field, tables, meter) = (Field::new(self.q)?, self.tables.load()?, Meter::new());
        let mut options = searching::options(common, PATIENCE);
        options.prover = meter.prover();
        options.proof_limit =
            self.proof_limit.or(common.time_limit.map(|limit| limit / 4)).unwrap_or(options.proof_limit);
        let mut hunt = Hunt::new(field, self.n.unwrap_or(1..=usize::MAX), &tables, &self.out, &options)?;

        let (mut printed, mut is_over) = (0, false);
        loop {
            for find in &hunt.finds()[printed..] {
                meter.above(|| report::find(find, &tables, common.json, false))?;
            }
            printed = hunt.finds().len();
            if is_over {
                break;
            }
            meter.show(|| format!("{printed} proved | {} codes scored", hunt.statistics().candidates));
            is_over = hunt.step()?.is_some();
        }
        drop(meter);

        let candidates = hunt.store().candidates()?;
        let over_field = candidates.iter().filter(|candidate| candidate.hoped.q == field);
        over_field.for_each(|candidate| output::note(report::candidate(candidate)));
        let summary = report::summary(hunt.finds(), &tables)?;
        output::note(summary.as_deref().unwrap_or("No proved code beats the table."));
        Ok(if summary.is_some() { Outcome::Done } else { Outcome::StoppedShort })
    }
}
