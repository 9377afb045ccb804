use std::path::Path;

use champion_codes::LinearCode;
use champion_codes::toric::PointSet;
use champion_field::Field;
use ndarray::{Array2, ArrayView1};
use rayon::prelude::*;

use crate::file::{Described, WEIGHTS_FILE};
use crate::layer::{Linear, expected_distance};
use crate::{Features, Invariants, PredictError, TensorFile};

/// The sets that go through the network together.
const BATCH: usize = 32;

/// A trained network on the affine invariants of toric codes over one field.
#[derive(Clone, Debug)]
pub struct ToricModel {
    field: Field,
    features: Features,
    layers: Vec<Linear>,
    correction: Vec<f32>,
}

impl ToricModel {
    /// The weights that ship with the crate, which exist for GF(7) and GF(8).
    pub fn shipped(field: Field) -> Option<Self> {
        let bytes: &[u8] = match field.order() {
            7 => include_bytes!("../data/f7.safetensors"),
            8 => include_bytes!("../data/f8.safetensors"),
            _ => return None,
        };
        let file = TensorFile::parse(bytes, Path::new("the shipped model"));
        Some(file.and_then(Self::of).expect("the shipped weights are tested"))
    }

    /// Reads `model.safetensors` from a folder that `champion-model` wrote.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, PredictError> {
        TensorFile::read(&folder.as_ref().join(WEIGHTS_FILE)).and_then(Self::of)
    }

    fn of(file: TensorFile) -> Result<Self, PredictError> {
        let Described { field, sizes: network, correction, .. } = file.network::<Invariants>("invariants")?;
        let features = Features::new(field, &network)?;
        let layer = |index: usize| {
            let inputs = if index == 0 { features.width() } else { network.width };
            match index < network.layers {
                true => Linear::read(&file, &format!("hidden.{index}"), inputs, network.width),
                false => Linear::read(&file, "output", inputs, (field.order() - 1).pow(2) + 1),
            }
        };
        let layers = (0..=network.layers).map(layer).collect::<Result<_, _>>()?;
        Ok(Self { field, features, layers, correction })
    }

    /// The field of its codes.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The expected distance of each set's code, in order, computed on the current rayon pool.
    pub fn predict_sets(&self, sets: &[PointSet]) -> Result<Vec<f64>, PredictError> {
        let batches = sets.par_chunks(BATCH).map(|batch| self.predict_batch(batch));
        Ok(batches.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The same for codes, each of which must be toric: see [`PointSet::of_code`].
    pub fn predict(&self, codes: &[LinearCode]) -> Result<Vec<f64>, PredictError> {
        let sets: Option<Vec<_>> = codes.par_iter().map(PointSet::of_code).collect();
        self.predict_sets(&sets.ok_or(PredictError::NotToric)?)
    }

    fn predict_batch(&self, sets: &[PointSet]) -> Result<Vec<f64>, PredictError> {
        let mut input = Vec::with_capacity(sets.len() * self.features.width());
        let bounds: Vec<_> =
            sets.iter().map(|set| self.features.append(set, &mut input)).collect::<Result<_, _>>()?;
        let mut values = Array2::from_shape_vec((sets.len(), self.features.width()), input)
            .expect("one row a set")
            .reversed_axes();
        for (index, layer) in self.layers.iter().enumerate() {
            if index > 0 {
                values.mapv_inplace(|value| value.max(0.0));
            }
            values = layer.apply(&values);
        }
        // Output g is the logit of the distance `upper` − g.
        let expected = |(logits, upper): (ArrayView1<f32>, usize)| {
            expected_distance((0..=upper).map(|d| logits[upper - d]), &self.correction)
        };
        Ok(values.columns().into_iter().zip(bounds).map(expected).collect())
    }
}
