//! `champion dataset`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use champion_field::Field;
use clap::Args;
use serde_json::json;

use super::Outcome;
use crate::learning::dimensions::Dimensions;
use crate::learning::generation::{Plan, families};
use crate::options::{Common, parse_duration};
use crate::{learning, output};

/// Write random toric codes and their distances to a CSV file
///
/// Repeat the command to resume it, or raise --count to extend the file.
#[derive(Args)]
#[command(after_help = "Example, the paper's 2,700,000 codes:\n  \
    champion dataset --q 7 --k 5-31 --count 100000 --out f7.csv")]
pub struct DatasetArgs {
    /// The order of the field
    #[arg(long)]
    q: usize,
    /// The dimensions, such as 12, 5-31 or 2,3,40-47 [default: all]
    #[arg(long, value_name = "LIST")]
    k: Option<Dimensions>,
    /// Distinct point sets of each dimension; where fewer exist, all of them
    #[arg(long, value_name = "N", default_value = "1000")]
    count: NonZeroUsize,
    /// The most work for one proof, as modelled time on one thread; a harder code keeps its bounds
    #[arg(long, value_name = "TIME", default_value = "1m", value_parser = parse_duration)]
    budget: Duration,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl DatasetArgs {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        let families = families(Field::new(self.q)?, self.k.as_ref())?;
        let plan = Plan { families, count: self.count.get(), budget: self.budget, seed: common.seed };
        let summary = plan.write(&self.out, learning::stop_flag(common))?;
        if common.json {
            let exhausted =
                plan.exhausted(&summary).into_iter().map(|(k, sets)| json!({"k": k, "point_sets": sets}));
            output::json(&json!({
                "file": self.out.to_string_lossy(),
                "rows": summary.rows,
                "resumed": summary.resumed,
                "intervals": summary.intervals,
                "exhausted": exhausted.collect::<Vec<_>>(),
                "complete": summary.complete,
            }))?;
        } else {
            output::line(plan.describe(&summary, &self.out))?;
        }
        Ok(if summary.complete { Outcome::Done } else { Outcome::StoppedShort })
    }
}
