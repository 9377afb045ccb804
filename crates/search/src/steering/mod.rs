//! What earlier hunts have taught: which groups repay a visit, and which sums of modules keep their promise.

mod fit;
mod network;

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use self::network::Network;

/// The version of the file, and of the features that its networks read.
const VERSION: u32 = 1;

/// Two small networks, which correct the odds of a hunt for linear codes. They choose where it looks, and prove nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steering {
    version: u32,
    /// A visit's yield for its work, over that of the whole hunt.
    pub(crate) of_groups: Network,
    /// The successes of a prospect, over those that its odds promise.
    pub(crate) of_prospects: Network,
}

/// What one hunt's visits came to. [`Hunt::lessons`](crate::Hunt::lessons) gives them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lessons {
    /// The exposure of a visit is its work.
    pub(crate) visits: Vec<Lesson>,
    /// That of a prospect is the successes that were promised.
    pub(crate) prospects: Vec<Lesson>,
}

/// A count, whose mean is taken to be the exposure times a function of the features.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lesson {
    pub(crate) features: Vec<f32>,
    pub(crate) exposure: f64,
    pub(crate) count: f64,
}

impl Steering {
    /// The networks that hunts use by default.
    pub fn shipped() -> Arc<Self> {
        static SHIPPED: LazyLock<Arc<Steering>> = LazyLock::new(|| {
            Arc::new(
                serde_json::from_str(include_str!("../../data/steering.json"))
                    .expect("the shipped file is tested"),
            )
        });
        SHIPPED.clone()
    }

    /// Learns from some hunts. `None` if they had no success.
    pub fn learn(hunts: &[Lessons], seed: u64) -> Option<Self> {
        let mut visits = Vec::new();
        for Lessons { visits: of_hunt, .. } in hunts {
            let sum = |term: fn(&Lesson) -> f64| of_hunt.iter().map(term).sum::<f64>();
            // Some tables are far softer than others, which says nothing about their groups.
            let rate = sum(|visit| visit.count) / sum(|visit| visit.exposure);
            visits.extend(
                of_hunt.iter().map(|visit| Lesson { exposure: visit.exposure * rate, ..visit.clone() }),
            );
        }
        let prospects = Vec::from_iter(hunts.iter().flat_map(|hunt| hunt.prospects.clone()));
        Some(Self {
            version: VERSION,
            of_groups: fit::poisson(&visits, fit::GROUP_PENALTY, seed)?,
            of_prospects: fit::poisson(&prospects, fit::PROSPECT_PENALTY, seed)?,
        })
    }
}
