//! What the bundled catalogue already holds of a user's code.

use std::fmt::{self, Display, Formatter};

use crate::attested::{Attested, Provenance};
use crate::catalogue::Catalogue;
use crate::tables::Parameters;

/// A record of the bundled catalogue that has a code's parameters, or gives a code at least as good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlap {
    code: Parameters,
    record: Parameters,
}

impl Overlap {
    /// It is `None` if the code is new to the bundled catalogue.
    pub fn of(code: Parameters) -> Option<Self> {
        let records = Catalogue::bundled_parameters().iter().copied().filter(|record| record.gives(&code));
        let nearest = records.min_by_key(|record| record.n.abs_diff(code.n) + record.k - code.k);
        nearest.map(|record| Self { code, record })
    }

    /// The same, but `None` for the bundled catalogue's own entries.
    pub fn of_listed(code: &Attested) -> Option<Self> {
        (code.provenance() != Provenance::Bundled).then(|| Self::of(code.find().parameters()))?
    }

    /// The parameters of the record.
    pub fn record(&self) -> Parameters {
        self.record
    }
}

impl Display for Overlap {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Parameters { n, k, d, .. } = self.record;
        match self.record == self.code {
            true => write!(formatter, "Champion's catalogue already has these parameters"),
            false => write!(formatter, "follows from [{n},{k},{d}] in Champion's catalogue"),
        }
    }
}
