//! Training the networks that steer a hunt, and comparing hunts with and without them at equal work.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use champion_field::Field;
use champion_records::Find;
use champion_records::tables::Tables;
use champion_search::{Hunt, Lessons, Options, Steering};

/// The order of a field, and some lengths.
type Ground = (usize, RangeInclusive<usize>);

#[rustfmt::skip]
const TRAINING: [Ground; 15] = [
    (2, 131..=180), (2, 221..=256), (3, 100..=170), (3, 211..=243), (4, 40..=69), (4, 100..=160), (4, 201..=256),
    (5, 40..=69), (5, 100..=130), (7, 30..=59), (7, 85..=100), (8, 40..=69), (8, 100..=130), (9, 40..=69), (9, 100..=130),
];
/// No length of these is trained on.
#[rustfmt::skip]
const HELD_OUT: [Ground; 8] = [
    (2, 181..=220), (3, 171..=210), (4, 70..=99), (4, 161..=200), (5, 70..=99), (7, 60..=84), (8, 70..=99), (9, 70..=99),
];

#[derive(clap::Subcommand)]
pub enum Task {
    /// Hunt without steering and learn from that, then hunt with what was learnt and learn from both
    Learn {
        /// The file to write; the shipped one is crates/search/data/steering.json
        out: PathBuf,
        /// The seconds of work in each of the 30 hunts
        #[arg(long, default_value_t = 25.0)]
        work: f64,
    },
    /// Hunt with and without steering, on other lengths
    Compare {
        /// The networks [default: the shipped ones]
        #[arg(long)]
        networks: Option<PathBuf>,
        /// The seconds of work in each hunt
        #[arg(long, default_value_t = 20.0)]
        work: f64,
        /// The seeds; learning has 1 and 2
        #[arg(long, value_delimiter = ',', default_value = "30,31,32")]
        seeds: Vec<u64>,
    },
}

/// What a hunt from a cold start has won against the table, with the catalogue left out.
struct Haul {
    /// None of them follows from another.
    records: usize,
    cells: usize,
    seconds: f64,
    lessons: Lessons,
}

fn hunt((q, lengths): &Ground, steering: Option<Arc<Steering>>, seed: u64, work: f64) -> Result<Haul> {
    let (tables, folder) = (Tables::bundled().ignoring_catalogue(true), tempfile::tempdir()?);
    let mut options = Options::default().seed(seed).proof_limit(Duration::from_secs(2));
    options.steering = steering;
    let started = Instant::now();
    let mut hunt = Hunt::new(Field::new(*q)?, lengths.clone(), &tables, folder.path(), &options)?;
    hunt.keep_lessons();
    hunt.run(|hunt| if hunt.statistics().work < work { Continue(()) } else { Break(()) })?;
    let seconds = started.elapsed().as_secs_f64();

    let mut codes = Vec::from_iter(hunt.finds().iter().map(Find::parameters));
    codes.retain(|&code| hunt.known_before(code).is_some_and(|known| code.d > known));
    let follows = |at: usize| {
        (0..codes.len())
            .any(|other| codes[other].gives(&codes[at]) && (codes[other] != codes[at] || other < at))
    };
    let (records, cells) =
        ((0..codes.len()).filter(|&at| !follows(at)).count(), tables.improved_cells(&codes)?.len());
    Ok(Haul { records, cells, seconds, lessons: hunt.lessons().cloned().unwrap_or_default() })
}

impl Task {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Learn { out, work } => learn(&out, work),
            Self::Compare { networks: None, work, seeds } => compare(&Steering::shipped(), work, &seeds),
            Self::Compare { networks: Some(file), work, seeds } => {
                compare(&Arc::new(serde_json::from_slice(&std::fs::read(file)?)?), work, &seeds)
            }
        }
    }
}

fn learn(out: &Path, work: f64) -> Result<()> {
    let (mut hunts, mut steering) = (Vec::new(), None);
    for seed in [1, 2] {
        for ground in &TRAINING {
            let haul = hunt(ground, steering.clone(), seed, work)?;
            eprintln!("{ground:?}: {} records", haul.records);
            hunts.push(haul.lessons);
        }
        steering = Some(Arc::new(Steering::learn(&hunts, 0).context("no hunt found a record")?));
    }
    Ok(std::fs::write(out, serde_json::to_string(&steering.as_deref())? + "\n")?)
}

fn compare(steering: &Arc<Steering>, work: f64, seeds: &[u64]) -> Result<()> {
    println!(
        "| q | lengths | seed | records | steered | cells | steered | seconds | steered |\n|{}",
        "---|".repeat(9)
    );
    for &seed in seeds {
        for ground @ (q, lengths) in &HELD_OUT {
            let (plain, steered) =
                (hunt(ground, None, seed, work)?, hunt(ground, Some(steering.clone()), seed, work)?);
            println!(
                "| {q} | {lengths:?} | {seed} | {} | {} | {} | {} | {:.1} | {:.1} |",
                plain.records, steered.records, plain.cells, steered.cells, plain.seconds, steered.seconds
            );
        }
    }
    Ok(())
}
