//! The figures that ship with the crate. `data/bounds/README.md` credits them.

use std::sync::OnceLock;

use champion_field::Field;

use super::Import;

/// The day on which the bundled table was taken from codetables.de.
pub const BUNDLED_DATE: &str = "2026-10-12";

const FILES: [(usize, &str); 7] = [
    (2, include_str!("../../data/bounds/q2.csv")),
    (3, include_str!("../../data/bounds/q3.csv")),
    (4, include_str!("../../data/bounds/q4.csv")),
    (5, include_str!("../../data/bounds/q5.csv")),
    (7, include_str!("../../data/bounds/q7.csv")),
    (8, include_str!("../../data/bounds/q8.csv")),
    (9, include_str!("../../data/bounds/q9.csv")),
];

/// The cells of one field, read on first use.
pub(super) fn cells(field: Field) -> Option<&'static Import> {
    static TABLES: [OnceLock<Import>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    let index = FILES.iter().position(|&(order, _)| order == field.order())?;
    Some(TABLES[index].get_or_init(|| read(FILES[index].1)))
}

pub(super) fn claims() -> &'static Import {
    static CLAIMS: OnceLock<Import> = OnceLock::new();
    CLAIMS.get_or_init(|| read(include_str!("../../data/bounds/claims.csv")))
}

fn read(text: &str) -> Import {
    Import::read(text.as_bytes(), "codetables.de", BUNDLED_DATE).expect("the bundled data is tested")
}

/// The published best d of a generalised toric code, which is known for q = 7 and k from 3 to 33.
///
/// The figures are G. Brown and A. M. Kasprzyk's, as He, Kasprzyk, Le and Riabchenko list them.
pub fn best_toric_distance(field: Field, k: usize) -> Option<usize> {
    const F7: [usize; 31] = [
        30, 27, 24, 24, 23, 20, 20, 18, 18, 17, 15, 15, 14, 12, 12, 12, 12, 10, 10, 9, 8, 8, 6, 6, 6, 6, 5,
        4, 4, 3, 3,
    ];
    F7.get(k.checked_sub(3)?).copied().filter(|_| field.order() == 7)
}
