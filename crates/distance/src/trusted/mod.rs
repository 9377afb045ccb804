//! What a bound rests on. A fault in this folder could make a result false.
//!
//! `kernel` and `sweep` visit the words of one level of a `window`, and `record` accepts the level. `orbits`,
//! `ballot` and `divisor` turn accepted levels into a lower bound, and `codeword` gives the upper one. A ballot's
//! `floors` say which words of a level a join may pass over. `proof` and `divided` keep the accounts, and take their
//! advice from [`crate::steering`].

pub(crate) mod ballot;
pub(crate) mod bounds;
pub(crate) mod certificate;
pub(crate) mod codeword;
pub(crate) mod divided;
pub(crate) mod divisor;
pub(crate) mod floors;
pub(crate) mod kernel;
pub(crate) mod orbits;
pub(crate) mod parallel;
pub(crate) mod proof;
mod questions;
pub(crate) mod record;
pub(crate) mod sweep;
pub(crate) mod weights;
pub(crate) mod window;
