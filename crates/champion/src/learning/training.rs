use std::fmt;
use std::path::{Path, PathBuf};

use champion_dataset::{Reader, Row};
use champion_jobs::{Interrupt, Progress};
use champion_model::{Device, History, Model, ModelError, Recipe, Trained, Trainer};
use champion_records::Store;

use super::predictor::is_shipped_transformer;
use crate::error::{Error, Result};

type Observer = dyn Fn(Progress, &History) + Send + Sync;

/// Trains a model from files into a folder, and resumes when it is run again.
#[non_exhaustive]
pub struct Training {
    /// The network and how to train it.
    pub recipe: Recipe,
    /// Where to compute.
    pub device: Device,
    /// The seed of every random choice.
    pub seed: u64,
    /// A model's folder, or `transformer`, to start from. Its network takes the place of the recipe's.
    pub start: Option<PathBuf>,
    /// Codes that a search has proved, to learn from too: its store, or a dataset of them.
    pub finds: Option<PathBuf>,
    /// Whether it ends with the test, or else with the errors on validation codes.
    pub is_tested: bool,
    observer: Box<Observer>,
}

impl Training {
    /// Training from random weights, with the seed 0.
    pub fn new(recipe: Recipe) -> Self {
        Self {
            recipe,
            device: Device::Auto,
            seed: 0,
            start: None,
            finds: None,
            is_tested: true,
            observer: Box::new(|_, _| ()),
        }
    }

    /// Calls `observer` with the count of steps and the run so far, before the first step and after each.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress, &History) + Send + Sync + 'static) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Trains on the codes of all the datasets, until the recipe ends or `stop` is set.
    pub fn run(mut self, datasets: &[PathBuf], folder: &Path, stop: Interrupt) -> Result<Trained> {
        let rows = read_rows(datasets, &stop)?;
        let first = rows.first().ok_or_else(|| ModelError::Data("the dataset has no codes".into()))?;
        let finds =
            self.finds.as_deref().map(|path| read_finds(path, first, &stop)).transpose()?.unwrap_or_default();
        let load = |path: &PathBuf| match is_shipped_transformer(path) {
            true => Model::shipped(first.field, self.device),
            false => Model::load(path, self.device),
        };
        let start = self.start.as_ref().map(load).transpose()?;
        if let Some(model) = &start {
            self.recipe.architecture = model.config().architecture.clone();
        }
        let trainer =
            Trainer::new(self.recipe).seed(self.seed).device(self.device).folder(folder).cancel(stop);
        let trainer =
            start.into_iter().fold(trainer.finds(finds).tested(self.is_tested), Trainer::start_from);
        Ok(trainer.on_progress(self.observer).train(&rows)?)
    }
}

fn read_rows(datasets: &[impl AsRef<Path>], stop: &Interrupt) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for dataset in datasets {
        stop.cut(Reader::open(dataset)?).try_for_each(|row| row.map(|row| rows.push(row)))?;
    }
    if stop.is_requested() { Err(ModelError::Stopped.into()) } else { Ok(rows) }
}

/// The codes of a dataset, or those in a result store that have the field and length of `like`.
fn read_finds(path: &Path, like: &Row, stop: &Interrupt) -> Result<Vec<Row>> {
    if !path.is_dir() {
        return read_rows(&[path], stop);
    }
    let mut finds = Store::open(path)?.finds()?;
    finds.retain(|find| (find.code().field(), find.code().length()) == (like.field, like.length));
    if finds.is_empty() {
        let cause = format!("it has no code of length {} over {}", like.length, like.field);
        return Err(Error::content(path.display())(cause));
    }
    // The trainer notices if this is cut short.
    stop.cut(&finds)
        .map(|find| Ok(Row::with_distance(find.construction().clone(), find.distance())?))
        .collect()
}

impl fmt::Debug for Training {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Training").field("recipe", &self.recipe).finish_non_exhaustive()
    }
}
