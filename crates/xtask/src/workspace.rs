//! Cargo commands, and the programs that they build, with libtorch set up.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt};

use anyhow::{Context, Result};

use crate::libtorch::Libtorch;

pub struct Workspace {
    libtorch: Libtorch,
}

impl Workspace {
    pub fn new(libtorch: Libtorch) -> Self {
        Self { libtorch }
    }

    pub fn libtorch(&self) -> &Libtorch {
        &self.libtorch
    }

    pub fn cargo(&self) -> Command {
        let mut cargo = cargo();
        self.libtorch.set_up(&mut cargo);
        cargo
    }

    /// A cargo command over every package, with the model.
    ///
    /// Cargo compiles the bindings to libtorch again for each profile and for each selection of packages
    /// (whose features reach the bindings' build script), so all tasks share this one.
    pub fn everything(&self, subcommand: &str) -> Command {
        let mut cargo = self.cargo();
        let features = if env::var_os("CHAMPION_MPI").is_some() { "model,mpi" } else { "model" };
        cargo.args([subcommand, "--release", "--workspace", "--features", features]);
        cargo
    }

    pub fn champion(&self) -> Result<Command> {
        // Naming an example turns on the features of the dev-dependencies, so the tests reuse this build.
        run(self.everything("build").args(["--bin", "champion", "--example", "balanced_dataset"]))?;
        Ok(self.command(&target_folder()?.join("release/champion")))
    }

    pub fn example(&self, name: &str) -> Result<Command> {
        run(self.everything("build").args(["--example", name]))?;
        Ok(self.command(&target_folder()?.join("release/examples").join(name)))
    }

    fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        self.libtorch.set_up(&mut command);
        command
    }
}

/// Cargo without libtorch.
pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate lies in crates/xtask")
}

/// This program lies in a profile's folder of the target directory.
pub fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("cannot find the target directory")?.to_owned())
}

/// The exit status of a program that failed.
#[derive(Debug)]
pub struct Failed(pub u8);

impl fmt::Display for Failed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "exit status {}", self.0)
    }
}

impl std::error::Error for Failed {}

pub fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {program}"))?;
    match status.code().with_context(|| format!("{program} ended with {status}"))? {
        0 => Ok(()),
        code => Err(Failed(code.try_into().unwrap_or(1)).into()),
    }
}
