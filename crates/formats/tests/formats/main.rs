//! The reader, as its users call it.

mod cases;
mod decorated;
mod groups;
mod guava;
mod quantum;
mod samples;
mod sparse;
mod support;
