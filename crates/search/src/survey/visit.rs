//! Trying the prospects of one group, the most promising first.

use std::sync::Arc;
use std::time::Duration;

use champion_codes::group::{Atlas, Group, Sample};
use champion_codes::{CodeError, Construction, Structure};
use champion_distance::{Logicals, Refuter};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::belief::{Belief, prior_chance};
use super::features;
use super::goals::{Goals, seconds_per_code};
use super::prospects::{Listing, Part, Prospect, omitted};
use super::screens::{Screens, Stage};
use super::tails::Tails;
use crate::judge::{Judgement, LONG_PROOF_SECONDS, UnprovedCode};
use crate::odds::{REFUTED_PROOF_PARTS, log_least_proof_seconds};
use crate::steering::Lesson;
use crate::{Options, SearchError, Steering};
use champion_records::tables::Parameters;
use champion_records::{Find, StandIn};

/// A visit ends after this many times the price, or after this much work, so that other groups get their turn.
const LONGEST_VISIT: [f64; 2] = [2.0, 4.0];
/// The work of drawing the orbits of a group: a fixed part, and one for each element.
const ATLAS_SECONDS: [f64; 2] = [1e-3, 2e-6];

/// A success costs about this many proofs, with those that end in a refutation and that of the exact distance.
const PROOFS: f64 = 3.0;
/// The quantum table is so soft that a hunt there meets few refutations, and its first proof mostly gives the distance.
const QUANTUM_PROOFS: f64 = 1.0;
/// The work of computing one vector of a sample.
const ROW_SECONDS: f64 = 8e-9;
/// The work of setting out on a prospect.
const PROSPECT_SECONDS: f64 = 1e-5;
/// The share of its effort that a stage uses when it ends in a refutation.
const REFUTING_SHARE: f64 = 0.5;
/// Later stages add little once this share of the light orbits has been met, and the proof takes over.
const ENOUGH_EXPOSURE: f64 = 0.97;
/// The order that is taken for the stabiliser of a word which has one.
const STABILISER: f64 = 4.0;
/// A small family is left after this many draws for each of its codes.
const DRAWS_PER_CODE: f64 = 1.5;
/// Modules are exchanged for their like once in this many draws.
const DRAWS_PER_SHUFFLE: u64 = 4;
/// A prospect is left when its modules have failed to fit this many times more than they have fitted.
const MISFITS: u64 = 2;

/// A hunt proves its finds as it goes, adds tails, and learns which cells are barren. A search has no other cell to go
/// to, wants codes that keep the whole group, and decides for itself whose distance to find.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Hunt,
    Search,
}

pub(super) struct Visit<'a> {
    pub(super) goals: &'a Goals,
    pub(super) screens: &'a Screens,
    pub(super) tails: &'a Tails,
    pub(super) purpose: Purpose,
    pub(super) price: f64,
    pub(super) options: &'a Options,
    pub(super) steering: Option<&'a Steering>,
    pub(super) keeps_lessons: bool,
}

/// What a visit yielded.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) candidates: u64,
    pub(crate) proofs: u64,
    pub(crate) work: f64,
    pub(crate) finds: Vec<Find>,
    /// Codes that passed every stage, and whose proofs are long enough to need a checkpoint.
    pub(crate) survivors: Vec<UnprovedCode>,
    pub(super) promises: Vec<Promise>,
    pub(super) lessons: Vec<Lesson>,
    /// The goals that the finds and survivors reach.
    reached: Vec<Parameters>,
}

/// The successes that the odds promised of one prospect, and whether one came.
#[derive(Clone, Copy)]
pub(super) struct Promise {
    pub(super) goal: Parameters,
    pub(super) worth: f64,
    pub(super) successes: f64,
    pub(super) is_kept: bool,
}

/// The work that a prospect expects for one code, and for the proofs of a success.
#[derive(Clone, Copy)]
struct Costs {
    code: f64,
    proofs: f64,
}

impl Costs {
    fn of_success(self, chance: f64) -> f64 {
        self.code / chance + self.proofs
    }
}

impl Visit<'_> {
    pub(super) fn run(&self, group: &Group, rng: &mut ChaCha8Rng) -> Result<Outcome, SearchError> {
        let mut outcome = Outcome {
            work: ATLAS_SECONDS[0] + ATLAS_SECONDS[1] * group.order() as f64,
            ..Outcome::default()
        };
        let goals = self.goals;
        let draw = || {
            Atlas::draw(
                goals.field(),
                goals.restriction(),
                group,
                goals.longest(),
                goals.largest_module(),
                rng,
            )
        };
        let Some(atlas) = &(!self.options.is_interrupted()).then(draw).flatten().map(Arc::new) else {
            return Ok(outcome);
        };
        let Listing { mut prospects, work, .. } = Listing::new(atlas, self.goals, self.tails, rng);
        let of_group = features::of_group(group, goals);
        let features = |prospect: &Prospect| features::of_prospect(prospect, &of_group, atlas.order(), goals);
        let learnt =
            |prospect: &Prospect| self.steering.map_or(1.0, |it| it.of_prospects.factor(&features(prospect)));
        if self.steering.is_some() {
            outcome.work += features::PROSPECT_SECONDS * prospects.len() as f64;
            prospects.iter_mut().for_each(|prospect| prospect.trust *= learnt(prospect));
        }
        let mut priced: Vec<_> = prospects
            .iter()
            .take_while(|_| !self.options.is_interrupted())
            .filter_map(|prospect| self.priced(prospect))
            .collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));
        outcome.work += work;
        for (_, costs, prospect) in priced {
            if outcome.work > self.longest() || self.options.is_interrupted() {
                break;
            }
            if !outcome.reached.iter().any(|code| code.implies(&prospect.goal)) {
                let promise = self.pursue(prospect, atlas.order(), costs, &mut outcome, rng)?;
                outcome.promises.extend(promise);
                outcome.lessons.extend(promise.filter(|_| self.keeps_lessons).map(|promise| Lesson {
                    features: features(prospect),
                    exposure: promise.successes * prospect.trust / learnt(prospect),
                    count: f64::from(promise.is_kept),
                }));
            }
        }
        Ok(outcome)
    }

    fn structure(&self) -> Option<Structure> {
        self.goals.restriction().structure()
    }

    fn longest(&self) -> f64 {
        (LONGEST_VISIT[0] * self.price).min(LONGEST_VISIT[1])
    }

    /// The expected work of a success for its worth, unless that is above the price.
    fn priced<'p>(&self, prospect: &'p Prospect<'p>) -> Option<(f64, Costs, &'p Prospect<'p>)> {
        let (orbits, prover) = (prospect.light_orbits(), &self.options.prover);
        let (chance, limit) = (prospect.trust * prior_chance(orbits), self.options.proof_limit.as_secs_f64());
        let is_soft = self.purpose == Purpose::Hunt && self.structure().is_some();
        let costs = |screened: f64, proof: f64| Costs {
            code: seconds_per_code(screened, orbits),
            proofs: proof * if is_soft { QUANTUM_PROOFS } else { PROOFS },
        };
        let (with_tails, price) =
            (StandIn::under(prospect.goal, self.goals.restriction()), self.price * prospect.worth);
        let whole = prospect.parts.first().map_or(with_tails, |part| part.goal);
        // Planning a proof takes longer than many a prospect does, so a bound on its cost comes first.
        let least = log_least_proof_seconds(whole.code).exp();
        (costs(least, least).of_success(chance) <= price).then_some(())?;
        let screened = self.screens.proof_seconds(whole, whole.code.n, prover);
        (costs(screened, screened).of_success(chance) <= price).then_some(())?;
        // A tail takes the symmetry away. Orbits are rounded to a power of two, so that few proofs need planning.
        let longest = prospect.action.orbit_lengths().max().unwrap_or(1);
        let proof = match prospect.tails.is_empty() {
            // A ballot gains by the cycles, and the dear proofs of such a hunt show that most.
            true if is_soft && screened > LONG_PROOF_SECONDS / 4.0 => {
                self.screens.proof_seconds(whole, prospect.action.longest_cycle(), prover)
            }
            true if 3 * longest > whole.code.n => screened,
            true => self.screens.proof_seconds(whole, 1 << longest.ilog2(), prover),
            false => self.screens.proof_seconds(with_tails, 1, prover),
        };
        let costs = costs(screened, proof);
        Some((costs.of_success(chance) / prospect.worth, costs, prospect))
            .filter(|priced| priced.0 <= self.price && (proof <= limit || self.purpose == Purpose::Search))
    }

    fn pursue(
        &self,
        prospect: &Prospect,
        order: usize,
        costs: Costs,
        outcome: &mut Outcome,
        rng: &mut ChaCha8Rng,
    ) -> Result<Option<Promise>, SearchError> {
        let (Prospect { action, role, parts, .. }, mut summands) = (prospect, prospect.summands.clone());
        let stages: Vec<_> =
            parts.iter().map(|part| self.screens.stages(part.goal, &self.options.prover)).collect();
        let exposures = exposures(prospect, &stages, order);
        let (mut belief, mut sample) =
            (Belief::new(prospect.light_orbits(), &exposures), Sample::new(action, *role));
        let most_draws = DRAWS_PER_CODE * prospect.log_size.exp() + 1.0;
        let (start, mut codes, mut misfits) = (outcome.work, 0u64, 0);
        outcome.work += PROSPECT_SECONDS;
        let (mut promised, mut is_kept) = (0.0, false);
        while (codes as f64) < most_draws && misfits < MISFITS + 2 * codes && !self.options.is_interrupted() {
            // The forecast counts for one code.
            let code = (outcome.work - start + costs.code) / (codes + 1) as f64;
            if (Costs { code, ..costs }).of_success(prospect.trust * belief.chance())
                > self.price * prospect.worth
                || outcome.work - start > self.longest()
            {
                break;
            }
            if (codes + misfits).is_multiple_of(DRAWS_PER_SHUFFLE) {
                summands = action.shuffled(&summands, *role, rng);
            }
            let fits = sample.redraw(&summands, rng);
            outcome.work += ROW_SECONDS * sample.take_rows_made() as f64;
            if !fits {
                misfits += 1;
                continue;
            }
            (codes, outcome.candidates) = (codes + 1, outcome.candidates + 1);
            promised += belief.chance();
            let passed = screen(
                prospect,
                (&sample, self.structure()),
                &stages,
                exposures.len(),
                &mut outcome.work,
                rng,
            )?;
            if passed == exposures.len() && self.prove(prospect, &sample, outcome)? {
                is_kept = true;
                break;
            }
            belief.observe(passed);
        }
        let promise = Promise { goal: prospect.goal, worth: prospect.worth, successes: promised, is_kept };
        Ok((codes > 0).then_some(promise))
    }

    /// Returns whether the code is good, or has been handed on.
    fn prove(
        &self,
        prospect: &Prospect,
        sample: &Sample,
        outcome: &mut Outcome,
    ) -> Result<bool, SearchError> {
        let (unproved, goal) = (UnprovedCode::new(construction(prospect, sample))?, prospect.goal);

        let cost = unproved.proof_seconds(goal.d, &self.options.prover);
        // Proofs side by side could together pass a cap on memory.
        let may_prove = cost <= LONG_PROOF_SECONDS && self.options.prover.memory_cap().is_none();
        if !may_prove || self.purpose == Purpose::Search {
            if may_prove {
                outcome.work += cost / REFUTED_PROOF_PARTS;
                if self.options.limited_prover().at_least(&unproved.code, goal.d)?.bounds().upper() < goal.d {
                    return Ok(false);
                }
            }
            outcome.survivors.push(unproved);
            outcome.reached.push(goal);
            return Ok(true);
        }
        // The forecast takes the group to be cyclic. If it is far off, the hunt decides what the proof is worth.
        let limit = Duration::from_secs_f64(LONG_PROOF_SECONDS).min(self.options.proof_limit);
        let (judgement, work) = unproved.judge(goal.d, &self.options.clone().proof_limit(limit))?;
        (outcome.proofs, outcome.work) = (outcome.proofs + 1, outcome.work + work);
        match judgement {
            Judgement::Refuted(_) => return Ok(false),
            Judgement::Proved(find) => {
                outcome.reached.push(find.parameters());
                outcome.finds.push(*find);
            }
            Judgement::Open(candidate) => outcome.survivors.push(UnprovedCode::new(candidate.construction)?),
        }
        Ok(true)
    }
}

/// The exposure of each stage that is worth running, as the mean over the light orbits of all parts.
fn exposures(prospect: &Prospect, stages: &[Arc<[Stage]>], order: usize) -> Vec<f64> {
    let (total, mut exposures) = (prospect.light_orbits().max(f64::MIN_POSITIVE), Vec::new());
    for index in 0..stages.iter().map(|stages| stages.len()).max().unwrap_or(0) {
        let met = |(part, stages): (&Part, &Arc<[Stage]>)| {
            let share = |length: f64| 1.0 - (-stages[index.min(stages.len() - 1)].sightings * length).exp();
            let fixed = (part.light_orbits - part.free_orbits).max(0.0);
            part.free_orbits * share(order as f64) + fixed * share((order as f64 / STABILISER).max(1.0))
        };
        exposures.push(prospect.parts.iter().zip(stages).map(met).sum::<f64>() / total);
        if exposures[index] >= ENOUGH_EXPOSURE {
            break;
        }
    }
    exposures
}

/// The number of stages that every part passes.
fn screen(
    prospect: &Prospect,
    (sample, structure): (&Sample, Option<Structure>),
    stages: &[Arc<[Stage]>],
    count: usize,
    work: &mut f64,
    rng: &mut ChaCha8Rng,
) -> Result<usize, CodeError> {
    let mut words = Vec::new();
    for index in 0..count {
        for (place, (part, stages)) in prospect.parts.iter().zip(stages).enumerate() {
            if index == 0 {
                *work += reduction_seconds(part.goal);
                words.push(match structure.filter(|_| prospect.tails.is_empty()) {
                    Some(structure) => Logicals::of_stabiliser(&sample.sum(), structure)?,
                    None => Logicals::from(&sample.code(part.omitted)),
                });
            }
            let Some(&Stage { effort, .. }) = stages.get(index) else { continue };
            let refuter = Refuter::new().seed(rng.random()).effort(Duration::from_secs_f64(effort));
            if words[place].refute(&refuter, part.goal.code.d).is_some() {
                *work += effort * REFUTING_SHARE;
                return Ok(index);
            }
            *work += effort;
        }
    }
    Ok(count)
}

/// The work of building a code's matrix and reducing it once.
fn reduction_seconds(goal: StandIn) -> f64 {
    let (n, k) = (goal.code.n as f64, goal.code.k as f64);
    goal.factor().powi(2) * (3e-6 + 1e-9 * n * k + 2e-11 * n * k * k)
}

fn construction(prospect: &Prospect, sample: &Sample) -> Construction {
    let with = |present: u32| sample.construction(omitted(prospect.role, prospect.tails.len(), present));
    match prospect.tails[..] {
        _ if !prospect.goal.is_linear() => sample.construction(0),
        [tail] => with(0b1).construction_x(with(0b0), tail.construction.clone()),
        [first, second] => with(0b11)
            .construction_xx([with(0b10), with(0b01)], [first, second].map(|tail| tail.construction.clone())),
        _ => with(0),
    }
}
