use std::fmt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use champion_codes::LinearCode;
use champion_predict::Features;
use rayon::prelude::*;
use tch::{Kind, Tensor};

use crate::batch::Batch;
use crate::device::compute_on_this_thread;
use crate::dropout::Dropout;
use crate::parameters::{Layout, Parameters, values};
use crate::store::{self, TensorFile};
use crate::{Architecture, Config, Device, ModelError, perceptron};

pub(crate) const CONFIG_FILE: &str = "config.json";
pub(crate) const WEIGHTS_FILE: &str = "model.safetensors";

/// A network with its weights, which predicts minimum distances. Threads can share it.
pub struct Model {
    config: Config,
    pub(crate) layout: Layout,
    /// Locked only to take another handle, since a tensor can move between threads but not be shared.
    weights: Mutex<Tensor>,
    pub(crate) device: tch::Device,
    /// For the network on invariants.
    pub(crate) features: Option<Features>,
}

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
    /// An untrained model.
    pub fn new(config: Config, seed: u64, device: Device) -> Result<Self, ModelError> {
        let layout = config.layout()?;
        let values = layout.initial_values(seed);
        Self::assemble(config, layout, &values, device)
    }

    /// Reads `config.json` and `model.safetensors` from a folder.
    pub fn load(folder: impl AsRef<Path>, device: Device) -> Result<Self, ModelError> {
        let path = folder.as_ref().join(CONFIG_FILE);
        let config: Config = store::read_json(&path)?;
        let layout = config.layout().map_err(|error| ModelError::damaged(&path, error))?;
        let file = TensorFile::read(&folder.as_ref().join(WEIGHTS_FILE))?;
        let values = file.values(layout.entries.iter().map(|entry| (&*entry.name, &*entry.shape)))?;
        // The shapes alone would not reveal another number of heads.
        if file.note::<Config>()? != config {
            return Err(ModelError::damaged(&path, format!("it does not describe {WEIGHTS_FILE}")));
        }
        Self::assemble(config, layout, &values, device)
    }

    /// Writes `config.json` and `model.safetensors` into a folder, each atomically.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), ModelError> {
        let folder = folder.as_ref();
        std::fs::create_dir_all(folder).map_err(ModelError::io(folder))?;
        let shapes = self.layout.entries.iter().map(|entry| (&*entry.name, &*entry.shape));
        TensorFile::write(&folder.join(WEIGHTS_FILE), shapes, &values(&self.weights()), &self.config)?;
        store::write_json(&folder.join(CONFIG_FILE), &self.config)
    }

    fn assemble(config: Config, layout: Layout, values: &[f32], device: Device) -> Result<Self, ModelError> {
        compute_on_this_thread();
        let device = device.open()?;
        let features = match &config.architecture {
            Architecture::Invariants(network) => Some(Features::new(config.field, network)?),
            _ => None,
        };
        Ok(Self { config, layout, weights: Tensor::from_slice(values).to(device).into(), device, features })
    }

    /// The field, length and architecture.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The number of weights.
    pub fn parameter_count(&self) -> usize {
        self.layout.len()
    }

    /// A prediction for each code, in their order. It depends on the code and not on its given basis.
    pub fn predict(&self, codes: &[LinearCode]) -> Result<Vec<Prediction>, ModelError> {
        codes.iter().try_for_each(|code| self.config.accepts_code(code))?;
        let mut order: Vec<_> = (0..codes.len()).collect();
        order.sort_by_key(|&at| codes[at].dimension());
        let predict = |piece: &[usize]| {
            let codes = piece.iter().map(|&at| &codes[at]);
            Prediction::each(&self.logits(&self.weights(), codes, Dropout::Off)?)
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

    /// A handle on the flat vector of weights. Writing through it changes the model.
    pub(crate) fn weights(&self) -> Tensor {
        compute_on_this_thread();
        self.weights.lock().unwrap_or_else(PoisonError::into_inner).detach()
    }

    /// The logits of the distances 0 to n, (B, n + 1).
    pub(crate) fn logits<'a>(
        &self,
        weights: &Tensor,
        codes: impl Iterator<Item = &'a LinearCode> + Clone,
        mut dropout: Dropout,
    ) -> Result<Tensor, ModelError> {
        let (net, order) = (Parameters::new(&self.layout, weights), self.config.field.order());
        Ok(match &self.config.architecture {
            Architecture::Transformer(transformer) => {
                transformer.logits(&net, order, &Batch::new(codes, self.device), &mut dropout)
            }
            Architecture::Lstm(lstm) => lstm.logits(&net, &Batch::new(codes, self.device)),
            Architecture::Invariants(network) => {
                let features = self.features.as_ref().expect("they were made with the model");
                perceptron::logits(network, features, &net, codes, self.device)?
            }
        })
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").field("config", &self.config).finish_non_exhaustive()
    }
}
