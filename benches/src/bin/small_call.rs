//! The Rust side of `benches/python.py`: what a proof from plain rows takes, in seconds, at best over some rounds.
//!
//! Standard input holds q, the rows and the number of calls in a round, as a JSON list.
#![forbid(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use champion_codes::LinearCode;
use champion_distance::Prover;
use champion_field::Field;

const ROUNDS: usize = 15;

fn main() -> Result<()> {
    let (q, rows, calls): (usize, Vec<Vec<u8>>, u32) = serde_json::from_reader(std::io::stdin())?;
    let (field, mut best) = (Field::new(q)?, f64::INFINITY);
    for _ in 0..ROUNDS {
        let started = Instant::now();
        for _ in 0..calls {
            black_box(Prover::new().distance(&LinearCode::from_rows(field, black_box(&rows))?)?);
        }
        best = best.min(started.elapsed().as_secs_f64() / f64::from(calls));
    }
    println!("{best}");
    Ok(())
}
