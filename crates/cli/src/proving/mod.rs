//! What `distance` and `verify` share.

mod answer;
mod batch;
mod progress;
mod session;
mod source;

pub use answer::{Question, parameters};
pub use session::{ProverOptions, Session};
pub use source::{CodeSource, read_input};
