//! What `dataset`, `train`, `predict` and `pipeline` share. Their flags exist in every build, so that one
//! without the `model` feature can say how to get it.

pub mod dimensions;
#[cfg(feature = "model")]
pub mod evolution;
pub mod generation;
pub mod options;
#[cfg(feature = "model")]
pub mod prediction;
pub mod predictor;
#[cfg(feature = "model")]
pub mod training;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use crate::options::{Common, interrupt_flag};

#[cfg(not(feature = "model"))]
pub fn no_libtorch() -> anyhow::Error {
    anyhow::anyhow!(
        "this champion was built without libtorch, which models need; in the source folder, \
         `cargo xtask install` fetches it and installs a champion that has it"
    )
}

/// A flag that Ctrl-C or the end of the time limit raises.
pub fn stop_flag(common: &Common) -> Arc<AtomicBool> {
    let flag = interrupt_flag();
    if let Some(limit) = common.time_limit {
        let raised = flag.clone();
        thread::spawn(move || {
            thread::sleep(limit);
            raised.store(true, Ordering::Relaxed);
        });
    }
    flag
}

/// A bar on standard error, which is hidden unless that is a terminal.
pub fn bar(task: &'static str, unit: &str) -> ProgressBar {
    let template =
        format!("{{prefix:>8}} [{{bar:24}}] {{human_pos}}/{{human_len}} {unit}, {{eta}} left {{wide_msg}}");
    let style = ProgressStyle::with_template(&template).expect("the template is sound").progress_chars("=> ");
    ProgressBar::no_length()
        .with_style(style)
        .with_prefix(task)
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// Moves a bar. Work that an earlier run did stays out of the estimate of the time left.
pub fn advance(bar: &ProgressBar, done: usize, total: usize) {
    let first = bar.length().is_none();
    bar.set_length(total as u64);
    bar.set_position(done as u64);
    if first {
        bar.reset_eta();
    }
}
