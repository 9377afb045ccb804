//! The flags that choose a recipe, a device or a trained model.

use std::path::PathBuf;

use champion::search::Predictor;
use champion::{Error, Field};
use clap::{Args, ValueEnum};

#[derive(Clone, Copy, ValueEnum)]
pub enum Preset {
    /// A small network that trains in about a minute
    Quick,
    /// The demo's network, which learns more in the same time
    Small,
    /// The shipped transformer for GF(7)
    TransformerF7,
    /// The shipped transformer for GF(8)
    TransformerF8,
    /// One short epoch, for --from and --finds
    Retraining,
    /// The paper's network for GF(7), trained so that it learns in minutes
    ReproducedF7,
    /// The same for its improved network
    ReproducedF7Improved,
    /// The same for its network for GF(8)
    ReproducedF8,
    /// The paper's model for GF(7), with the settings of its text
    PaperF7,
    /// The improved model for GF(7) of the paper's appendix
    PaperF7Improved,
    /// The paper's two-stage model for GF(8)
    PaperF8,
    /// The paper's LSTM baseline
    PaperLstm,
    /// For toric codes: the shipped network on affine invariants, which then runs without libtorch
    Invariants,
}

#[derive(Args)]
#[command(next_help_heading = "Training options")]
pub struct TrainingOptions {
    /// The network and how to train it
    #[arg(long, value_name = "NAME", default_value = "quick")]
    pub preset: Preset,
    /// A recipe in JSON instead of a preset; `champion train --print-recipe` writes one to edit
    #[arg(long, value_name = "FILE", conflicts_with = "preset")]
    pub recipe: Option<PathBuf>,
    /// Run this many epochs in every stage
    #[arg(long, value_name = "N")]
    pub epochs: Option<usize>,
    /// Take this many codes in each step
    #[arg(long, value_name = "N")]
    pub batch_size: Option<usize>,
    /// Use this learning rate in the first stage, and scale those of the others alike
    #[arg(long, value_name = "RATE")]
    pub learning_rate: Option<f64>,
    /// Show a transformer each code on this many information sets
    #[arg(long, value_name = "N")]
    pub views: Option<usize>,
    /// Multiply the recipe's class sizes by this, to suit a smaller or larger dataset
    #[arg(long, value_name = "FACTOR")]
    pub scale: Option<f64>,
    /// Where to compute: auto (a GPU if there is one), cpu, cuda, cuda:N or mps
    #[arg(long, default_value = "auto")]
    pub device: String,
}

#[derive(Args)]
#[command(next_help_heading = "Model options")]
pub struct ModelOptions {
    /// A folder from `champion train`, or `transformer` for the shipped one [default: the shipped network on invariants]
    #[arg(long, value_name = "DIR")]
    pub model: Option<PathBuf>,
    /// Where the model computes: auto (a GPU if there is one), cpu, cuda, cuda:N or mps
    #[arg(long, default_value = "auto")]
    pub device: String,
}

impl ModelOptions {
    pub fn predictor(&self, field: Field, length: usize) -> Result<Box<dyn Predictor>, Error> {
        champion::learning::predictor(self.model.as_deref(), &self.device, field, length)
    }
}
