//! `champion train`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::Outcome;
use crate::learning::options::TrainingOptions;
use crate::options::Common;

/// Train a model that predicts the minimum distance, and test it
///
/// Repeat the command to resume it. A run that is stopped leaves a model that can be used.
#[derive(Args)]
#[command(after_help = "Example:\n  \
    champion dataset --q 7 --count 4000 --out f7.csv\n  \
    champion train f7.csv --out f7-model")]
pub struct TrainArgs {
    /// Files that `champion dataset` wrote
    #[arg(value_name = "DATASET", required_unless_present = "print_recipe")]
    datasets: Vec<PathBuf>,
    /// The folder for the model, its history and its checkpoint
    #[arg(long, value_name = "DIR", required_unless_present = "print_recipe")]
    out: Option<PathBuf>,
    /// Start from the weights in this folder, or from the shipped `transformer`, and keep their network
    #[arg(long, value_name = "DIR")]
    from: Option<PathBuf>,
    /// Also learn from the codes that a search proved: its --out folder, or a dataset of them
    #[arg(long, value_name = "PATH")]
    finds: Option<PathBuf>,
    /// Give the errors on validation codes, to choose among runs; repeat the chosen one without this flag to test it
    #[arg(long)]
    no_test: bool,
    /// Print the recipe as JSON, and train nothing
    #[arg(long)]
    print_recipe: bool,
    #[command(flatten)]
    training: TrainingOptions,
}

impl TrainArgs {
    #[cfg(not(feature = "model"))]
    pub fn run(self, _: &Common) -> Result<Outcome> {
        Err(champion::Error::NoLibtorch.into())
    }

    #[cfg(feature = "model")]
    pub fn run(self, common: &Common) -> Result<Outcome> {
        use crate::learning::training::{errors, errors_by_distance, training};
        use crate::options::stop_flag;
        use crate::output;

        let stop = stop_flag(common);
        let mut training = training(&self.training, common.seed)?;
        let (false, Some(folder)) = (self.print_recipe, &self.out) else {
            let print = if common.json { serde_json::to_string } else { serde_json::to_string_pretty };
            return output::line(print(&training.recipe)?).map(|()| Outcome::Done);
        };
        (training.start, training.finds, training.is_tested) = (self.from, self.finds, !self.no_test);
        let history = training.run(&self.datasets, folder, stop)?.history;
        let has_ended = history.complete || (self.no_test && history.validation.is_some());
        if common.json {
            output::json(&history)?;
        } else {
            if let Some(test) = &history.test {
                output::line(errors_by_distance(test) + "\n")?;
            }
            output::line(errors(&history))?;
            let rest = if has_ended { "" } else { " Repeat the command to go on." };
            output::line(format_args!("\nThe model is in {}.{rest}", folder.display()))?;
        }
        Ok(if has_ended { Outcome::Done } else { Outcome::StoppedShort })
    }
}
