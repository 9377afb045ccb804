//! What `dataset`, `train`, `predict` and `pipeline` share. Their flags exist in every build, so that one
//! without the `model` feature can say how to get it.

pub mod dimensions;
#[cfg(feature = "model")]
pub mod evolution;
pub mod generation;
pub mod options;
pub mod predictor;
#[cfg(feature = "model")]
pub mod training;

#[cfg(not(feature = "model"))]
pub fn no_libtorch() -> anyhow::Error {
    anyhow::anyhow!(
        "this champion was built without libtorch, which models need; in the source folder, \
         `cargo xtask install` fetches it and installs a champion that has it"
    )
}
