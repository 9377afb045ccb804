//! What the readers of quantum codes give back, and what a text says of a code in words.

use std::fmt;

use champion_field::Field;

use crate::domain::field_of;
use crate::error::{ParseError, Place};
use crate::matrix::{Assumption, Format};
use crate::pattern::pattern;

/// The non-zero entries of each row, each after its qubit, in the order of the qubits.
pub type Supports = Vec<Vec<(usize, u8)>>;

/// The checks of one quantum code, which may not commute. It displays as a line that says what was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuantumChecks {
    /// The field.
    pub field: Field,
    /// The number of qubits.
    pub length: usize,
    /// Whether `x` and `z` are separate checks. If not, row i of each is a part of generator i, and Y is in both.
    pub is_css: bool,
    /// The X checks, or the X parts of the generators.
    pub x: Supports,
    /// The same for Z.
    pub z: Supports,
    /// The k that the text states. The reader finds no ranks, so its caller must compare this.
    pub stated_dimension: Option<usize>,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// What the text left open, and the user should be told.
    pub assumptions: Vec<Assumption>,
    /// How it was written.
    pub format: Format,
    /// What the text calls the code.
    pub name: Option<String>,
}

impl QuantumChecks {
    /// Generators on qubits, of which there are none yet.
    pub(super) fn binary(length: usize, format: Format, place: Place) -> Result<Self, ParseError> {
        Ok(Self {
            field: field_of(2).map_err(|cause| cause.at(place))?,
            length,
            is_css: false,
            x: Vec::new(),
            z: Vec::new(),
            stated_dimension: None,
            line: place.0,
            assumptions: Vec::new(),
            format,
            name: None,
        })
    }

    /// Compares the length with each `[[n,k]]` of the text, and keeps the k.
    pub(super) fn with_parameters_of(mut self, text: &str) -> Result<Self, ParseError> {
        for (n, k, place) in parameters(text) {
            if n != self.length || *self.stated_dimension.get_or_insert(k) != k {
                let problem = format!(
                    "this line promises a [[{n},{k}]] code, but the checks are on {} qubits, or an earlier line \
                     states another k; give --as-written if it speaks of another code",
                    self.length
                );
                return Err(ParseError::refusal(place, problem));
            }
        }
        Ok(self)
    }
}

/// The n and k of each `[[n,k]]` or `[[n,k,d]]`. A matrix of one binary row is none.
pub(super) fn parameters(text: &str) -> impl Iterator<Item = (usize, usize, Place)> {
    let lines = text.lines().zip(1..).filter(|(line, _)| line.contains("[[") || line.contains('⟦'));
    lines.flat_map(|(line, number)| {
        let all =
            pattern!(r"(?:\[\[|⟦) *(\d+) *, *(\d+) *(?:,[^,\[\]]{1,12})?(?:\]\]|⟧)").captures_iter(line);
        let sizes =
            all.filter_map(move |found| Some((found[1].parse().ok()?, found[2].parse().ok()?, (number, 1))));
        sizes.filter(|&(n, ..)| n > 1)
    })
}

/// Words that announce operators which are no stabilisers.
pub(super) fn other_operators(line: &str) -> Option<&str> {
    let mentions = pattern!(r"(?i)logical\w*( qubit)?|gauge|destabili[sz]er|normali[sz]er|observable");
    let found = mentions.captures_iter(line).find(|found| found.get(1).is_none())?;
    Some(found.get(0)?.as_str())
}

impl fmt::Display for QuantumChecks {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let (n, x, z) = (self.length, self.x.len(), self.z.len());
        match self.is_css {
            true => write!(formatter, "{x} X check{} and {z} Z check{}", plural(x), plural(z))?,
            false => write!(formatter, "{x} generator{}", plural(x))?,
        }
        match self.field.order() {
            2 => write!(formatter, " on {n} qubit{}, from ", plural(n))?,
            _ => write!(formatter, " on {n} qudit{} over {}, from ", plural(n), self.field)?,
        }
        self.name.iter().try_for_each(|name| write!(formatter, "`{name}` in "))?;
        let is_matrix = !self.is_css && ![Format::Pauli, Format::QldpcChallenge].contains(&self.format);
        write!(formatter, "{}{}", if is_matrix { "a matrix (X | Z) in " } else { "" }, self.format.name())
    }
}
