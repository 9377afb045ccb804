//! Finds a Python, and makes fresh environments with it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};
use tempfile::TempDir;

use crate::workspace::run;

/// The oldest for which libtorch and qLDPC have wheels.
const OLDEST: (u32, u32) = (3, 11);
const NAMES: [&str; 6] = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
pub const PIP_INSTALL: [&str; 6] =
    ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"];

/// The name of a Python that is new enough and has pip.
pub fn find() -> Result<&'static str> {
    choose(NAMES.into_iter().filter_map(|python| {
        let output = Command::new(python).args(["-m", "pip", "--version"]).output().ok()?;
        Some((python, String::from_utf8_lossy(&output.stdout).into_owned()))
    }))
}

/// The first Python that is new enough, given what `pip --version` says in each. With an older one, pip would
/// only report that it finds no such version of a package.
fn choose<'a>(pips: impl IntoIterator<Item = (&'a str, String)>) -> Result<&'a str> {
    let version = |pip: &str| {
        let (major, minor) = pip.trim().rsplit_once("(python ")?.1.strip_suffix(')')?.split_once('.')?;
        Some((major.parse().ok()?, minor.parse().ok()?))
    };
    let mut found = None;
    for (python, version) in pips.into_iter().filter_map(|(python, pip)| Some((python, version(&pip)?))) {
        if version >= OLDEST {
            return Ok(python);
        }
        found.get_or_insert(format!("{python} is {}.{}", version.0, version.1));
    }
    let ((major, minor), found) = (OLDEST, found.as_deref().unwrap_or("there is no Python with pip"));
    bail!("this needs Python {major}.{minor} or later, and {found}")
}

/// A virtual environment in a temporary folder, from which nothing of the checkout can be imported.
pub struct Environment(TempDir);

impl Environment {
    pub fn new() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        run(Command::new(find()?).args(["-m", "venv"]).arg(folder.path().join("venv")))?;
        Ok(Self(folder))
    }

    /// The folder in which its programs run.
    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    /// A program that is installed in it.
    pub fn command(&self, name: &str) -> Command {
        let mut command = Command::new(self.programs().join(name));
        command.current_dir(self.folder()).env_remove("PYTHONPATH").env_remove("PYTHONHOME");
        command
    }

    /// `pip install`, which still needs its packages.
    pub fn install(&self) -> Command {
        let mut pip = self.command("python");
        pip.args(PIP_INSTALL);
        pip
    }

    fn programs(&self) -> PathBuf {
        self.folder().join(if cfg!(windows) { "venv/Scripts" } else { "venv/bin" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_python_that_is_too_old_is_passed_over_or_named() {
        let old =
            ("python3", "pip 21.2.3 from /usr/lib/python3.9/site-packages/pip (python 3.9)\n".to_owned());
        let new = ("python3.11", "pip 24.0 from /opt/a (b)/pip (python 3.11)\r\n".to_owned());
        assert_eq!(choose([old.clone(), new]).unwrap(), "python3.11");
        let refusal = choose([old]).unwrap_err().to_string();
        assert!(refusal.contains("needs Python 3.11 or later") && refusal.contains("is 3.9"), "{refusal}");
        assert!(choose([]).unwrap_err().to_string().contains("no Python with pip"));
    }
}
