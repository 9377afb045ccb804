//! Showing a running proof.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use champion::describe::time_left;
use indicatif::{ProgressBar, ProgressStyle};

use crate::output;

const STEPS: u64 = 1000;
/// A proof with more seconds than this to go says so even where no bar is shown.
const LONG: f64 = 60.0;

/// A bar on a terminal. Elsewhere a long proof writes a line after a second, and then ever more rarely.
pub struct ProofBar {
    bar: ProgressBar,
    next_line_at: AtomicU64,
}

impl ProofBar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self { bar: ProgressBar::new(STEPS).with_style(style), next_line_at: AtomicU64::new(1) }
    }

    pub fn show(&self, (lower, upper): (usize, usize), done: f64, elapsed: Duration, seconds_left: f64) {
        let bounds = if lower > 0 { format!("{lower} <= d <= {upper}, ") } else { String::new() };
        let state = format!("{bounds}{}", time_left(seconds_left));
        if !self.bar.is_hidden() {
            self.bar.set_position((done * STEPS as f64) as u64);
            self.bar.set_message(state);
        } else if seconds_left > LONG
            && elapsed >= Duration::from_secs(self.next_line_at.load(Ordering::Relaxed))
        {
            self.next_line_at.store((2 * elapsed.as_secs()).max(60), Ordering::Relaxed);
            output::note(state);
        }
    }
}
