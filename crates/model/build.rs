//! Works out the linker arguments with which a program finds libtorch when it runs.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // torch-sys names no folder on Windows, which has no rpath.
    let Some(libraries) = env::var_os("DEP_TCH_LIBTORCH_LIB").map(PathBuf::from) else { return };
    let mut arguments = vec![format!("-Wl,-rpath,{}", libraries.display())];
    if has_cuda(&libraries) {
        // No symbol of this library is used: it registers the GPU's kernels when it is loaded.
        arguments.push("-Wl,--push-state,--no-as-needed,-ltorch_cuda,--pop-state".into());
    }
    arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg={argument}"));
    println!("cargo::metadata=link_args={}", arguments.join("\t"));
}

/// A wheel installed without its dependencies has libtorch_cuda, but not the libraries to load it.
fn has_cuda(libraries: &Path) -> bool {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let wheels = entries(&libraries.join("../../nvidia")).map(|wheel| wheel.path().join("lib"));
    let mut files = wheels.chain([libraries.to_owned()]).flat_map(|folder| entries(&folder));
    libraries.join("libtorch_cuda.so").exists()
        && files.any(|file| file.file_name().to_string_lossy().starts_with("libcublas"))
}
