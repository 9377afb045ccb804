use std::fmt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use champion_field::Field;
use champion_predict::{Features, TensorFile, TransformerModel, Views};
use tch::Tensor;

use crate::device::compute_on_this_thread;
use crate::parameters::{Layout, values};
use crate::{Architecture, Config, Device, ModelError, store};

pub(crate) const CONFIG_FILE: &str = "config.json";
pub(crate) const WEIGHTS_FILE: &str = "model.safetensors";

/// A network with its weights, which predicts minimum distances. Threads can share it.
pub struct Model {
    pub(crate) config: Config,
    pub(crate) layout: Layout,
    /// Locked only to take another handle, since a tensor can move between threads but not be shared.
    weights: Mutex<Tensor>,
    pub(crate) device: tch::Device,
    /// For the network on invariants.
    pub(crate) features: Option<Features>,
    pub(crate) views: Views,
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
        let values = layout.values_in(&file)?;
        // The shapes alone would not reveal another number of heads.
        if file.note::<Config>()? != config {
            return Err(ModelError::damaged(&path, format!("it does not describe {WEIGHTS_FILE}")));
        }
        Self::assemble(config, layout, &values, device)
    }

    /// The transformer that ships with `champion-predict`, for toric codes over GF(7) or GF(8).
    pub fn shipped(field: Field, device: Device) -> Result<Self, ModelError> {
        let missing =
            || ModelError::Setting(format!("the shipped transformers are for GF(7) and GF(8), not {field}"));
        let bytes = TransformerModel::shipped_file(field).ok_or_else(missing)?;
        let file = TensorFile::parse(bytes, Path::new("the shipped transformer"))?;
        let config: Config = file.note()?;
        let layout = config.layout()?;
        let values = layout.values_in(&file)?;
        Self::assemble(config, layout, &values, device)
    }

    /// Writes `config.json` and `model.safetensors` into a folder, each atomically. They may replace
    /// another model's, but no other files of those names.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), ModelError> {
        let [config, weights] = [CONFIG_FILE, WEIGHTS_FILE].map(|name| folder.as_ref().join(name));
        if config.exists() {
            store::read_json::<Config>(&config)?;
        }
        if weights.exists() {
            TensorFile::read(&weights)?.note::<Config>()?;
        }
        self.write(folder.as_ref())
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<(), ModelError> {
        std::fs::create_dir_all(folder).map_err(ModelError::io(folder))?;
        store::write_tensors(
            &folder.join(WEIGHTS_FILE),
            self.layout.shapes(),
            &values(&self.weights()),
            &self.config,
        )?;
        store::write_json(&folder.join(CONFIG_FILE), &self.config)
    }

    fn assemble(config: Config, layout: Layout, values: &[f32], device: Device) -> Result<Self, ModelError> {
        compute_on_this_thread();
        let device = device.open()?;
        let features = match &config.architecture {
            Architecture::Invariants(network) => Some(Features::new(config.field, network)?),
            _ => None,
        };
        let views = Views::new(config.field, config.length, config.architecture.views());
        Ok(Self {
            config,
            layout,
            weights: Tensor::from_slice(values).to(device).into(),
            device,
            features,
            views,
        })
    }

    /// The field, length and architecture.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The number of weights.
    pub fn parameter_count(&self) -> usize {
        self.layout.len()
    }

    /// A handle on the flat vector of weights. Writing through it changes the model.
    pub(crate) fn weights(&self) -> Tensor {
        compute_on_this_thread();
        self.weights.lock().unwrap_or_else(PoisonError::into_inner).detach()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Model").field("config", &self.config).finish_non_exhaustive()
    }
}
