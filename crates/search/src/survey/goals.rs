//! The distances that a survey is after, and how hard a code may be and still be worth trying.

use champion_codes::{Restriction, Structure};
use champion_field::Field;
use champion_records::StandIn;

use super::belief::most_light_orbits;
use super::tails::LONGEST_TAIL;
use crate::judge::HOPELESS;
use crate::odds::{light_orbits, log_least_proof_seconds};
use champion_records::tables::Parameters;

/// No code is drawn and refuted in less work than this.
const LEAST_SECONDS_PER_CODE: f64 = 8e-6;
/// Meeting the first of E light orbits takes about one part in this many times E of the proof.
const REFUTATION_PARTS: f64 = 30.0;
/// A typical E, for a goal's cost before there is a census.
const TYPICAL_ORBITS: f64 = 8.0;
/// Divisible weights leave at least one part in this many of the light words, over GF(2), GF(3) and GF(4).
const DIVISIBLE_GAINS: [f64; 3] = [30.0, 12.0, 4.0];

/// A group is visited if it may have an orbit with at most this stabiliser, and fill a length with those and this many
/// short orbits.
const LARGEST_STABILISER: usize = 200;
const SHORT_ORBITS: usize = 3;

/// No group of the library makes up for more light words than this.
const MOST_LIGHT_WORDS: f64 = 1e6;

/// The goals of some cells, for the codes of one restriction. The field, the lengths and the dimensions here are those of the
/// restriction's linear codes.
pub(crate) struct Goals {
    field: Field,
    restriction: Restriction,
    /// By length and then dimension.
    cells: Vec<Vec<Option<Goal>>>,
    /// For each length, the least order of a group that could reach one of its goals.
    least_orders: Vec<f64>,
    /// The largest dimension of a hopeful goal or its dual, whichever is smaller.
    largest_module: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) code: Parameters,
    /// The words below the distance that a random code expects, up to scale, and with weights as divisible as may be.
    pub(super) light_words: f64,
    pub(super) least_proof_seconds: f64,
    /// What a success counts for.
    pub(super) worth: f64,
    /// What experience multiplies a chance by.
    pub(super) trust: f64,
    /// A code that expects more light orbits than this would cost more than the price.
    pub(super) most_orbits: f64,
}

impl Goal {
    pub(super) fn suits(&self, order: usize) -> bool {
        self.light_words <= self.most_orbits * order as f64
    }
}

/// The expected work of drawing and refuting one code.
pub(super) fn seconds_per_code(proof_seconds: f64, light_orbits: f64) -> f64 {
    LEAST_SECONDS_PER_CODE + proof_seconds / (REFUTATION_PARTS * light_orbits.max(1.0))
}

impl Goals {
    pub(crate) fn new(field: Field, restriction: Restriction) -> Self {
        Self { field, restriction, cells: Vec::new(), least_orders: Vec::new(), largest_module: 0 }
    }

    /// Takes these goals in place of the last, but for those that are hopeless or whose proofs are far beyond the limit.
    pub(crate) fn aim(&mut self, goals: &[Parameters], worth: impl Fn(Parameters) -> f64, proof_limit: f64) {
        let may_be_divisible = self.restriction.structure().is_none();
        let gain = DIVISIBLE_GAINS.get(self.field.order() - 2).filter(|_| may_be_divisible).unwrap_or(&1.0);
        let mut cells: Vec<Vec<_>> = Vec::new();
        for &code in goals {
            let Ok((_, n, k)) = self.restriction.linear_size((code.q, code.n, code.k)) else { continue };
            let mut goal =
                self.get(n, k).copied().filter(|before| before.code == code).unwrap_or_else(|| {
                    let stand_in = StandIn::under(code, self.restriction);
                    let least_proof_seconds = log_least_proof_seconds(stand_in.code).exp();
                    let light_words = (least_proof_seconds <= HOPELESS * proof_limit)
                        .then(|| light_orbits(stand_in.code, 1) / gain)
                        .filter(|&words| words <= MOST_LIGHT_WORDS)
                        .unwrap_or(f64::INFINITY);
                    Goal { code, light_words, least_proof_seconds, worth: 0.0, trust: 1.0, most_orbits: 0.0 }
                });
            if goal.light_words.is_finite() {
                goal.worth = worth(code);
            }
            cells.resize(cells.len().max(n + 1), Vec::new());
            cells[n].resize(n + 1, None);
            cells[n][k] = Some(goal);
        }
        self.cells = cells;
    }

    /// Works out what each goal is worth at this price.
    pub(super) fn reckon(&mut self, price: f64, trust: impl Fn(Parameters) -> f64) {
        (self.least_orders, self.largest_module) = (vec![f64::INFINITY; self.cells.len()], 0);
        for (n, cells) in self.cells.iter_mut().enumerate() {
            for (k, goal) in cells.iter_mut().enumerate().filter_map(|(k, goal)| Some((k, goal.as_mut()?))) {
                goal.most_orbits = 0.0;
                let price = price * goal.worth;
                if goal.light_words.is_finite() && goal.least_proof_seconds < price {
                    goal.trust = trust(goal.code);
                    let least_chance = seconds_per_code(goal.least_proof_seconds, TYPICAL_ORBITS) / price;
                    goal.most_orbits = most_light_orbits(least_chance / goal.trust);
                    self.least_orders[n] = self.least_orders[n].min(goal.light_words / goal.most_orbits);
                    self.largest_module = self.largest_module.max(k.min(n - k));
                }
            }
        }
    }

    pub(super) fn field(&self) -> Field {
        self.field
    }

    pub(super) fn restriction(&self) -> Restriction {
        self.restriction
    }

    /// Whether a group of this order could reach a goal, at a length that orbits of its order or a divisor can fill.
    pub(super) fn suit(&self, order: usize) -> bool {
        let mut long_orbits = (order.div_ceil(LARGEST_STABILISER)..=order.min(self.longest()))
            .filter(|&length| order.is_multiple_of(length));
        let fills = |length: usize, n: usize| {
            // The longest divisor that fits, each time.
            let step = |&rest: &usize| {
                (1..=rest.min(length))
                    .rev()
                    .find(|&short| order.is_multiple_of(short))
                    .map(|short| rest - short)
            };
            let mut rests = std::iter::successors(Some(n % length), step).take(SHORT_ORBITS + 1);
            n >= length && (rests.any(|rest| rest == 0) || self.may_be_tail(n % length, length))
        };
        long_orbits.any(|length| self.lengths(order).any(|n| fills(length, self.restriction.points(n))))
    }

    /// Whether the quantum Construction X may add so many coordinates to cycles of this length.
    pub(super) fn may_be_tail(&self, tail: usize, cycle: usize) -> bool {
        self.restriction.structure() == Some(Structure::Hermitian)
            && tail <= LONGEST_TAIL
            && (0..tail).fold(1, |power, _| power * self.field.order() % cycle) == 1
    }

    /// Whether all goals have one length.
    pub(super) fn is_single(&self) -> bool {
        self.cells.iter().filter(|cells| !cells.is_empty()).count() == 1
    }

    /// The most points that a group may act on.
    pub(super) fn longest(&self) -> usize {
        self.restriction.points(self.cells.len().saturating_sub(1))
    }

    pub(super) fn largest_module(&self) -> usize {
        self.largest_module
    }

    pub(super) fn get(&self, n: usize, k: usize) -> Option<&Goal> {
        self.cells.get(n)?.get(k)?.as_ref()
    }

    /// The goals of one length, with their dimensions.
    pub(super) fn of_length(&self, n: usize) -> impl Iterator<Item = (usize, &Goal)> {
        self.cells.get(n).into_iter().flatten().enumerate().filter_map(|(k, goal)| Some((k, goal.as_ref()?)))
    }

    /// The lengths at which a group of this order could reach a goal.
    pub(super) fn lengths(&self, order: usize) -> impl Iterator<Item = usize> {
        (1..self.least_orders.len()).filter(move |&n| self.least_orders[n] <= order as f64)
    }
}
