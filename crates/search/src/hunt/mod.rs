//! The hunt for records over a whole field.

mod columns;
mod derivations;
mod derive;
mod nested;
mod pace;
mod prospector;
mod proving;
mod punctures;
mod ranking;
mod working_table;

use std::collections::VecDeque;
use std::fmt;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;

use champion_codes::{Construction, Kind, Restriction, Structure};
use champion_field::Field;
use champion_records::recheck;
use serde::{Deserialize, Serialize};

use self::derivations::Derivations;
use self::derive::Derivation;
use self::pace::Pace;
pub use self::prospector::Prospector;
use self::ranking::Ranking;
use self::working_table::WorkingTable;
use crate::judge::UnprovedCode;
use crate::survey::{Purpose, Survey, SurveyState};
use crate::{Lessons, Options, SearchError, Statistics, Stop, Strategy};
use champion_records::tables::{Parameters, Tables};
use champion_records::{Candidate, Find, Store};

/// The share of the work that may go into attempts to lengthen or puncture a code.
const DERIVATION_SHARE: f64 = 0.05;
/// The share that may go into proving punctured codes, shortened codes and subcodes, which are no new records.
const NEIGHBOUR_SHARE: f64 = 0.01;
/// The work between two saves of what has been learnt.
const SAVE_INTERVAL: f64 = 2.0;
/// A derived code is proved if that costs at most this many times the work that a record has lately taken. More
/// proves more of them, and leaves the search less.
const DERIVATION_PRICE: f64 = 2.0;
/// The work that a first record is taken to need from the survey, and from the ranking, which takes seconds to make.
const FIRST_PRICES: [f64; 2] = [0.5, 5.0];

/// Looks for codes that beat the table, in whichever cells of a field promise most for their cost.
///
/// It surveys the groups of the library, and ranks the quasi-twisted shapes and the other families of every cell. Its
/// work goes mostly to whichever of the two has lately been cheaper for a record, and it derives further codes from its finds
/// and near misses. A [quantum](Hunt::quantum) hunt only surveys. A proved code is in the store before [`Hunt::step`] returns, and a hunt on the same store goes on
/// where the last one ended.
pub struct Hunt {
    store: Store,
    tables: Tables,
    options: Options,
    table: WorkingTable,
    /// The codes that it draws, the likeliest first.
    restrictions: Vec<Restriction>,
    survey: Survey,
    /// It is made when it first has a turn.
    ranking: Option<Ranking>,
    /// Of the survey and of the ranking.
    paces: [Pace; 2],
    /// Whether the table or the candidates have changed since the survey, and the ranking, last aimed.
    is_stale: [bool; 2],
    finds: Vec<Find>,
    /// The candidates of earlier runs that this one can afford, the cheapest first.
    backlog: VecDeque<Candidate>,
    /// Codes that await a proof.
    to_prove: VecDeque<(UnprovedCode, Origin)>,
    /// Candidates within the proof limit that have been put off, each with the work that was not enough.
    postponed: Vec<(f64, Construction)>,
    /// The candidates that this hunt cannot afford to prove, for now or at all.
    unaffordable: Vec<Parameters>,
    derivations: Derivations,
    statistics: Statistics,
    spent: Spent,
}

/// Where a code comes from. The first two are indices of the hunt's pairs.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Survey,
    Ranking,
    Derivation,
    /// It is in the store as a candidate.
    Postponed,
}

/// Amounts of work.
#[derive(Default)]
struct Spent {
    on_derivations: f64,
    on_neighbours: f64,
    at_last_record: f64,
    at_last_save: f64,
}

/// What a store keeps of a hunt, beside the arms of its ranking.
#[derive(Serialize, Deserialize)]
struct Progress {
    runs: u64,
    survey: SurveyState,
    paces: [Pace; 2],
}

fn task(field: Field, restrictions: &[Restriction]) -> String {
    format!("hunt q={} {}", field.order(), crate::search::name_of_groups("groups", restrictions))
}

impl Hunt {
    /// Takes the open cells with these lengths, and what the folder's store holds for the field.
    ///
    /// It samples each family at random, since its odds assume that, whatever strategy the options name.
    pub fn new(
        field: Field,
        lengths: RangeInclusive<usize>,
        tables: &Tables,
        folder: &Path,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let table = WorkingTable::new(Kind::Linear, field, &lengths, tables);
        Self::under(vec![Restriction::None], table, tables, folder, options)
    }

    /// The same for lengths that no table has. It tries to beat `known`, which gives a distance for each n and k.
    pub fn beyond(
        known: impl Fn(usize, usize) -> usize,
        field: Field,
        lengths: RangeInclusive<usize>,
        tables: &Tables,
        folder: &Path,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let table = WorkingTable::of_known(field, lengths, known);
        Self::under(vec![Restriction::None], table, tables, folder, options)
    }

    /// The same for stabiliser codes of one structure, or else for Hermitian and additive ones.
    pub fn quantum(
        structure: Option<Structure>,
        field: Field,
        lengths: RangeInclusive<usize>,
        tables: &Tables,
        folder: &Path,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let table = WorkingTable::new(Kind::Stabiliser, field, &lengths, tables);
        Self::under(Restriction::quantum(structure), table, tables, folder, options)
    }

    fn under(
        restrictions: Vec<Restriction>,
        mut table: WorkingTable,
        tables: &Tables,
        folder: &Path,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let field = table.field();
        let longest = table.goals().map(|goal| goal.n).max().ok_or(SearchError::NoTable(field.order()))?;

        let store = Store::create(folder)?;
        let mut finds = store.finds_until(&options.interrupt)?;
        finds.retain(|find| table.judges(find.parameters()));
        recheck(&mut finds, &options.prover, &options.interrupt)?;
        finds.iter().for_each(|find| table.record(find.parameters()));
        let progress = store.progress::<Progress>(&task(field, &restrictions))?;
        let mut hunt = Self {
            survey: Survey::new(field, &restrictions, longest, Purpose::Hunt, options.seed)?,
            restrictions,
            ranking: None,
            paces: FIRST_PRICES.map(Pace::new),
            is_stale: [true; 2],
            options: options
                .clone()
                .checkpoints(options.checkpoints.clone().unwrap_or_else(|| Store::checkpoints(folder)))
                .strategy(Strategy::Random),
            tables: tables.clone(),
            store,
            table,
            finds: Vec::new(),
            backlog: VecDeque::new(),
            to_prove: VecDeque::new(),
            postponed: Vec::new(),
            unaffordable: Vec::new(),
            derivations: Derivations::default(),
            statistics: Statistics::default(),
            spent: Spent::default(),
        };
        if let Some(progress) = progress {
            (hunt.survey.state, hunt.paces) = (progress.survey, progress.paces);
        }
        if !hunt.table.is_published {
            hunt.survey.seek_known_codes();
        } else if hunt.restrictions == [Restriction::None] {
            hunt.survey.steering.clone_from(&options.steering);
        }
        let own = finds.iter().filter(|find| options.owns(find.parameters()));
        for find in own.take_while(|_| !options.is_interrupted()) {
            hunt.derivations.plan_from(find, &hunt.table, &options.prover);
        }
        hunt.finds = finds;
        for candidate in hunt.candidates()?.into_iter().filter(|candidate| options.owns(candidate.hoped)) {
            match hunt.known_before(candidate.hoped).is_some() && hunt.can_afford(&candidate) {
                true => hunt.backlog.push_back(candidate),
                false => hunt.unaffordable.push(candidate.hoped),
            }
        }
        Ok(hunt)
    }

    /// The store's candidates of the hunt's kind and field.
    pub fn candidates(&self) -> Result<Vec<Candidate>, SearchError> {
        Ok(self
            .store
            .candidates()?
            .into_iter()
            .filter(|candidate| self.table.judges(candidate.hoped))
            .collect())
    }

    /// The store's codes of that kind and field. Those of this process come last, in the order found, and earlier ones that are
    /// dear to prove again are only [read](Find::is_read).
    pub fn finds(&self) -> &[Find] {
        &self.finds
    }

    /// The tables that it is to beat.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// The distance that the cell of such a code had before the hunt, if it is one of the hunt's cells.
    pub fn known_before(&self, code: Parameters) -> Option<usize> {
        self.table.known(code.n, code.k)
    }

    /// The store.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// From now on it keeps what each visit to a group comes to, which takes some 100 kB for each second of work.
    pub fn keep_lessons(&mut self) {
        self.survey.lessons.get_or_insert_default();
    }

    /// What it has kept, for [`Steering::learn`](crate::Steering::learn).
    pub fn lessons(&self) -> Option<&Lessons> {
        self.survey.lessons.as_ref()
    }

    /// What it has spent.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// Steps to the end. The observer sees the hunt at the start and after each step, and may stop it.
    pub fn run(&mut self, mut observer: impl FnMut(&Self) -> ControlFlow<()>) -> Result<Stop, SearchError> {
        let mut stop = None;
        loop {
            if let Some(stop) = stop.or(observer(self).break_value().map(|()| Stop::Interrupted)) {
                return Ok(stop);
            }
            stop = self.step()?;
        }
    }

    /// Does one piece of work: a proof, a derivation, or a round of searching. Returns the reason to
    /// stop, if there is one.
    pub fn step(&mut self) -> Result<Option<Stop>, SearchError> {
        let (work, origin) = (self.statistics.work, self.next_origin());
        // With nothing left to search, the shares no longer hold anything back.
        let allowance = |share: f64| if origin.is_some() { share * work } else { f64::INFINITY };
        let for_neighbour = (allowance(NEIGHBOUR_SHARE) - self.spent.on_neighbours)
            .min(self.options.proof_limit.as_secs_f64());
        let may_derive = self.spent.on_derivations <= allowance(DERIVATION_SHARE);
        let mut stop = None;
        self.recall_postponed()?;
        if let Some(candidate) = self.backlog.pop_front() {
            self.prove_stored(candidate)?;
        } else if let Some((unproved, origin)) = self.to_prove.pop_front() {
            self.prove_record(unproved, origin)?;
        } else if let Some((code, construction)) = self.derivations.next_neighbour(for_neighbour) {
            if self.table.lacks(code) {
                self.prove(UnprovedCode::new(construction)?, code.d, self.options.proof_limit)?;
            }
            self.spent.on_neighbours += self.statistics.work - work;
        } else if may_derive && let Some(derivation) = self.derivations.next_attempt(&self.table) {
            self.derive(derivation)?;
        } else {
            match origin {
                Some(Origin::Survey) => self.visit_groups()?,
                Some(_) => self.pull_arms()?,
                None => stop = Some(Stop::Exhausted),
            }
        }

        if self.options.is_interrupted() {
            stop = Some(Stop::Interrupted);
        } else if self.backlog.is_empty()
            && self.to_prove.is_empty()
            && self.postponed.is_empty()
            && self.is_out_of_patience()
        {
            stop = Some(Stop::OutOfPatience);
        }
        if stop.is_some() || self.statistics.work >= self.spent.at_last_save + SAVE_INTERVAL {
            self.save()?;
        }
        if stop.is_some() {
            for (unproved, _) in
                std::mem::take(&mut self.to_prove).iter().filter(|code| code.1 != Origin::Postponed)
            {
                self.shelve(unproved)?;
            }
        }
        Ok(stop)
    }

    fn is_out_of_patience(&self) -> bool {
        let idle = self.statistics.work - self.spent.at_last_record;
        self.options.patience.is_some_and(|most| idle >= most.as_secs_f64())
    }

    /// The work that a record has lately taken. It is infinite if there is nothing left to search.
    fn price(&self) -> f64 {
        let paces = if self.table.kind() == Kind::Linear { &self.paces[..] } else { &self.paces[..1] };
        let least = paces.iter().map(|pace| pace.price()).fold(f64::INFINITY, f64::min);
        self.next_origin().map_or(f64::INFINITY, |_| least)
    }

    fn save(&mut self) -> Result<(), SearchError> {
        self.ranking.iter_mut().try_for_each(|ranking| ranking.save(&mut self.store))?;
        let progress =
            Progress { runs: self.survey.state.runs, survey: self.survey.state.clone(), paces: self.paces };
        self.spent.at_last_save = self.statistics.work;
        Ok(self.store.set_progress([(task(self.table.field(), &self.restrictions), progress)].into_iter())?)
    }

    /// Whichever of the survey and the ranking has something left, and has its turn.
    fn next_origin(&self) -> Option<Origin> {
        let has_arms =
            self.ranking.as_ref().map_or(self.table.kind() == Kind::Linear, |ranking| !ranking.is_empty());
        let open = [!self.survey.is_exhausted(), has_arms];
        let origins = [Origin::Survey, Origin::Ranking].into_iter().filter(|&origin| open[origin as usize]);
        origins
            .min_by(|&a, &b| self.paces[a as usize].lateness().total_cmp(&self.paces[b as usize].lateness()))
    }

    /// The goals of this hunt's share, without those that a candidate would reach already.
    fn goals(&self) -> Vec<Parameters> {
        let is_claimed = |goal: &Parameters| {
            self.unaffordable.iter().any(|code| (code.n, code.k) == (goal.n, goal.k) && code.d >= goal.d)
        };
        let least = self.options.least_gain as f64;
        let gains_enough = |goal: &Parameters| least == 0.0 || self.table.cells_gained(*goal) >= least;
        self.table
            .goals()
            .filter(|goal| self.options.owns(*goal) && !is_claimed(goal) && gains_enough(goal))
            .collect()
    }

    fn visit_groups(&mut self) -> Result<(), SearchError> {
        if std::mem::take(&mut self.is_stale[Origin::Survey as usize]) {
            self.survey.aim(
                &self.goals(),
                |goal| self.table.worth(goal),
                self.options.proof_limit.as_secs_f64(),
            );
        }
        for mut outcome in self.survey.round(self.paces[Origin::Survey as usize].price(), &self.options)? {
            self.statistics.candidates += outcome.candidates;
            self.statistics.proofs += outcome.proofs;
            self.statistics.work += outcome.work;
            // A later find of a visit may imply an earlier one, and so may one of another visit.
            let mut records = 0.0;
            while let Some(find) = outcome.finds.pop() {
                if self.table.is_improved_by(find.parameters()) {
                    records += self.table.worth(find.parameters());
                    self.spent.at_last_record = self.statistics.work;
                    self.keep(find)?;
                }
            }
            self.paces[Origin::Survey as usize].add(outcome.work, records);
            self.to_prove.extend(outcome.survivors.into_iter().map(|unproved| (unproved, Origin::Survey)));
        }
        Ok(())
    }

    fn pull_arms(&mut self) -> Result<(), SearchError> {
        let is_stale = std::mem::take(&mut self.is_stale[Origin::Ranking as usize]);
        let goals = is_stale
            .then(|| Vec::from_iter(self.goals().into_iter().map(|goal| (goal, self.table.worth(goal)))));
        let ranking = match &mut self.ranking {
            Some(ranking) => ranking,
            none => {
                none.insert(Ranking::new(goals.as_deref().unwrap_or_default(), &self.store, &self.options)?)
            }
        };
        goals.iter().for_each(|goals| ranking.aim(goals));
        let results = ranking.round(&self.options)?;
        let planning = ranking.take_planning();
        self.statistics.work += planning;
        self.paces[Origin::Ranking as usize].add(planning, 0.0);
        for result in results {
            self.statistics.candidates += result.candidates;
            self.statistics.work += result.work;
            self.paces[Origin::Ranking as usize].add(result.work, 0.0);
            if let Some(survivor) = result.survivor {
                self.to_prove.push_back((UnprovedCode::new(survivor)?, Origin::Ranking));
            } else if let Some((_, near_miss)) = result.near_miss {
                let code = Parameters { d: result.goal.d - 1, ..result.goal };
                self.derivations.plan_attempts(&near_miss, code, &self.table);
            }
        }
        Ok(())
    }

    /// Free columns destroy the symmetry, so they are tried only if the proof is then worth its price.
    fn derive(&mut self, derivation: Derivation) -> Result<(), SearchError> {
        let Parameters { q, n, k, d, .. } = derivation.goal;
        let price = (DERIVATION_PRICE * self.price()).min(self.options.proof_limit.as_secs_f64());
        let free_columns = self.options.prover.proof_seconds(q, n, k, d, 1) <= price;
        let (unproved, work) = derivation.attempt(free_columns, &self.options)?;
        self.statistics.work += work;
        self.spent.on_derivations += work;
        let unproved = unproved.filter(|unproved| unproved.proof_seconds(d, &self.options.prover) <= price);
        self.to_prove.extend(unproved.map(|unproved| (unproved, Origin::Derivation)));
        Ok(())
    }
}

impl fmt::Debug for Hunt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Hunt").field("options", &self.options).finish_non_exhaustive()
    }
}
