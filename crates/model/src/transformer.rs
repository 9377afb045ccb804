//! The paper's network in libtorch. `champion-predict` runs it without, and is tested against this.
//!
//! B counts the matrices of a batch, V those of one code, T their rows, C the channels and H the heads.

use tch::{Kind, Tensor};

use crate::batch::Batch;
use crate::dropout::Dropout;
use crate::parameters::{Layout, Parameters, Start};
use crate::{Pooling, Positions, Symbols, Transformer};

/// Uniform numbers within this have the deviation 0.02 of GPT-2's embeddings.
const SMALL: f32 = 0.035;

pub(crate) fn layout(sizes: &Transformer, order: usize, length: usize) -> Layout {
    let width = sizes.width;
    let mut layout = Layout::default();
    if let Symbols::Learned(size) = sizes.symbols {
        layout.add("symbols", &[order, size], Start::Within(3f32.sqrt()));
    }
    if let Some(numbers) = sizes.projected_numbers(order, length) {
        layout.linear("input", numbers, width);
    }
    if sizes.positions == Positions::Learned {
        layout.add("positions", &[length, width], Start::Within(SMALL));
        layout.add("heights", &[length, width], Start::Within(SMALL));
    }
    for layer in 0..sizes.layers {
        layout.norm(&format!("blocks.{layer}.attention.norm"), width);
        layout.linear(&format!("blocks.{layer}.attention.in"), width, 3 * width);
        layout.linear(&format!("blocks.{layer}.attention.out"), width, width);
        layout.norm(&format!("blocks.{layer}.feed.norm"), width);
        layout.linear(&format!("blocks.{layer}.feed.in"), width, 4 * width);
        layout.linear(&format!("blocks.{layer}.feed.out"), 4 * width, width);
    }
    layout.norm("norm", width);
    if sizes.pooling == Pooling::Attention {
        // From zero, attention starts as the mean.
        layout.add("pooling", &[width, width], Start::Constant(0.0));
    }
    layout.linear("output", width, length + 1);
    layout
}

pub(crate) fn logits(
    sizes: &Transformer,
    net: &Parameters,
    order: usize,
    batch: &Batch,
    dropout: &mut Dropout,
) -> Tensor {
    let mut rows = dropout.apply(embed(sizes, net, order, batch), sizes.dropout); // (B, T, C)
    for layer in 0..sizes.layers {
        let attended = attend(sizes, net, &format!("blocks.{layer}.attention"), &rows, &batch.mask, dropout);
        rows = dropout.apply(attended, sizes.dropout) + rows;
        let fed = feed_forward(net, &format!("blocks.{layer}.feed"), &rows);
        rows = dropout.apply(fed, sizes.dropout) + rows;
    }
    net.linear("output", &pool(sizes, net, &net.norm("norm", &rows), &batch.mask))
}

/// (B, T, n) → (B, T, C)
fn embed(sizes: &Transformer, net: &Parameters, order: usize, batch: &Batch) -> Tensor {
    let numbers = match sizes.symbols {
        Symbols::Raw => batch.symbols.to_kind(Kind::Float),
        Symbols::OneHot => batch.one_hot(order).flatten(2, 3),
        _ => batch.one_hot(order).matmul(net.get("symbols")).flatten(2, 3),
    };
    let shape = batch.symbols.size();
    let rows = if sizes.projected_numbers(order, shape[2] as usize).is_some() {
        net.linear("input", &numbers)
    } else {
        numbers
    };
    match sizes.positions {
        Positions::Sinusoidal => {
            let table = Transformer::sinusoids(shape[1] as usize, sizes.width).into_raw_vec_and_offset().0;
            rows + Tensor::from_slice(&table).view([shape[1], -1]).to(batch.mask.device())
        }
        _ => {
            let last = batch.mask.eq(0.0).sum_dim_intlist(1, false, Kind::Int64) - 1; // (B)
            let heights = net.get("heights").index_select(0, &last).unsqueeze(1); // (B, 1, C)
            rows + net.get("positions").narrow(0, 0, shape[1]) + heights
        }
    }
}

/// Every row attends to every row that is not padding, before or after it.
fn attend(
    sizes: &Transformer,
    net: &Parameters,
    name: &str,
    rows: &Tensor,
    mask: &Tensor,
    dropout: &mut Dropout,
) -> Tensor {
    let (shape, heads) = (rows.size(), sizes.heads as i64);
    let head_width = shape[2] / heads;
    let mixed = net.linear(&format!("{name}.in"), &net.norm(&format!("{name}.norm"), rows));
    let parts = mixed.view([shape[0], shape[1], 3, heads, head_width]).unbind(2);
    let [queries, keys, values] = [0, 1, 2].map(|part| parts[part].transpose(1, 2)); // (B, H, T, C / H)
    let mask = mask.view([shape[0], 1, 1, shape[1]]);
    let gathered = if dropout.is_active(sizes.dropout) {
        // The fused kernel cannot take our masks of dropout.
        let scores = queries.matmul(&keys.transpose(2, 3)) / (head_width as f64).sqrt(); // (B, H, T, T)
        dropout.apply((scores + mask).softmax(-1, None), sizes.dropout).matmul(&values)
    } else {
        Tensor::scaled_dot_product_attention(&queries, &keys, &values, Some(mask), 0.0, false, None, false)
    };
    net.linear(&format!("{name}.out"), &gathered.transpose(1, 2).reshape(shape))
}

/// (B, T, C) → (B / V, C)
fn pool(sizes: &Transformer, net: &Parameters, rows: &Tensor, mask: &Tensor) -> Tensor {
    let height = sizes.views as i64 * mask.size()[1];
    let (rows, mask) = (rows.view([-1, height, sizes.width as i64]), mask.view([-1, height, 1]));
    let scores = match sizes.pooling {
        Pooling::Mean => mask,
        _ => rows.matmul(net.get("pooling")) + mask,
    };
    (scores.softmax(1, None) * rows).sum_dim_intlist(1, false, None)
}

fn feed_forward(net: &Parameters, name: &str, rows: &Tensor) -> Tensor {
    let wide = net.linear(&format!("{name}.in"), &net.norm(&format!("{name}.norm"), rows)); // (B, T, 4C)
    net.linear(&format!("{name}.out"), &wide.gelu("none"))
}
