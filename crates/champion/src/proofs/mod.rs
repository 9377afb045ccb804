//! Proving the distances of a list of codes, classical or quantum, with checkpoints and certificates.
//!
//! ```
//! use champion::proofs::{Batch, Input, Question};
//! use champion::{Field, LinearCode, Prover};
//!
//! let tetracode = LinearCode::from_rows(Field::new(3)?, &[[1, 0, 1, 1], [0, 1, 1, 2]])?;
//! let codes = [Input::from(tetracode)];
//! let answers = Batch::new(Prover::new()).answers(&codes, &Question::distance().count(true))?;
//! assert_eq!(answers[0].bounds().and_then(|bounds| bounds.exact()), Some(3));
//! assert_eq!(answers[0].minimum_weight_count(), Some(8));
//! # Ok::<(), champion::Error>(())
//! ```

mod answer;
mod any_code;
mod batch;
mod certificates;
mod checkpoints;
mod input;
mod quantum_part;
mod sparse_batch;

pub use answer::{Answer, Question};
pub use any_code::{AnyCode, Routed};
pub use batch::{Batch, Ending};
pub use certificates::{
    AnyCertificate, certificate_line, parse_any_certificates, read_any_certificates, read_certificates,
};
pub use checkpoints::Checkpoints;
pub use input::Input;
