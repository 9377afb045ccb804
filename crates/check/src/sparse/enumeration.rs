//! For short codes with heavy checks: the enumeration of the folder `proof`, on the code of all words.
//!
//! Its argument holds word for word if *light* means logical and of weight `heaviest` or less, since the
//! symmetries permute those words. The sweeps also meet trivial words, which are passed over.

use super::side::Side;
use super::span::Vector;
use crate::proof::code::Code;
use crate::proof::field::Field;
use crate::proof::sweep::Sweep;
use crate::proof::window::{Depth, Window, least_weight};
use crate::threads::Signals;
use crate::tuning::Tuning;

#[derive(Debug)]
pub struct Enumeration {
    pub code: Code,
    pub orbits: Vec<Vec<usize>>,
    pub windows: Vec<Window>,
    /// The non-zero coordinates of a word for each unit of its weight.
    stretch: usize,
    /// The most non-zero coordinates in a light word.
    pub heaviest: usize,
}

impl Enumeration {
    /// It has no windows yet.
    pub fn new(side: &Side, heaviest: usize) -> Option<Self> {
        let generator: Vec<_> = side.checks.null_space(&side.field).collect();
        let code = Code::new(Field::new(side.field.q)?, &generator).ok()?;
        let stretch = side.width.div_ceil(2);
        Some(Self {
            code,
            orbits: side.orbits(1),
            windows: Vec::new(),
            stretch,
            heaviest: stretch * heaviest,
        })
    }

    /// Sweeps one level, and passes on its light words, unless `signals` says to stop.
    pub fn sweep(
        &self,
        side: &Side,
        window: usize,
        [from, to]: [Depth; 2],
        (threads, signals): (usize, &Signals),
        found: &(dyn Fn(Vector) + Sync),
    ) {
        let (code, heaviest) = (&self.code, self.heaviest);
        let tuning = Tuning::new(code, [from, to], heaviest);
        if !tuning.is_within_reach() {
            return signals.stop();
        }
        Sweep { code, window: &self.windows[window], from, to, heaviest }.run(
            &tuning,
            threads,
            signals,
            &|word| {
                let word: Vector = word.into_iter().enumerate().filter(|&(_, x)| x != 0).collect();
                if side.is_logical(&word) {
                    found(word);
                }
            },
        );
    }

    /// The least weight of a light word, if sweeps to these depths met none. It holds for any set of windows.
    pub fn least_weight(&self, depths: &[Depth]) -> usize {
        let (n, swept) = (self.code.n, self.windows.iter().zip(depths));
        let alone = swept.clone().map(|window| least_weight(n, &self.orbits, [window]));
        alone.fold(least_weight(n, &self.orbits, swept), usize::max).div_ceil(self.stretch)
    }
}
