//! Labelled codes.

use std::path::PathBuf;
use std::sync::Arc;

use champion::dataset::{Balance, Generator, Row, Splitter, Summary, to_csv};
use champion::{DatasetPlan, Field, Interrupt, LinearCode, dataset_rows, files, labelling_prover};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::failure::{Failure, Result, guarded};
use crate::family::{Interpreter, Member, Methods};
use crate::matrix::stacked;
use crate::settings::{Limits, Settings, duration};
use crate::task::{self, Task, Watch};

/// Some rows of a dataset, by their places in it.
#[pyclass(frozen, module = "champion._native")]
#[derive(Debug)]
pub struct Rows {
    all: Arc<[Row]>,
    places: Vec<usize>,
}

impl Rows {
    fn new(all: Vec<Row>) -> Self {
        Self { places: Vec::from_iter(0..all.len()), all: all.into() }
    }

    fn part(&self, places: Vec<usize>) -> Self {
        Self { all: self.all.clone(), places }
    }

    fn iter(&self) -> impl Iterator<Item = &Row> {
        self.places.iter().map(|&place| &self.all[place])
    }
}

#[pymethods]
impl Rows {
    fn places(&self) -> Vec<usize> {
        self.places.clone()
    }

    /// The dimension, the bounds and the class of each.
    fn labels(&self) -> Vec<(usize, usize, usize, u64)> {
        self.iter().map(|row| (row.dimension, row.lower, row.upper, row.class)).collect()
    }

    fn generators(&self, py: Python<'_>) -> PyResult<((usize, usize, usize), Vec<u8>)> {
        let rows = self.part(self.places.clone());
        task::run(py, &Settings::default(), move |_| Ok(stacked(&codes(&rows)?)))
    }

    fn proved(&self) -> Self {
        self.part(self.places.iter().copied().filter(|&place| self.all[place].distance().is_some()).collect())
    }

    fn balanced(&self, fewest: usize, most: usize, seed: u64) -> Self {
        let entries =
            Balance::between(fewest, most).apply(&self.places, |&&place| self.all[place].upper, seed);
        self.part(entries.into_iter().map(|entry| *entry.item).collect())
    }

    fn split(&self, share: f64, seed: u64) -> (Self, Self) {
        let (label, class) = (|&place: &usize| self.all[place].upper, |&place: &usize| self.all[place].class);
        let split = Splitter::new(share).seed(seed).split(self.places.iter().copied(), label, class);
        (self.part(split.train), self.part(split.test))
    }

    fn save(&self, path: PathBuf) -> Result<()> {
        if path.exists() {
            return Err(champion::Error::Exists(path).into());
        }
        guarded(|| Ok(files::write_atomically(&path, to_csv(&Vec::from_iter(self.iter().cloned())))?))
    }
}

fn codes(rows: &Rows) -> Result<Vec<LinearCode>> {
    rows.places.par_iter().map(|&place| Ok(rows.all[place].construction.build()?)).collect()
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct DatasetRequest {
    count: usize,
    budget: f64,
    out: Option<PathBuf>,
}

fn stop(watch: &Watch, limits: Limits) -> Interrupt {
    limits.time_limit.into_iter().fold(Interrupt::from(watch.stop.clone()), Interrupt::within)
}

fn report(watch: &Watch) -> impl Fn(&Summary) + Send + Sync + use<> {
    let watch = watch.clone();
    move |now| watch.show_stage(format!("{} of {} codes", now.rows, now.total))
}

/// Its name, q, n, the least and the greatest k, and the length of a block.
type BuiltInFamily = (String, usize, Option<usize>, Option<(usize, usize)>, Option<usize>);

#[pyfunction]
pub fn dataset(
    py: Python<'_>,
    family: BuiltInFamily,
    request: DatasetRequest,
    settings: Settings,
) -> PyResult<Rows> {
    let ((name, q, n, k, block_length), limits) = (family, settings.limits());
    task::run(py, &settings, move |watch| {
        let (mut plan, stop) = (DatasetPlan::new(name.parse()?, Field::new(q)?, n, [])?, stop(watch, limits));
        if block_length.is_some() && !plan.family.has_blocks() {
            return Err(champion::Error::Unused(champion::FamilySetting::BlockLength).into());
        }
        (plan.count, plan.budget, plan.seed) = (request.count, duration(request.budget), limits.seed);
        (plan.twist.0, plan.memory) = (block_length.unwrap_or(plan.n), limits.memory);
        plan.dimensions = k.map_or(1..=plan.n, |(least, most)| least..=most).collect();
        if k.is_none() {
            plan.keep_possible(&stop)?;
        }
        Ok(Rows::new(plan.rows(request.out.as_deref(), stop, report(watch))?))
    })
}

/// The rows, and the member of each.
#[pyfunction]
pub fn dataset_of_own(
    py: Python<'_>,
    methods: Methods,
    request: DatasetRequest,
    settings: Settings,
) -> PyResult<(Rows, Vec<Option<Member>>)> {
    let limits = settings.limits();
    let mut task = Task::start(py, &settings, move |watch, outlet| {
        let mut family = Interpreter::family(methods, outlet.errands(), watch);
        family.is_for_labels = true;
        let generator = Generator::new([(family.clone(), request.count)])
            .seed(limits.seed)
            .prover(labelling_prover(limits.seed, duration(request.budget), limits.memory))
            .cancel(watch.stop.clone())
            .on_progress(report(watch));
        let rows = Rows::new(dataset_rows(&generator, request.out.as_deref())?);
        let members = codes(&rows)?.iter().map(|code| family.product_of(code).map(Member)).collect();
        Ok((rows, members))
    })?;
    limits.time_limit.into_iter().for_each(|limit| task.stop_after(limit));
    task.next(py, &settings)
}

#[pyfunction]
pub fn read_dataset(py: Python<'_>, path: PathBuf) -> PyResult<Rows> {
    task::run(py, &Settings::default(), move |_| {
        let rows = champion::dataset::read(&path).map_err(champion::Error::from)?;
        match rows.iter().any(|row| (row.field, row.length) != (rows[0].field, rows[0].length)) {
            true => Err(Failure::bad_input("its codes have several fields or lengths").at(path.display())),
            false => Ok(Rows::new(rows)),
        }
    })
}
