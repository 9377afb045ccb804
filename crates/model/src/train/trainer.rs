use std::fmt;
use std::path::PathBuf;

use champion_dataset::Row;
use champion_jobs::{Interrupt, Progress};

use super::history::History;
use crate::{Device, Model, Recipe};

type Observer = dyn Fn(Progress, &History) + Send + Sync;

/// Trains a model by a [`Recipe`].
///
/// On one kind of CPU the weights depend on the rows, the recipe and the seed alone: not on the number of
/// threads, nor on where the run was interrupted.
pub struct Trainer {
    pub(super) recipe: Recipe,
    pub(super) seed: u64,
    pub(super) device: Device,
    pub(super) folder: Option<PathBuf>,
    pub(super) start: Option<Model>,
    pub(super) finds: Vec<Row>,
    pub(super) is_tested: bool,
    pub(super) cancel: Interrupt,
    pub(super) on_progress: Box<Observer>,
}

impl Trainer {
    /// A trainer that keeps nothing on disk.
    pub fn new(recipe: Recipe) -> Self {
        Self {
            recipe,
            seed: 0,
            device: Device::Auto,
            folder: None,
            start: None,
            finds: Vec::new(),
            is_tested: true,
            cancel: Interrupt::default(),
            on_progress: Box::new(|_, _| {}),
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

    /// Starts from this model's weights. Its network must be the recipe's.
    pub fn start_from(self, model: Model) -> Self {
        Self { start: Some(model), ..self }
    }

    /// Also learns from these codes, which a search has proved: random codes show a model few good ones.
    ///
    /// A quarter of them is held out for [`History::retraining`]. The rest are repeated until they make up a
    /// fifth of every epoch, with equally many of each dimension and distance.
    pub fn finds(self, finds: Vec<Row>) -> Self {
        Self { finds, ..self }
    }

    /// Without the test a run ends with [`History::validation`], and is not complete. Compare runs so, and then repeat the
    /// chosen one with the test: errors that a choice was made on are too low.
    pub fn tested(self, is_tested: bool) -> Self {
        Self { is_tested, ..self }
    }

    /// Soon after the flag is raised, training saves the weights as they are, untested. Before the rows are
    /// balanced there is nothing to save, and the error is [`Stopped`](crate::ModelError::Stopped).
    pub fn cancel(self, cancel: impl Into<Interrupt>) -> Self {
        let cancel = cancel.into();
        Self { cancel, ..self }
    }

    /// Reports the count of steps and the run so far, before the first step and after each step and epoch. Steps
    /// that early stopping skips count as done.
    pub fn on_progress(self, report: impl Fn(Progress, &History) + Send + Sync + 'static) -> Self {
        Self { on_progress: Box::new(report), ..self }
    }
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
