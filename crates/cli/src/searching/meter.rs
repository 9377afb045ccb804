//! One line of progress on standard error, which is silent unless that is a terminal.

use std::time::Duration;

use champion_distance::Prover;
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

pub struct Meter(ProgressBar);

impl Meter {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {prefix} {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(120));
        Self(bar)
    }

    /// A prover whose long proofs show on the line.
    pub fn prover(&self) -> Prover {
        let bar = self.0.downgrade();
        Prover::new().on_progress(move |progress| {
            let left = HumanDuration(Duration::try_from_secs_f64(progress.seconds_left).unwrap_or_default());
            let text = format!("| proving {} <= d <= {}, {left} left", progress.lower, progress.upper);
            bar.upgrade().inspect(|bar| bar.set_message(text));
        })
    }

    pub fn show(&self, text: impl FnOnce() -> String) {
        if !self.0.is_hidden() {
            self.0.set_prefix(text());
            self.0.set_message("");
        }
    }

    /// Prints without tearing the line.
    pub fn above<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }
}
