//! `champion merge`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use champion_distance::Prover;
use champion_search::Store;
use clap::Args;

use super::Outcome;
use crate::cluster::job::Job;
use crate::cluster::ledger::Ledger;
use crate::cluster::shard::Shard;
use crate::options::Common;
use crate::searching::hunting;
use crate::tables::TableOptions;
use crate::{learning, output, proving};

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
        let ledgers = self.files()?.iter().map(|path| Ledger::read(path)).collect::<Result<Vec<_>>>()?;
        check_one_of_each(&ledgers)?;
        let (job, home) = (&ledgers[0].job, std::path::absolute(&ledgers[0].path)?.with_file_name(""));
        ensure!(
            self.certificate.is_none() || matches!(job, Job::Distance(_)),
            "--certificate is for a distance"
        );
        for ledger in ledgers.iter().filter(|ledger| !ledger.is_complete() && !matches!(job, Job::Hunt(_))) {
            let (shard, done, units) = (ledger.shard, ledger.done(), ledger.units());
            output::note(format_args!("note: shard {shard} has done {done} of its {units} units"));
        }
        match job {
            Job::Distance(_) => proving::print_merged(&ledgers, self.certificate.as_deref(), common.json),
            Job::Dataset { plan, .. } => {
                let beside =
                    home.components().as_path().to_str().and_then(|home| home.strip_suffix(".shards"));
                let out =
                    self.out.or(beside.map(PathBuf::from)).context("name the dataset's file with --out")?;
                let summary = learning::generation::write_merged(plan, &ledgers, &out)?;
                plan.print(&summary, &out, common.json)
            }
            Job::Classify(job) => {
                job.finish(&ledgers, &self.tables.load()?, Some(&self.out.unwrap_or(home)), common.json)
            }
            Job::Hunt(hunt) => {
                let (tables, mut store) = (self.tables.load()?, Store::create(self.out.unwrap_or(home))?);
                for ledger in &ledgers {
                    store.absorb(&Store::open(ledger.path.with_extension(""))?, &Prover::new())?;
                }
                hunting::print_store(&store, hunt.q, &tables, common.json)
            }
        }
    }

    fn files(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in &self.shards {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            let entries = fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))?;
            let mut found = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            found.retain(|file| {
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                name.contains("shard-") && name.ends_with(".jsonl")
            });
            ensure!(!found.is_empty(), "{} holds no shards", path.display());
            found.sort();
            files.extend(found);
        }
        Ok(files)
    }
}

fn check_one_of_each(ledgers: &[Ledger]) -> Result<()> {
    let (first, mut seen) = (&ledgers[0], BTreeMap::new());
    let (count, identity) = (first.shard.count, first.job.identity());
    for ledger in ledgers {
        let (shard, path, other) = (ledger.shard, ledger.path.display(), first.path.display());
        ensure!(shard.count == count, "mismatched shard {shard} in {path}: {other} is one of {count}");
        ensure!(
            ledger.job.identity() == identity,
            "mismatched shard {shard} in {path}: its input, seed or plan is not that of {other}"
        );
        if let Some(earlier) = seen.insert(shard.index, &ledger.path) {
            bail!("repeated shard {shard}: in {} and in {path}", earlier.display());
        }
    }
    let name = |index| match index {
        0 => format!("0/{count} (or {count}/{count})"),
        _ => Shard { index, count }.to_string(),
    };
    let missing: Vec<_> =
        (0..count.get()).filter(|index| !seen.contains_key(index)).take(20).map(name).collect();
    let absent = count.get() as usize - seen.len();
    let more =
        if absent > missing.len() { format!(" and {} more", absent - missing.len()) } else { String::new() };
    ensure!(missing.is_empty(), "missing shard {}{more}", missing.join(", "));
    Ok(())
}
