//! The paper's measure of a search: distance computations for each code that reaches the best known.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context, Result};
use champion_codes::toric::{PointSet, ToricFamily, ToricMember};
use champion_dataset::Reader;
use champion_distance::{Prover, Verdict};
use champion_evolve::{Evolution, Limits, Population, Settings};
use champion_field::Field;
use champion_predict::{PredictError, ToricModel};
use champion_search::FamilySpace;
use champion_search::tables::{Tables, best_toric_distance};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Codes that were given to the prover, and those of them that are champions.
#[derive(Clone, Copy, Default)]
struct Yield(usize, usize);

impl Yield {
    fn cells(self) -> String {
        let each =
            if self.1 == 0 { "none".to_owned() } else { format!("{:.1}", self.0 as f64 / self.1 as f64) };
        format!("{} | {} | {each}", self.0, self.1)
    }
}

fn champion_distance(field: Field, k: usize) -> Option<usize> {
    best_toric_distance(field, k)
        .or_else(|| Tables::bundled().lookup(field, (field.order() - 1).pow(2), k).best_known())
}

pub fn run(dataset: &Path, runs: u64) -> Result<()> {
    let (mut random, mut field) = (BTreeMap::new(), None);
    for row in Reader::open(dataset)? {
        let row = row?;
        let start = || (champion_distance(row.field, row.dimension), Yield::default());
        let (target, Yield(codes, champions)) = random.entry(row.dimension).or_insert_with(start);
        (*codes, *champions, field) =
            (*codes + 1, *champions + usize::from(Some(row.lower) >= *target), Some(row.field));
    }
    let model = field.and_then(ToricModel::shipped).context("the dataset must be over GF(7) or GF(8)")?;
    println!("| k | d | random codes | champions | proofs each | evolved codes | champions | proofs each |");
    println!("|{}", "---|".repeat(8));
    for (k, (target, random)) in random {
        let target = target.context("the table has no such cell")?;
        println!("| {k} | {target} | {} | {} |", random.cells(), evolve(&model, k, target, runs)?.cells());
    }
    Ok(())
}

/// The paper's runs on the fitness 300 + predicted d. The distinct members of each last generation are judged.
fn evolve(model: &ToricModel, k: usize, target: usize, runs: u64) -> Result<Yield> {
    let evolution = Evolution::new(FamilySpace(ToricFamily::new(model.field(), k)?), Settings::paper())?;
    let (mut judged, mut champions) = (HashSet::new(), 0);
    for seed in 0..runs {
        let mut fitness = |members: &[ToricMember]| {
            let sets: Vec<PointSet> = members.iter().map(|member| member.points().clone()).collect();
            let score = |(d, set)| if judged.contains(set) { 10.0 } else { 300.0 + d };
            Ok::<_, PredictError>(model.predict_sets(&sets)?.into_iter().zip(&sets).map(score).collect())
        };
        let (mut population, mut rng) = (Population::new(), ChaCha8Rng::seed_from_u64(seed));
        evolution
            .run(&mut population, &mut fitness, Limits::paper(), &mut rng, |_| ControlFlow::Continue(()))?;
        for set in population.members().iter().map(|member| member.genome.points()) {
            if judged.insert(set.clone()) {
                champions +=
                    usize::from(matches!(Prover::new().at_least(&set.code(), target)?, Verdict::Proved(_)));
            }
        }
    }
    Ok(Yield(judged.len(), champions))
}
