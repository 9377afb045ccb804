use champion_codes::{LinearCode, MonomialMap};
use champion_field::{Echelon, Field};
use ndarray::{Array2, Axis};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::trusted::divisor::weight_divisor;
use crate::trusted::orbits::Orbits;
use crate::trusted::record::{Visited, WindowRecord};
use crate::{Bounds, Codeword, Maker, VerifyError};

const FORMAT: &str = "champion-certificate";
const VERSION: u32 = 1;

/// A record of a proof: the code, its automorphisms, the windows with their levels and counts, and the
/// witness. Store it with `serde`.
///
/// It says which enumerations were run, and cannot show that they were. [`Certificate::check`] confirms
/// that they would imply the bounds; [`Prover::verify`](crate::Prover::verify) also proves them again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    format: String,
    version: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    made_by: Vec<Maker>,
    q: Field,
    lower: usize,
    upper: usize,
    witness: Vec<u8>,
    divisor: usize,
    /// Beside a `ballot_window`, these are only a plan for a checker.
    windows: Vec<WindowRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ballot_window: Option<WindowRecord>,
    automorphisms: Vec<MonomialMap>,
    generator: Vec<Vec<u8>>,
}

fn require(holds: bool, problem: impl FnOnce() -> String) -> Result<(), VerifyError> {
    if holds { Ok(()) } else { Err(VerifyError::Invalid(problem())) }
}

impl Bounds {
    /// A record of the proof.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(self)
    }
}

impl Certificate {
    fn new(bounds: &Bounds) -> Self {
        let code = &bounds.code;
        let (mut windows, mut ballot_window) = match &bounds.windows[..] {
            [window] if window.ballot.is_some() => (bounds.plain_plan.clone(), Some(window.clone())),
            plain => (plain.to_vec(), None),
        };
        for window in windows.iter_mut().chain(&mut ballot_window) {
            window.columns.truncate(code.dimension() + window.checks());
        }
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            made_by: bounds.made_by.clone(),
            q: code.field(),
            lower: bounds.lower,
            upper: bounds.upper(),
            witness: bounds.witness.entries().to_vec(),
            divisor: bounds.divisor,
            windows,
            ballot_window,
            automorphisms: bounds.automorphisms.clone(),
            generator: code.generator().rows().into_iter().map(|row| row.to_vec()).collect(),
        }
    }

    /// The lower bound that it states.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The upper bound that it states.
    pub fn upper(&self) -> usize {
        self.upper
    }

    /// The versions and back ends that made the proof: several if it was resumed or divided among different
    /// machines, and none if the certificate does not say.
    pub fn made_by(&self) -> &[Maker] {
        &self.made_by
    }

    /// The code, with the stated automorphisms, each checked.
    pub fn code(&self) -> Result<LinearCode, VerifyError> {
        require(self.format == FORMAT, || format!("its format is `{}`, not `{FORMAT}`", self.format))?;
        require(self.version == VERSION, || {
            format!("it has version {}, and this release reads {VERSION}", self.version)
        })?;
        let length = self.witness.len();
        let matrix = Array2::from_shape_vec((self.generator.len(), length), self.generator.concat()).ok();
        let matrix = matrix.filter(|_| self.generator.iter().all(|row| row.len() == length));
        let matrix =
            matrix.ok_or_else(|| VerifyError::Invalid("the rows and the witness differ in length".into()))?;
        let code = LinearCode::from_generator(self.q, matrix.view())
            .map_err(|error| VerifyError::Invalid(format!("generator: {error}")))?;
        self.automorphisms.iter().zip(1..).try_fold(code, |code, (map, number)| {
            code.with_symmetry(map.clone())
                .map_err(|error| VerifyError::Invalid(format!("map {number}: {error}")))
        })
    }

    /// Checks everything but the enumerations themselves: the witness, the automorphisms, the divisor,
    /// the windows' ranks, ballots and counts, and that the lower bound follows. It uses no vector kernel.
    pub fn check(&self) -> Result<(), VerifyError> {
        let code = self.code()?;
        let weight = Codeword::weight_of(&self.witness);
        require(weight > 0 && code.contains(&self.witness), || {
            "the witness is not a non-zero codeword".into()
        })?;
        require(weight == self.upper, || format!("the witness has weight {weight}, not {}", self.upper))?;
        require(self.lower <= self.upper, || "the lower bound exceeds the upper".into())?;
        require(weight_divisor(&code).is_multiple_of(self.divisor), || {
            format!("the weights are not provably divisible by {}", self.divisor)
        })?;

        let (orbits, _) = Orbits::new(code.length(), code.basis(), code.symmetries());
        for (window, number) in self.swept().iter().zip(1..) {
            check_window(&code, orbits.columns(), window)
                .map_err(|problem| VerifyError::Invalid(format!("window {number}: {problem}")))?;
        }
        for (window, number) in self.windows.iter().zip(1..) {
            require(window.ballot.is_none(), || {
                format!("window {number}: only the `ballot_window` may have a ballot")
            })?;
            if self.ballot_window.is_some() {
                check_advice(&code, orbits.columns(), window)
                    .map_err(|problem| VerifyError::Invalid(format!("planned window {number}: {problem}")))?;
            }
        }
        let bound = orbits.bound(self.swept().iter().map(|window| window.swept(code.dimension())));
        let bound = bound.min(self.upper).next_multiple_of(self.divisor);
        require(bound >= self.lower, || format!("its windows give d >= {bound}, not {}", self.lower))
    }

    /// The witness that it states, which [`Certificate::check`] confirms to be a codeword.
    pub fn witness(&self) -> &[u8] {
        &self.witness
    }

    /// The automorphisms that it states, which [`Certificate::check`] confirms.
    pub fn automorphisms(&self) -> &[MonomialMap] {
        &self.automorphisms
    }

    /// The windows that the lower bound rests on.
    fn swept(&self) -> &[WindowRecord] {
        self.ballot_window.as_ref().map_or(&self.windows, std::slice::from_ref)
    }

    /// The code with every stated automorphism, those of a ballot included.
    pub(crate) fn code_with_rotations(&self) -> Result<LinearCode, VerifyError> {
        let mut maps = self.swept().iter().flat_map(WindowRecord::rotations);
        let code = maps.try_fold(self.code()?, |code, map| code.with_symmetry(map.clone()));
        code.map_err(|error| VerifyError::Invalid(format!("a rotation: {error}")))
    }

    /// Only for a certificate that has been checked.
    pub(crate) fn codeword(&self) -> Codeword {
        Codeword::normalised(self.q, self.witness.clone())
    }

    /// A number that depends on the windows. As a seed it leads to windows unrelated to them.
    pub(crate) fn fingerprint(&self) -> u64 {
        let columns = self.swept().iter().flat_map(|window| &window.columns);
        let digest =
            columns.fold(Sha256::new(), |hash, &column| hash.chain_update((column as u64).to_le_bytes()));
        u64::from_le_bytes(digest.finalize().as_chunks().0[0])
    }
}

/// Whether the window's columns are distinct, non-zero, enough for its levels, and start with an information set.
fn check_columns(code: &LinearCode, non_zero: &[usize], window: &WindowRecord) -> Result<(), String> {
    let k = code.dimension();
    let mut columns = window.columns.clone();
    columns.sort_unstable();
    if !columns.is_sorted_by(|a, b| a < b)
        || columns.iter().any(|column| non_zero.binary_search(column).is_err())
    {
        return Err("a column is repeated, zero or out of range".into());
    }
    if columns.len() < k.saturating_add(window.checks())
        || !window.levels.is_sorted_by_key(|level| level.checks)
    {
        return Err("its levels do not fit its columns".into());
    }
    let information = code.generator().select(Axis(1), &window.columns[..k]);
    if !Echelon::new(code.field(), information.view()).is_ok_and(|echelon| echelon.rank() == k) {
        return Err("its first columns are not an information set".into());
    }
    Ok(())
}

/// Whether a checker could sweep the window, which does not claim to have been swept.
fn check_advice(code: &LinearCode, non_zero: &[usize], window: &WindowRecord) -> Result<(), String> {
    check_columns(code, non_zero, window)?;
    let is_planned = window.levels.iter().all(|level| level.visited == Visited::Planned);
    if is_planned { Ok(()) } else { Err("a level has another method than `planned`".into()) }
}

/// Whether the window's columns are fit, its ballot is sound, and its levels are complete.
pub(crate) fn check_window(
    code: &LinearCode,
    non_zero: &[usize],
    window: &WindowRecord,
) -> Result<(), String> {
    check_columns(code, non_zero, window)?;
    let k = code.dimension();
    if let Some(ballot) = &window.ballot {
        ballot.check(code.length(), |map| code.is_invariant_under(map))?;
    }
    let (mut support, floors) = (k, window.floors());
    for (record, level) in window.levels.iter().zip(1..) {
        if !record.is_complete(code.field().order(), &floors, support, level) {
            return Err(format!("the counts of level {level} are not those of a complete sweep"));
        }
        support = k + record.checks;
    }
    Ok(())
}
