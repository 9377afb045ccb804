//! From the flags that name a family to a search of it.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use champion::{FamilyKind, SearchPlan};
use champion_field::Field;
use clap::Args;

#[derive(Args)]
pub struct FamilyOptions {
    /// The family to search
    #[arg(long)]
    family: FamilyKind,
    /// The order of the field
    #[arg(long)]
    q: usize,
    /// The length, unless the family fixes it
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    n: Option<u16>,
    /// The dimension, or a range such as 10..20 [default: every k from 3 to n-3]
    #[arg(long, value_parser = parse_range)]
    k: Option<RangeInclusive<usize>>,
    /// Quasi-twisted and quasi-cyclic: only this block length [default: chosen by the search]
    #[arg(long, value_name = "M")]
    block_length: Option<usize>,
    /// Toric: the share of point sets that an affine map keeps [default: 0.9, and 0 for random and paper-*]
    #[arg(long, value_name = "SHARE")]
    symmetric_share: Option<f64>,
}

/// `7`, or `3..9` or `3-9` with both ends included.
pub fn parse_range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    let range = first.parse()?..=last.trim_start_matches('=').parse()?;
    ensure!(*range.start() > 0 && !range.is_empty(), "it must start at 1 or more, and not run backwards");
    ensure!(*range.end() <= 1 << 20, "it must end at 1,048,576 or less");
    Ok(range)
}

impl FamilyOptions {
    pub fn plan(&self) -> Result<SearchPlan> {
        let field = Field::new(self.q)?;
        let mut plan = SearchPlan::new(self.family, field, self.n.map(usize::from))?;
        (plan.block_length, plan.symmetric_share) = (self.block_length, self.symmetric_share);
        plan.check()?;
        Ok(self.k.iter().cloned().try_fold(plan, SearchPlan::dimensions)?)
    }
}
