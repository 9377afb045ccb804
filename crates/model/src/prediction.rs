use champion_codes::LinearCode;
use rayon::prelude::*;
use tch::{Kind, Tensor};

use crate::dropout::Dropout;
use crate::parameters::values;
use crate::{Model, ModelError};

/// A model's belief about one code's distance. It proves nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    probabilities: Vec<f32>,
}

impl Prediction {
    /// The expected distance, Σ d · p_d.
    pub fn expected(&self) -> f64 {
        self.probabilities.iter().enumerate().map(|(d, &share)| d as f64 * f64::from(share)).sum()
    }

    /// The probability of each distance from 0 to n.
    pub fn probabilities(&self) -> &[f32] {
        &self.probabilities
    }

    pub(crate) fn each(logits: &Tensor) -> Result<Vec<Self>, ModelError> {
        let all = values(&logits.softmax(1, Kind::Float));
        if !all.iter().all(|share| share.is_finite()) {
            return Err(ModelError::Diverged);
        }
        Ok(all.chunks(logits.size()[1] as usize).map(|row| Self { probabilities: row.to_vec() }).collect())
    }
}

impl Model {
    /// A prediction for each code, in their order. It depends on the code and not on its given basis.
    pub fn predict(&self, codes: &[LinearCode]) -> Result<Vec<Prediction>, ModelError> {
        codes.iter().try_for_each(|code| self.config().accepts_code(code))?;
        let mut order: Vec<_> = (0..codes.len()).collect();
        order.sort_by_key(|&at| codes[at].dimension());
        let predict = |piece: &[usize]| {
            let input = self.input(&Vec::from_iter(piece.iter().map(|&at| codes[at].clone())))?;
            Prediction::each(&self.corrected(self.logits(&self.weights(), &input, Dropout::Off)))
        };
        let pieces: Vec<_> =
            order.par_chunks(self.prediction_piece()).map(predict).collect::<Result<_, _>>()?;
        let mut predictions: Vec<_> = order.into_iter().zip(pieces.into_iter().flatten()).collect();
        predictions.sort_unstable_by_key(|&(at, _)| at);
        Ok(predictions.into_iter().map(|(_, prediction)| prediction).collect())
    }

    /// How many codes go through the network at once: few enough for a core's cache, or enough for a GPU.
    pub(crate) fn prediction_piece(&self) -> usize {
        if self.device == tch::Device::Cpu { 32 } else { 1024 }
    }
}
