//! Reading the safetensors file that training writes.

use std::path::Path;

use champion_field::Field;
use ndarray::{Array1, Array2};
use safetensors::{Dtype, SafeTensors};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::{Features, Invariants, PredictError};

const VERSION: u64 = 1;

/// y = x·weights + bias.
#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub weights: Array2<f32>,
    pub bias: Array1<f32>,
}

#[derive(Deserialize)]
struct Note {
    version: u64,
    q: Field,
    architecture: Map<String, Value>,
}

/// The field, the features, and the layers with the output last.
pub(crate) fn read(bytes: &[u8], path: &Path) -> Result<(Field, Features, Vec<Layer>), PredictError> {
    let fault = |cause: String| PredictError::File { path: path.to_owned(), cause };
    let cut_short =
        |_| fault(format!("truncated or damaged: its {} bytes are no safetensors file", bytes.len()));
    let (_, header) = SafeTensors::read_metadata(bytes).map_err(cut_short)?;
    let note = header.metadata().as_ref().and_then(|notes| notes.get("champion"));
    let note = note.ok_or_else(|| fault("its header has no configuration".into()))?;
    let Note { version, q, mut architecture } =
        serde_json::from_str(note).map_err(|error| fault(error.to_string()))?;
    if version != VERSION {
        return Err(fault(format!("it has format version {version}, and this program reads {VERSION}")));
    }
    let kind = architecture.remove("kind").unwrap_or_default();
    if kind != "invariants" {
        return Err(PredictError::OtherNetwork(
            kind.as_str().unwrap_or("network").escape_debug().to_string(),
        ));
    }
    let network: Invariants =
        serde_json::from_value(architecture.into()).map_err(|error| fault(error.to_string()))?;
    let features = Features::new(q, &network)?;

    let tensors = SafeTensors::deserialize(bytes).map_err(cut_short)?;
    let values = |name: String, shape: &[usize]| {
        let tensor = tensors.tensor(&name).ok().filter(|it| it.dtype() == Dtype::F32 && it.shape() == shape);
        let values =
            tensor.map(|it| Vec::from_iter(it.data().as_chunks().0.iter().copied().map(f32::from_le_bytes)));
        let sound = values.filter(|values| values.iter().all(|value| value.abs() < 1e6));
        sound.ok_or_else(|| fault(format!("it lacks {name} as {shape:?} floats of a sound size")))
    };
    let layer = |index: usize| {
        let inputs = if index == 0 { features.width() } else { network.width };
        let (name, outputs) = match index < network.layers {
            true => (format!("hidden.{index}"), network.width),
            false => ("output".to_owned(), (q.order() - 1).pow(2) + 1),
        };
        let weights = values(format!("{name}.weight"), &[outputs, inputs])?;
        let weights = Array2::from_shape_fn((inputs, outputs), |(from, to)| weights[to * inputs + from]);
        Ok(Layer { weights, bias: values(format!("{name}.bias"), &[outputs])?.into() })
    };
    let layers = (0..=network.layers).map(layer).collect::<Result<_, _>>()?;
    Ok((q, features, layers))
}
