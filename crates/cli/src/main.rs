//! The `champion` binary.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    champion_cli::run(std::env::args_os()).into()
}
