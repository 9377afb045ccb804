//! The flags that choose a recipe, a device or a trained model.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Clone, Copy, ValueEnum)]
pub enum Preset {
    /// A small network that trains in about a minute
    Quick,
    /// The paper's model for GF(7)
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
    /// The folder of a model that `champion train` made [default: the shipped one, for GF(7) or GF(8)]
    #[arg(long, value_name = "DIR")]
    pub model: Option<PathBuf>,
    /// Where the model computes: auto (a GPU if there is one), cpu, cuda, cuda:N or mps
    #[arg(long, default_value = "auto")]
    pub device: String,
}
