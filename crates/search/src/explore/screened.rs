//! Short runs of the genetic algorithm, or plain samples, whose children go through the cascade.

use std::collections::VecDeque;

use champion_codes::{CodeError, Family};
use champion_distance::Logicals;
use champion_evolve::{Evolution, Limits, Population, Settings};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::growth::Growth;
use super::{Classes, Context, Explorer, Reply, Report, logicals};
use crate::FamilySpace;
use crate::cascade::Trial;
use crate::predictor::predict;
use crate::{Options, SearchError, Strategy};

/// The most generations of one run. [`PATIENCE`] usually ends it sooner.
const GENERATIONS: usize = 200;
/// A run ends after this many generations without a fitter code. Each run settles on one kind of symmetry,
/// so many short runs do better than a long one.
const PATIENCE: usize = 8;
/// The light words from which a fitness is estimated.
const EVIDENCE: f64 = 4.0;
/// Deep stages run on this many codes at a time, so that little is wasted when one of them succeeds.
const DEEP_BATCH: usize = 4;
/// With predictions alone as fitness, one child in this many is screened.
const MODEL_SHORTLIST: usize = 4;
/// The family counts as exhausted when this many spot checks in a row meet a known class.
const REPEATS_TO_EXHAUST: usize = 1500;
/// Most levels fall within this much work, which is less than it takes to start growing.
const HEAD_START: f64 = 0.01;
/// The members of each generation whose class is looked up. More notice an exhausted family sooner, and slow
/// every other.
const SPOT_CHECKS: usize = 3;

pub(super) struct ScreenedRuns<F: Family> {
    evolution: Evolution<FamilySpace<F>>,
    limits: Limits,
    salt: u64,
    /// One run, or two that take turns if the family makes its members in batches.
    runs: VecDeque<Run<F::Member>>,
    screen: Screen,
    spotted: Classes,
    /// `None` until it is first wanted, and then `Some(None)` if the family cannot grow.
    growth: Option<Option<Growth<F::Member>>>,
    /// How much more work has gone into the genetic algorithm than into growth.
    lead: f64,
}

struct Run<Member> {
    population: Population<Member>,
    rng: ChaCha8Rng,
    /// The children that await their screen, with its seed.
    brood: Option<(u64, Vec<Member>)>,
}

/// The cascade at one level, with the classes that have reached its deep stages.
struct Screen {
    level: usize,
    /// The evidence at which a trial ends.
    enough: f64,
    tested: Classes,
}

impl<F: Family> ScreenedRuns<F> {
    pub(super) fn new(family: F, salt: u64, options: &Options) -> Self {
        let (generations, enough) = match options.strategy {
            Strategy::Random => (0, 1.0),
            Strategy::Model => (options.generations.unwrap_or(GENERATIONS), 1.0),
            _ => (options.generations.unwrap_or(GENERATIONS), EVIDENCE),
        };
        Self {
            evolution: Evolution::new(FamilySpace::new(family, &options.interrupt), Settings::default())
                .expect("the defaults are valid"),
            limits: Limits::generations(generations).patience(PATIENCE),
            salt,
            runs: VecDeque::new(),
            screen: Screen { level: 0, enough, tested: Classes::default() },
            spotted: Classes::default(),
            growth: None,
            lead: 0.0,
        }
    }

    /// Has every run breed, and takes the one whose turn it is.
    fn next_run(&mut self, context: &mut Context<'_, '_>) -> Run<F::Member> {
        while self.runs.len() <= usize::from(self.evolution.space().family.makes_batches()) {
            self.runs.push_back(Run {
                population: Population::new(),
                rng: context.next_stream(self.salt),
                brood: None,
            });
        }
        for Run { population, rng, brood } in &mut self.runs {
            brood.get_or_insert_with(|| (rng.random(), self.evolution.breed(population, rng)));
        }
        self.runs.pop_front().expect("there is a run")
    }

    fn grow(&mut self, context: &mut Context<'_, '_>) -> Result<Option<Report>, SearchError> {
        let family = &self.evolution.space().family;
        let growth =
            self.growth.get_or_insert_with(|| Growth::new(family, &mut context.next_stream(self.salt)));
        let Some(grown) = growth.as_mut().map(|growth| growth.turn(family, self.screen.level)) else {
            return Ok(None);
        };
        let mut report = Report { candidates: grown.tries, work: grown.work, ..Report::default() };
        let (members, seed) = (grown.members.iter().collect::<Vec<_>>(), context.options.seed);
        // Only the first light word matters here, since nothing is bred from these.
        let enough = std::mem::replace(&mut self.screen.enough, 1.0);
        let scored = self.screen.score(family, &members, seed, context, &mut report);
        self.screen.enough = enough;
        self.lead -= report.work;
        scored.map(|_| Some(report))
    }
}

impl<F: Family> Explorer for ScreenedRuns<F> {
    fn advance(&mut self, mut context: Context<'_, '_>) -> Result<Report, SearchError> {
        let level = context.cascade.goal().d;
        if std::mem::replace(&mut self.screen.level, level) != level {
            // Scores at different levels cannot be compared.
            (self.runs, self.screen.tested, self.spotted, self.growth) = Default::default();
            self.lead = -HEAD_START;
        }
        if self.lead > 0.0
            && matches!(context.options.strategy, Strategy::Refutation | Strategy::Combined)
            && let Some(report) = self.grow(&mut context)?
        {
            return Ok(report);
        }
        let mut run = self.next_run(&mut context);
        let (seed, children) = run.brood.take().expect("every run has bred");
        let (family, mut report) = (&self.evolution.space().family, Report::default());
        let strategy = context.options.strategy;
        let mut fitness = |members: &[F::Member]| {
            // The last children are fresh samples. When even they are all known, little is left.
            for member in members.iter().rev().take(SPOT_CHECKS) {
                self.spotted.insert(family.class_key(member));
            }
            self.spotted.repeats_in_a_row += SPOT_CHECKS.saturating_sub(members.len());
            report.candidates = members.len() as u64;
            report.work = members.len().max(1) as f64 * context.cascade.overhead();

            let mut chosen: Vec<&F::Member> = members.iter().collect();
            if matches!(strategy, Strategy::Refutation | Strategy::Random) {
                return self.screen.score(family, &chosen, seed, &mut context, &mut report);
            }
            let predictor = context.predictor.as_deref_mut().ok_or(SearchError::NoPredictor(strategy))?;
            let codes: Vec<_> = members.par_iter().map(|member| family.code(member)).collect();
            let mut scores = predict(predictor, &codes)?;
            if strategy == Strategy::Model {
                let mut ranked: Vec<_> = scores.iter().zip(members).collect();
                ranked.sort_by(|a, b| b.0.total_cmp(a.0));
                chosen =
                    ranked.iter().take(members.len().div_ceil(MODEL_SHORTLIST)).map(|pair| pair.1).collect();
            }
            let screened = self.screen.score(family, &chosen, seed, &mut context, &mut report)?;
            if strategy == Strategy::Combined {
                scores.iter_mut().zip(screened).for_each(|(score, screened)| *score += screened);
            }
            Ok(scores)
        };
        self.evolution.replace(&mut run.population, children, &mut fitness)?;
        if self.limits.reached(&run.population).is_none() {
            self.runs.push_back(run);
        }
        self.lead += report.work;
        Ok(report)
    }

    fn is_exhausted(&self) -> bool {
        self.spotted.repeats_in_a_row >= REPEATS_TO_EXHAUST.max(4 * self.spotted.keys.len())
    }
}

impl Screen {
    /// Screens the members, hands on the survivors in order, and returns each member's fitness.
    ///
    /// A class that has been tested before gets the worst fitness, which pushes later runs elsewhere.
    fn score<F: Family>(
        &mut self,
        family: &F,
        members: &[&F::Member],
        seed: u64,
        context: &mut Context<'_, '_>,
        report: &mut Report,
    ) -> Result<Vec<f64>, SearchError> {
        let (cascade, options, enough) = (context.cascade, context.options, self.enough);
        let stages = cascade.efforts().len();
        let shallow = |member: &&F::Member| {
            if options.is_interrupted() {
                return Ok(None);
            }
            let (code, mut trial) = (logicals(family, member)?, Trial::default());
            cascade.test(&code, &mut trial, cascade.shallow_stages(), enough, seed);
            Ok(Some((trial, cascade.is_undecided(&trial, enough).then(|| (code, family.class_key(member))))))
        };
        let Some(results) = members.par_iter().map(shallow).collect::<Result<Option<Vec<_>>, CodeError>>()?
        else {
            return Ok(vec![f64::MIN; members.len()]);
        };
        let (mut trials, undecided): (Vec<Trial>, Vec<Option<(Logicals, u64)>>) = results.into_iter().unzip();
        let mut undecided = undecided.into_iter().enumerate().filter_map(|(at, open)| Some((at, open?)));

        let (mut repeated, mut finished) = (vec![false; members.len()], members.len());
        'batches: while !options.is_interrupted() {
            let fresh = undecided.by_ref().filter(|&(at, (_, key))| {
                repeated[at] = !self.tested.insert(key);
                !repeated[at]
            });
            let mut batch: Vec<_> =
                fresh.take(DEEP_BATCH).map(|(at, (code, key))| (at, code, key, trials[at])).collect();
            if batch.is_empty() {
                break;
            }
            if cascade.shallow_stages() < stages {
                let tested = batch.par_iter_mut().map(|(_, code, _, trial)| {
                    (!options.is_interrupted()).then(|| cascade.test(code, trial, stages, enough, seed))
                });
                if tested.collect::<Option<()>>().is_none() {
                    break;
                }
            }
            batch.iter().for_each(|&(at, _, _, trial)| trials[at] = trial);
            for (place, &(at, _, _, trial)) in batch.iter().enumerate() {
                if trial.lightest.is_none()
                    && (context.on_survivor)(family.construction(members[at]))? == Reply::Enough
                {
                    batch[place + 1..].iter().for_each(|(_, _, key, _)| _ = self.tested.keys.remove(key));
                    finished = at + 1;
                    break 'batches;
                }
            }
        }

        report.work += trials.iter().map(|trial| trial.effort).sum::<f64>();
        let screened = || (0..finished).filter(|&at| !repeated[at]);
        let count = |stage| screened().filter(|&at| trials[at].passed >= stage).count() as u64;
        report.passed = (0..=stages).map(count).collect();
        // A repeat is a try that failed.
        report.passed[0] = finished as u64;
        let near_misses = screened().filter(|&at| trials[at].lightest == Some(self.level - 1));
        let nearest =
            near_misses.max_by_key(|&at| trials[at].passed).filter(|&at| trials[at].passed + 3 >= stages);
        report.near_miss = nearest
            .filter(|_| context.wants_near_misses)
            .map(|at| (trials[at].passed, family.construction(members[at])));
        Ok(trials
            .iter()
            .zip(repeated)
            .map(|(trial, repeated)| if repeated { f64::MIN } else { trial.fitness() })
            .collect())
    }
}
