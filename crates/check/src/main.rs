//! The `champion-check` binary.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    champion_check::command::run_as_process(std::env::args_os()).into()
}
