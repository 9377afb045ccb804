use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::PredictError;

/// GPT-2's blocks as an encoder, whose tokens are the rows of a matrix. The default is the paper's for GF(7).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Transformer {
    /// How field elements become numbers.
    pub symbols: Symbols,
    /// The width of a row's embedding.
    pub width: usize,
    /// The attention heads of a block, which divide the width.
    pub heads: usize,
    /// The number of blocks.
    pub layers: usize,
    /// The share of activations dropped in training.
    pub dropout: f64,
    /// How the rows become one vector.
    pub pooling: Pooling,
    /// How a row's place is marked.
    #[serde(default, skip_serializing_if = "Positions::is_sinusoidal")]
    pub positions: Positions,
    /// On how many information sets it reads a code: see [`Views`](crate::Views). Attention stays within one matrix,
    /// and the rows of all are pooled.
    #[serde(default = "one_view", skip_serializing_if = "is_one_view")]
    pub views: usize,
}

fn one_view() -> usize {
    1
}

fn is_one_view(views: &usize) -> bool {
    *views == 1
}

/// The vector that is added to a row's embedding to mark its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Positions {
    /// Sines and cosines of the row's number, as in the paper's text.
    #[default]
    Sinusoidal,
    /// A learned vector for the row's number, as in the authors' code, and another for the number of rows.
    Learned,
}

/// How a field element becomes numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Symbols {
    /// The integer that stands for it.
    Raw,
    /// q numbers, of which one is 1.
    OneHot,
    /// A learned vector of this many numbers.
    Learned(usize),
}

/// How the rows of a code become one vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pooling {
    /// Their mean.
    Mean,
    /// Their sum, weighted in each channel by the softmax over the rows v of vM, for a learned square M.
    Attention,
}

impl Default for Transformer {
    fn default() -> Self {
        Self {
            symbols: Symbols::Raw,
            width: 200,
            heads: 10,
            layers: 2,
            dropout: 0.2,
            pooling: Pooling::Mean,
            positions: Positions::Sinusoidal,
            views: 1,
        }
    }
}

impl Positions {
    fn is_sinusoidal(&self) -> bool {
        *self == Self::Sinusoidal
    }
}

impl Transformer {
    /// Whether every size is in its range.
    pub fn check(&self) -> Result<(), PredictError> {
        let require = |kept: bool, rule| kept.then_some(()).ok_or(PredictError::Setting(rule));
        let Self { symbols, width, heads, layers, dropout, views, .. } = *self;
        require((1..=64).contains(&views), "there must be from 1 to 64 views")?;
        require((1..=8192).contains(&width), "the width must be from 1 to 8192")?;
        require(width.is_multiple_of(heads), "the number of heads must divide the width")?;
        require(layers <= 256, "there can be at most 256 layers")?;
        require((0.0..=0.99).contains(&dropout), "the dropout must be from 0 to 0.99")?;
        let sound = !matches!(symbols, Symbols::Learned(0 | 257..));
        require(sound, "a learned symbol must have from 1 to 256 numbers")
    }

    /// The vectors of [`Positions::Sinusoidal`]. Row t has sin(t / 10000^(2i/width)) in channel 2i, and the cosine in
    /// channel 2i + 1.
    pub fn sinusoids(rows: usize, width: usize) -> Array2<f32> {
        let frequencies =
            Vec::from_iter((0..width).map(|at| 1e-4f32.powf((at / 2 * 2) as f32 / width as f32)));
        Array2::from_shape_fn((rows, width), |(row, at)| {
            let angle = row as f32 * frequencies[at];
            if at % 2 == 0 { angle.sin() } else { angle.cos() }
        })
    }

    /// How many numbers a row of `length` symbols from 0 to `order` − 1 becomes, if a layer must take them to
    /// the width. Learned symbols that fill the width need none, as with the paper's 49 × 4 = 196.
    pub fn projected_numbers(&self, order: usize, length: usize) -> Option<usize> {
        match self.symbols {
            Symbols::Raw => Some(length),
            Symbols::OneHot => Some(length * order),
            Symbols::Learned(size) => Some(length * size).filter(|&numbers| numbers != self.width),
        }
    }
}
