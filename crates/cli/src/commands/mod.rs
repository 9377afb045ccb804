//! One module for each subcommand.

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
pub enum Command {}

impl Command {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        match self {}
    }
}
