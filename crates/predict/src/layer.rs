//! What both kinds of network are made of.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2};

use crate::{PredictError, TensorFile};

/// No trained weight is near this, and below it no sum overflows.
const LARGEST_WEIGHT: f32 = 1e6;

fn weights(file: &TensorFile, name: &str, shape: &[usize]) -> Result<Vec<f32>, PredictError> {
    let values = file.values(name, shape)?;
    let is_sound = values.iter().all(|value| value.abs() < LARGEST_WEIGHT);
    if is_sound {
        Ok(values.to_vec())
    } else {
        Err(file.fault(format!("the weights of {name} are too large")))
    }
}

pub(crate) fn vector(file: &TensorFile, name: &str, length: usize) -> Result<Array1<f32>, PredictError> {
    weights(file, name, &[length]).map(Array1::from)
}

pub(crate) fn matrix(file: &TensorFile, name: &str, shape: [usize; 2]) -> Result<Array2<f32>, PredictError> {
    Ok(Array2::from_shape_vec(shape, weights(file, name, &shape)?).expect("the shape was checked"))
}

/// y = weights·x + bias, for each column x.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    /// Column by column, which is the order in which a product reads its left factor.
    weights: Array2<f32>,
    bias: Array1<f32>,
}

impl Linear {
    pub fn read(file: &TensorFile, name: &str, inputs: usize, outputs: usize) -> Result<Self, PredictError> {
        let stored = matrix(file, &format!("{name}.weight"), [outputs, inputs])?;
        let weights = stored.t().as_standard_layout().into_owned().reversed_axes();
        Ok(Self { weights, bias: vector(file, &format!("{name}.bias"), outputs)? })
    }

    pub fn apply(&self, columns: &Array2<f32>) -> Array2<f32> {
        let mut biases = Vec::with_capacity(self.bias.len() * columns.ncols());
        self.bias.iter().for_each(|&bias| biases.resize(biases.len() + columns.ncols(), bias));
        let mut output =
            Array2::from_shape_vec((self.bias.len(), columns.ncols()), biases).expect("one for each entry");
        general_mat_mul(1.0, &self.weights, columns, 1.0, &mut output);
        output
    }
}

/// Σ d·p_d, for the softmax p of the logits of the distances from 0, each with its correction if there are any.
pub(crate) fn expected_distance(logits: impl Iterator<Item = f32> + Clone, correction: &[f32]) -> f64 {
    let logits = logits.enumerate().map(|(d, logit)| logit + correction.get(d).unwrap_or(&0.0));
    let largest = logits.clone().fold(f32::MIN, f32::max);
    let shares = logits.map(|logit| f64::from((logit - largest).exp())).enumerate();
    let (sum, total) =
        shares.fold((0.0, 0.0), |(sum, total), (d, share)| (sum + d as f64 * share, total + share));
    sum / total
}
