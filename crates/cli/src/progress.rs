//! The bar of long work that counts its steps.

use indicatif::{ProgressBar, ProgressStyle};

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
