//! The families, constructions and text formats, in one test binary.

mod support;
mod text;
mod toric;
