#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arm;
mod cascade;
mod error;
mod explore;
mod hunt;
mod judge;
mod odds;
mod options;
mod predictor;
mod results;
mod search;
mod space;
mod steering;
mod strategy;
mod survey;

pub use error::SearchError;
pub use hunt::{Hunt, Prospector};
pub use options::Options;
pub use predictor::Predictor;
pub use search::{Search, Statistics, Stop};
pub use space::FamilySpace;
pub use steering::{Lessons, Steering};
pub use strategy::Strategy;
