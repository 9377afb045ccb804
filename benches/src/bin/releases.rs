//! Times the provers of two releases on the same codes, in turns and on one thread, and checks every answer.
#![forbid(unsafe_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use serde_json::{Value, json};

/// Compares two builds of the example `timed` of `champion-distance`, and prints Markdown tables.
#[derive(Parser)]
struct Options {
    /// The example as built from the earlier release
    earlier: PathBuf,
    /// The example as built from this one
    current: PathBuf,
    /// The seeds to prove each code of the ladder with. A dear code has the first alone
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// The back end of both [default: the fastest]
    #[arg(long)]
    backend: Option<String>,
}

/// Each code has its `construction`, and the parameters `q`, `n`, `k` and `d`.
fn ladder() -> Result<Vec<Value>> {
    let code = |line: &str| {
        let [q, k, d, points] = line.split('\t').collect::<Vec<_>>()[..] else { return None };
        let (q, k, d) = (q.parse::<u64>().ok()?, k.parse::<u64>().ok()?, d.parse::<u64>().ok()?);
        let points = format!("[{}]", points.replace('(', "[").replace(')', "]").replace(' ', ","));
        let construction = json!({ "kind": "toric", "q": q, "points": points.parse::<Value>().ok()? });
        Some(json!({ "q": q, "n": (q - 1).pow(2), "k": k, "d": d, "construction": construction }))
    };
    let lines = include_str!("../../data/ladder.tsv").lines().skip(1);
    lines.map(|line| code(line).with_context(|| format!("the ladder has the line `{line}`"))).collect()
}

fn dear_codes() -> Result<Vec<Value>> {
    Ok(include_str!("../../data/dear-codes.jsonl").lines().map(str::parse).collect::<Result<_, _>>()?)
}

/// The seconds that one proof takes, in a process of its own.
fn seconds(options: &Options, program: &Path, code: &Value, seed: u64) -> Result<f64> {
    let mut command = Command::new(program);
    command.arg(seed.to_string()).args(&options.backend).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().with_context(|| format!("cannot run {}", program.display()))?;
    write!(child.stdin.take().context("no standard input")?, "{}", code["construction"])?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{} failed: {}", program.display(), output.status);
    let (answer, d) = (String::from_utf8(output.stdout)?, &code["d"]);
    let time = answer.trim().strip_prefix(&format!("{d} {d} "));
    Ok(time
        .with_context(|| format!("{} answered `{}`, but d = {d}", program.display(), answer.trim()))?
        .parse()?)
}

fn table(options: &Options, name: &str, codes: &[Value], seeds: u64) -> Result<()> {
    println!("\n| {name} | earlier | current | ratio |\n|---|---|---|---|");
    let mut ratios = Vec::new();
    for code in codes {
        let (mut earlier, mut current) = (0.0, 0.0);
        for seed in 0..seeds {
            earlier += seconds(options, &options.earlier, code, seed)? / seeds as f64;
            current += seconds(options, &options.current, code, seed)? / seeds as f64;
        }
        let ([q, n, k, d], ratio) = (["q", "n", "k", "d"].map(|key| &code[key]), earlier / current);
        println!(
            "| [{n},{k},{d}] over GF({q}) | {:.1} ms | {:.1} ms | {ratio:.2}× |",
            earlier * 1e3,
            current * 1e3
        );
        ratios.push(ratio);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let least = ratios.into_iter().fold(f64::INFINITY, f64::min);
    println!("\nThe geometric mean of the ratios is {mean:.2}×, and the least is {least:.2}×.");
    Ok(())
}

fn main() -> Result<()> {
    let options = Options::parse();
    table(&options, "ladder", &ladder()?, options.seeds)?;
    table(&options, "dear code", &dear_codes()?, 1)
}
