//! Running other people's programs.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use champion_codes::LinearCode;
use champion_codes::toric::PointSet;

/// How long something took, and the distances that it gave. `None` if it was stopped.
pub struct Timed {
    pub seconds: f64,
    pub distances: Option<Vec<usize>>,
}

/// Runs `program` in a scratch folder, with `input` as the file `input` and on standard input.
fn run(program: &Path, arguments: &[&str], input: &str, patience: f64) -> Result<(f64, Option<String>)> {
    let folder = tempfile::tempdir()?;
    let (input_path, output_path) = (folder.path().join("input"), folder.path().join("output"));
    fs::write(&input_path, input)?;
    let mut command =
        Command::new(program.canonicalize().with_context(|| format!("no {}", program.display()))?);
    command
        .args(arguments)
        .current_dir(&folder)
        .stdin(File::open(input_path)?)
        .stdout(File::create(&output_path)?);
    let started = Instant::now();
    let mut child = command.spawn()?;
    loop {
        let seconds = started.elapsed().as_secs_f64();
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{} failed: {status}", program.display());
            return Ok((seconds, Some(fs::read_to_string(output_path)?)));
        }
        if seconds > patience {
            child.kill()?;
            child.wait()?;
            return Ok((seconds, None));
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

pub fn debian_guava() -> PathBuf {
    format!("/usr/libexec/{}-linux-gnu/gap/pkg/guava/bin/minimum-weight", std::env::consts::ARCH).into()
}

pub fn guava(program: &Path, code: &LinearCode, patience: f64) -> Result<Timed> {
    let mut input = format!("{} {} {}\n", code.dimension(), code.length(), code.field().order());
    for row in code.generator().rows() {
        input.extend(row.iter().map(|entry| format!("{entry} ")).chain(["\n".to_owned()]));
    }
    let (seconds, output) = run(program, &["input"], &input, patience)?;
    let distance = |output: String| {
        let line = output.lines().rev().find_map(|line| line.trim().strip_prefix("Minimum weight:"));
        anyhow::Ok(vec![line.context("GUAVA gave no answer")?.trim().parse()?])
    };
    Ok(Timed { seconds, distances: output.map(distance).transpose()? })
}

pub fn toric_distances(program: &Path, sets: &[PointSet], patience: f64) -> Result<Timed> {
    let input: String = sets.iter().map(|points| format!("{points}\n")).collect();
    let (seconds, output) =
        run(program, &["distance", &sets[0].field().order().to_string()], &input, patience)?;
    let distances =
        |output: String| output.lines().map(|line| line.rsplit(' ').next().unwrap_or(line).parse()).collect();
    Ok(Timed { seconds, distances: output.map(distances).transpose()? })
}

/// Random point sets over GF(8) with k = 18 that it shows to have d < 22, in a second.
pub fn rejection_rate(program: &Path) -> Result<f64> {
    let (seconds, output) = run(program, &["hunt", "8", "18", "22", "2"], "", f64::INFINITY)?;
    let count =
        output.as_deref().and_then(|output| output.split_whitespace().nth_back(1)).context("no count")?;
    Ok(count.parse::<f64>()? / seconds)
}
