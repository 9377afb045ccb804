//! Training a model, with a progress bar and a table of its errors.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};

use anyhow::{Context, Result, ensure};
use champion_codes::text::decode;
use champion_dataset::{Comparison, Evaluation, Metrics};
use champion_model::{Device, Epoch, History, Progress, Recipe, Trained, Trainer};
use indicatif::HumanCount;

use super::options::{Preset, TrainingOptions};
use crate::output;
use crate::progress;

/// Settings that have been checked, before any work starts.
pub struct Training {
    pub recipe: Recipe,
    device: Device,
}

impl Training {
    pub fn new(options: &TrainingOptions) -> Result<Self> {
        let mut recipe = match (&options.recipe, options.preset) {
            (Some(path), _) => read_recipe(path).with_context(|| path.display().to_string())?,
            (None, Preset::Quick) => Recipe::quick(),
            (None, Preset::PaperF7) => Recipe::paper_f7(),
            (None, Preset::PaperF7Improved) => Recipe::paper_f7_improved(),
            (None, Preset::PaperF8) => Recipe::paper_f8(),
            (None, Preset::PaperLstm) => Recipe::paper_lstm(),
            (None, Preset::Invariants) => Recipe::invariants(),
        };
        let scale = options.scale.unwrap_or(1.0);
        ensure!(scale > 0.0 && scale.is_finite(), "--scale must be above 0");
        recipe.check()?;
        recipe.batch_size = options.batch_size.unwrap_or(recipe.batch_size);
        let speed = options.learning_rate.map_or(1.0, |rate| rate / recipe.stages[0].learning_rate);
        for stage in &mut recipe.stages {
            stage.learning_rate *= speed;
            stage.epochs = options.epochs.unwrap_or(stage.epochs);
            stage.balance = stage.balance.scaled(scale);
        }
        recipe.check()?;
        Ok(Self { recipe, device: options.device.parse::<Device>()?.available()? })
    }

    pub fn run(self, dataset: &Path, folder: &Path, seed: u64, stop: Arc<AtomicBool>) -> Result<Trained> {
        let rows = champion_dataset::read(dataset)?;
        let (bar, start, device) = (progress::bar("train", "steps"), Once::new(), self.device);
        let report = move |progress: &Progress| {
            start.call_once(|| output::note(opening(progress, device)));
            if let Some(epoch) = progress.ended {
                bar.suspend(|| output::note(epoch_line(epoch, progress.history)));
            }
            progress::advance(&bar, progress.step, progress.steps);
        };
        let trainer = Trainer::new(self.recipe).seed(seed).device(device).folder(folder).cancel(stop);
        Ok(trainer.on_progress(report).train(&rows)?)
    }
}

fn read_recipe(path: &Path) -> Result<Recipe> {
    Ok(serde_json::from_str(&decode(&crate::files::read_input(path)?.1)?)?)
}

fn opening(progress: &Progress, device: Device) -> String {
    let history = progress.history;
    let sizes: Vec<_> = history.examples.iter().map(|&size| HumanCount(size as u64).to_string()).collect();
    let action = match progress.step {
        _ if history.complete => "The model is already trained".to_owned(),
        0 => format!("Training on {device}"),
        step => format!("Resuming on {device} at step {step} of {}", progress.steps),
    };
    let codes = HumanCount(history.codes as u64);
    format!(
        "Split {codes} codes by equivalence class and balanced them to {} examples. {action}.",
        sizes.join(", then ")
    )
}

fn epoch_line(epoch: &Epoch, history: &History) -> String {
    let stage = if history.examples.len() > 1 { format!("stage {}, ", epoch.stage) } else { String::new() };
    let mut line = format!("  {stage}epoch {}: loss {:.3}", epoch.epoch, epoch.train_loss);
    if let (Some(loss), Some(errors)) = (epoch.validation_loss, epoch.validation) {
        line += &format!(", validation loss {loss:.3} and MAE {:.2}", errors.model.mae);
    }
    line + &format!(" ({:.1} s)", epoch.seconds)
}

/// The test errors beside the baselines.
pub fn errors(history: &History) -> String {
    let Some(Evaluation { overall, .. }) = &history.test else {
        return "No held-out code has a proved distance, so the model is untested.".into();
    };
    let title = format!("On {} held-out codes", HumanCount(overall.codes as u64));
    let mut table = format!("{title:<28}{HEADINGS}");
    let shown = history.refutation.map(|errors| ("its light word alone", errors));
    let baselines =
        [("from k alone (mean d)", overall.k_mean), ("from k alone (median d)", overall.k_median)];
    for (name, metrics) in [("the model", overall.model)].into_iter().chain(shown).chain(baselines) {
        table += &format!("\n  {name:<26}{}", cells(metrics));
    }
    table
}

pub fn errors_by_distance(test: &Evaluation) -> String {
    let line = |(d, errors): (&usize, &Comparison)| {
        format!("\n{d:>4}{:>8}{}{}", errors.codes, cells(errors.model), cells(errors.k_mean))
    };
    let lines: String = test.by_distance.iter().map(line).collect();
    format!("{:>37}{:>25}\n   d   codes{HEADINGS}{HEADINGS}{lines}", "the model", "from k alone (mean d)")
}

const HEADINGS: &str = "    MAE     MSE  within 3";

fn cells(metrics: Metrics) -> String {
    format!("{:>7.2}{:>8.2}{:>9.1}%", metrics.mae, metrics.mse, 100.0 * metrics.within_3)
}
