//! The subgroups of (Z/m)², as partitions of its points into cosets.

use std::collections::BTreeMap;

/// Subgroups of one isomorphism type, which the affine group permutes.
#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub order: usize,
    /// For each subgroup, the coset of point (x, y) at index x·m + y.
    pub partitions: Vec<Vec<u8>>,
}

/// All but the zero group and the whole. Each is one lattice with the basis (a, b), (0, c) and 0 ≤ b < c.
pub(crate) fn proper_subgroups(m: usize) -> Vec<Kind> {
    let divisors = || (1..=m).filter(|&divisor| m.is_multiple_of(divisor));
    let mut kinds: BTreeMap<(usize, usize), Vec<Vec<u8>>> = BTreeMap::new();
    for (a, c) in divisors().flat_map(|a| divisors().map(move |c| (a, c))) {
        for b in (0..c).filter(|b| (m / a * b).is_multiple_of(c) && (2..m * m).contains(&(a * c))) {
            let content = divisors().rfind(|&d| [a, b, c].iter().all(|entry| entry.is_multiple_of(d)));
            let coset = |at: usize| (at / m % a * c + (at % m + at / m / a * (c - b)) % c) as u8;
            let partitions = kinds.entry((m * m / (a * c), content.unwrap_or(1))).or_default();
            partitions.push((0..m * m).map(coset).collect());
        }
    }
    kinds.into_iter().map(|((order, _), partitions)| Kind { order, partitions }).collect()
}

#[cfg(test)]
mod tests {
    use super::proper_subgroups;

    #[test]
    fn the_partitions_are_into_cosets_and_as_many_as_there_are_subgroups() {
        for (m, subgroups) in [(2, 5), (4, 15), (6, 30), (7, 10), (8, 37), (12, 90), (16, 83)] {
            let kinds = proper_subgroups(m);
            assert_eq!(kinds.iter().map(|kind| kind.partitions.len()).sum::<usize>(), subgroups - 2);
            let minus = |p: usize, q: usize| (p / m + m - q / m) % m * m + (p % m + m - q % m) % m;
            for (kind, coset) in kinds.iter().flat_map(|kind| kind.partitions.iter().map(move |p| (kind, p)))
            {
                assert_eq!(coset.iter().filter(|&&number| number == 0).count(), kind.order);
                let agree = |p: usize, q: usize| (coset[p] == coset[q]) == (coset[minus(p, q)] == 0);
                assert!((0..m * m).all(|p| (0..m * m).all(|q| agree(p, q))));
            }
        }
    }
}
