//! `cargo xtask test`

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::python::Environment;
use crate::wheel;
use crate::workspace::{Workspace, root, run};

pub fn test(workspace: &Workspace, filter: Option<&str>) -> Result<()> {
    run(workspace.everything("test").args(filter))?;
    if filter.is_some() {
        return Ok(());
    }
    test_against_others(workspace)?;
    for program in test_programs(workspace, "distance")? {
        on_other_backends(Command::new(program).current_dir(root().join("crates/distance")))?;
    }
    wheel::test()
}

/// The ignored tests that compare Champion with Python, GAP and the reference data, as far as those are here.
fn test_against_others(workspace: &Workspace) -> Result<()> {
    let has_data = env::var_os("CHAMPION_REFERENCE_DATA").is_some_and(|folder| !folder.is_empty());
    let python = Environment::new()?;
    run(python.install().args(["numpy", "scipy"]))?;
    for (prefix, lack) in [
        ("python_", None),
        ("reference_", (!has_data).then_some("CHAMPION_REFERENCE_DATA is not set")),
        ("gap_", (!is_on_path("gap")).then_some("gap is not on the PATH")),
    ] {
        if let Some(reason) = lack {
            eprintln!("Skipping the {prefix}* tests: {reason}.");
            continue;
        }
        let mut tests = workspace.everything("test");
        tests.args(["--quiet", "--tests", "--", "--ignored", prefix]);
        run(tests.env("CHAMPION_PYTHON", python.command("python").get_program()))?;
    }
    Ok(())
}

fn is_on_path(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(&file).is_file())
}

/// The tests of one crate as the whole workspace has built them. Selecting its package would build it again.
fn test_programs(workspace: &Workspace, name: &str) -> Result<Vec<String>> {
    let mut cargo = workspace.everything("test");
    let output =
        cargo.args(["--no-run", "--quiet", "--message-format=json"]).stderr(Stdio::inherit()).output()?;
    let mut programs = Vec::new();
    for message in serde_json::Deserializer::from_slice(&output.stdout).into_iter() {
        let message: Value = message?;
        let manifest = Path::new(message["manifest_path"].as_str().unwrap_or_default());
        if message["profile"]["test"] == true && manifest.ends_with(format!("crates/{name}/Cargo.toml")) {
            programs.extend(message["executable"].as_str().map(str::to_owned));
        }
    }
    ensure!(output.status.success() && !programs.is_empty(), "cargo names no tests of {name}");
    Ok(programs)
}

/// Runs the command once for each kind of vector instructions that this machine has, but for the default.
pub fn on_other_backends(command: &mut Command) -> Result<()> {
    let backends = [
        ("portable", true),
        ("neon", cfg!(target_arch = "aarch64")),
        #[cfg(target_arch = "x86_64")]
        ("avx2", is_x86_feature_detected!("avx2")),
        #[cfg(target_arch = "x86_64")]
        ("avx512", is_x86_feature_detected!("avx512bw")),
    ];
    let mut here = Vec::from_iter(backends.into_iter().filter(|&(_, is_here)| is_here));
    // The widest is the default, on which the tests have run already.
    here.pop_if(|_| env::var_os("CHAMPION_BACKEND").is_none());
    here.into_iter().try_for_each(|(backend, _)| {
        eprintln!("With CHAMPION_BACKEND={backend}:");
        run(command.env("CHAMPION_BACKEND", backend))
    })
}
