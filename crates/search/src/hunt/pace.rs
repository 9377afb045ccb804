//! The work that a record has lately taken.

use serde::{Deserialize, Serialize};

/// Earlier work and records count for this much less after each record. Less follows a field that is running dry
/// sooner, and more is steadier.
const MEMORY: f64 = 0.93;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Pace {
    work: f64,
    records: f64,
    /// All its work, each part times the square of the price at the time. Giving the turn to the least of these shares
    /// work in inverse proportion to those squares, so that no price goes unrevised.
    lateness: f64,
}

impl Pace {
    /// As if one record had taken this work.
    pub(super) fn new(work: f64) -> Self {
        Self { work, records: 1.0, lateness: work.powi(3) }
    }

    pub(super) fn add(&mut self, work: f64, records: f64) {
        self.lateness += work * self.price().powi(2);
        self.work += work;
        (self.work, self.records) =
            (MEMORY.powf(records) * self.work, MEMORY.powf(records) * self.records + records);
    }

    pub(super) fn lateness(self) -> f64 {
        self.lateness
    }

    pub(super) fn price(self) -> f64 {
        self.work / self.records
    }
}
