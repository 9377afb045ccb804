use champion_codes::{Construction, Family};
use champion_distance::{DistanceError, Prover};
use champion_field::Field;

/// The version of the CSV format, which every row states.
pub(crate) const VERSION: usize = 1;

/// `code` comes last, so that a row cut short never passes for a whole one.
pub(crate) const COLUMNS: [&str; 9] = ["version", "q", "n", "k", "d", "lower", "upper", "class", "code"];

/// A code, labelled with proved bounds on its minimum distance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The field.
    pub field: Field,
    /// The length n.
    pub length: usize,
    /// The dimension k.
    pub dimension: usize,
    /// No nonzero codeword is lighter.
    pub lower: usize,
    /// The weight of some codeword.
    pub upper: usize,
    /// Shared by codes that their family knows to be equivalent: see [`Family::class_key`].
    pub class: u64,
    /// How to build the code.
    pub construction: Construction,
}

impl Row {
    /// Labels one member of a family. The bounds stay apart if the prover runs out of its budget.
    pub fn prove<F: Family>(family: &F, member: &F::Member, prover: &Prover) -> Result<Self, DistanceError> {
        let code = family.code(member);
        let bounds = prover.distance(&code)?;
        Ok(Self {
            field: code.field(),
            length: code.length(),
            dimension: code.dimension(),
            lower: bounds.lower(),
            upper: bounds.upper(),
            class: family.class_key(member),
            construction: family.construction(member),
        })
    }

    /// The minimum distance, if the bounds meet.
    pub fn distance(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.upper)
    }
}
