//! A dataset of any family.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use champion_codes::{CodeError, Family, FamilySettings, WithFamily};
use champion_dataset::{DatasetError, Generator, Label, Row, Summary};
use champion_distance::Prover;
use champion_field::Field;
use champion_jobs::Interrupt;
use serde::{Deserialize, Serialize};

use crate::{Error, FamilyKind, PrescribedGroup, files};

/// Every thread runs a proof of its own. A fixed cap also keeps the labels the same on every machine.
const MEMORY_PER_PROOF: usize = 256 << 20;

/// Which codes a dataset holds, and how much work each label may take.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DatasetPlan {
    /// The family to draw from.
    pub family: FamilyKind,
    /// The field.
    pub q: Field,
    /// The length.
    pub n: usize,
    /// The m and the a of xᵐ − a, for quasi-twisted codes.
    pub twist: (usize, u8),
    /// For codes with a group: only this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub group: Option<PrescribedGroup>,
    /// The dimensions.
    pub dimensions: Vec<usize>,
    /// The distinct members of each dimension; where fewer exist, all of them.
    pub count: usize,
    /// The most work for one proof. A harder code keeps its bounds.
    pub budget: Duration,
    /// The seed of the draws and the proofs.
    pub seed: u64,
    /// A cap on all the threads' proofs together. Each process has its own.
    #[serde(skip)]
    pub memory: Option<usize>,
}

type Blocks<'a> = &'a mut dyn FnMut(Option<Vec<Label>>) -> Option<Range<usize>>;

/// A [`Generator`] of whichever family.
pub(crate) trait Source {
    fn rows(&self) -> Result<Vec<Row>, DatasetError>;
    fn row_count(&self) -> Result<usize, DatasetError>;
    fn label_blocks(&self, exchange: Blocks<'_>) -> Result<(), DatasetError>;
    /// Proves the labels, unless they are given.
    fn write(
        &self,
        path: &Path,
        labels: Option<&mut dyn Iterator<Item = Label>>,
    ) -> Result<Summary, DatasetError>;
}

impl<F: Family> Source for Generator<F> {
    fn rows(&self) -> Result<Vec<Row>, DatasetError> {
        self.rows()
    }

    fn row_count(&self) -> Result<usize, DatasetError> {
        self.row_count()
    }

    fn label_blocks(&self, exchange: Blocks<'_>) -> Result<(), DatasetError> {
        self.label_blocks(exchange)
    }

    fn write(
        &self,
        path: &Path,
        labels: Option<&mut dyn Iterator<Item = Label>>,
    ) -> Result<Summary, DatasetError> {
        labels.map_or_else(|| self.write(path), |labels| self.write_labelled(path, labels))
    }
}

struct Drawing<'a, Report>(&'a DatasetPlan, Interrupt, Report);

impl<Report: Fn(&Summary) + Send + Sync + 'static> WithFamily for Drawing<'_, Report> {
    type Output = Result<Box<dyn Source>, Error>;

    fn run<F: Family + 'static>(self, family: impl Fn(usize) -> Result<F, CodeError>) -> Self::Output {
        self.0.generator(family, self.1, self.2)
    }
}

impl DatasetPlan {
    /// A thousand codes of each dimension, with a minute for each proof. `n` is needed unless the family fixes it.
    pub fn new(
        family: FamilyKind,
        q: Field,
        n: Option<usize>,
        dimensions: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let (n, dimensions) = (family.length(q, n)?, dimensions.into_iter().collect());
        let budget = Duration::from_secs(60);
        Ok(Self {
            family,
            q,
            n,
            twist: (n, 1),
            group: None,
            dimensions,
            count: 1000,
            budget,
            seed: 0,
            memory: None,
        })
    }

    pub(crate) fn source(
        &self,
        stop: Interrupt,
        report: impl Fn(&Summary) + Send + Sync + 'static,
    ) -> Result<Box<dyn Source>, Error> {
        if self.family.is_quantum() {
            let reason = "a dataset holds linear codes, and these are quantum ones".to_owned();
            return Err(CodeError::NoFamily { family: self.family.name(), reason }.into());
        }
        let group = self.group.as_ref().map(PrescribedGroup::generators);
        let settings =
            FamilySettings { twist: Some(self.twist), group, ..FamilySettings::new(self.q, self.n) };
        self.family.with(settings, Drawing(self, stop, report))
    }

    fn generator<F: Family + 'static>(
        &self,
        family: impl Fn(usize) -> Result<F, CodeError>,
        stop: Interrupt,
        report: impl Fn(&Summary) + Send + Sync + 'static,
    ) -> Result<Box<dyn Source>, Error> {
        let planning = stop.with_grace();
        let quota = |&k: &usize| {
            if planning.is_requested() {
                return Err(DatasetError::Stopped.into());
            }
            Ok((family(k).map_err(|cause| Error::Dimension { k, q: self.q, cause })?, self.count))
        };
        let generator = Generator::new(self.dimensions.iter().map(quota).collect::<Result<Vec<_>, Error>>()?)
            .seed(self.seed)
            .prover(labelling_prover(self.seed, self.budget, self.memory))
            .cancel(stop)
            .on_progress(report);
        Ok(Box::new(generator))
    }

    /// The dataset, as far as it gets. A file keeps it as it grows, and a second call resumes from that.
    pub fn rows(
        &self,
        file: Option<&Path>,
        stop: Interrupt,
        report: impl Fn(&Summary) + Send + Sync + 'static,
    ) -> Result<Vec<Row>, Error> {
        collect(&*self.source(stop, report)?, file)
    }

    /// Keeps the dimensions that the family has, unless it has none of them.
    pub fn keep_possible(&mut self, stop: &Interrupt) -> Result<(), Error> {
        let (mut possible, stop) = (Vec::new(), stop.with_grace());
        for &k in &self.dimensions {
            if stop.is_requested() {
                return Err(DatasetError::Stopped.into());
            }
            let alone = Self { dimensions: vec![k], ..self.clone() };
            possible.extend(alone.source(Interrupt::default(), |_| ()).map(|_| k));
        }
        if !possible.is_empty() {
            self.dimensions = possible;
        }
        Ok(())
    }
}

/// The same as [`DatasetPlan::rows`], for a generator of any family.
pub fn dataset_rows<F: Family>(generator: &Generator<F>, file: Option<&Path>) -> Result<Vec<Row>, Error> {
    collect(generator, file)
}

fn collect(source: &dyn Source, file: Option<&Path>) -> Result<Vec<Row>, Error> {
    let Some(path) = file else { return Ok(source.rows()?) };
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    }
    source.write(path, None)?;
    Ok(champion_dataset::read(path)?)
}

/// The prover that labels a dataset, with this much work for each code and a cap on all the threads together.
pub fn labelling_prover(seed: u64, budget: Duration, memory: Option<usize>) -> Prover {
    let share = memory.map_or(usize::MAX, |cap| cap / rayon::current_num_threads());
    Prover::new().seed(seed).work_limit(budget).memory(share.min(MEMORY_PER_PROOF))
}

/// Writes a new dataset of the point sets in a run file of the paper's authors, and proves their distances again.
pub fn import_run(
    run: &Path,
    q: Field,
    prover: &Prover,
    out: &Path,
    stop: &Interrupt,
) -> Result<Summary, Error> {
    if out.exists() {
        return Err(Error::Exists(out.to_owned()));
    }
    files::check_writable(out)?;
    let rows = champion_dataset::import_run(&files::read_input(run)?.1, run, q, prover, stop)?;
    files::write_atomically(out, champion_dataset::to_csv(&rows))?;
    let mut summary = Summary::default();
    (summary.rows, summary.complete) = (rows.len(), true);
    summary.intervals = rows.iter().filter(|row| row.distance().is_none()).count();
    Ok(summary)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn making_the_families_stops_between_dimensions() {
        let mut plan = DatasetPlan::new(FamilyKind::Toric, Field::new(5).unwrap(), None, 1..=20).unwrap();
        let is_stopped = |error| matches!(error, Some(Error::Dataset(DatasetError::Stopped)));
        assert!(is_stopped(plan.source(Interrupt::after_polls(3), |_| ()).err()));
        assert!(is_stopped(plan.keep_possible(&Interrupt::after_polls(3)).err()));
        assert_eq!(plan.dimensions.len(), 20);
        plan.keep_possible(&Interrupt::default()).unwrap();
        assert_eq!(plan.dimensions.len(), 16);
    }
}
