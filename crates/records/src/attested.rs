//! A listed code, and on whose word its distance stands.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use champion_field::Field;
use serde::{Deserialize, Serialize};

use crate::tables::Parameters;
use crate::{Find, SearchError};

/// A program that can confirm a minimum distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Confirmer {
    /// Champion's own prover.
    Prover,
    /// `champion-check`, which shares no code with the prover.
    Checker,
    /// The package GUAVA of GAP.
    Guava,
}

impl FromStr for Confirmer {
    type Err = SearchError;

    fn from_str(name: &str) -> Result<Self, SearchError> {
        serde_json::from_value(name.to_lowercase().into())
            .map_err(|_| SearchError::NoSuchConfirmer(name.to_owned()))
    }
}

impl Display for Confirmer {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Prover => "prover",
            Self::Checker => "checker",
            Self::Guava => "GUAVA",
        })
    }
}

/// How this run came by a distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Provenance {
    /// It is in the catalogue that ships with the crate.
    Bundled,
    /// A file states it. The certificate's arithmetic holds, but no enumeration was run.
    Read,
    /// The prover or the checker has just proved it.
    Proved,
    /// The prover proved it before the [`Verification`](crate::Verification) was stopped and resumed.
    Resumed,
}

/// A code of a catalogue or a store. It keeps what has confirmed the distance apart from what a file only states.
#[derive(Clone, Debug)]
pub struct Attested {
    find: Find,
    provenance: Provenance,
    confirmed_by: BTreeSet<Confirmer>,
    stated: BTreeSet<Confirmer>,
}

impl Attested {
    pub(crate) fn new(
        find: Find,
        provenance: Provenance,
        confirmed_by: BTreeSet<Confirmer>,
        stated: BTreeSet<Confirmer>,
    ) -> Self {
        Self { find, provenance, confirmed_by, stated }
    }

    /// A code that was read from a store or another file.
    pub fn read(find: Find) -> Self {
        Self::new(find, Provenance::Read, BTreeSet::new(), [Confirmer::Prover].into())
    }

    /// A code that a search or a hunt of this run has proved.
    pub fn proved(find: Find) -> Self {
        Self::new(find, Provenance::Proved, [Confirmer::Prover].into(), BTreeSet::new())
    }

    /// The code with its certificate.
    pub fn find(&self) -> &Find {
        &self.find
    }

    /// How this run came by the distance.
    pub fn provenance(&self) -> Provenance {
        self.provenance
    }

    /// What confirmed the distance in this run, or for the bundled catalogue.
    pub fn confirmed_by(&self) -> &BTreeSet<Confirmer> {
        &self.confirmed_by
    }

    /// What else confirmed it, if the file that it came from is to be believed.
    pub fn stated(&self) -> &BTreeSet<Confirmer> {
        &self.stated
    }

    /// Both in words, as `confirmed by the prover and GUAVA`. The alternate form, `{:#}`, suits a table.
    pub fn testimony(&self) -> impl Display + '_ {
        Testimony(self)
    }

    pub(crate) fn note_proof(&mut self, provenance: Provenance) {
        self.provenance = provenance;
        self.stated.remove(&Confirmer::Prover);
        self.confirmed_by.insert(Confirmer::Prover);
    }
}

struct Testimony<'a>(&'a Attested);

impl Display for Testimony<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Attested { confirmed_by, stated, .. } = self.0;
        if formatter.alternate() {
            let stated = stated.iter().map(|confirmer| format!("{confirmer} (stated)"));
            let names = confirmed_by.iter().map(Confirmer::to_string).chain(stated);
            return formatter.write_str(&Vec::from_iter(names).join(", "));
        }
        let confirmed = in_words(confirmed_by).map(|names| format!("confirmed by {names}"));
        let stated = in_words(stated).map(|names| format!("stated in a file to be confirmed by {names}"));
        formatter.write_str(&Vec::from_iter(confirmed.into_iter().chain(stated)).join(", and "))
    }
}

fn in_words(confirmers: &BTreeSet<Confirmer>) -> Option<String> {
    let name = |&it: &Confirmer| if it == Confirmer::Guava { it.to_string() } else { format!("the {it}") };
    let mut names = Vec::from_iter(confirmers.iter().map(name));
    let last = names.pop()?;
    Some(if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) })
}

/// A filter on the field, the length and the dimension. The default admits every code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    q: Option<Field>,
    n: Option<usize>,
    k: Option<usize>,
}

impl Selection {
    /// Admits the codes that have each value that is given.
    pub fn new(q: Option<Field>, n: Option<usize>, k: Option<usize>) -> Self {
        Self { q, n, k }
    }

    /// Whether a code with these parameters passes.
    pub fn admits(self, code: Parameters) -> bool {
        self.q.is_none_or(|q| q == code.q)
            && self.n.is_none_or(|n| n == code.n)
            && self.k.is_none_or(|k| k == code.k)
    }
}
