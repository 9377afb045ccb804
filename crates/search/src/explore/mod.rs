//! Turning a family into a stream of codes that deserve a proof.

mod groups;
mod growth;
mod paper;
mod screened;

use std::collections::HashSet;

use champion_codes::{CodeError, Construction, Family};
use champion_distance::Logicals;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub(crate) use self::groups::GroupRuns;
use crate::cascade::Cascade;
use crate::{Options, Predictor, SearchError};

/// What became of a code that passed the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reply {
    /// It has a light word after all.
    Refuted,
    /// It was good, and more are wanted at the same level.
    More,
    /// The rest of this generation is of no use.
    Enough,
}

/// What one generation needs from the search that owns it.
pub(crate) struct Context<'a, 'p> {
    pub(crate) cascade: &'a Cascade,
    pub(crate) options: &'a Options,
    pub(crate) predictor: Option<&'a mut (dyn Predictor + 'p)>,
    /// How many runs have been started. Each draws from its own stream, so this is all that resuming needs.
    pub(crate) runs: &'a mut u64,
    pub(crate) wants_near_misses: bool,
    pub(crate) on_survivor: &'a mut dyn FnMut(Construction) -> Result<Reply, SearchError>,
}

impl Context<'_, '_> {
    fn next_stream(&mut self, salt: u64) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.options.seed ^ salt);
        rng.set_stream(*self.runs);
        *self.runs += 1;
        rng
    }
}

/// What one generation showed.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) candidates: u64,
    pub(crate) work: f64,
    /// Entry j counts the fully screened codes that passed at least j stages.
    pub(crate) passed: Vec<u64>,
    /// Of the codes refuted only by words one below the level, the one that held out longest, with the
    /// stages that it passed.
    pub(crate) near_miss: Option<(usize, Construction)>,
}

/// A strategy at work on a family.
pub(crate) trait Explorer: Send {
    /// Scores one generation.
    fn advance(&mut self, context: Context<'_, '_>) -> Result<Report, SearchError>;

    /// Whether it has long met no class of codes that it had not met before.
    fn is_exhausted(&self) -> bool;
}

/// `salt` gives the explorers of one seed different streams.
pub(crate) fn explorer<F: Family + 'static>(family: F, salt: u64, options: &Options) -> Box<dyn Explorer> {
    match options.strategy.is_from_paper() {
        true => Box::new(paper::PaperRuns::new(family, salt, options)),
        false => Box::new(screened::ScreenedRuns::new(family, salt, options)),
    }
}

/// The words that count for a member's distance.
fn logicals<F: Family>(family: &F, member: &F::Member) -> Result<Logicals, CodeError> {
    let code = family.code(member);
    family
        .structure()
        .map_or_else(|| Ok(Logicals::from(&code)), |structure| Logicals::of_stabiliser(&code, structure))
}

/// A set of class keys in bounded memory. Forgetting one only repeats work.
#[derive(Default)]
struct Classes {
    keys: HashSet<u64>,
    repeats_in_a_row: usize,
}

impl Classes {
    const CAPACITY: usize = 1 << 20;

    /// Whether the key is met for the first time.
    fn insert(&mut self, key: u64) -> bool {
        if self.keys.len() == Self::CAPACITY {
            self.keys.clear();
        }
        let is_fresh = self.keys.insert(key);
        self.repeats_in_a_row = if is_fresh { 0 } else { self.repeats_in_a_row + 1 };
        is_fresh
    }
}
