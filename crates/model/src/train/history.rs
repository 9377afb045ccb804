use std::path::Path;

use champion_dataset::{Comparison, Evaluation, Metrics};
use serde::{Deserialize, Serialize};

use crate::{ModelError, Recipe, store};

pub(super) const HISTORY_FILE: &str = "history.json";

/// The record of a training run, which its folder holds as `history.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct History {
    /// The settings.
    pub recipe: Recipe,
    /// The seed.
    pub seed: u64,
    /// The number of codes in the dataset.
    pub codes: usize,
    /// A SHA-256 digest of the dataset's codes and labels, with any finds and first weights.
    pub dataset: String,
    /// The number of examples in each stage, after balancing.
    pub examples: Vec<usize>,
    /// The finished epochs.
    pub epochs: Vec<Epoch>,
    /// The errors of the saved weights on the balanced test set, once the run is complete
    /// and if that set has a code of proved distance.
    pub test: Option<Evaluation>,
    /// The errors on test codes as they come, without any balancing. These are the predictions that a user gets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub natural: Option<Comparison>,
    /// For a model that is shown a light word, or several matrices: the errors of the lightest word's weight alone,
    /// on the balanced test set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refutation: Option<Metrics>,
    /// The same on the natural one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub natural_refutation: Option<Metrics>,
    /// The errors on held-out codes that have the largest distance of their dimension, at most 20 of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub best: Option<Comparison>,
    /// For a run that was given codes from a search: the errors on those that were held out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retraining: Option<Retraining>,
    /// For a run that has ended without its test: the errors on validation codes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub validation: Option<Validation>,
    /// Whether every stage and the test have ended.
    pub complete: bool,
}

/// The errors by which to choose among runs, which leaves the test set unseen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Validation {
    /// On codes that are balanced as the test set is.
    pub balanced: Option<Evaluation>,
    /// On codes as they come.
    pub natural: Option<Comparison>,
}

/// Whether training on a search's codes helped, judged on others from the same search.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Retraining {
    /// The errors of the model that the run started from, if there was one.
    pub before: Option<Metrics>,
    /// The errors of the saved weights.
    pub after: Comparison,
}

/// One pass over a stage's examples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Epoch {
    /// The stage, from 1.
    pub stage: usize,
    /// The epoch of that stage, from 1.
    pub epoch: usize,
    /// The mean weighted loss of its batches.
    pub train_loss: f64,
    /// The mean loss on the validation set at its end, unless that set is empty.
    pub validation_loss: Option<f64>,
    /// The errors on the balanced validation set at its end.
    pub validation: Option<Comparison>,
    /// The wall time of its steps.
    pub seconds: f64,
}

impl History {
    /// Reads the history in a model's folder.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, ModelError> {
        store::read_json(&folder.as_ref().join(HISTORY_FILE))
    }
}
