//! Whole runs on strings of 64 bits.

use std::collections::HashSet;
use std::ops::ControlFlow;

use champion_evolve::{
    Evolution, Limits, Mutation, Parallel, Population, Selection, Settings, SettingsError, Space, StepError,
    Stop,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The genomes inside a mask. Unless `crosses`, every crossover fails.
#[derive(Clone, Copy)]
struct Bits {
    mask: u64,
    crosses: bool,
}

const ALL: Bits = Bits { mask: u64::MAX, crosses: true };

impl Space for Bits {
    type Genome = u64;

    fn sample(&self, rng: &mut ChaCha8Rng) -> u64 {
        rng.random::<u64>() & self.mask
    }

    fn mutate(&self, bits: &mut u64, rng: &mut ChaCha8Rng) {
        *bits ^= 1 << rng.random_range(0..64) & self.mask;
    }

    fn mutate_each(&self, bits: &mut u64, rate: f64, rng: &mut ChaCha8Rng) {
        (0..64).for_each(|bit| *bits ^= u64::from(rng.random::<f64>() < rate) << bit & self.mask);
    }

    fn cross(&self, first: &u64, second: &u64, rng: &mut ChaCha8Rng) -> Option<[u64; 2]> {
        let swap = (first ^ second) & u64::MAX << rng.random_range(1..64);
        self.crosses.then_some([first ^ swap, second ^ swap])
    }
}

fn ones(bits: &u64) -> f64 {
    f64::from(bits.count_ones())
}

fn evolve(space: Bits, settings: Settings, limits: Limits, seed: u64) -> (Population<u64>, Stop) {
    let (mut population, mut best) = (Population::new(), 0.0);
    let observer = |population: &Population<u64>| {
        let members = population.members();
        assert!(members.len() <= settings.population);
        assert!(members.is_sorted_by(|a, b| a.fitness >= b.fitness));
        assert!(members.iter().all(|member| member.fitness == ones(&member.genome)));
        assert!(members[0].fitness >= std::mem::replace(&mut best, members[0].fitness), "the elite was lost");
        ControlFlow::Continue(())
    };
    let (evolution, mut rng) = (Evolution::new(space, settings).unwrap(), ChaCha8Rng::seed_from_u64(seed));
    let stop = evolution.run(&mut population, &mut Parallel(ones), limits, &mut rng, observer).unwrap();
    (population, stop)
}

#[test]
fn every_selection_finds_the_optimum() {
    for selection in [Selection::StochasticUniversal, Selection::Tournament(2), Selection::Rank(1.8)] {
        let mut settings = Settings::default();
        settings.selection = selection;
        let (population, stop) = evolve(ALL, settings, Limits::generations(400).target(64.0), 1);
        assert_eq!((population.members()[0].genome, stop), (u64::MAX, Stop::Target), "{selection:?}");
    }
}

#[test]
fn the_paper_preset_scores_300_genomes_and_then_270_for_200_generations() {
    let mut batches = Vec::new();
    let mut fitness = |genomes: &[u64]| {
        batches.push(genomes.len());
        Ok::<_, ()>(genomes.iter().map(ones).collect())
    };
    let (evolution, mut population) = (Evolution::new(ALL, Settings::paper()).unwrap(), Population::new());
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let stop = evolution
        .run(&mut population, &mut fitness, Limits::paper(), &mut rng, |_| ControlFlow::Continue(()));
    assert_eq!(stop, Ok(Stop::Generations));
    assert_eq!(batches, [vec![300], vec![270; 200]].concat());
    assert_eq!(population.members().len(), 300);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| evolve(ALL, Settings::default(), Limits::generations(10), 5))
    };
    assert_eq!(on(1), on(3));
    assert_ne!(on(1), evolve(ALL, Settings::default(), Limits::generations(10), 6));
}

#[test]
fn a_run_that_its_observer_keeps_stopping_equals_an_unbroken_one() {
    let evolution = Evolution::new(ALL, Settings::default()).unwrap();
    let (mut population, mut rng, limits) =
        (Population::new(), ChaCha8Rng::seed_from_u64(5), Limits::generations(10));
    let mut run =
        || evolution.run(&mut population, &mut Parallel(ones), limits, &mut rng, |_| ControlFlow::Break(()));
    assert_eq!(std::iter::repeat_with(&mut run).take_while(|stop| *stop == Ok(Stop::Observer)).count(), 11);
    assert_eq!(population, evolve(ALL, Settings::default(), limits, 5).0);
}

#[test]
fn a_tiny_space_whose_crossover_always_fails_stalls_with_distinct_members() {
    let space = Bits { mask: 0b111, crosses: false };
    let (population, stop) = evolve(space, Settings::default(), Limits::generations(99).patience(4), 0);
    assert_eq!((stop, population.generations(), population.members().len()), (Stop::Stalled, 5, 8));
    assert_eq!(population.members().iter().map(|member| member.genome).collect::<HashSet<_>>().len(), 8);
}

#[test]
fn odd_scores_and_failures_leave_a_sound_population() {
    let (evolution, mut population) = (Evolution::new(ALL, Settings::paper()).unwrap(), Population::new());
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut odd = Parallel(|bits: &u64| [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][(bits % 3) as usize]);
    (0..3).for_each(|_| evolution.step(&mut population, &mut odd, &mut rng).unwrap());
    assert!(population.members().iter().all(|member| member.fitness.is_finite()));
    assert_eq!(population.members()[0].genome % 3, 1);

    let before = population.clone();
    assert_eq!(
        evolution.step(&mut population, &mut |_: &[u64]| Err("broken"), &mut rng),
        Err(StepError::Fitness("broken"))
    );
    let short = evolution.step(&mut population, &mut |_: &[u64]| Ok::<_, ()>(vec![0.0]), &mut rng);
    assert!(matches!(short, Err(StepError::ScoreCount { found: 1, .. })));
    assert_eq!(population, before);
}

#[test]
fn impossible_settings_are_refused() {
    let refusal = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        Evolution::new(ALL, settings).err()
    };
    assert!(matches!(refusal(|s| s.elite = 96), Some(SettingsError::NoRoom { .. })));
    assert!(matches!(refusal(|s| s.immigrants = usize::MAX), Some(SettingsError::NoRoom { .. })));
    assert!(refusal(|s| s.parents = 0).is_some());
    assert!(refusal(|s| s.crossover = f64::NAN).is_some());
    assert!(refusal(|s| s.selection = Selection::Tournament(0)).is_some());
    assert!(refusal(|s| s.selection = Selection::Rank(2.5)).is_some());
    let message = refusal(|s| s.mutation = Mutation::EachGene(10.0)).unwrap().to_string();
    assert_eq!(message, "the mutation rate is 10, but must be from 0 to 1");
}

#[test]
fn a_stored_population_opens() {
    let stored = r#"{"members":[{"genome":7,"fitness":3.0}],"generations":5,"stalled":2}"#;
    let population: Population<u64> = serde_json::from_str(stored).unwrap();
    assert_eq!(
        (population.best().unwrap().genome, population.generations(), population.stalled()),
        (7, 5, 2)
    );
}
