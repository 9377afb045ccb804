//! Poisson regression with a [`Network`], by Adam on all lessons at once.

use ndarray::{Array1, Array2, ArrayView2, Axis, Slice};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Lesson;
use super::network::{Network, Unit};

/// The weights of the squared parameters in the loss. They were chosen by the likelihood of hunts that were held out.
pub(super) const GROUP_PENALTY: f32 = 4.0;
pub(super) const PROSPECT_PENALTY: f32 = 16.0;
const UNITS: usize = 16;
const STEPS: i32 = 200;
const RATE: f32 = 0.01;

/// Some parameters, with the running means of their gradients and of those squared.
struct Adam([Array2<f32>; 3]);

impl Adam {
    /// The last row holds the biases.
    fn new(inputs: usize, outputs: usize, rng: &mut ChaCha8Rng) -> Self {
        let (shape, reach) = ((inputs + 1, outputs), (inputs as f32).sqrt().recip());
        Self([
            Array2::from_shape_simple_fn(shape, || rng.random_range(-reach..reach)),
            Array2::zeros(shape),
            Array2::zeros(shape),
        ])
    }

    fn weights(&self) -> ArrayView2<'_, f32> {
        self.0[0].slice_axis(Axis(0), Slice::from(..-1))
    }

    fn apply(&self, inputs: &Array2<f32>) -> Array2<f32> {
        inputs.dot(&self.weights()) + self.0[0].row(inputs.ncols())
    }

    /// `errors` is the gradient of the loss at the outputs.
    fn step(&mut self, inputs: &Array2<f32>, errors: &Array2<f32>, penalty: f32, number: i32) {
        let mut gradient = inputs.t().dot(errors) + 2.0 * penalty * &self.weights();
        let [values, mean, square] = &mut self.0;
        gradient.push_row(errors.sum_axis(Axis(0)).view()).expect("one bias for each output");
        *mean = 0.9 * &*mean + 0.1 * &gradient;
        *square = 0.999 * &*square + 0.001 * gradient.pow2();
        let rate = RATE * (1.0 - 0.999f32.powi(number)).sqrt() / (1.0 - 0.9f32.powi(number));
        *values -= &(rate * &*mean / (square.sqrt() + 1e-8));
    }
}

/// `None` if no lesson has a count.
pub(super) fn poisson(lessons: &[Lesson], penalty: f32, seed: u64) -> Option<Network> {
    let width = lessons.iter().find(|lesson| lesson.count > 0.0)?.features.len();
    let lessons = Vec::from_iter(lessons.iter().filter(|it| it.exposure > 0.0 && it.features.len() == width));
    let column = |of: fn(&Lesson) -> f64| {
        Array1::from_iter(lessons.iter().map(|it| of(it) as f32)).insert_axis(Axis(1))
    };
    let (exposures, counts) = (column(|it| it.exposure), column(|it| it.count));
    let features = Array2::from_shape_fn((lessons.len(), width), |(row, at)| lessons[row].features[at]);
    let centres = features.mean_axis(Axis(0))?;
    // A feature that never varied must not decide anything when it does.
    let scales =
        features.std_axis(Axis(0), 0.0).mapv(|spread| if spread > 1e-2 { spread.recip() } else { 0.0 });
    let features = (features - &centres) * &scales;

    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut first, mut second) = (Adam::new(width, UNITS, &mut rng), Adam::new(UNITS, 1, &mut rng));
    for number in 1..=STEPS {
        let hidden = first.apply(&features).mapv(|sum| sum.max(0.0));
        let errors = second.apply(&hidden).mapv(|log| log.min(5.0).exp()) * &exposures - &counts;
        let inner = errors.dot(&second.weights().t()) * hidden.mapv(|value| f32::from(value > 0.0));
        second.step(&hidden, &errors, penalty, number);
        first.step(&features, &inner, penalty, number);
    }

    let second = &second.0[0];
    let unit = |at: usize| {
        let weights = &first.weights().column(at) * &scales;
        Unit {
            bias: first.0[0][(width, at)] - weights.dot(&centres),
            weights: weights.to_vec(),
            output: second[(at, 0)],
        }
    };
    Some(Network { units: (0..UNITS).map(unit).collect(), bias: second[(UNITS, 0)] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_recovers_a_factor_that_no_line_gives() {
        let (truth, mut rng) =
            (|x: f32| f64::from(1.0 - (x - 7.0).abs()).exp(), ChaCha8Rng::seed_from_u64(1));
        let lesson = |_| {
            let (x, noise, exposure) = (rng.random_range(5.0..9.0), rng.random(), rng.random_range(0.0..0.3));
            Lesson {
                features: vec![noise, x, 3.0],
                exposure,
                count: f64::from(rng.random_bool(exposure * truth(x))),
            }
        };
        let network = poisson(&Vec::from_iter((0..10_000).map(lesson)), 1.0, 0).unwrap();
        for x in [5.5, 7.0, 8.5] {
            assert!((network.factor(&[0.5, x, 100.0]) / truth(x)).ln().abs() < 0.25, "{x}");
        }
    }
}
