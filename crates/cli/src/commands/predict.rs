//! `champion predict`

use anyhow::Result;
use clap::Args;

use super::Outcome;
use crate::learning;
use crate::learning::options::ModelOptions;
use crate::options::Common;
use crate::proving::CodeSource;

/// Predict the minimum distance with a trained model, which proves nothing
#[derive(Args)]
#[command(after_help = "Example:\n  \
    champion predict --q 7 --toric \"(0,0) (0,1) (1,0) (2,3) (4,1)\" --model f7-model")]
pub struct PredictArgs {
    #[command(flatten)]
    source: CodeSource,
    #[command(flatten)]
    model: ModelOptions,
}

impl PredictArgs {
    #[cfg(not(feature = "model"))]
    pub fn run(self, _: &Common) -> Result<Outcome> {
        Err(learning::no_libtorch())
    }

    #[cfg(feature = "model")]
    pub fn run(self, common: &Common) -> Result<Outcome> {
        use anyhow::Context;

        use crate::learning::prediction::print_predictions;

        // All the codes of one source have the same field and length.
        let inputs = self.source.read()?;
        let first = inputs.first().context("there is no code to predict for")?.code();
        let model = self.model.load(first.field(), first.length())?.with_context(|| {
            format!(
                "give a model with --model DIR; to train one, run `champion dataset --q {} --out codes.csv` \
                 and then `champion train codes.csv --out DIR`",
                first.field().order()
            )
        })?;
        let codes = inputs.iter().map(|input| input.code());
        let finished = print_predictions(&model, codes, common.json, &learning::stop_flag(common))?;
        Ok(if finished { Outcome::Done } else { Outcome::StoppedShort })
    }
}
