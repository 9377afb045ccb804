//! What `search`, `hunt` and `records` share.

pub mod families;
pub mod hunting;
pub mod meter;
pub mod report;

use std::time::{Duration, Instant};

use champion_search::Options;

use crate::options::{Common, interrupt_flag};

/// The options that the common flags fix. A time limit replaces the limit on patience.
pub fn options(common: &Common, patience: Duration) -> Options {
    let mut options = Options::default();
    options.seed = common.seed;
    options.deadline = common.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    options.patience = Some(patience).filter(|_| common.time_limit.is_none());
    options.cancel = Some(interrupt_flag());
    options
}
