//! The forward pass. `champion-model` has the same network in libtorch, and tests this one against it.
//!
//! A *token* is a row of a generator matrix, and one code has T of them. The N tokens of a batch are the columns
//! of one array, so nothing is padded. C counts the channels and H the heads.

use std::borrow::Cow;
use std::ops::AddAssign;

use champion_codes::LinearCode;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView2, ArrayViewMut2, Axis, Slice};

use super::activation::{gelu, softmax};
use super::{Pooling, Positions, Symbols, Transformer};
use crate::layer::{Linear, matrix, vector};
use crate::{PredictError, TensorFile};

const CHANNELS: Axis = Axis(0);
const TOKENS: Axis = Axis(1);

#[derive(Clone, Debug)]
pub(super) struct Network {
    /// The numbers that stand for each field element.
    symbols: Array2<f32>,
    input: Option<Linear>,
    /// What is added for a token's number, and for the number of tokens. (n, C)
    positions: Array2<f32>,
    heights: Array2<f32>,
    heads: usize,
    /// Attention and then a feed-forward network, each of which adds to its input.
    blocks: Vec<[Branch; 2]>,
    norm: Norm,
    pooling: Option<Array2<f32>>,
    output: Linear,
}

#[derive(Clone, Debug)]
struct Branch {
    norm: Norm,
    widen: Linear,
    narrow: Linear,
}

#[derive(Clone, Debug)]
struct Norm {
    scale: Array1<f32>,
    bias: Array1<f32>,
}

impl Network {
    pub fn read(
        file: &TensorFile,
        sizes: &Transformer,
        order: usize,
        length: usize,
    ) -> Result<Self, PredictError> {
        let width = sizes.width;
        // First, so that the file vouches for the sizes before any table is made.
        let output = Linear::read(file, "output", width, length.saturating_add(1))?;
        let branch = |name: String, wide: usize, between: usize| {
            Ok::<_, PredictError>(Branch {
                norm: Norm::read(file, &format!("{name}.norm"), width)?,
                widen: Linear::read(file, &format!("{name}.in"), width, wide)?,
                narrow: Linear::read(file, &format!("{name}.out"), between, width)?,
            })
        };
        let block = |layer| {
            let attention = branch(format!("blocks.{layer}.attention"), 3 * width, width)?;
            Ok([attention, branch(format!("blocks.{layer}.feed"), 4 * width, 4 * width)?])
        };
        let table = [length, width];
        let (positions, heights) = match sizes.positions {
            Positions::Sinusoidal => (Transformer::sinusoids(length, width), Array2::zeros(table)),
            Positions::Learned => (matrix(file, "positions", table)?, matrix(file, "heights", table)?),
        };
        let numbers = sizes.projected_numbers(order, length);
        Ok(Self {
            symbols: match sizes.symbols {
                Symbols::Raw => Array2::from_shape_fn((order, 1), |(symbol, _)| symbol as f32),
                Symbols::OneHot => Array2::eye(order),
                Symbols::Learned(size) => matrix(file, "symbols", [order, size])?,
            },
            input: numbers.map(|numbers| Linear::read(file, "input", numbers, width)).transpose()?,
            positions,
            heights,
            heads: sizes.heads,
            blocks: (0..sizes.layers).map(block).collect::<Result<_, PredictError>>()?,
            norm: Norm::read(file, "norm", width)?,
            pooling: match sizes.pooling {
                Pooling::Mean => None,
                Pooling::Attention => Some(matrix(file, "pooling", [width, width])?),
            },
            output,
        })
    }

    /// The logits of the distances 0 to n, in a column for each run of `views` codes, which must be nonzero and fit the network.
    pub fn logits(&self, codes: &[Cow<LinearCode>], views: usize) -> Array2<f32> {
        let (mut spans, mut count) = (Vec::new(), 0);
        for code in codes {
            spans.push(Slice::from(count..count + code.dimension()));
            count += code.dimension();
        }
        let mut tokens = self.embed(codes, &spans); // (C, N)
        for [attention, feed] in &self.blocks {
            let mixed = attention.widen.apply(&attention.norm.apply(&tokens)); // (3C, N)
            let mut gathered = Array2::zeros(tokens.dim());
            for &span in &spans {
                self.attend(mixed.slice_axis(TOKENS, span), gathered.slice_axis_mut(TOKENS, span));
            }
            tokens += &attention.narrow.apply(&gathered);
            tokens += &feed.narrow.apply(&gelu(feed.widen.apply(&feed.norm.apply(&tokens))));
        }
        let joined = |views: &[Slice]| Slice { end: views[views.len() - 1].end, ..views[0] };
        let spans = Vec::from_iter(spans.chunks(views).map(joined));
        self.output.apply(&self.pool(&self.norm.apply(&tokens), &spans))
    }

    fn embed(&self, codes: &[Cow<LinearCode>], spans: &[Slice]) -> Array2<f32> {
        let (size, count) = (self.symbols.ncols(), codes.iter().map(|code| code.dimension()).sum());
        let table = self.symbols.as_slice().expect("it is in standard layout");
        let shape = (count, self.positions.nrows() * size);
        let mut numbers = Vec::with_capacity(shape.0 * shape.1);
        for code in codes {
            code.generator()
                .iter()
                .for_each(|&symbol| numbers.extend(&table[usize::from(symbol) * size..][..size]));
        }
        let numbers = Array2::from_shape_vec(shape, numbers).expect("a token has n symbols").reversed_axes();
        let mut tokens = match &self.input {
            Some(input) => input.apply(&numbers),
            None => numbers.as_standard_layout().into_owned(),
        };
        for (code, &span) in codes.iter().zip(spans) {
            let height = code.dimension();
            let places =
                &self.positions.slice_axis(Axis(0), (..height).into()) + &self.heights.row(height - 1);
            tokens.slice_axis_mut(TOKENS, span).add_assign(&places.t());
        }
        tokens
    }

    /// Every token of one code attends to every other, by its query, key and value. (3C, T) → (C, T)
    fn attend(&self, mixed: ArrayView2<f32>, mut gathered: ArrayViewMut2<f32>) {
        let (size, height) = (gathered.nrows() / self.heads, gathered.ncols());
        let parts = Vec::from_iter(mixed.axis_chunks_iter(CHANNELS, size));
        let [queries, keys, values] = [0, 1, 2].map(|part| &parts[part * self.heads..]);
        // Column hT + i is what token i gives to each token in head h, so one softmax serves every head.
        let mut scores = Array2::zeros((height, self.heads * height));
        for (head, mut scores) in scores.axis_chunks_iter_mut(TOKENS, height).enumerate() {
            general_mat_mul((size as f32).sqrt().recip(), &keys[head].t(), &queries[head], 0.0, &mut scores);
        }
        let shares = softmax(scores);
        let heads = shares.axis_chunks_iter(TOKENS, height).zip(values);
        for ((shares, values), mut own) in heads.zip(gathered.axis_chunks_iter_mut(CHANNELS, size)) {
            general_mat_mul(1.0, values, &shares, 0.0, &mut own);
        }
    }

    /// One column for each code. Scores of zero give the mean of its tokens.
    fn pool(&self, tokens: &Array2<f32>, spans: &[Slice]) -> Array2<f32> {
        let rows = tokens.t().as_standard_layout().into_owned(); // (N, C)
        let scores =
            self.pooling.as_ref().map_or_else(|| Array2::zeros(rows.dim()), |pooling| rows.dot(pooling));
        let mut pooled = Array2::zeros((spans.len(), rows.ncols()));
        for (mut vector, &span) in pooled.outer_iter_mut().zip(spans) {
            let shares = softmax(scores.slice_axis(Axis(0), span).to_owned());
            vector.assign(&(shares * rows.slice_axis(Axis(0), span)).sum_axis(Axis(0)));
        }
        pooled.reversed_axes()
    }
}

impl Norm {
    fn read(file: &TensorFile, name: &str, width: usize) -> Result<Self, PredictError> {
        let [scale, bias] = ["weight", "bias"].map(|part| vector(file, &format!("{name}.{part}"), width));
        Ok(Self { scale: scale?, bias: bias? })
    }

    /// Gives each token the mean 0 and the variance 1, and then scales and shifts each channel.
    fn apply(&self, tokens: &Array2<f32>) -> Array2<f32> {
        let (width, count) = (tokens.nrows() as f32, tokens.ncols());
        let (mut normed, mut means, mut squares) = (tokens.clone(), vec![0.0; count], vec![0.0; count]);
        let entries = normed.as_slice_mut().expect("it is in standard layout");
        for channel in entries.chunks_exact(count) {
            means.iter_mut().zip(channel).for_each(|(mean, x)| *mean += x * width.recip());
        }
        for channel in entries.chunks_exact_mut(count) {
            for ((x, mean), square) in channel.iter_mut().zip(&means).zip(&mut squares) {
                *x -= mean;
                *square += *x * *x;
            }
        }
        let factors =
            Vec::from_iter(squares.iter().map(|square: &f32| (square / width + 1e-5).sqrt().recip()));
        for ((channel, scale), bias) in entries.chunks_exact_mut(count).zip(&self.scale).zip(&self.bias) {
            channel.iter_mut().zip(&factors).for_each(|(x, factor)| *x = *x * factor * scale + bias);
        }
        normed
    }
}
