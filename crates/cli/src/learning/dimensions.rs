use std::collections::BTreeSet;
use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

/// Dimensions such as `12`, `5-31` or `2,3,40-47`, in increasing order. A range includes both its ends.
#[derive(Clone)]
pub struct Dimensions(pub Vec<usize>);

impl FromStr for Dimensions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number =
            |text: &str| text.trim().parse::<u16>().ok().context("write it as 12, 5-31 or 2,3,40-47");
        let mut all = BTreeSet::new();
        for part in text.split(',') {
            let ends = ["..=", "..", "-"].iter().find_map(|dash| part.split_once(dash));
            let (first, last) = ends.unwrap_or((part, part));
            let (first, last) = (number(first)?, number(last)?);
            ensure!(first <= last, "the range {part} is empty");
            all.extend((first..=last).map(usize::from));
        }
        Ok(Self(all.into_iter().collect()))
    }
}
