//! Whether a stabiliser code is pure, which decides what follows from it.

use std::time::Duration;

use champion_codes::{Checks, Code, CodeError, Kind, Structure};
use champion_distance::{Bounds, Prover, Verdict};
use champion_field::Field;

use crate::{Find, RecordError};

/// A stabiliser has far fewer words than its normaliser, so this is ample wherever the distance was in reach. It has to
/// be: work depends on the back end, and a code must not lose its purity on a slower machine.
const MOST_WORK: Duration = Duration::from_secs(60);

impl Find {
    /// A proof that no stabiliser but the identity is lighter than d, as bounds on the stabiliser as a classical code. It
    /// is `None` if one is lighter, if the proof is out of reach, and for any code but a stabiliser code with k > 0.
    pub fn purity(&self) -> Result<Option<Bounds>, RecordError> {
        let Some(stabiliser) = as_classical(self.proved_code())? else { return Ok(None) };
        Ok(match Prover::new().work_limit(MOST_WORK).at_least(stabiliser, self.distance())? {
            Verdict::Proved(bounds) => Some(bounds),
            Verdict::Refuted(_) | Verdict::Undecided(_) => None,
        })
    }

    /// A state is pure by its definition of d, and so is a code without stabilisers.
    pub(crate) fn prove_purity(&mut self) -> Result<(), RecordError> {
        let code = self.proved_code();
        self.is_pure = code.kind().broadly() == Kind::Stabiliser
            && ([0, code.length()].contains(&code.dimension()) || self.purity()?.is_some());
        Ok(())
    }
}

/// The stabiliser as a code over GF(q²), in which a qudit is one entry.
fn as_classical(code: &Code) -> Result<Option<Code>, CodeError> {
    let (field, n) = (code.field(), code.length());
    if code.kind().broadly() != Kind::Stabiliser || !(1..n).contains(&code.dimension()) {
        return Ok(None);
    }
    if let Some((stabiliser, Structure::Hermitian)) = code.presentation() {
        return Ok(Some(stabiliser.into()));
    }
    let (span, Ok(large)) = (code.span()?, Field::new(field.order().pow(2))) else { return Ok(None) };
    // An additive code is a span over the prime field, and adds the base-q digits of its entries apart.
    let packed = |row: &[u8], power: usize| {
        let part = |at: usize| field.mul(field.power_of_generator(power), row[at]);
        Vec::from_iter((0..n).map(|at| (at, part(at) + field.order() as u8 * part(n + at))))
    };
    let rows = span.basis().flat_map(|row| (0..field.degree()).map(move |power| packed(row, power)));
    Code::additive(Checks::from_entries(large, n, rows)?).map(Some)
}
