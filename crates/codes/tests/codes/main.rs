//! The families, constructions and text formats, in one test binary.

mod classical;
mod construction;
mod construction_script;
mod derived;
mod formats;
mod group;
mod quasi_twisted;
mod script;
mod support;
mod text;
mod toric;
