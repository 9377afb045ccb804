//! The training loop.

use std::time::{Duration, Instant};

use champion_dataset::{Comparison, Evaluation};
use champion_jobs::Progress;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tch::Tensor;

use super::checkpoint::{Folder, Record, State};
use super::data::{self, Data, HeldOut};
use super::optimiser::{Moments, Step};
use super::{Epoch, History, Retraining, Trainer, Validation, pass};
use crate::device::compute_on_this_thread;
use crate::error::go_on;
use crate::{Model, ModelError, Optimiser};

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
        self.report();
        let outcome = self.train_and_test();
        if !matches!(outcome, Err(ModelError::Stopped)) {
            outcome?;
        }
        self.publish()?;
        Ok(self.state.record.history)
    }

    /// Wherever this is stopped, the state is one from which it can go on.
    fn train_and_test(&mut self) -> Result<(), ModelError> {
        if self.state.record.history.complete {
            return Ok(());
        }
        while self.state.record.stage < self.data.stages.len() {
            self.train_epoch()?;
        }
        if self.trainer.is_tested { self.test() } else { self.validate() }
    }

    /// Goes on with the epoch under way, which may lack only its validation.
    fn train_epoch(&mut self) -> Result<(), ModelError> {
        let (&Record { stage, step, ref history, .. }, stop) = (&self.state.record, &self.trainer.cancel);
        let epoch = history.epochs.iter().filter(|past| past.stage == stage + 1).count();
        let done = step.saturating_sub(epoch * self.batches(stage));
        let mut rng = stream(self.trainer.seed, stage, epoch, None);
        let order = data::shuffled(&self.data.stages[stage].train, self.trainer.recipe.batch_size, &mut rng);
        let (model, recipe, seed, piece) =
            (self.model, &self.trainer.recipe, self.trainer.seed, self.piece());
        let mut batches =
            order.chunks(recipe.batch_size).skip(done).zip(self.state.record.step..).map(|(batch, step)| {
                let rng = |piece| stream(seed, stage, step, Some(piece));
                pass::prepare(model, batch, piece, recipe.augment, rng, stop)
                    .map(|pieces| (pieces, batch.len()))
            });
        let mut next = batches.next();
        while let Some((pieces, count)) = next.transpose()? {
            if let Some(folder) = self.folder.as_ref().filter(|_| self.saved.elapsed() > CHECKPOINT_EVERY) {
                folder.save(&self.state)?;
                self.saved = Instant::now();
            }
            let start = Instant::now();
            let (loss, gradient) = pass::gradient(model, recipe.loss_of(stage), pieces, stop)?;
            // The optimiser needs one thread, so the others prepare the next batch meanwhile.
            next = rayon::join(|| self.step(gradient), || batches.next()).1;
            self.state.record.loss += loss * count as f64;
            self.state.record.seconds += start.elapsed().as_secs_f64();
            self.report();
        }
        self.end_epoch(epoch + 1)?;
        self.publish()?;
        self.report();
        Ok(())
    }

    fn step(&mut self, gradient: Tensor) {
        compute_on_this_thread();
        let (recipe, Record { stage, step: number, .. }) = (&self.trainer.recipe, &self.state.record);
        let matrices = match recipe.optimiser {
            Optimiser::AdamW => Vec::new(),
            Optimiser::Muon => self.model.layout.hidden_matrices(),
        };
        let rate = recipe.stages[*stage].rate_at(*number, self.steps(*stage));
        let step = Step { number: *number, rate, decay: recipe.weight_decay, matrices: &matrices };
        self.state.optimiser.step(&mut self.state.weights, gradient, &step);
        self.state.record.step += 1;
    }

    fn errors(&self, model: &Model, held_out: &HeldOut) -> Result<Option<Evaluation>, ModelError> {
        Ok(pass::evaluate(model, self.trainer.recipe.loss, held_out, &self.trainer.cancel)?.1)
    }

    fn overall(&self, model: &Model, held_out: &HeldOut) -> Result<Option<Comparison>, ModelError> {
        Ok(self.errors(model, held_out)?.map(|errors| errors.overall))
    }

    fn validate(&mut self) -> Result<(), ModelError> {
        let balanced = self.errors(self.model, &self.data.validation)?;
        let natural = self.overall(self.model, &self.data.natural_validation)?;
        self.state.record.history.validation = Some(Validation { balanced, natural });
        Ok(())
    }

    /// Measures the weights on every part of the test set, which completes the run.
    fn test(&mut self) -> Result<(), ModelError> {
        let (Data { test, natural_test, best, finds, .. }, model, stop) =
            (self.data, self.model, &self.trainer.cancel);
        let before =
            self.trainer.start.as_ref().map(|start| self.overall(start, finds)).transpose()?.flatten();
        let retraining = |after| Retraining { before: before.map(|it| it.model), after };
        let of_light_words = |held_out| Some(pass::light_word_errors(model, held_out, stop)?.overall.model);
        let history = History {
            test: self.errors(model, test)?,
            natural: self.overall(model, natural_test)?,
            best: self.overall(model, best)?,
            retraining: self.overall(model, finds)?.map(retraining),
            refutation: of_light_words(test),
            natural_refutation: of_light_words(natural_test),
            validation: None,
            complete: true,
            ..self.state.record.history.clone()
        };
        go_on(stop).map(|()| self.state.record.history = history)
    }

    /// Validates, and moves on to the next stage if this one has run its epochs or its patience out.
    fn end_epoch(&mut self, epoch: usize) -> Result<(), ModelError> {
        let index = self.state.record.stage;
        let (recipe, data) = (&self.trainer.recipe, &self.data.stages[index]);
        let (validation_loss, validation) =
            pass::evaluate(self.model, recipe.loss_of(index), &data.validation, &self.trainer.cancel)?;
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
            *optimiser = Moments::new(weights);
            (record.stage, record.step) = (index + 1, 0);
        }
        Ok(())
    }

    fn publish(&mut self) -> Result<(), ModelError> {
        self.saved = Instant::now();
        self.folder.as_ref().map_or(Ok(()), |folder| folder.publish(&self.state, self.model))
    }

    fn report(&self) {
        let record = &self.state.record;
        let steps =
            |stages: usize| (0..self.data.stages.len()).take(stages).map(|at| self.steps(at)).sum::<usize>();
        let (done, total) = (steps(record.stage) + record.step, steps(usize::MAX));
        (self.trainer.on_progress)(
            Progress::Count { task: "train", unit: "steps", done, total },
            &record.history,
        );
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
