use std::f64::consts::PI;

use champion_dataset::{Balance, Weighting};
use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::{Architecture, Invariants, Loss, Lstm, ModelError, Pooling, Symbols, Transformer};

const VERSION: u32 = 1;

/// That of a recipe which states none.
fn first_version() -> u32 {
    1
}

/// A network and how to train it. Start from a preset and change what you like. Store it with `serde`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Recipe {
    #[serde(default = "first_version")]
    version: u32,
    /// The network.
    pub architecture: Architecture,
    /// What to minimise.
    pub loss: Loss,
    /// The codes in one step of AdamW.
    pub batch_size: usize,
    /// AdamW's decoupled weight decay.
    pub weight_decay: f64,
    /// Each stage goes on from the weights of the one before, with a fresh optimiser.
    pub stages: Vec<Stage>,
}

/// Some epochs over one balance of the training set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stage {
    /// Which codes, how often and with what weights.
    pub balance: Balance,
    /// The most passes over them.
    pub epochs: usize,
    /// The highest learning rate.
    pub learning_rate: f64,
    /// How the rate changes.
    pub schedule: Schedule,
    /// Stops after this many epochs without a lower validation loss. The stage then ends on its best weights.
    pub patience: Option<usize>,
}

/// The learning rate over a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Schedule {
    /// Always the same.
    Constant,
    /// Rises over the first 5% of the steps, and falls to zero along a cosine.
    Cosine,
}

impl Stage {
    /// A stage at a constant rate that runs all its epochs.
    pub fn new(balance: Balance, epochs: usize, learning_rate: f64) -> Self {
        Self { balance, epochs, learning_rate, schedule: Schedule::Constant, patience: None }
    }

    /// The rate at a step, counted from 0, of so many.
    pub(crate) fn rate_at(&self, step: usize, steps: usize) -> f64 {
        let done = (step as f64 + 0.5) / steps as f64;
        self.learning_rate
            * match self.schedule {
                Schedule::Constant => 1.0,
                Schedule::Cosine => (done / 0.05).min(1.0) * (1.0 + (PI * done).cos()) / 2.0,
            }
    }
}

impl Recipe {
    /// A small network that learns from some 100,000 codes in about a minute on two cores.
    pub fn quick() -> Self {
        let network = Transformer {
            symbols: Symbols::OneHot,
            width: 32,
            heads: 2,
            layers: 2,
            dropout: 0.0,
            pooling: Pooling::Attention,
        };
        let stage = Stage { schedule: Schedule::Cosine, ..Stage::new(Balance::between(200, 5_000), 5, 6e-3) };
        Self::new(Architecture::Transformer(network), Loss::CrossEntropy, 128, vec![stage])
    }

    /// The paper's model for GF(7), for a dataset of 2,700,000 codes.
    pub fn paper_f7() -> Self {
        let stage = Stage::new(Balance::between(500, 50_000), 22, 3e-4);
        Self::new(Architecture::Transformer(Transformer::default()), Loss::Wasserstein, 32, vec![stage])
    }

    /// The improvements in the paper's appendix: one-hot symbols, attention pooling, cross-entropy, and two
    /// stages of which the second discounts copies and stops early.
    ///
    /// The paper gives no other settings for it. The rest are those of [`paper_f7`](Recipe::paper_f7),
    /// with the second stage's rate a tenth of the first's as in [`paper_f8`](Recipe::paper_f8).
    pub fn paper_f7_improved() -> Self {
        let network =
            Transformer { symbols: Symbols::OneHot, pooling: Pooling::Attention, ..Default::default() };
        let every_distance = Balance::uniform(500).weighting(Weighting::DiscountCopies);
        let stages = vec![
            Stage::new(Balance::pretraining(10_000, 50_000), 22, 3e-4),
            Stage { patience: Some(3), ..Stage::new(every_distance, 28, 3e-5) },
        ];
        Self::new(Architecture::Transformer(network), Loss::CrossEntropy, 32, stages)
    }

    /// The paper's two-stage model for GF(8), for a dataset of 1,600,000 codes.
    pub fn paper_f8() -> Self {
        let network = Transformer {
            symbols: Symbols::Learned(4),
            width: 196,
            heads: 7,
            pooling: Pooling::Attention,
            ..Default::default()
        };
        let stages = vec![
            Stage::new(Balance::pretraining(10_000, 20_000), 120, 3e-5),
            Stage::new(Balance::uniform(600), 28, 3e-6),
        ];
        Self::new(Architecture::Transformer(network), Loss::CrossEntropy, 128, stages)
    }

    /// The paper's LSTM baseline, for an unbalanced dataset of 100,000 codes.
    pub fn paper_lstm() -> Self {
        let stage = Stage::new(Balance::default(), 200, 1e-5);
        Self::new(Architecture::Lstm(Lstm::default()), Loss::Wasserstein, 4, vec![stage])
    }

    /// The network on the affine invariants of toric codes, on the balance of [`paper_f7`](Recipe::paper_f7).
    pub fn invariants() -> Self {
        let stage =
            Stage { schedule: Schedule::Cosine, ..Stage::new(Balance::between(500, 50_000), 2, 3e-3) };
        Self::new(Architecture::Invariants(Invariants::default()), Loss::CrossEntropy, 256, vec![stage])
    }

    /// The weight decay is PyTorch's default, as the paper names none.
    fn new(architecture: Architecture, loss: Loss, batch_size: usize, stages: Vec<Stage>) -> Self {
        Self { version: VERSION, architecture, loss, batch_size, weight_decay: 0.01, stages }
    }

    /// Whether every setting is in its range. Training checks this first.
    pub fn check(&self) -> Result<(), ModelError> {
        require(self.version == VERSION, "this release reads only recipes of version 1")?;
        self.architecture.check()?;
        require((1..=65_536).contains(&self.batch_size), "the batch size must be from 1 to 65,536")?;
        require((0.0..=1.0).contains(&self.weight_decay), "the weight decay must be from 0 to 1")?;
        require(!self.stages.is_empty(), "a recipe needs at least one stage")?;
        self.stages.iter().try_for_each(|stage| {
            require((1..=1_000_000).contains(&stage.epochs), "a stage must have from 1 to 1,000,000 epochs")?;
            require(stage.patience != Some(0), "the patience must be at least 1")?;
            require(
                stage.balance.fewest() <= 1 << 24,
                "a distance can be oversampled to at most 2^24 codes",
            )?;
            let rate = stage.learning_rate;
            require(rate > 0.0 && rate <= 1.0, "the learning rate must be above 0 and at most 1")
        })
    }
}
