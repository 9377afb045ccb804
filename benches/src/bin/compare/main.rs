//! Times the prover against its rivals, on one thread and in one run, and checks every answer.
#![forbid(unsafe_code)]

mod rivals;
mod suites;

use std::path::PathBuf;

use anyhow::Result;
use champion_distance::Backend;
use clap::{Parser, ValueEnum};

/// Times the prover against its rivals, and prints Markdown tables.
#[derive(Parser)]
struct Options {
    /// What to run [default: everything]
    suites: Vec<Suite>,
    /// The back end to time [default: the fastest]
    #[arg(long)]
    backend: Option<Backend>,
    /// A folder with `toric-f7-magma.tsv` and `binary/N_K_D.txt`. Without it, random codes stand in
    #[arg(long)]
    data: Option<PathBuf>,
    /// GUAVA's `minimum-weight` [default: where Debian's gap-guava-bin puts it]
    #[arg(long)]
    guava: Option<PathBuf>,
    /// Another toric program to time in place of our portable path. `PROGRAM distance Q` must answer each
    /// line of points with "n k d", and `PROGRAM hunt Q K D SECONDS` end with "N candidates"
    #[arg(long, value_name = "PROGRAM")]
    toric_rival: Option<PathBuf>,
    /// Stop a rival or a forced method after this many seconds, and report its time as a lower bound
    #[arg(long, default_value_t = 600.0)]
    patience: f64,
    /// Also time each forced method, to judge the planner
    #[arg(long)]
    methods: bool,
    /// Time no rival
    #[arg(long)]
    alone: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Eight hard toric codes
    Ladder,
    /// Thousands of toric codes over GF(7)
    Small,
    /// Rejecting random point sets over GF(8)
    Reject,
    /// Binary codes, against GUAVA
    Binary,
    /// Random ternary codes of length 70, against GUAVA
    Ternary,
    /// Random codes of length 46 without symmetry, against our portable Brouwer-Zimmermann
    Generic,
    /// Two threads against one
    Threads,
}

fn main() -> Result<()> {
    let options = Options::parse();
    println!("Back end: {}", options.backend.unwrap_or_default());
    let chosen = if options.suites.is_empty() { Suite::value_variants() } else { &options.suites };
    chosen.iter().try_for_each(|&suite| suites::run(&options, suite))
}
