//! The search among groups.
//!
//! A *visit* takes one group, lists the sums of modules that could reach a goal, and tries them for as long as a
//! success is expected to cost less than the *price*. That is the work that a success has lately taken, so a visit
//! ends when another group promises more.

mod belief;
mod experience;
mod features;
mod goals;
mod itinerary;
mod prospects;
mod screens;
mod tails;
mod visit;

use std::collections::BTreeMap;
use std::sync::Arc;

use champion_codes::group::Group;
use champion_codes::{CodeError, Restriction, Structure};
use champion_field::Field;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::experience::Experience;
use self::goals::Goals;
use self::itinerary::{Itinerary, Returns};
use self::screens::Screens;
use self::tails::Tails;
pub(crate) use self::visit::Purpose;
use self::visit::{Outcome, Promise, Visit};
use crate::steering::Lesson;
use crate::{Lessons, Options, SearchError, Steering};
use champion_records::tables::Parameters;

/// The visits that are made side by side. It is fixed, so that the threads do not change the result.
const ROUND: usize = 8;

/// A class of groups is judged by its codes, and for this share by the codes that it promised, which vary less.
const PROMISE_SHARE: f64 = 0.5;

/// A search has few finds to learn from. So it is told that most come from groups of up to this many times the length,
/// and on a first pass: the weight of a class falls with this power of any excess.
const USUAL_ORDERS: f64 = 3.0;
const DISFAVOUR: i32 = 4;
/// While no group is worth a visit, the price is raised by this factor each round, up to the second in all.
const SURCHARGE: f64 = 8.0;
const MOST_SURCHARGE: f64 = 1e6;
/// Each ground after the first is visited this much less, until it has shown its worth.
const LATER_GROUND: f64 = 0.15;
/// A steered survey visits any group that should yield this many times the mean. It takes a poorer one with the square
/// of its share of that as its chance, and passes over at most so many in a row.
const SURE_YIELD: f64 = 2.0;
const MOST_PASSED_OVER: usize = 8;

pub(crate) struct Survey {
    purpose: Purpose,
    itinerary: Itinerary,
    /// One for each restriction.
    grounds: Vec<(Goals, Tails)>,
    screens: Screens,
    surcharge: f64,
    pub(crate) state: SurveyState,
    pub(crate) steering: Option<Arc<Steering>>,
    /// What the visits have come to, if that is wanted.
    pub(crate) lessons: Option<Lessons>,
}

/// What a store keeps of a survey.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SurveyState {
    /// The rounds so far. Each has its own random streams.
    pub(crate) runs: u64,
    classes: BTreeMap<String, Returns>,
    experience: Experience,
}

impl Survey {
    /// A survey of the codes over a field that have any of these restrictions, of which the first is the likeliest.
    pub(crate) fn new(
        field: Field,
        restrictions: &[Restriction],
        longest: usize,
        purpose: Purpose,
        seed: u64,
    ) -> Result<Self, CodeError> {
        let grounds =
            restrictions.iter().map(|&restriction| Ok((restriction.linear_field(field)?, restriction)));
        let grounds = grounds.collect::<Result<Vec<_>, CodeError>>()?;
        let ground = |&(field, restriction): &(Field, Restriction)| {
            let tails = match restriction {
                Restriction::None if purpose == Purpose::Hunt => Tails::new(field),
                Restriction::Quantum(Structure::Hermitian) => Tails::whole_spaces(field),
                _ => Tails::default(),
            };
            (Goals::new(field, restriction), tails)
        };
        Ok(Self {
            purpose,
            itinerary: Itinerary::new(&grounds, longest, seed),
            grounds: grounds.iter().map(ground).collect(),
            screens: Screens::default(),
            surcharge: 1.0,
            state: SurveyState::default(),
            steering: None,
            lessons: None,
        })
    }

    /// Drops the doubt about small codes, which holds only for records.
    pub(crate) fn seek_known_codes(&mut self) {
        self.state.experience.seeks_known_codes = true;
    }

    /// Takes these goals in place of the last. `worth` says what one counts for, and is asked of the hopeful ones alone.
    pub(crate) fn aim(&mut self, goals: &[Parameters], worth: impl Fn(Parameters) -> f64, proof_limit: f64) {
        self.grounds.iter_mut().for_each(|ground| ground.0.aim(goals, &worth, proof_limit));
        self.surcharge = 1.0;
    }

    /// Whether no group could reach a goal at any reasonable price.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.surcharge > MOST_SURCHARGE
    }

    /// Visits the next groups.
    pub(crate) fn round(&mut self, price: f64, options: &Options) -> Result<Vec<Outcome>, SearchError> {
        let (price, SurveyState { runs, classes, experience }) = (price * self.surcharge, &mut self.state);
        let purpose = self.purpose;
        let trust = |experience: &Experience, goal| {
            if purpose == Purpose::Hunt { experience.trust(goal) } else { 1.0 }
        };
        self.grounds.iter_mut().for_each(|ground| ground.0.reckon(price, |goal| trust(experience, goal)));
        let (grounds, mut rng) = (&self.grounds, ChaCha8Rng::seed_from_u64(options.seed));
        rng.set_stream(*runs);
        *runs += 1;
        let favour = |ground: usize, group: &Group, passes: usize| {
            let size = group.projective_order() as f64 / (USUAL_ORDERS * grounds[ground].0.longest() as f64);
            let excess = if purpose == Purpose::Hunt { 1.0 } else { size.max(1.0) * (1 + passes) as f64 };
            excess.powi(-DISFAVOUR) * LATER_GROUND.powi(ground as i32)
        };
        let suits = |ground: usize, group: &Group| grounds[ground].0.suit(group.projective_order());
        let (steering, mut questions) = (self.steering.as_deref(), 0.0);
        let next = |_| {
            let mut stop = self.itinerary.next(classes, suits, favour, &mut rng)?;
            for steering in steering.iter().cycle().take(MOST_PASSED_OVER) {
                let expected =
                    steering.of_groups.factor(&features::of_group(stop.group, &grounds[stop.ground].0));
                questions += 1.0;
                if rng.random::<f64>() < (expected / SURE_YIELD).powi(2) {
                    break;
                }
                stop = self.itinerary.next(classes, suits, favour, &mut rng)?;
            }
            Some((stop, rng.fork()))
        };
        let stops: Vec<(_, ChaCha8Rng)> = (0..ROUND).map_while(next).collect();
        self.surcharge *= if stops.is_empty() { SURCHARGE } else { 1.0 };

        let keeps_lessons = self.lessons.is_some();
        let outcomes = stops.par_iter().map(|(stop, rng)| {
            let (goals, tails) = &grounds[stop.ground];
            Visit { goals, screens: &self.screens, tails, price, purpose, options, steering, keeps_lessons }
                .run(stop.group, &mut rng.clone())
        });
        let mut outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
        for ((stop, _), outcome) in stops.iter().zip(&mut outcomes) {
            outcome.work += questions * features::GROUP_SECONDS / stops.len() as f64;
            let mut codes = 0.0;
            for &Promise { goal, worth, successes, is_kept } in &outcome.promises {
                let expected = successes * trust(experience, goal);
                codes += worth * (PROMISE_SHARE * expected + (1.0 - PROMISE_SHARE) * f64::from(is_kept));
                experience.add(goal, successes, is_kept);
            }
            classes.entry(stop.class.to_owned()).or_default().add(codes, outcome.work);
            if let Some(lessons) = &mut self.lessons {
                let features = features::of_group(stop.group, &grounds[stop.ground].0);
                lessons.visits.push(Lesson { features, exposure: outcome.work, count: codes });
                lessons.prospects.append(&mut outcome.lessons);
            }
        }
        Ok(outcomes)
    }
}

#[cfg(test)]
mod tests {
    use champion_codes::Construction;
    use champion_distance::Prover;

    use super::*;

    #[test]
    fn the_shipped_networks_read_the_features_that_a_survey_gives() {
        let field = Field::new(5).unwrap();
        let mut survey = Survey::new(field, &[Restriction::None], 30, Purpose::Hunt, 0).unwrap();
        survey.aim(&[Parameters::linear(field, 30, 15, 9)], |_| 1.0, 10.0);
        survey.lessons = Some(Lessons::default());
        (0..3).for_each(|_| drop(survey.round(0.01, &Options::default()).unwrap()));
        let (Lessons { visits, prospects }, shipped) = (survey.lessons.unwrap(), Steering::shipped());
        assert_eq!(visits[0].features.len(), shipped.of_groups.inputs());
        assert_eq!(prospects[0].features.len(), shipped.of_prospects.inputs());
        assert!(visits.iter().chain(&prospects).flat_map(|it| &it.features).all(|it| it.is_finite()));
    }

    /// Modulo x¹¹ − 1 the modules of dimension 5 are their own duals, and no orbit has five coordinates.
    #[test]
    fn the_quantum_construction_x_lengthens_a_code_by_its_defect() {
        let (qubits, hermitian) = (Field::new(2).unwrap(), Restriction::Quantum(Structure::Hermitian));
        let mut survey = Survey::new(qubits, &[hermitian], 38, Purpose::Search, 0).unwrap();
        survey.aim(&[Parameters::quantum(qubits, 38, 18, 4)], |_| 1.0, 10.0);
        survey.grounds[0].0.reckon(1.0, |_| 1.0);
        let ((goals, tails), options) = (&survey.grounds[0], &Options::default());
        let visit = Visit {
            goals,
            screens: &survey.screens,
            tails,
            price: 1.0,
            purpose: Purpose::Search,
            options,
            steering: None,
            keeps_lessons: false,
        };
        let groups = champion_codes::group::library(3, 38);
        let group = groups.iter().find(|group| group.projective_order() == 11).unwrap();
        assert!(goals.suit(11));
        let outcomes = (0..20).map(|seed| visit.run(group, &mut ChaCha8Rng::seed_from_u64(seed)).unwrap());
        let mut survivors = outcomes.flat_map(|outcome| outcome.survivors);
        let lengthened = survivors.find(|survivor| match &survivor.construction {
            Construction::Stabiliser { of, .. } => matches!(**of, Construction::Extended { .. }),
            _ => false,
        });
        let code = lengthened.unwrap().code;
        assert_eq!((code.length(), code.dimension()), (38, 18));
        assert!(Prover::new().distance(&code).unwrap().lower() >= 4);
    }
}
