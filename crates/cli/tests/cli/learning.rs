//! `dataset`, `train`, `predict`, `pipeline` and `search --model`, as a user runs them.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::tempdir;

fn champion(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_champion"));
    // Cargo sets the library path for tests, which would hide a missing rpath.
    command.current_dir(folder).env_remove("LD_LIBRARY_PATH").args(arguments.split_whitespace());
    command
}

fn run(folder: &Path, arguments: &str, status: i32) -> Output {
    let output = champion(folder, arguments).output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{arguments}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

fn json(folder: &Path, arguments: &str, status: i32) -> Vec<Value> {
    let text = String::from_utf8(run(folder, &format!("{arguments} --json"), status).stdout).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn refuses(folder: &Path, arguments: &str, cause: &str) {
    let output = run(folder, arguments, 2);
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.stdout.is_empty() && message.lines().count() == 1 && message.contains(cause), "{message}");
}

#[test]
fn a_dataset_resumes_to_the_same_file_at_any_thread_count() {
    let folder = tempdir().unwrap();
    let (folder, command) = (folder.path(), "dataset --q 5 --k 1,4-6 --count 100");
    let summary = json(folder, &format!("{command} --threads 1 --out a.csv"), 0).remove(0);
    assert_eq!(summary["rows"], 316);
    assert_eq!(summary["exhausted"], serde_json::json!([{"k": 1, "point_sets": 16}]));
    let whole = fs::read(folder.join("a.csv")).unwrap();
    fs::write(folder.join("b.csv"), &whole[..whole.len() / 2]).unwrap();
    assert!(
        json(folder, &format!("{command} --threads 3 --out b.csv"), 0)[0]["resumed"].as_u64() > Some(100)
    );
    assert_eq!(fs::read(folder.join("b.csv")).unwrap(), whole);

    refuses(folder, &format!("{command} --seed 1 --out a.csv"), "another dataset");
    refuses(folder, "dataset --q 6 --out c.csv", "6");
    refuses(folder, "dataset --q 5 --k 17 --out c.csv", "--k 17");
    assert!(!folder.join("c.csv").exists());
    let stopped = json(folder, "dataset --q 7 --k 18 --count 100000000 --time-limit 0.05 --out c.csv", 1);
    assert_eq!(stopped[0]["complete"], false);
}

#[cfg(not(feature = "model"))]
#[test]
fn without_libtorch_model_commands_say_how_to_get_it() {
    let folder = tempdir().unwrap();
    for command in [
        "train codes.csv --out model",
        "predict --q 7 --toric (0,0)",
        "pipeline",
        "search --family toric --q 7 --k 5 --model model",
    ] {
        refuses(folder.path(), command, "cargo xtask install");
    }
}

#[cfg(feature = "model")]
#[test]
fn a_trained_model_predicts_and_guides_a_search() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    run(folder, "dataset --q 5 --k 3-12 --count 100 --out codes.csv", 0);
    fs::write(folder.join("recipe.json"), run(folder, "train --print-recipe --epochs 4", 0).stdout).unwrap();
    let train = "train codes.csv --recipe recipe.json --out model";
    let history = json(folder, train, 0);
    assert_eq!(history[0]["epochs"].as_array().unwrap().len(), 4);
    assert!(history[0]["test"]["overall"]["k_mean"]["mae"].is_f64());
    assert_eq!(json(folder, train, 0), history);
    refuses(folder, "train codes.csv --out model", "another recipe");
    refuses(folder, "train codes.csv --preset paper-f8 --out other", "stage 1");
    refuses(folder, "train codes.csv --device cuda:99 --out other", "no device cuda:99");
    refuses(folder, "train recipe.json --out other", "no dataset");

    let sets = "(0,0) (0,1) (0,2) (0,3) (1,0) (1,1) (1,2) (2,0) (2,1) (3,0)\n{}\n(0,0) (0,1) (1,0) (4,0)\n";
    fs::write(folder.join("sets.txt"), sets).unwrap();
    let answers = json(folder, "predict --q 5 --toric-file sets.txt --model model", 0);
    assert_eq!(answers.iter().map(|answer| answer["k"].as_u64().unwrap()).collect::<Vec<_>>(), [10, 0, 3]);
    let predicted: Vec<_> = answers.iter().map(|answer| answer["predicted"].as_f64()).collect();
    assert!(matches!(predicted[..], [Some(low), None, Some(high)] if low + 3.0 < high), "{predicted:?}");
    refuses(folder, "predict --q 5 --toric (0,0)", "champion train");
    refuses(folder, "predict --q 7 --toric (0,0) --model model", "length 16 over GF(5)");

    let found = json(folder, "search --family toric --q 5 --k 6 --target 8 --model model", 0);
    assert_eq!((&found[0]["k"], &found[0]["d"]), (&6.into(), &8.into()));
    refuses(folder, "search --family toric --q 7 --k 6 --model model", "length 16 over GF(5)");

    let weights = folder.join("model/model.safetensors");
    fs::write(&weights, &fs::read(&weights).unwrap()[..5000]).unwrap();
    refuses(folder, "predict --q 5 --toric (0,0) --model model", "model.safetensors is truncated");
}

#[cfg(feature = "model")]
#[test]
fn a_killed_pipeline_resumes_and_ends_on_proved_codes() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let folder = tempdir().unwrap();
    let (folder, command) = (folder.path(), "pipeline --q 5 --k 4-6 --count 100 --epochs 3");
    let finds = json(folder, &format!("{command} --out whole"), 0);
    assert_eq!(finds.iter().map(|find| find["d"].as_u64().unwrap()).collect::<Vec<_>>(), [10, 8, 8]);

    let mut child =
        champion(folder, &format!("{command} --out killed")).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(notes.any(|line| line.unwrap().contains("epoch 1")));
    child.kill().unwrap();
    child.wait().unwrap();
    let table = String::from_utf8(run(folder, &format!("{command} --out killed"), 0).stdout).unwrap();
    assert!(table.lines().any(|line| line.starts_with("[16,6,8]") && line.ends_with("matches")), "{table}");
    let weights = |run: &str| fs::read(folder.join(run).join("model/model.safetensors")).unwrap();
    assert_eq!(weights("killed"), weights("whole"));
}
