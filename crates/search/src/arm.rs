//! One family at one level, with its odds. A search or a hunt keeps pulling its most promising arm.

use champion_codes::quasi_twisted::{QuasiTwistedFamily, Shape};
use champion_codes::{Construction, Family, Kind, Restriction, Structure};
use serde::{Deserialize, Serialize};

use crate::cascade::Cascade;
use crate::explore::{Context, Explorer, GroupRuns, Reply, Report, explorer};
use crate::odds::{Forecast, Tally, family_log_chance, log_chance, log_least_proof_seconds};
use crate::{Options, Predictor, SearchError};
use champion_records::tables::Parameters;
use champion_records::{StandIn, digest};

/// The work for one code until there is a forecast. It is low, so that no good arm is passed over unseen.
const HOPEFUL_SECONDS_PER_CODE: f64 = 1e-5;

pub(crate) struct Arm {
    name: String,
    goal: Parameters,
    structure: Option<Structure>,
    orbit_length: usize,
    /// A shape's family is built on first use, since most of a hunt's arms are never pulled.
    shape: Option<Shape>,
    explorer: Option<Box<dyn Explorer>>,
    plan: Option<(Cascade, Forecast)>,
    has_odds: bool,
    log_chance: f64,
    log_least_proof: f64,
    pub(crate) state: ArmState,
}

/// What a store keeps of an arm.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ArmState {
    pub(crate) runs: u64,
    /// The level at which the tally was taken.
    pub(crate) level: usize,
    pub(crate) tally: Tally,
    pub(crate) exhausted: bool,
}

impl Arm {
    pub(crate) fn of_family<F: Family + 'static>(family: F, options: &Options) -> Self {
        let kind = family.structure().map_or(Kind::Linear, |_| Kind::Stabiliser);
        let goal = Parameters::of_kind(kind, family.field(), family.length(), family.dimension(), 0);
        let mut arm =
            Self { structure: family.structure(), ..Self::new(family.name(), goal, family.orbit_length()) };
        arm.explorer = Some(explorer(family, digest(&arm.name), options));
        arm
    }

    /// Codes with any group of the library, under any of some restrictions.
    pub(crate) fn of_groups(name: &str, cell: Parameters, restrictions: Vec<Restriction>) -> Self {
        let structure = restrictions[0].structure();
        Self {
            explorer: Some(Box::new(GroupRuns::new(cell, restrictions))),
            structure,
            ..Self::new(name, cell, cell.n)
        }
    }

    /// Makes a family's arm comparable with those of shapes.
    pub(crate) fn with_odds(self) -> Self {
        Self { has_odds: true, ..self }
    }

    pub(crate) fn of_shape(shape: Shape, k: usize) -> Self {
        let goal = Parameters::linear(shape.field(), shape.length(), k, 0);
        let name = format!("quasi-twisted m={} a={}", shape.block_length(), shape.constant());
        let arm = Self::new(&name, goal, shape.block_length());
        Self { shape: Some(shape), has_odds: true, ..arm }
    }

    fn new(family: &str, goal: Parameters, orbit_length: usize) -> Self {
        let name = format!("q={} n={} k={} {family}", goal.q.order(), goal.n, goal.k);
        let state = ArmState::default();
        Self {
            name,
            goal,
            structure: None,
            orbit_length,
            shape: None,
            explorer: None,
            plan: None,
            has_odds: false,
            log_chance: 0.0,
            log_least_proof: f64::NEG_INFINITY,
            state,
        }
    }

    /// Its key in a store.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn goal(&self) -> Parameters {
        self.goal
    }

    /// Makes d ≥ `level` the goal. What was learnt at another level is dropped.
    pub(crate) fn aim(&mut self, level: usize) {
        if self.goal.d != level {
            (self.goal.d, self.plan) = (level, None);
            if self.has_odds {
                self.log_chance = match &self.shape {
                    Some(shape) => log_chance(shape, self.goal),
                    None => family_log_chance(self.goal, self.orbit_length),
                };
                self.log_least_proof = log_least_proof_seconds(self.goal);
            }
        }
        if self.state.level != level {
            self.state = ArmState { runs: self.state.runs, level, ..ArmState::default() };
        }
    }

    /// The logarithm of the chance of one code, before any is seen.
    pub(crate) fn prior(&self) -> f64 {
        self.log_chance
    }

    /// The logarithm of the expected work of the next success. Until the arm is planned, it is too low.
    pub(crate) fn log_work(&self) -> f64 {
        match &self.plan {
            _ if self.state.exhausted => f64::INFINITY,
            Some((_, forecast)) => forecast.log_work(&self.state.tally),
            None => (HOPEFUL_SECONDS_PER_CODE.ln() - self.log_chance).max(self.log_least_proof),
        }
    }

    /// The work of a proof, once the arm is planned.
    pub(crate) fn proof_seconds(&self) -> Option<f64> {
        self.plan.as_ref().map(|(cascade, _)| cascade.proof_seconds())
    }

    /// Asks the prover for its costs, which takes too long to do for every arm in advance.
    pub(crate) fn plan(&mut self, options: &Options) {
        if self.plan.is_none() {
            let cascade =
                Cascade::new(StandIn::new(self.goal, self.structure), self.orbit_length, &options.prover);
            let forecast = Forecast::new(&cascade, self.orbit_length.max(1), self.log_chance);
            self.plan = Some((cascade, forecast));
        }
    }

    /// Frees the population and the caches.
    pub(crate) fn rest(&mut self) {
        self.explorer.take_if(|_| self.shape.is_some());
    }

    /// Scores one generation.
    pub(crate) fn pull(
        &mut self,
        options: &Options,
        predictor: Option<&mut (dyn Predictor + '_)>,
        on_survivor: &mut dyn FnMut(Construction) -> Result<Reply, SearchError>,
    ) -> Result<Report, SearchError> {
        self.plan(options);
        if let (None, Some(shape)) = (&self.explorer, &self.shape) {
            let family = QuasiTwistedFamily::new(shape.clone(), self.goal.k)?;
            self.explorer = Some(explorer(family, digest(&self.name), options));
        }
        let (Some(explorer), Some((cascade, _))) = (&mut self.explorer, &self.plan) else {
            unreachable!("an arm has a family or a shape, and is planned")
        };
        let report = explorer.advance(Context {
            cascade,
            options,
            predictor,
            runs: &mut self.state.runs,
            wants_near_misses: self.has_odds,
            on_survivor,
        })?;
        self.state.tally.add(&report.passed, report.work);
        self.state.exhausted = explorer.is_exhausted();
        Ok(report)
    }
}
