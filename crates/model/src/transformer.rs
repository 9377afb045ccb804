//! The paper's network. B counts the codes of a batch, T their rows, C the channels and H the heads.

use tch::{Kind, Tensor};

use crate::batch::Batch;
use crate::dropout::Dropout;
use crate::parameters::{Layout, Parameters, Start};
use crate::{Pooling, Symbols, Transformer};

impl Transformer {
    pub(crate) fn layout(&self, order: usize, length: usize) -> Layout {
        let width = self.width;
        let mut layout = Layout::default();
        if let Symbols::Learned(size) = self.symbols {
            layout.add("symbols", &[order, size], Start::Within(3f32.sqrt()));
        }
        if self.projects(length) {
            let size = match self.symbols {
                Symbols::Raw => 1,
                Symbols::OneHot => order,
                Symbols::Learned(size) => size,
            };
            layout.linear("input", length * size, width);
        }
        for layer in 0..self.layers {
            layout.norm(&format!("blocks.{layer}.attention.norm"), width);
            layout.linear(&format!("blocks.{layer}.attention.in"), width, 3 * width);
            layout.linear(&format!("blocks.{layer}.attention.out"), width, width);
            layout.norm(&format!("blocks.{layer}.feed.norm"), width);
            layout.linear(&format!("blocks.{layer}.feed.in"), width, 4 * width);
            layout.linear(&format!("blocks.{layer}.feed.out"), 4 * width, width);
        }
        layout.norm("norm", width);
        if self.pooling == Pooling::Attention {
            // From zero, attention starts as the mean.
            layout.add("pooling", &[width, width], Start::Constant(0.0));
        }
        layout.linear("output", width, length + 1);
        layout
    }

    /// Learned symbols that fill the width are the embedding, as with the paper's 49 × 4 = 196.
    fn projects(&self, length: usize) -> bool {
        !matches!(self.symbols, Symbols::Learned(size) if size * length == self.width)
    }

    pub(crate) fn logits(
        &self,
        net: &Parameters,
        order: usize,
        batch: &Batch,
        dropout: &mut Dropout,
    ) -> Tensor {
        let mut rows = dropout.apply(self.embed(net, order, &batch.symbols), self.dropout); // (B, T, C)
        for layer in 0..self.layers {
            let attended = self.attend(net, &format!("blocks.{layer}.attention"), &rows, batch, dropout);
            rows = dropout.apply(attended, self.dropout) + rows;
            let fed = feed_forward(net, &format!("blocks.{layer}.feed"), &rows);
            rows = dropout.apply(fed, self.dropout) + rows;
        }
        net.linear("output", &self.pool(net, &net.norm("norm", &rows), batch))
    }

    /// (B, T, n) → (B, T, C)
    fn embed(&self, net: &Parameters, order: usize, symbols: &Tensor) -> Tensor {
        let look_up = |table: &Tensor| Tensor::embedding(table, symbols, -1, false, false).flatten(2, 3);
        let numbers = match self.symbols {
            Symbols::Raw => symbols.to_kind(Kind::Float),
            Symbols::OneHot => look_up(&Tensor::eye(order as i64, (Kind::Float, symbols.device()))),
            Symbols::Learned(_) => look_up(net.get("symbols")),
        };
        let shape = symbols.size();
        let rows = if self.projects(shape[2] as usize) { net.linear("input", &numbers) } else { numbers };
        rows + positions(shape[1] as usize, self.width).to(symbols.device())
    }

    /// Every row attends to every row that is not padding, before or after it.
    fn attend(
        &self,
        net: &Parameters,
        name: &str,
        rows: &Tensor,
        batch: &Batch,
        dropout: &mut Dropout,
    ) -> Tensor {
        let (shape, heads) = (rows.size(), self.heads as i64);
        let head_width = shape[2] / heads;
        let mixed = net.linear(&format!("{name}.in"), &net.norm(&format!("{name}.norm"), rows));
        let parts =
            mixed.view([shape[0], shape[1], 3, heads, head_width]).permute([2, 0, 3, 1, 4]).contiguous();
        let parts = parts.unbind(0);
        let (queries, keys, values) = (&parts[0], &parts[1], &parts[2]); // (B, H, T, C / H)
        let scores = queries.matmul(&keys.transpose(2, 3)) / (head_width as f64).sqrt(); // (B, H, T, T)
        let shares = (scores + batch.mask.view([shape[0], 1, 1, shape[1]])).softmax(-1, Kind::Float);
        let gathered = dropout.apply(shares, self.dropout).matmul(values);
        net.linear(&format!("{name}.out"), &gathered.transpose(1, 2).reshape(shape))
    }

    /// (B, T, C) → (B, C)
    fn pool(&self, net: &Parameters, rows: &Tensor, batch: &Batch) -> Tensor {
        let mask = batch.mask.unsqueeze(2); // (B, T, 1)
        let scores = match self.pooling {
            Pooling::Mean => mask,
            Pooling::Attention => rows.matmul(net.get("pooling")) + mask,
        };
        (scores.softmax(1, Kind::Float) * rows).sum_dim_intlist(1, false, Kind::Float)
    }
}

fn feed_forward(net: &Parameters, name: &str, rows: &Tensor) -> Tensor {
    let wide = net.linear(&format!("{name}.in"), &net.norm(&format!("{name}.norm"), rows)); // (B, T, 4C)
    net.linear(&format!("{name}.out"), &wide.gelu("none"))
}

/// Row t has sin(t / 10000^(2i/C)) in channel 2i, and the cosine in channel 2i + 1. (T, C)
fn positions(rows: usize, width: usize) -> Tensor {
    let frequencies: Vec<_> = (0..width).map(|at| 1e-4f32.powf((at / 2 * 2) as f32 / width as f32)).collect();
    let row = |row: usize| {
        let angles = frequencies.iter().map(move |frequency| row as f32 * frequency).enumerate();
        angles.map(|(at, angle)| if at % 2 == 0 { angle.sin() } else { angle.cos() })
    };
    Tensor::from_slice(&(0..rows).flat_map(row).collect::<Vec<_>>()).view([rows as i64, width as i64])
}
