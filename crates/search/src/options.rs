use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use champion_distance::Prover;
use champion_jobs::Interrupt;

use crate::{Steering, Strategy};
use champion_records::digest;
use champion_records::tables::Parameters;

/// The settings of a search or a hunt. Start from [`Options::default`], and chain its methods or set fields.
///
/// ```
/// use champion_search::{Options, Strategy};
///
/// let options = Options::default().strategy(Strategy::Random).seed(7).patience(None);
/// assert_eq!((options.seed, options.patience), (7, None));
/// ```
///
/// *Work* is time on one thread in the prover's cost model. It is counted and never measured, so a limit
/// on work gives the same result on every run and with any number of threads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How to choose codes.
    pub strategy: Strategy,
    /// The seed of every random choice.
    pub seed: u64,
    /// How many inequivalent codes must reach the target of a search.
    pub count: NonZeroUsize,
    /// The most generations in one run of the genetic algorithm, if not the strategy's own number.
    pub generations: Option<usize>,
    /// Give up after this much work without a better code. The default is two minutes.
    pub patience: Option<Duration>,
    /// A code whose proof needs more work than this stays a candidate. The default is ten minutes.
    pub proof_limit: Duration,
    /// The same for the candidates that a hunt takes up from an earlier run, if it is not `proof_limit`.
    pub candidate_limit: Option<Duration>,
    /// A quantum hunt looks only for codes that would improve at least this many cells.
    pub least_gain: usize,
    /// What corrects the odds of a hunt for linear codes in a published table. By default it is [`Steering::shipped`].
    pub steering: Option<Arc<Steering>>,
    /// When to stop.
    pub interrupt: Interrupt,
    /// A folder in which long proofs keep their checkpoints.
    pub checkpoints: Option<PathBuf>,
    /// A hunt takes only the cells of this share: (i, n) is share i of n. The default is (0, 1).
    pub share: (u64, NonZeroU64),

    /// The prover, for its method, memory cap and observer. The fields above override its limits.
    pub prover: Prover,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            seed: 0,
            count: NonZeroUsize::MIN,
            generations: None,
            patience: Some(Duration::from_secs(120)),
            proof_limit: Duration::from_secs(600),
            candidate_limit: None,
            least_gain: 0,
            steering: Some(Steering::shipped()),
            interrupt: Interrupt::default(),
            checkpoints: None,
            share: (0, NonZeroU64::MIN),

            prover: Prover::new(),
        }
    }
}

impl Options {
    /// Chooses codes in this way.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Seeds every random choice.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Asks for this many inequivalent codes.
    #[must_use]
    pub fn count(self, count: NonZeroUsize) -> Self {
        Self { count, ..self }
    }

    /// Ends each run of the genetic algorithm after this many generations.
    #[must_use]
    pub fn generations(self, generations: usize) -> Self {
        Self { generations: Some(generations), ..self }
    }

    /// Gives up after this much work without a better code, or never.
    #[must_use]
    pub fn patience(self, patience: impl Into<Option<Duration>>) -> Self {
        Self { patience: patience.into(), ..self }
    }

    /// Leaves a code as a candidate if its proof needs more work than this.
    #[must_use]
    pub fn proof_limit(self, proof_limit: Duration) -> Self {
        Self { proof_limit, ..self }
    }

    /// Stops this long from now.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { interrupt: self.interrupt.within(time_limit), ..self }
    }

    /// Stops when this flag is set.
    #[must_use]
    pub fn cancel(self, cancel: impl Into<Interrupt>) -> Self {
        Self { interrupt: self.interrupt.or(cancel), ..self }
    }

    /// Keeps the checkpoints of long proofs in this folder.
    #[must_use]
    pub fn checkpoints(self, checkpoints: impl Into<PathBuf>) -> Self {
        Self { checkpoints: Some(checkpoints.into()), ..self }
    }

    /// Proves with this prover.
    #[must_use]
    pub fn prover(self, prover: Prover) -> Self {
        Self { prover, ..self }
    }

    /// Whether the deadline has passed or the flag is set.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.is_requested()
    }

    /// Whether this cell is in the hunt's share.
    pub(crate) fn owns(&self, cell: Parameters) -> bool {
        let (index, shares) = self.share;
        shares == NonZeroU64::MIN || digest(&(cell.n, cell.k)) % shares == index % shares
    }

    /// The prover for one call, bound by the limits.
    pub(crate) fn limited_prover(&self) -> Prover {
        self.prover.clone().seed(self.seed).work_limit(self.proof_limit).cancel(self.interrupt.clone())
    }
}
