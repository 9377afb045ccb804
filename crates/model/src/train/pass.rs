//! Passes of labelled codes through the network, in pieces that rayon's threads share.

use champion_codes::LinearCode;
use champion_codes::toric::{AffineMap, PointSet};
use champion_dataset::{Evaluation, Row};
use champion_jobs::Interrupt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use tch::Tensor;

use super::data::{Example, HeldOut};
use crate::dropout::Dropout;
use crate::error::go_on;
use crate::forward::Input;
use crate::{Architecture, Loss, Model, ModelError, Prediction};

/// The part of a batch that one thread takes, ready for the network.
pub(super) struct Piece<'a> {
    examples: &'a [Example<'a>],
    input: Input,
    rng: ChaCha8Rng,
}

/// Cuts a batch into pieces of `size`. Piece i draws its affine images and its dropout from `rng(i)`.
pub(super) fn prepare<'a>(
    model: &Model,
    batch: &'a [Example<'a>],
    size: usize,
    augment: bool,
    rng: impl Fn(usize) -> ChaCha8Rng + Sync,
    stop: &Interrupt,
) -> Result<Vec<Piece<'a>>, ModelError> {
    let prepare = |(index, examples): (usize, &'a [Example<'a>])| {
        go_on(stop)?;
        let (mut codes, mut rng) = (codes(model, examples.iter().map(|example| example.item))?, rng(index));
        if augment {
            codes.iter_mut().for_each(|code| disguise(code, &mut rng));
        }
        Ok(Piece { examples, input: model.input(&codes)?, rng })
    };
    batch.par_chunks(size).enumerate().map(prepare).collect()
}

/// Replaces a toric code by a random equivalent one.
fn disguise(code: &mut LinearCode, rng: &mut ChaCha8Rng) {
    if let Some(set) = PointSet::of_code(code) {
        *code = set.image(&AffineMap::random(set.field(), rng)).expect("the field is the set's").code();
    }
}

/// The mean weighted loss of a batch, and its gradient.
///
/// The pieces are summed in order, so the result is the same for any number of threads.
pub(super) fn gradient(
    model: &Model,
    loss: Loss,
    pieces: Vec<Piece>,
    stop: &Interrupt,
) -> Result<(f64, Tensor), ModelError> {
    let count: usize = pieces.iter().map(|piece| piece.examples.len()).sum();
    let differentiate = |Piece { examples, input, rng }| {
        go_on(stop)?;
        let shares: Vec<_> = examples.iter().map(|example| example.weight / count as f32).collect();
        let weights = model.weights().set_requires_grad(true);
        let logits = model.logits(&weights, &input, Dropout::On(rng.into()));
        let losses = loss.each(&logits, examples.iter().map(|example| bounds(example.item)));
        let total = losses.dot(&Tensor::from_slice(&shares).to(model.device));
        Ok((total.double_value(&[]), Tensor::run_backward(&[&total], &[&weights], false, false).remove(0)))
    };
    let pieces: Vec<_> =
        pieces.into_par_iter().with_max_len(1).map(differentiate).collect::<Result<_, ModelError>>()?;
    let sum = pieces.into_iter().reduce(|(loss, mut gradient), (more_loss, more_gradient)| {
        gradient += more_gradient;
        (loss + more_loss, gradient)
    });
    sum.filter(|(loss, _)| loss.is_finite()).ok_or(ModelError::Diverged)
}

/// The mean loss on some held-out rows, if there are any, and the errors beside their baseline.
pub(super) fn evaluate(
    model: &Model,
    loss: Loss,
    HeldOut { rows, baseline, is_balanced }: &HeldOut,
    stop: &Interrupt,
) -> Result<(Option<f64>, Option<Evaluation>), ModelError> {
    let mut rows = rows.to_vec();
    rows.sort_by_key(|row| row.dimension);
    let judge = |piece: &[&Row]| {
        go_on(stop)?;
        let input = model.input(&codes(model, piece.iter().copied())?)?;
        let logits = model.logits(&model.weights(), &input, Dropout::Off);
        let logits = if *is_balanced { logits } else { model.corrected(logits) };
        let expected: Vec<_> = Prediction::each(&logits)?.iter().map(Prediction::expected).collect();
        Ok((loss.each(&logits, piece.iter().copied().map(bounds)).sum(None).double_value(&[]), expected))
    };
    let (losses, expected): (Vec<f64>, Vec<_>) =
        rows.par_chunks(model.prediction_piece()).map(judge).collect::<Result<_, ModelError>>()?;
    let mean_loss = (!rows.is_empty()).then(|| losses.iter().sum::<f64>() / rows.len() as f64);
    let predictions = rows.into_iter().zip(expected.into_iter().flatten());
    Ok((mean_loss, baseline.as_ref().and_then(|baseline| Evaluation::new(predictions, baseline))))
}

/// The errors of taking the lightest word that the model is shown for the distance, unless it is shown one matrix alone.
pub(super) fn light_word_errors(
    model: &Model,
    HeldOut { rows, baseline, .. }: &HeldOut,
    stop: &Interrupt,
) -> Option<Evaluation> {
    let weight = |row: &&Row| {
        go_on(stop).ok()?;
        let code = row.construction.build().ok()?;
        match &model.config().architecture {
            Architecture::Invariants(network) if network.words > 0 => {
                model.features.as_ref()?.upper_bound(&PointSet::of_code(&code)?).ok()
            }
            Architecture::Transformer(network) if network.views > 1 => model.views.lightest_row(&code),
            _ => None,
        }
    };
    let weights: Vec<usize> = rows.par_iter().map(weight).collect::<Option<_>>()?;
    let guesses = rows.iter().copied().zip(weights.into_iter().map(|weight| weight as f64));
    Evaluation::new(guesses, baseline.as_ref()?)
}

fn bounds(row: &Row) -> (usize, usize) {
    (row.lower, row.upper)
}

/// Building a code again costs far less than passing it through the network, so none is kept.
fn codes<'a>(model: &Model, rows: impl Iterator<Item = &'a Row>) -> Result<Vec<LinearCode>, ModelError> {
    let build = |row: &Row| {
        let code = row.construction.build().map_err(|error| ModelError::Data(error.to_string()))?;
        model.config().accepts_code(&code).map(|()| code)
    };
    rows.map(build).collect()
}

#[cfg(test)]
mod tests {
    use champion_codes::toric::ToricFamily;
    use champion_dataset::{Generator, Weighted};
    use champion_field::Field;
    use rand::SeedableRng;

    use super::*;
    use crate::{Config, Device, Recipe};

    #[test]
    fn pieces_sum_to_the_batch_and_a_weight_counts_as_copies() {
        let field = Field::new(4).unwrap();
        let rows = Generator::new((2..=6).map(|k| (ToricFamily::new(field, k).unwrap(), 1))).rows().unwrap();
        let model = Model::new(Config::new(field, 9, Recipe::quick().architecture), 1, Device::Cpu).unwrap();
        let example = |(at, weight): (usize, f32)| Weighted { item: &rows[at], weight };
        let weighted = [(0, 3.0), (1, 0.0), (2, 1.0), (3, 0.0), (4, 1.0)].map(example);
        let copied = [(0, 1.0), (0, 1.0), (2, 1.0), (0, 1.0), (4, 1.0)].map(example);
        for loss in [Loss::Wasserstein, Loss::CrossEntropy] {
            let run = |batch, size| {
                let stop = &Interrupt::default();
                let pieces =
                    prepare(&model, batch, size, false, |_| ChaCha8Rng::seed_from_u64(0), stop).unwrap();
                gradient(&model, loss, pieces, stop)
            };
            let (whole, pieces) = (run(&weighted, 5).unwrap(), run(&copied, 2).unwrap());
            assert!((whole.0 - pieces.0).abs() < 1e-4 && whole.1.allclose(&pieces.1, 1e-3, 1e-4, false));
        }
    }

    #[test]
    fn a_disguise_changes_the_matrix_and_keeps_the_class() {
        let set = PointSet::new(Field::new(7).unwrap(), [(0, 0), (0, 1), (1, 0), (2, 3), (4, 1)]);
        let mut code = set.code();
        disguise(&mut code, &mut ChaCha8Rng::seed_from_u64(1));
        assert_ne!(code, set.code());
        assert_eq!(PointSet::of_code(&code).unwrap().canonical(), set.canonical());
    }
}
