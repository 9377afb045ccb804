//! The paper's baseline. B counts the codes of a batch, T their rows and C the channels.

use serde::{Deserialize, Serialize};
use tch::{Kind, Tensor};

use crate::batch::Batch;
use crate::parameters::{Layout, Parameters};

/// Stacked LSTM layers over the rows of a matrix, with one number as output. The default is the paper's.
///
/// The number is the centre of a bell of unit variance over the distances, so the Wasserstein loss is its
/// squared error plus 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lstm {
    /// The size of each layer's state.
    pub width: usize,
    /// The number of layers.
    pub layers: usize,
}

impl Default for Lstm {
    fn default() -> Self {
        Self { width: 128, layers: 2 }
    }
}

impl Lstm {
    pub(crate) fn layout(&self, length: usize) -> Layout {
        let mut layout = Layout::default();
        for layer in 0..self.layers {
            let inputs = if layer == 0 { length } else { self.width };
            layout.linear(&format!("layers.{layer}.input"), inputs, 4 * self.width);
            layout.linear(&format!("layers.{layer}.state"), self.width, 4 * self.width);
        }
        layout.linear("output", 2 * self.width, 1);
        layout
    }

    pub(crate) fn logits(&self, net: &Parameters, batch: &Batch) -> Tensor {
        let (shape, options) = (batch.symbols.size(), (Kind::Float, batch.symbols.device()));
        let mut rows = batch.symbols.to_kind(Kind::Float); // (B, T, n), then (B, T, C)
        let zeros = || Tensor::zeros([shape[0], self.width as i64], options);
        let mut cells = Vec::new();
        for layer in 0..self.layers {
            let (mut hidden, mut cell, mut outputs) = (zeros(), zeros(), Vec::new());
            cells.clear();
            for input in net.linear(&format!("layers.{layer}.input"), &rows).unbind(1) {
                let gates = (input + net.linear(&format!("layers.{layer}.state"), &hidden)).chunk(4, 1);
                cell = gates[1].sigmoid() * cell + gates[0].sigmoid() * gates[2].tanh();
                hidden = gates[3].sigmoid() * cell.tanh();
                outputs.push(hidden.shallow_clone());
                cells.push(cell.shallow_clone());
            }
            rows = Tensor::stack(&outputs, 1);
        }
        // Padding comes after a code's last row, so the states at that row have not seen any.
        let last = batch.mask.eq(0.0).sum_dim_intlist(1, true, Kind::Int64) - 1; // (B, 1)
        let states = Tensor::cat(&[rows, Tensor::stack(&cells, 1)], 2); // (B, T, 2C)
        let state = states.take_along_dim(&last.unsqueeze(2), 1).squeeze_dim(1);
        let half = shape[2] as f64 / 2.0;
        let centre = net.linear("output", &state) * half + half; // (B, 1)
        (Tensor::arange(shape[2] + 1, options) - centre).square() * -0.5
    }
}
