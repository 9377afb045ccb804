//! The safetensors files of a model's folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use champion_field::Field;
use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::PredictError;

const VERSION: u64 = 1;
/// The key, in a safetensors header, of our JSON.
const NOTE: &str = "champion";
pub(crate) const WEIGHTS_FILE: &str = "model.safetensors";

/// Named tensors of 32-bit floats, with a note in JSON: a model's weights, or a checkpoint of its training.
#[derive(Debug)]
pub struct TensorFile {
    path: PathBuf,
    note: String,
    tensors: HashMap<String, (Vec<usize>, Vec<f32>)>,
}

/// The note of a model's weights.
#[derive(Deserialize)]
struct Config {
    q: Field,
    n: usize,
    architecture: Map<String, Value>,
    #[serde(default)]
    correction: Vec<f32>,
}

/// What that note says of a network.
pub(crate) struct Described<Sizes> {
    pub field: Field,
    pub length: usize,
    pub sizes: Sizes,
    /// What is added to the logit of each distance, to undo the balancing of the training set.
    pub correction: Vec<f32>,
}

fn fault(path: &Path, cause: impl ToString) -> PredictError {
    PredictError::File { path: path.to_owned(), cause: cause.to_string() }
}

impl TensorFile {
    /// The bytes of a file that cuts `values` into tensors of these names and shapes, which must cover them.
    /// The note is a JSON object with a `version`.
    pub fn bytes<'a>(
        shapes: impl Iterator<Item = (&'a str, &'a [usize])>,
        values: &[f32],
        note: String,
    ) -> Vec<u8> {
        let bytes: Vec<_> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        let mut rest = bytes.as_slice();
        let tensors = shapes.map(|(name, shape)| {
            let data =
                rest.split_off(..4 * shape.iter().product::<usize>()).expect("the shapes cover the values");
            (name, TensorView::new(Dtype::F32, shape.to_vec(), data).expect("the data fit the shape"))
        });
        safetensors::serialize(tensors, &Some([(NOTE.to_owned(), note)].into()))
            .expect("the tensors are sound")
    }

    /// Reads a file.
    pub fn read(path: &Path) -> Result<Self, PredictError> {
        Self::parse(&std::fs::read(path).map_err(|error| fault(path, error))?, path)
    }

    /// Reads bytes, which `path` names in errors.
    pub fn parse(bytes: &[u8], path: &Path) -> Result<Self, PredictError> {
        let cut_short = |_| {
            fault(path, format!("truncated or damaged: its {} bytes are no safetensors file", bytes.len()))
        };
        let (_, header) = SafeTensors::read_metadata(bytes).map_err(cut_short)?;
        let note = header.metadata().as_ref().and_then(|notes| notes.get(NOTE).cloned());
        let note = note.ok_or_else(|| fault(path, "its header has no configuration"))?;
        let file = SafeTensors::deserialize(bytes).map_err(cut_short)?;
        let tensors =
            file.tensors().into_iter().filter(|(_, view)| view.dtype() == Dtype::F32).map(|(name, view)| {
                let values = view.data().as_chunks().0.iter().copied().map(f32::from_le_bytes);
                (name, (view.shape().to_vec(), values.collect()))
            });
        Ok(Self { path: path.to_owned(), note, tensors: tensors.collect() })
    }

    /// The note, unless it is of a later version.
    pub fn note<T: DeserializeOwned>(&self) -> Result<T, PredictError> {
        let note: Value = serde_json::from_str(&self.note).map_err(|error| self.fault(error))?;
        if note["version"] != VERSION {
            return Err(self.fault(format!(
                "it has format version {}, and this program reads {VERSION}",
                note["version"]
            )));
        }
        serde_json::from_value(note).map_err(|error| self.fault(error))
    }

    /// The entries of the tensor of this name and shape, in row-major order.
    pub fn values(&self, name: &str, shape: &[usize]) -> Result<&[f32], PredictError> {
        match self.tensors.get(name) {
            Some((found, values)) if found == shape && values.iter().all(|value| value.is_finite()) => {
                Ok(values)
            }
            _ => Err(self.fault(format!("it lacks {name} as {shape:?} finite floats"))),
        }
    }

    /// The model that the note describes, if its network is of this kind.
    pub(crate) fn network<Sizes: DeserializeOwned>(
        &self,
        kind: &str,
    ) -> Result<Described<Sizes>, PredictError> {
        let Config { q, n, mut architecture, correction } = self.note()?;
        let found = architecture.remove("kind").unwrap_or_default();
        if found != kind {
            return Err(PredictError::OtherNetwork(
                found.as_str().unwrap_or("network").escape_debug().to_string(),
            ));
        }
        if !correction.iter().all(|term| term.is_finite()) {
            return Err(self.fault("its correction is not finite"));
        }
        let sizes = serde_json::from_value(architecture.into()).map_err(|error| self.fault(error))?;
        Ok(Described { field: q, length: n, sizes, correction })
    }

    pub(crate) fn fault(&self, cause: impl ToString) -> PredictError {
        fault(&self.path, cause)
    }
}
