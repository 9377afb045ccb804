//! What a bound rests on. A fault in this folder could make a result false.
//!
//! `code` turns checks into one or two `sector`s, each a question about the words that pass some checks and lie
//! outside a `span`. `cluster`, `cycles` and `windows` are the three ways to bound one from below, and `symmetry`
//! checks the maps that they use. `proof` and `divided` keep the accounts, and take their advice from
//! [`crate::steering`].

pub(crate) mod block;
pub(crate) mod bounds;
pub(crate) mod certificate;
pub(crate) mod cluster;
pub(crate) mod code;
mod cycles;
pub(crate) mod divided;
mod echelon;
mod proof;
mod questions;
pub(crate) mod sector;
pub(crate) mod span;
pub(crate) mod symmetry;
pub(crate) mod tanner;
pub(crate) mod windows;
mod words;
