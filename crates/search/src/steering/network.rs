//! A perceptron with one hidden layer, whose output is a positive factor.

use serde::{Deserialize, Serialize};

/// The least and the greatest logarithm of a factor. Nothing is ruled out, and far from its lessons a network may say anything.
const LOG_FACTORS: [f32; 2] = [-4.0, 2.5];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Network {
    pub(super) units: Vec<Unit>,
    pub(super) bias: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Unit {
    pub(super) weights: Vec<f32>,
    pub(super) bias: f32,
    pub(super) output: f32,
}

impl Network {
    pub(crate) fn factor(&self, features: &[f32]) -> f64 {
        let term = |unit: &Unit| {
            let sum: f32 = unit.weights.iter().zip(features).map(|(weight, feature)| weight * feature).sum();
            unit.output * (unit.bias + sum).max(0.0)
        };
        let log = self.bias + self.units.iter().map(term).sum::<f32>();
        f64::from(log.clamp(LOG_FACTORS[0], LOG_FACTORS[1])).exp()
    }

    #[cfg(test)]
    pub(crate) fn inputs(&self) -> usize {
        self.units[0].weights.len()
    }
}
