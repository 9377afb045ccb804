use std::collections::BTreeMap;

use anyhow::Result;
use champion_dataset::Reader;
use indicatif::HumanCount;

use super::charts::histogram;
use super::html::{element, figure};

pub fn section(name: &str, rows: Reader) -> Result<String> {
    let (mut by_distance, mut by_dimension) = (BTreeMap::new(), BTreeMap::new());
    for row in rows {
        let row = row?;
        *by_dimension.entry(row.dimension).or_default() += 1;
        row.distance().into_iter().for_each(|d| *by_distance.entry(d).or_default() += 1);
    }
    let [all, proved]: [u64; 2] = [&by_dimension, &by_distance].map(|counts| counts.values().sum());
    let [all, proved, bounded] = [all, proved, all - proved].map(HumanCount);
    Ok([
        element("h2", &format!("Dataset {name}")),
        element(
            "p",
            &format!("{all} codes: {proved} with a proved distance, and {bounded} with bounds only."),
        ),
        figure(&histogram("d", &by_distance)?, "Proved distances"),
        figure(&histogram("k", &by_dimension)?, "Dimensions"),
    ]
    .concat())
}
