//! The readers, on a large text and on one ten times as large.

use std::time::Instant;

use anyhow::{Result, ensure};
use champion_benches::random_code;
use champion_codes::text::{Language, MatrixOptions, Script, read_matrices, read_point_sets};
use champion_field::Field;

const ROWS: usize = 20;

/// The least of three times to read the text, which must have `expected` entries or points.
fn seconds(text: &str, expected: usize, read: impl Fn(&[u8]) -> Result<usize>) -> Result<f64> {
    let mut least = f64::INFINITY;
    for _ in 0..3 {
        let started = Instant::now();
        ensure!(read(text.as_bytes())? == expected, "a wrong size was read");
        least = least.min(started.elapsed().as_secs_f64());
    }
    Ok(least)
}

fn print_row(format: &str, time: impl Fn(usize) -> Result<f64>) -> Result<()> {
    let (small, large) = (time(100_000)?, time(1_000_000)?);
    println!("| {format} | {:.0} ms | {:.0} ms | {:.1}× |", small * 1e3, large * 1e3, large / small);
    Ok(())
}

pub fn run() -> Result<()> {
    println!("\n| format | 10⁵ entries or points | 10⁶ | ratio |\n|---|---|---|---|");
    let matrix = |bytes: &[u8]| Ok(read_matrices(bytes, &MatrixOptions::default())?[0].entries.len());
    for language in [Language::Plain, Language::Magma, Language::Gap, Language::Sage] {
        print_row(&format!("{language:?}"), |size| {
            seconds(&Script::new(language, &random_code(8, size / ROWS, ROWS, 1)?)?.to_string(), size, matrix)
        })?;
    }
    print_row("JSON", |size| {
        seconds(&format!("{{\"q\":8,\"generator\":{:?}}}", vec![vec![5; size / ROWS]; ROWS]), size, matrix)
    })?;
    print_row("MatrixMarket", |size| {
        let entries: String =
            (0..size).map(|at| format!("{} {} 1\n", at % ROWS + 1, at / ROWS + 1)).collect();
        let banner = "%%MatrixMarket matrix coordinate integer general";
        seconds(&format!("{banner}\n{ROWS} {} {size}\n{entries}", size / ROWS), size, matrix)
    })?;
    let points =
        |bytes: &[u8]| Ok(read_point_sets(bytes, Field::new(7)?)?.iter().map(|set| set.points.len()).sum());
    print_row("point sets", |size| seconds(&"(0,1) (1,1) (1,2) (2,0) (2,3)\n".repeat(size / 5), size, points))
}
