//! What was swept, as certificates and checkpoints store it.

use std::ops::Range;

use champion_codes::MonomialMap;
use serde::{Deserialize, Serialize};

use crate::DistanceError;
use crate::trusted::ballot::Ballot;
use crate::trusted::floors::Floors;
use crate::trusted::orbits::Swept;
use crate::trusted::sweep::{Partition, Tally, is_number_of_words};
use crate::trusted::window::Systematic;

/// An order of columns that starts with an information set, and its completed levels from 1 on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct WindowRecord {
    pub(crate) columns: Vec<usize>,
    pub(crate) levels: Vec<Level>,
    /// With one, the joins kept above its floors.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ballot: Option<Ballot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Level {
    pub(crate) checks: usize,
    #[serde(flatten)]
    pub(crate) visited: Visited,
}

/// What a sweep counted as it ran, up to scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "snake_case")]
pub(crate) enum Visited {
    Enumeration {
        words: u64,
    },
    Join {
        head_weight: usize,
        heads: u64,
        tails: u64,
    },
    /// Not swept. It is advice to a checker.
    Planned,
}

impl WindowRecord {
    pub(crate) fn new(columns: Vec<usize>, ballot: Option<Ballot>) -> Self {
        Self { columns, levels: Vec::new(), ballot }
    }

    pub(crate) fn floors(&self) -> Floors {
        self.ballot.as_ref().map(|ballot| ballot.floors(&self.columns)).unwrap_or_default()
    }

    /// The maps of its ballot.
    pub(crate) fn rotations(&self) -> impl Iterator<Item = &MonomialMap> {
        self.ballot.iter().flat_map(|ballot| &ballot.rotations).map(|rotation| &rotation.map)
    }

    pub(crate) fn checks(&self) -> usize {
        self.levels.last().map_or(0, |level| level.checks)
    }

    pub(crate) fn swept(&self, dimension: usize) -> Swept<'_> {
        let columns = &self.columns[..dimension + self.checks()];
        Swept { columns, level: self.levels.len(), ballot: self.ballot.as_ref() }
    }
}

impl Level {
    /// The record of a sweep of this window that has run all its units, if its counts show nothing lost.
    pub(crate) fn checked(
        window: &Systematic,
        floors: &Floors,
        (level, support, checks): (usize, usize, usize),
        partition: Partition,
        tally: Tally,
    ) -> Result<Self, DistanceError> {
        let record = Self::new(checks, partition, tally.listed);
        if !record.is_complete(window.rows.field.order(), floors, support, level) {
            return Err(DistanceError::Internal("a sweep did not visit every word"));
        }
        if checks > 0 && tally.pairs.is_none() && !floors.are_trivial() {
            return Err(DistanceError::Internal("a join above floors did not count its pairs"));
        }
        if checks > 0
            && tally
                .pairs
                .is_some_and(|pairs| !is_number_of_words(window, floors, (level, support, checks), pairs))
        {
            return Err(DistanceError::Internal("a join did not pair every head with its tails"));
        }
        Ok(record)
    }

    fn new(checks: usize, partition: Partition, [first, second]: [u64; 2]) -> Self {
        let visited = match partition {
            Partition::Enumerate { .. } => Visited::Enumeration { words: first },
            Partition::Join { head, .. } => {
                Visited::Join { head_weight: head.weight(), heads: first, tails: second }
            }
        };
        Self { checks, visited }
    }

    /// Whether the counts are those of a complete sweep of `level` on `support` positions over GF(q).
    pub(crate) fn is_complete(&self, q: usize, floors: &Floors, support: usize, level: usize) -> bool {
        let up_to_scale = |floors: &Floors, ranks: Range<usize>| {
            let coefficients = (q as u128 - 1).checked_pow(ranks.len() as u32 - 1)?;
            u64::try_from(floors.placements(ranks, level, support)?.checked_mul(coefficients)?).ok()
        };
        match self.visited {
            _ if level > support => false,
            Visited::Enumeration { words } => {
                self.checks == 0 && up_to_scale(&Floors::default(), 0..level) == Some(words)
            }
            Visited::Join { head_weight, heads, tails } => {
                (1..level).contains(&head_weight)
                    && up_to_scale(floors, 0..head_weight) == Some(heads)
                    && up_to_scale(floors, head_weight..level) == Some(tails)
            }
            Visited::Planned => false,
        }
    }
}
