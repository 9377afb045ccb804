//! Builds the Python package, and tests it as a user would have it: installed, and away from the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::python::{self, Environment, PIP_INSTALL};
use crate::testing::on_other_backends;
use crate::workspace::{root, run, target_folder};

const MATURIN: &str = "1.16";
/// Runs before anything but NumPy is installed.
pub const FIRST_USE: &str = "import champion, importlib.metadata
assert champion.distance(champion.toric_code([(0, 0), (0, 1)], 5)) == 12
assert {'LICENSE-APACHE', 'LICENSE-MIT'} <= {file.name for file in importlib.metadata.files('champion-codes')}";

/// Pytest with the docstrings' and the manual's examples, and the comparison of the stubs with the module.
pub fn test() -> Result<()> {
    let environment = installed("requirements.txt")?;
    let (manual, readme) = (root().join("docs/python.md"), root().join("crates/python/README.md"));
    let examples = ["--doctest-modules", "--doctest-glob=*.md", "--pyargs", "champion"];
    run(pytest(&environment)
        .args(examples)
        .args([manual, readme, tests()])
        .arg("--ignore")
        .arg(tests().join("test_sage.py")))?;
    on_other_backends(pytest(&environment).arg(tests().join("test_process.py")).args(["-k", "global_pool"]))?;
    let stubtest = ["-m", "mypy.stubtest", "champion", "--mypy-config-file"];
    run(environment.command("python").args(stubtest).arg(root().join("pyproject.toml")))
}

pub fn test_in_sage() -> Result<()> {
    run(pytest(&installed("requirements-sage.txt")?).arg(tests().join("test_sage.py")))
}

/// Has maturin make one file, a `build` or an `sdist`, in an empty folder.
pub fn make(arguments: &[&str], folder: &Path) -> Result<PathBuf> {
    // It stays in one place, since PyO3 is compiled again whenever the path of its Python changes.
    let tools = target_folder()?.join(format!("maturin-{MATURIN}"));
    let maturin = tools.join("bin/maturin").with_extension(std::env::consts::EXE_EXTENSION);
    if !maturin.exists() {
        let mut pip = Command::new(python::find()?);
        run(pip.args(PIP_INSTALL).arg("--target").arg(&tools).arg(format!("maturin=={MATURIN}.*")))?;
    }
    run(Command::new(maturin).args(arguments).arg("--out").arg(folder).current_dir(root()))?;
    match &fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?[..] {
        [file] => Ok(file.path()),
        files => bail!("maturin made {} files, and not one", files.len()),
    }
}

/// A fresh environment with the wheel, and with these packages for its tests.
fn installed(requirements: &str) -> Result<Environment> {
    let environment = Environment::new()?;
    let wheel = make(&["build", "--release", "--locked"], &environment.folder().join("wheels"))?;
    run(environment.install().arg(wheel))?;
    run(environment.command("python").args(["-c", FIRST_USE]))?;
    run(environment.install().arg("--requirement").arg(tests().join(requirements)))?;
    Ok(environment)
}

fn tests() -> PathBuf {
    root().join("crates/python/tests")
}

fn pytest(environment: &Environment) -> Command {
    let mut pytest = environment.command("python");
    pytest.args(["-m", "pytest", "-p", "no:cacheprovider", "-c"]).arg(root().join("pyproject.toml"));
    pytest
}
