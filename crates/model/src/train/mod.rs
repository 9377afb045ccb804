//! Split, balance, train in stages, and test.

mod adamw;
mod checkpoint;
mod data;
mod history;
mod pass;
mod run;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use champion_dataset::Row;
use sha2::{Digest, Sha256};

use self::data::Data;
pub use self::history::{Epoch, History};
use self::run::Run;
use crate::{Config, Device, Model, ModelError, Recipe};

/// Trains a model by a [`Recipe`].
///
/// On one kind of CPU the weights depend on the rows, the recipe and the seed alone: not on the number of
/// threads, nor on where the run was interrupted.
pub struct Trainer {
    recipe: Recipe,
    seed: u64,
    device: Device,
    folder: Option<PathBuf>,
    cancel: Arc<AtomicBool>,
    on_progress: Box<dyn Fn(&Progress) + Send + Sync>,
}

/// Where a run stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The steps taken, or skipped by early stopping.
    pub step: usize,
    /// The steps of all the stages.
    pub steps: usize,
    /// The epoch that the last step ended, if it did.
    pub ended: Option<&'a Epoch>,
    /// The run so far.
    pub history: &'a History,
}

/// What training gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The model, as far as it got.
    pub model: Model,
    /// Its losses and test errors, and whether the run is complete.
    pub history: History,
}

impl Trainer {
    /// A trainer that keeps nothing on disk.
    pub fn new(recipe: Recipe) -> Self {
        Self {
            recipe,
            seed: 0,
            device: Device::Auto,
            folder: None,
            cancel: Arc::default(),
            on_progress: Box::new(|_| {}),
        }
    }

    /// Seeds the split, the balance, the first weights, the batches and the dropout.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Trains on this device.
    pub fn device(self, device: Device) -> Self {
        Self { device, ..self }
    }

    /// Keeps the model, its history and a checkpoint in this folder, and resumes from a checkpoint there.
    /// A folder that holds another run is an error.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }

    /// Saves and tests the weights as they are, one step after the flag is raised.
    pub fn cancel(self, cancel: Arc<AtomicBool>) -> Self {
        Self { cancel, ..self }
    }

    /// Reports before the first step and after each.
    pub fn on_progress(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { on_progress: Box::new(report), ..self }
    }

    /// Trains on rows of one field and length, from any families.
    ///
    /// A tenth of each distance is held out for the test and a twentieth of the rest for validation, by
    /// equivalence class and before any oversampling.
    pub fn train(&self, rows: &[Row]) -> Result<Trained, ModelError> {
        self.recipe.check()?;
        let first = rows.first().ok_or_else(|| ModelError::Data("the dataset has no codes".into()))?;
        rows.iter().enumerate().try_for_each(|(index, row)| check_row(index + 1, row, first))?;
        let config = Config::new(first.field, first.length, self.recipe.architecture.clone());
        let model = Model::new(config, self.seed, self.device)?;
        let data = Data::new(rows, &self.recipe, self.seed)?;
        let history = History {
            recipe: self.recipe.clone(),
            seed: self.seed,
            codes: rows.len(),
            dataset: digest(rows),
            examples: data.stages.iter().map(|stage| stage.train.len()).collect(),
            epochs: Vec::new(),
            test: None,
            refutation: None,
            complete: false,
        };
        let history = Run::open(self, &model, &data, history)?.finish()?;
        Ok(Trained { model, history })
    }
}

fn check_row(number: usize, row: &Row, first: &Row) -> Result<(), ModelError> {
    let kind = |row: &Row| format!("length {} over {}", row.length, row.field);
    let fault = if (row.field, row.length) != (first.field, first.length) {
        format!("has {} and the first has {}, but a model reads one kind", kind(row), kind(first))
    } else if row.lower > row.upper || row.upper > row.length {
        format!("has the impossible bounds {} and {}", row.lower, row.upper)
    } else {
        return Ok(());
    };
    Err(ModelError::Data(format!("code {number} of the dataset {fault}")))
}

fn digest(rows: &[Row]) -> String {
    let mut hasher = Sha256::new();
    for row in rows {
        let facts = (&row.construction, row.class, row.lower, row.upper);
        hasher.update(serde_json::to_vec(&facts).expect("a construction is JSON"));
    }
    format!("{:x}", hasher.finalize())
}

impl fmt::Debug for Trainer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Trainer")
            .field("recipe", &self.recipe)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
