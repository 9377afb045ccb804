//! The expected number of orbits of light words.
//!
//! In a group of order g, a line whose stabiliser has order h counts for h/g of an orbit. The lines that an element x
//! fixes lie in its eigenspaces. An eigenspace of x on GF(q)ⁿ has one basis vector for some of its cycles, and the code's
//! part in it has a dimension that follows from the code's modules. The census takes that part as random, and its lines
//! as fixed by the powers of x alone. So it is an estimate to steer by, and proves nothing.

use super::action::{Action, Form, Summand};

/// Predicts the light words of the codes of one action and form.
#[derive(Clone, Debug)]
pub struct Census {
    action: Action,
    form: Form,
    eigenspaces: Vec<Eigenspace>,
    /// Entry j is the number of lines in a space of dimension j.
    lines: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Eigenspace {
    probe: usize,
    share: f64,
    /// Entry j is the weight of the j lightest basis vectors together.
    lightest: Vec<usize>,
    /// Entry w is the share of its non-zero vectors that weigh w or less, among those that the form allows.
    shares: Vec<f64>,
    /// Whether the check that makes weights even is a condition on it.
    has_parity_check: bool,
}

impl Eigenspace {
    fn light_orbits(&self, lines: f64, distance: usize) -> f64 {
        self.share * lines * self.shares[distance.saturating_sub(1).min(self.shares.len() - 1)]
    }
}

impl Census {
    /// Counts the vectors of each eigenspace by weight.
    pub fn new(action: &Action, form: Form) -> Self {
        let (atlas, zero) = (&action.atlas, 1.0 / action.atlas.field.order() as f64);
        let eigenspace = |(probe, on_orbits): (usize, &Vec<Vec<u16>>)| {
            let weights = action.orbits.iter().flat_map(|&orbit| &on_orbits[orbit]);
            let mut weights: Vec<usize> = weights.map(|&weight| weight.into()).collect();
            weights.sort_unstable();
            // The chance of each weight for a random vector.
            let (mut chances, mut lightest) = (vec![0.0; action.length + 1], vec![0]);
            let mut before = chances.clone();
            chances[0] = 1.0;
            for &weight in &weights {
                let total = lightest[lightest.len() - 1] + weight;
                before[..=total].copy_from_slice(&chances[..=total]);
                chances[..=total].iter_mut().for_each(|chance| *chance *= zero);
                let shifted = chances[weight..=total].iter_mut().zip(&before);
                shifted.for_each(|(chance, before)| *chance += before * (1.0 - zero));
                lightest.push(total);
            }
            let allowed = |(weight, chance): (usize, f64)| {
                if weight > 0 && weight.is_multiple_of(form.divisor) { chance } else { 0.0 }
            };
            let mut sum = 0.0;
            let sums: Vec<f64> =
                chances.into_iter().enumerate().map(allowed).map(|chance| (sum += chance, sum).1).collect();
            (!weights.is_empty()).then(|| Eigenspace {
                probe,
                share: atlas.probes[probe].share,
                shares: sums.into_iter().map(|part| if sum > 0.0 { part / sum } else { 1.0 }).collect(),
                has_parity_check: form.is_checks
                    && form.divisor > 1
                    && weights.iter().any(|weight| weight % 2 == 1),
                lightest,
            })
        };
        let eigenspaces = atlas.eigenweights.iter().enumerate().filter_map(eigenspace).collect();
        let lines = std::iter::successors(Some(0.0), |lines| Some(f64::min(lines / zero + 1.0, f64::MAX)));
        Self { action: action.clone(), form, eigenspaces, lines: lines.take(action.length + 1).collect() }
    }

    /// The expected number of orbits of words lighter than `distance`, up to scale, in a random sum of these modules.
    /// It is infinite where the Singleton bound forces one, and may be so once it passes `most`.
    pub fn light_orbits<'a>(
        &self,
        summands: impl Iterator<Item = &'a Summand> + Clone,
        distance: usize,
        most: f64,
    ) -> f64 {
        self.count(distance, most, |space| {
            let modules = summands.clone().map(|&summand| self.action.module(summand));
            match self.form.is_checks {
                false => modules.map(|module| usize::from(module.eigendimensions[space.probe])).sum(),
                true => {
                    let checks: usize =
                        modules.map(|module| usize::from(module.eigenchecks[space.probe])).sum();
                    (space.lightest.len() - 1).saturating_sub(checks + usize::from(space.has_parity_check))
                }
            }
        })
    }

    /// The same for a code of this dimension that has its fair share of every eigenspace, rounded down. It needs no modules, and so
    /// tells cheaply whether they are worth finding.
    pub fn fair_light_orbits(&self, dimension: usize, distance: usize, most: f64) -> f64 {
        self.count(distance, most, |space| dimension * (space.lightest.len() - 1) / self.action.length)
    }

    /// The part of [`Census::light_orbits`] that comes from words which no element fixes.
    pub fn free_light_orbits(&self, dimension: usize, distance: usize) -> f64 {
        self.eigenspaces[0].light_orbits(self.lines[dimension.min(self.action.length)], distance)
    }

    fn count(&self, distance: usize, most: f64, dimension_in: impl Fn(&Eigenspace) -> usize) -> f64 {
        let mut orbits = 0.0;
        for space in &self.eigenspaces {
            let dimension = dimension_in(space).min(space.lightest.len() - 1);
            if dimension > 0 {
                // Some word is zero on any dimension − 1 of the basis vectors.
                let support = space.lightest.len() - dimension;
                orbits += space.light_orbits(self.lines[dimension], distance);
                if orbits > most || space.lightest[support] < distance {
                    return f64::INFINITY;
                }
            }
        }
        orbits
    }
}
