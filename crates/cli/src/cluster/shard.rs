use std::fmt;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};
use serde::{Deserialize, Serialize};

/// The units whose number is `index` modulo `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub index: u64,
    pub count: NonZeroU64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: NonZeroU64::MIN };

    pub fn name(self) -> String {
        format!("shard-{}-of-{}", self.index, self.count)
    }

    pub fn ledger_in(self, folder: &Path) -> PathBuf {
        folder.join(self.name() + ".jsonl")
    }
}

/// `I/N`. Job arrays count from 0 or from 1, so N/N is 0/N.
impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
        let (index, count): (u64, NonZeroU64) = numbers.context("write it as I/N, such as 3/8")?;
        ensure!(
            index <= count.get() && count.get() <= 1_000_000,
            "I must be at most N, and N at most 1,000,000"
        );
        Ok(Self { index: index % count, count })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
