//! Writing a dataset of toric codes, with a progress bar and a summary.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Result};
use champion_codes::Family;
use champion_codes::toric::ToricFamily;
use champion_dataset::{Generator, Summary};
use champion_distance::Prover;
use champion_field::Field;
use indicatif::HumanCount;

use super::dimensions::Dimensions;

/// Every thread runs a proof of its own. A fixed cap also keeps the labels the same on every machine.
const MEMORY_PER_PROOF: usize = 256 << 20;

pub struct Plan {
    pub families: Vec<ToricFamily>,
    pub count: usize,
    pub budget: Duration,
    pub seed: u64,
}

/// The toric family of each of these dimensions, or by default of each from 1 to n.
pub fn families(field: Field, dimensions: Option<&Dimensions>) -> Result<Vec<ToricFamily>> {
    let all = || (1..=(field.order() - 1).pow(2)).collect();
    let family = |k| ToricFamily::new(field, k).with_context(|| format!("--k {k} over {field}"));
    dimensions.map_or_else(all, |chosen| chosen.0.clone()).into_iter().map(family).collect()
}

impl Plan {
    pub fn write(&self, path: &Path, stop: Arc<AtomicBool>) -> Result<Summary> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        }
        let bar = super::bar("generate", "codes");
        let generator = Generator::new(self.families.iter().map(|family| (family.clone(), self.count)))
            .seed(self.seed)
            .prover(Prover::new().seed(self.seed).work_limit(self.budget).memory(MEMORY_PER_PROOF))
            .cancel(stop)
            .on_progress(move |summary| super::advance(&bar, summary.rows, summary.total));
        Ok(generator.write(path)?)
    }

    /// Each dimension with fewer point sets than were asked for, and their number.
    pub fn exhausted(&self, summary: &Summary) -> Vec<(usize, usize)> {
        let mut sizes: Vec<_> =
            summary.exhausted.iter().map(|&(at, size)| (self.families[at].dimension(), size)).collect();
        sizes.sort_unstable();
        sizes
    }

    pub fn describe(&self, summary: &Summary, path: &Path) -> String {
        let count = |number: usize| HumanCount(number as u64);
        let (rows, proved) = (summary.rows, summary.rows - summary.intervals);
        let mut text = format!(
            "{} holds {} codes, {} with a proved distance",
            path.display(),
            count(rows),
            count(proved)
        );
        if summary.intervals > 0 {
            text += &format!(" and {} with bounds only", count(summary.intervals));
        }
        if summary.resumed > 0 {
            text += &format!("; {} were there already", count(summary.resumed));
        }
        text += ".";
        let sizes: Vec<_> =
            self.exhausted(summary).iter().map(|(k, size)| format!("k = {k} ({size})")).collect();
        if !sizes.is_empty() {
            text += &format!(
                "\nIt has every point set where fewer than {} exist: {}.",
                count(self.count),
                sizes.join(", ")
            );
        }
        if !summary.complete {
            text +=
                &format!("\nStopped short of {} codes. Repeat the command to go on.", count(summary.total));
        }
        text
    }
}
