//! The training loop.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use champion_dataset::Baseline;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::adamw::AdamW;
use super::checkpoint::{Folder, State};
use super::data::{self, Data, Example};
use super::{Epoch, History, Progress, Trainer, pass};
use crate::{Model, ModelError};

/// The most work that a kill can lose.
const CHECKPOINT_EVERY: Duration = Duration::from_secs(15);

pub(super) struct Run<'a> {
    trainer: &'a Trainer,
    model: &'a Model,
    data: &'a Data<'a>,
    state: State,
    folder: Option<Folder>,
    saved: Instant,
}

impl<'a> Run<'a> {
    pub fn open(
        trainer: &'a Trainer,
        model: &'a Model,
        data: &'a Data,
        history: History,
    ) -> Result<Self, ModelError> {
        let mut state = State::new(model, history);
        let folder = trainer.folder.as_ref().map(|path| Folder::open(path, &mut state)).transpose()?;
        Ok(Self { trainer, model, data, state, folder, saved: Instant::now() })
    }

    pub fn finish(mut self) -> Result<History, ModelError> {
        self.report(None);
        let stages = self.data.stages.len();
        if !self.state.record.history.complete {
            self.state.record.history.test = None;
            while self.state.record.stage < stages && !self.cancelled() {
                self.train_epoch()?;
            }
            self.publish()?;
            // The baseline learns from the same examples as the model's last stage.
            let baseline = self.baseline(stages - 1);
            let (_, test) =
                pass::evaluate(self.model, self.trainer.recipe.loss, &self.data.test, baseline.as_ref())?;
            self.state.record.history.test = test;
            self.state.record.history.refutation =
                pass::refutation_errors(self.model, &self.data.test, baseline.as_ref());
            self.state.record.history.complete = self.state.record.stage >= stages;
        }
        self.publish()?;
        Ok(self.state.record.history)
    }

    /// Goes on with the epoch under way until it ends or the run is cancelled.
    fn train_epoch(&mut self) -> Result<(), ModelError> {
        let stage = self.state.record.stage;
        let (epoch, done) =
            (self.state.record.step / self.batches(stage), self.state.record.step % self.batches(stage));
        let mut rng = stream(self.trainer.seed, stage, epoch, None);
        let order = data::by_length(&self.data.stages[stage].train, self.piece(), &mut rng);
        for batch in order.chunks(self.trainer.recipe.batch_size).skip(done) {
            if self.cancelled() {
                return Ok(());
            }
            if let Some(folder) = self.folder.as_ref().filter(|_| self.saved.elapsed() > CHECKPOINT_EVERY) {
                folder.save(&self.state)?;
                self.saved = Instant::now();
            }
            self.step(batch)?;
            self.report(None);
        }
        self.end_epoch(epoch + 1)?;
        self.publish()?;
        self.report(self.state.record.history.epochs.last());
        Ok(())
    }

    fn step(&mut self, batch: &[Example]) -> Result<(), ModelError> {
        let start = Instant::now();
        let (recipe, seed) = (&self.trainer.recipe, self.trainer.seed);
        let (stage, step) = (self.state.record.stage, self.state.record.step);
        let dropout = |piece| stream(seed, stage, step, Some(piece));
        let (loss, gradient) = pass::gradient(self.model, recipe.loss, batch, self.piece(), dropout)?;
        let rate = recipe.stages[stage].rate_at(step, self.steps(stage));
        let State { record, weights, optimiser, .. } = &mut self.state;
        optimiser.step(weights, &gradient, step, rate, recipe.weight_decay);
        record.step += 1;
        record.loss += loss * batch.len() as f64;
        record.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    /// Validates, and moves on to the next stage if this one has run its epochs or its patience out.
    fn end_epoch(&mut self, epoch: usize) -> Result<(), ModelError> {
        let index = self.state.record.stage;
        let (recipe, data) = (&self.trainer.recipe, &self.data.stages[index]);
        let (validation_loss, validation) =
            pass::evaluate(self.model, recipe.loss, &data.validation, self.baseline(index).as_ref())?;
        let State { record, weights, best, optimiser } = &mut self.state;
        record.history.epochs.push(Epoch {
            stage: index + 1,
            epoch,
            train_loss: std::mem::take(&mut record.loss) / data.train.len() as f64,
            validation_loss,
            validation: validation.map(|evaluation| evaluation.overall),
            seconds: std::mem::take(&mut record.seconds),
        });

        let of_stage = record.history.epochs.iter().filter(|past| past.stage == index + 1);
        let losses = of_stage.filter_map(|past| Some((past.validation_loss?, past.epoch)));
        let best_epoch = losses.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(epoch, |(_, epoch)| epoch);
        if best_epoch == epoch {
            best.copy_(weights);
        }
        let stage = &recipe.stages[index];
        if epoch >= stage.epochs
            || stage.patience.is_some_and(|patience| epoch >= best_epoch.saturating_add(patience))
        {
            if stage.patience.is_some() {
                weights.copy_(best);
            }
            *optimiser = AdamW::new(weights);
            (record.stage, record.step) = (index + 1, 0);
        }
        Ok(())
    }

    fn publish(&mut self) -> Result<(), ModelError> {
        self.saved = Instant::now();
        self.folder.as_ref().map_or(Ok(()), |folder| folder.publish(&self.state, self.model))
    }

    fn report(&self, ended: Option<&Epoch>) {
        let record = &self.state.record;
        let steps =
            |stages: usize| (0..self.data.stages.len()).take(stages).map(|at| self.steps(at)).sum::<usize>();
        let (step, steps) = (steps(record.stage) + record.step, steps(usize::MAX));
        (self.trainer.on_progress)(&Progress { step, steps, ended, history: &record.history });
    }

    fn cancelled(&self) -> bool {
        self.trainer.cancel.load(Ordering::Relaxed)
    }

    fn baseline(&self, stage: usize) -> Option<Baseline> {
        Baseline::fit(self.data.stages[stage].train.iter().map(|example| example.item))
    }

    fn batches(&self, stage: usize) -> usize {
        self.data.stages[stage].train.len().div_ceil(self.trainer.recipe.batch_size)
    }

    fn steps(&self, stage: usize) -> usize {
        self.batches(stage) * self.trainer.recipe.stages[stage].epochs
    }

    /// The codes that one thread takes at once. It must not depend on the number of threads.
    fn piece(&self) -> usize {
        let batch_size = self.trainer.recipe.batch_size;
        // A perceptron does so little for each code that small pieces would be mostly overhead.
        let most = if self.model.features.is_some() { 128 } else { 32 };
        if self.model.device == tch::Device::Cpu { (batch_size / 4).clamp(16, most) } else { batch_size }
    }
}

/// The stream that orders an epoch, or that drops out in one piece of a step.
fn stream(seed: u64, stage: usize, epoch_or_step: usize, piece: Option<usize>) -> ChaCha8Rng {
    let words = [seed, stage as u64, epoch_or_step as u64, piece.map_or(u64::MAX, |piece| piece as u64)];
    ChaCha8Rng::from_seed(std::array::from_fn(|at| words[at / 8].to_le_bytes()[at % 8]))
}
