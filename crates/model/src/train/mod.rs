//! Split, balance, train in stages, and test.

mod checkpoint;
mod data;
mod history;
mod optimiser;
mod pass;
mod run;
mod trainer;

use champion_dataset::Row;
use sha2::{Digest, Sha256};

use self::data::Data;
pub use self::history::{Epoch, History, Retraining, Validation};
use self::run::Run;
pub use self::trainer::Trainer;
use crate::error::{go_on, require};
use crate::parameters::values;
use crate::{Config, Model, ModelError};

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
    /// Trains on rows of one field and length, from any families.
    ///
    /// A tenth of each distance is held out for the test and a twentieth of the rest for validation, by
    /// equivalence class and before any oversampling.
    pub fn train(&self, rows: &[Row]) -> Result<Trained, ModelError> {
        self.recipe.check()?;
        let first = rows.first().ok_or_else(|| ModelError::Data("the dataset has no codes".into()))?;
        for (rows, source) in [(rows, "dataset"), (&self.finds, "search")] {
            self.cancel
                .cut(rows)
                .zip(1..)
                .try_for_each(|(row, number)| check_row(number, source, row, first))?;
        }
        let config = Config::new(first.field, first.length, self.recipe.architecture.clone());
        let mut model = Model::new(config, self.seed, self.device)?;
        if let Some(start) = &self.start {
            start.config().accepts(first.field, first.length)?;
            let same = start.config().architecture == model.config().architecture;
            require(same, "the model to start from has another network than the recipe")?;
            model.weights().copy_(&start.weights());
        }
        let data = Data::new(rows, &self.finds, &self.recipe, self.seed, &self.cancel)?;
        model.config.correction.clone_from(&data.correction);
        let history = History {
            recipe: self.recipe.clone(),
            seed: self.seed,
            codes: rows.len(),
            dataset: self.digest(rows),
            examples: data.stages.iter().map(|stage| stage.train.len()).collect(),
            epochs: Vec::new(),
            test: None,
            natural: None,
            refutation: None,
            natural_refutation: None,
            best: None,
            retraining: None,
            validation: None,
            complete: false,
        };
        go_on(&self.cancel)?;
        let history = Run::open(self, &model, &data, history)?.finish()?;
        Ok(Trained { model, history })
    }

    /// Ties a checkpoint to everything that the run learns from.
    fn digest(&self, rows: &[Row]) -> String {
        let mut hasher = Sha256::new();
        let mut add = |row: &Row| {
            let facts = (&row.construction, row.class, row.lower, row.upper);
            hasher.update(serde_json::to_vec(&facts).expect("a construction is JSON"));
        };
        self.cancel.cut(rows.iter().chain(&self.finds)).for_each(&mut add);
        if !self.finds.is_empty() {
            hasher.update((self.finds.len() as u64).to_le_bytes());
        }
        let first_weights = self.start.iter().flat_map(|model| values(&model.weights()));
        first_weights.for_each(|weight| hasher.update(weight.to_le_bytes()));
        format!("{:x}", hasher.finalize())
    }
}

fn check_row(number: usize, source: &str, row: &Row, first: &Row) -> Result<(), ModelError> {
    let kind = |row: &Row| format!("length {} over {}", row.length, row.field);
    let fault = if (row.field, row.length) != (first.field, first.length) {
        format!("has {} and the first has {}, but a model reads one kind", kind(row), kind(first))
    } else if row.lower > row.upper || row.upper > row.length {
        format!("has the impossible bounds {} and {}", row.lower, row.upper)
    } else {
        return Ok(());
    };
    Err(ModelError::Data(format!("code {number} of the {source} {fault}")))
}
