//! The paper's tables, and a comparison of search strategies, as Markdown.
#![forbid(unsafe_code)]

mod efficiency;
mod steering;
mod strategies;

use anyhow::Result;
use champion_classify::class_counts;
use champion_field::Field;
use clap::Parser;

/// The paper's tables, and a comparison of search strategies, as Markdown.
#[derive(Parser)]
enum Experiment {
    /// The number of inequivalent point sets: the paper's approximation beside the exact count
    Space,
    /// Proofs per champion: the random codes of a dataset against runs of the paper's genetic algorithm
    Efficiency(efficiency::Efficiency),
    /// The networks that steer a hunt
    #[command(subcommand)]
    Steering(steering::Task),
    /// The time and the proofs that each strategy needs to reach the best distance in hard cells
    Strategies {
        /// Runs of each strategy in each cell, one a thread
        #[arg(long, default_value_t = 10)]
        seeds: u64,
        /// The seconds after which a run is stopped, and counted at that time
        #[arg(long, default_value_t = 5.0)]
        cap: f64,
        /// Run only uniform random search and the default
        #[arg(long)]
        duel: bool,
    },
}

fn main() -> Result<()> {
    match Experiment::parse() {
        Experiment::Space => space(),
        Experiment::Efficiency(efficiency) => efficiency.run(),
        Experiment::Steering(task) => task.run(),
        Experiment::Strategies { seeds, cap, duel } => strategies::run(seeds, cap, duel),
    }
}

fn space() -> Result<()> {
    println!("| q | the paper's approximation | classes, by Burnside's lemma |\n|---|---|---|");
    for order in [7, 8, 9, 11, 13] {
        let exact = class_counts(Field::new(order)?)?
            .into_iter()
            .reduce(|sum, count| sum + count)
            .unwrap_or_default();
        let q = order as f64;
        println!(
            "| {q} | {:.2e} | {exact} |",
            (q - 1.0).powi(2).exp2() / (q * q * (q * q - 1.0) * (q * q - q))
        );
    }
    Ok(())
}
