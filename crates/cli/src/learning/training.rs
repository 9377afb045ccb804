//! Training a model, with a progress bar and a table of its errors.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, bail, ensure};
use champion::Progress;
use champion::dataset::{Comparison, Evaluation, Metrics};
use champion::learning::Training;
use champion::model::{Architecture, Device, Epoch, History, Recipe};
use indicatif::HumanCount;

use super::options::{Preset, TrainingOptions};
use crate::output;
use crate::progress;

/// The training that the flags describe, checked before any work starts.
pub fn training(options: &TrainingOptions, seed: u64) -> Result<Training> {
    let mut recipe = match (&options.recipe, options.preset) {
        (Some(path), _) => read_recipe(path)?,
        (None, Preset::Quick) => Recipe::quick(),
        (None, Preset::Small) => Recipe::small(),
        (None, Preset::TransformerF7) => Recipe::transformer_f7(),
        (None, Preset::TransformerF8) => Recipe::transformer_f8(),
        (None, Preset::Retraining) => Recipe::retraining(),
        (None, Preset::ReproducedF7) => Recipe::reproduced_f7(),
        (None, Preset::ReproducedF7Improved) => Recipe::reproduced_f7_improved(),
        (None, Preset::ReproducedF8) => Recipe::reproduced_f8(),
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
    recipe.test_balance = recipe.test_balance.map(|balance| balance.scaled(scale));
    if let Some(views) = options.views {
        let Architecture::Transformer(network) = &mut recipe.architecture else {
            bail!("--views is for transformers")
        };
        network.views = views;
    }
    let speed = options.learning_rate.map_or(1.0, |rate| rate / recipe.stages[0].learning_rate);
    for stage in &mut recipe.stages {
        stage.learning_rate *= speed;
        stage.epochs = options.epochs.unwrap_or(stage.epochs);
        stage.balance = stage.balance.scaled(scale);
    }
    recipe.check()?;
    let (mut training, device) = (Training::new(recipe), options.device.parse::<Device>()?.available()?);
    (training.device, training.seed) = (device, seed);
    let (bar, epochs_shown) = (OnceLock::new(), AtomicUsize::new(usize::MAX));
    Ok(training.on_progress(move |now, history| {
        let Progress::Count { task, unit, done, total } = now else { return };
        let bar = bar.get_or_init(|| {
            output::note(opening(history, done, total, device));
            progress::bar(task, unit)
        });
        for epoch in history.epochs.iter().skip(epochs_shown.swap(history.epochs.len(), Ordering::Relaxed)) {
            bar.suspend(|| output::note(epoch_line(epoch, history)));
        }
        progress::advance(bar, done, total);
    }))
}

fn read_recipe(path: &Path) -> Result<Recipe> {
    let (name, text) = champion::files::read_text(path)?;
    serde_json::from_str(&text).context(name)
}

fn opening(history: &History, step: usize, steps: usize, device: Device) -> String {
    let sizes: Vec<_> = history.examples.iter().map(|&size| HumanCount(size as u64).to_string()).collect();
    let action = match step {
        _ if history.complete => "The model is already trained".to_owned(),
        0 => format!("Training on {device}"),
        step => format!("Resuming on {device} at step {step} of {steps}"),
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

/// The errors beside the baselines, on test codes or else on validation codes.
pub fn errors(history: &History) -> String {
    let (set, balanced, natural) = match &history.validation {
        Some(validation) => ("validation", &validation.balanced, validation.natural),
        None => ("held-out", &history.test, history.natural),
    };
    let Some(balanced) = balanced else {
        let has_ended = history.complete || history.validation.is_some();
        let cause = if has_ended { "No held-out code has a proved distance" } else { "The run was stopped" };
        return format!("{cause}, so the model is untested.");
    };
    let table = |what: &str, errors: &Comparison, rival| table(&format!("{set} {what}"), errors, rival);
    let light_word = |errors: Option<Metrics>| errors.map(|errors| ("its light word alone", errors));
    let natural =
        natural.map(|errors| table("codes as they come", &errors, light_word(history.natural_refutation)));
    let mut tables = Vec::from_iter(natural);
    tables.push(table("codes, balanced", &balanced.overall, light_word(history.refutation)));
    if history.recipe.test_balance.is_some() {
        tables.push(table("codes, each d alike", &balanced.evenly_by_distance(), None));
    }
    tables.extend(history.best.map(|best| table("best codes", &best, None)));
    tables.extend(history.retraining.map(|finds| {
        table("finds", &finds.after, finds.before.map(|errors| ("the model before retraining", errors)))
    }));
    tables.join("\n")
}

fn table(what: &str, errors: &Comparison, rival: Option<(&str, Metrics)>) -> String {
    let title = format!("On {} {what}", HumanCount(errors.codes as u64));
    let baselines = [("from k alone (mean d)", errors.k_mean), ("from k alone (median d)", errors.k_median)];
    let rows = [("the model", errors.model)].into_iter().chain(rival).chain(baselines);
    rows.fold(format!("{title:<44}{HEADINGS}"), |table, (name, metrics)| {
        table + &format!("\n  {name:<42}{}", cells(metrics))
    })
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
