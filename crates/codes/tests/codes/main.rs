//! The families, constructions and text formats, in one test binary.

mod quasi_twisted;
mod support;
mod text;
mod toric;
