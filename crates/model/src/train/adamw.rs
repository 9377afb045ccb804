//! AdamW (Loshchilov and Hutter) with PyTorch's constants. tch's own cannot save its moments.

use tch::Tensor;

const BETAS: [f64; 2] = [0.9, 0.999];
const EPSILON: f64 = 1e-8;

pub(super) struct AdamW {
    /// The running mean of the gradient.
    pub mean: Tensor,
    /// The running mean of its square.
    pub square: Tensor,
}

impl AdamW {
    pub fn new(weights: &Tensor) -> Self {
        Self { mean: weights.zeros_like(), square: weights.zeros_like() }
    }

    /// Takes the step of this number, counted from 0.
    pub fn step(&mut self, weights: &mut Tensor, gradient: &Tensor, number: usize, rate: f64, decay: f64) {
        let _ = self.mean.lerp_(gradient, 1.0 - BETAS[0]);
        let _ = self.square.lerp_(&(gradient * gradient), 1.0 - BETAS[1]);
        let [mean_bias, square_bias] = BETAS.map(|beta| 1.0 - beta.powf(number as f64 + 1.0));
        let mut divisor = self.square.sqrt();
        divisor += EPSILON * square_bias.sqrt();
        divisor *= -mean_bias / (rate * square_bias.sqrt());
        *weights *= 1.0 - rate * decay;
        let _ = weights.addcdiv_(&self.mean, &divisor);
    }
}

#[cfg(test)]
mod tests {
    use tch::nn::{self, OptimizerConfig};

    use super::*;

    #[test]
    fn follows_libtorchs_optimiser() {
        let mut ours = Tensor::from_slice(&[1f32, -2.0, 0.5, 3.0]);
        let store = nn::VarStore::new(tch::Device::Cpu);
        let theirs = store.root().var_copy("weights", &ours);
        let mut oracle = nn::AdamW::default().wd(0.1).build(&store, 0.05).unwrap();
        let mut optimiser = AdamW::new(&ours);
        for number in 0..30 {
            oracle.backward_step(&theirs.sin().sum(None));
            let gradient = ours.cos();
            optimiser.step(&mut ours, &gradient, number, 0.05, 0.1);
            assert!(ours.allclose(&theirs, 1e-4, 1e-5, false), "step {number}");
        }
    }
}
