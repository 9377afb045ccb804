//! One module for each subcommand.

mod bounds;

use anyhow::Result;
use clap::Subcommand;

use crate::options::Common;

/// Whether a command reached its goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Done,
    StoppedShort,
}

#[derive(Subcommand)]
pub enum Command {
    Bounds(bounds::BoundsArgs),
}

impl Command {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        match self {
            Self::Bounds(arguments) => arguments.run(common),
        }
    }
}
