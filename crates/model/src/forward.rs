//! From codes to a network's input, and from that to its logits.

use champion_codes::LinearCode;
use tch::Tensor;

use crate::batch::Batch;
use crate::device::compute_on_this_thread;
use crate::dropout::Dropout;
use crate::parameters::Parameters;
use crate::{Architecture, Model, ModelError, perceptron, transformer};

/// Some codes in the form that a network reads. Making it needs no weights, so training does it a step ahead.
pub(crate) enum Input {
    Matrices(Batch),
    Invariants([Tensor; 2]),
}

impl Model {
    pub(crate) fn input(&self, codes: &[LinearCode]) -> Result<Input, ModelError> {
        compute_on_this_thread();
        Ok(match &self.features {
            Some(features) => Input::Invariants(perceptron::input(features, codes.iter(), self.device)?),
            None => {
                let views = Vec::from_iter(codes.iter().flat_map(|code| self.views.of(code)));
                Input::Matrices(Batch::new(views.iter().map(AsRef::as_ref), self.device))
            }
        })
    }

    /// The logits of the distances 0 to n, (B, n + 1), for codes that are balanced as in training. `weights` is a handle on the model's own.
    pub(crate) fn logits(&self, weights: &Tensor, input: &Input, mut dropout: Dropout) -> Tensor {
        let (net, config) = (Parameters::new(&self.layout, weights), self.config());
        match (&config.architecture, input) {
            (Architecture::Transformer(sizes), Input::Matrices(batch)) => {
                transformer::logits(sizes, &net, config.field.order(), batch, &mut dropout)
            }
            (Architecture::Lstm(lstm), Input::Matrices(batch)) => lstm.logits(&net, batch),
            (Architecture::Invariants(network), Input::Invariants(input)) => {
                perceptron::logits(network, &net, input)
            }
            _ => unreachable!("a model reads only the input that it made"),
        }
    }

    /// The same for natural samples, where distances are as common as in the dataset.
    pub(crate) fn corrected(&self, logits: Tensor) -> Tensor {
        match &self.config.correction[..] {
            [] => logits,
            correction => logits + Tensor::from_slice(correction).to(self.device),
        }
    }
}
