//! One module for each subcommand.

mod bounds;
mod dataset;
mod distance;
mod export;
mod hunt;
mod pipeline;
mod predict;
mod records;
mod search;
mod train;
mod verify;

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
    Distance(distance::DistanceArgs),
    Verify(verify::VerifyArgs),
    Search(search::SearchArgs),
    Hunt(hunt::HuntArgs),
    Records(records::RecordsArgs),
    Dataset(dataset::DatasetArgs),
    Train(train::TrainArgs),
    Predict(predict::PredictArgs),
    Pipeline(pipeline::PipelineArgs),
    Bounds(bounds::BoundsArgs),
    Export(export::ExportArgs),
}

impl Command {
    pub fn run(self, common: &Common) -> Result<Outcome> {
        match self {
            Self::Distance(arguments) => arguments.run(common),
            Self::Verify(arguments) => arguments.run(common),
            Self::Search(arguments) => arguments.run(common),
            Self::Hunt(arguments) => arguments.run(common),
            Self::Records(arguments) => arguments.run(common),
            Self::Dataset(arguments) => arguments.run(common),
            Self::Train(arguments) => arguments.run(common),
            Self::Predict(arguments) => arguments.run(common),
            Self::Pipeline(arguments) => arguments.run(common),
            Self::Bounds(arguments) => arguments.run(common),
            Self::Export(arguments) => arguments.run(common),
        }
    }
}
