//! The recipes that have names.

use champion_dataset::{Balance, Weighting};

use crate::{
    Architecture, Invariants, Loss, Lstm, Optimiser, Pooling, Positions, Recipe, Schedule, Stage, Symbols,
    Transformer,
};

impl Recipe {
    /// A small network that learns from some 100,000 codes in about a minute on two cores.
    pub fn quick() -> Self {
        let network = small(32, 2, 2);
        let stage = Stage { schedule: Schedule::Cosine, ..Stage::new(Balance::between(200, 5_000), 5, 6e-3) };
        Self::new(Architecture::Transformer(network), Loss::CrossEntropy, 128, vec![stage])
    }

    /// The demo's network, which learns more than [`quick`](Recipe::quick) in the same time.
    pub fn small() -> Self {
        let stages = vec![cosine(Balance::between(200, 5_000), 4, 1e-2)];
        Self::tuned(compact(32, 2, 3, 2), 128, stages, None)
    }

    /// Goes on from a trained transformer, for [`Trainer::finds`](crate::Trainer::finds).
    pub fn retraining() -> Self {
        let mut recipe = Self::transformer_f7();
        recipe.stages = vec![cosine(Balance::between(100, 2_000), 1, 1e-3)];
        recipe
    }

    /// The shipped transformer for GF(7), for the paper's dataset. It reads a code along each of the 12 directions.
    pub fn transformer_f7() -> Self {
        Self::shipped(12, cosine(Balance::between(500, 6_000), 1, 1e-2), paper_f7_balance())
    }

    /// The same for GF(8), which has 8 directions.
    pub fn transformer_f8() -> Self {
        Self::shipped(8, cosine(Balance::between(1_000, 5_400), 2, 1e-2), paper_f8_balance())
    }

    fn shipped(views: usize, stage: Stage, test_balance: Balance) -> Self {
        let mut network = compact(32, 2, 1, 2);
        network.views = views;
        Self::tuned(network, 128, vec![stage], Some(test_balance))
    }

    /// The network of [`paper_f7`](Recipe::paper_f7), in minutes. Its loss is linear in the probabilities, and
    /// from random weights it settles on a few distances, so here it follows a warm start by cross-entropy.
    pub fn reproduced_f7() -> Self {
        let stages = vec![
            Stage { loss: Some(Loss::CrossEntropy), ..cosine(Balance::between(150, 15_000), 1, 3e-3) },
            cosine(Balance::between(20, 2_000), 1, 3e-4),
        ];
        Self::paper_f7().shortened(256, stages, paper_f7_balance())
    }

    /// The network of [`paper_f7_improved`](Recipe::paper_f7_improved), on as many codes as
    /// [`reproduced_f7`](Recipe::reproduced_f7) and with the same test.
    pub fn reproduced_f7_improved() -> Self {
        let stages = vec![
            cosine(Balance::pretraining(10_000, 15_000), 1, 3e-3),
            Stage {
                loss: Some(Loss::Absolute),
                ..cosine(Balance::between(20, 2_000).weighting(Weighting::DiscountCopies), 1, 3e-4)
            },
        ];
        Self::paper_f7_improved().shortened(256, stages, paper_f7_balance())
    }

    /// The network of [`paper_f8`](Recipe::paper_f8) for the paper's dataset, in a few epochs.
    pub fn reproduced_f8() -> Self {
        let stages = vec![
            cosine(Balance::pretraining(10_000, 20_000), 1, 3e-3),
            cosine(paper_f8_balance(), 2, 1.5e-3),
            Stage { loss: Some(Loss::Absolute), ..cosine(paper_f8_balance(), 1, 5e-4) },
        ];
        Self::paper_f8().shortened(256, stages, paper_f8_balance())
    }

    /// The same network and loss in a short run, which sees too few codes twice to need dropout.
    fn shortened(self, batch_size: usize, stages: Vec<Stage>, test_balance: Balance) -> Self {
        let Architecture::Transformer(mut network) = self.architecture else { return self };
        network.dropout = 0.0;
        let mut recipe = Self::tuned(network, batch_size, stages, Some(test_balance));
        recipe.loss = self.loss;
        recipe
    }

    /// Cross-entropy and Muon, on a new matrix of each code in every epoch.
    fn tuned(
        network: Transformer,
        batch_size: usize,
        stages: Vec<Stage>,
        test_balance: Option<Balance>,
    ) -> Self {
        let mut recipe =
            Self::new(Architecture::Transformer(network), Loss::CrossEntropy, batch_size, stages);
        (recipe.optimiser, recipe.augment, recipe.test_balance) = (Optimiser::Muon, true, test_balance);
        recipe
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
        let mut network = Transformer::default();
        (network.symbols, network.pooling) = (Symbols::OneHot, Pooling::Attention);
        let every_distance = Balance::uniform(500).weighting(Weighting::DiscountCopies);
        let stages = vec![
            Stage::new(Balance::pretraining(10_000, 50_000), 22, 3e-4),
            Stage { patience: Some(3), ..Stage::new(every_distance, 28, 3e-5) },
        ];
        Self::new(Architecture::Transformer(network), Loss::CrossEntropy, 32, stages)
    }

    /// The paper's two-stage model for GF(8), for a dataset of 1,600,000 codes.
    pub fn paper_f8() -> Self {
        let mut network = Transformer::default();
        (network.symbols, network.pooling) = (Symbols::Learned(4), Pooling::Attention);
        (network.width, network.heads) = (196, 7);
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
}

fn paper_f7_balance() -> Balance {
    Balance::between(500, 50_000)
}

/// Its test set has 600 codes of each distance, as far as there are so many.
fn paper_f8_balance() -> Balance {
    Balance::uniform(5_400)
}

fn cosine(balance: Balance, epochs: usize, learning_rate: f64) -> Stage {
    Stage { schedule: Schedule::Cosine, ..Stage::new(balance, epochs, learning_rate) }
}

/// A small network whose symbols, of `numbers` numbers each, and positions are learned.
fn compact(width: usize, heads: usize, layers: usize, numbers: usize) -> Transformer {
    let mut network = small(width, heads, layers);
    (network.symbols, network.positions) = (Symbols::Learned(numbers), Positions::Learned);
    network
}

/// One-hot symbols, attention as pooling, and no dropout.
fn small(width: usize, heads: usize, layers: usize) -> Transformer {
    let mut network = Transformer::default();
    (network.symbols, network.pooling, network.dropout) = (Symbols::OneHot, Pooling::Attention, 0.0);
    (network.width, network.heads, network.layers) = (width, heads, layers);
    network
}
