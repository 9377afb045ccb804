//! Whether a code's known automorphisms permute its coordinates as a cyclic group.

use std::collections::HashSet;

use champion_codes::MonomialMap;

/// Whether the permutations of these maps generate a cyclic group. Scales are left out, as the scalar multiples of a
/// map are automorphisms of every code.
pub(super) fn is_cyclic(maps: &[MonomialMap]) -> bool {
    generate_cyclic_group(&Vec::from_iter(maps.iter().map(MonomialMap::images)))
}

/// An abelian group is cyclic if and only if its order is its exponent, the least common multiple of its generators' orders.
fn generate_cyclic_group(generators: &[&[usize]]) -> bool {
    let [first, _, ..] = generators else { return true };
    if !generators.iter().all(|a| generators.iter().all(|b| compose(a, b) == compose(b, a))) {
        return false;
    }
    let identity = Vec::from_iter(0..first.len());
    let mut powers = Vec::from_iter(generators.iter().map(|generator| generator.to_vec()));
    let mut exponent = 1;
    while powers.iter().any(|power| *power != identity) {
        powers = powers.iter().zip(generators).map(|(power, generator)| compose(power, generator)).collect();
        exponent += 1;
    }
    let (mut elements, mut open) = (HashSet::new(), vec![identity]);
    while let Some(element) = open.pop().filter(|_| elements.len() <= exponent) {
        if elements.insert(element.clone()) {
            open.extend(generators.iter().map(|generator| compose(&element, generator)));
        }
    }
    elements.len() == exponent
}

fn compose(first: &[usize], second: &[usize]) -> Vec<usize> {
    first.iter().map(|&image| second[image]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cyclic_group_may_be_given_by_several_generators() {
        let (swap, other_swap, turn): (&[usize], &[usize], &[usize]) =
            (&[1, 0, 2, 3, 4], &[0, 1, 3, 2, 4], &[0, 1, 3, 4, 2]);
        assert!(generate_cyclic_group(&[]));
        assert!(generate_cyclic_group(&[swap, turn]), "C2 x C3");
        assert!(generate_cyclic_group(&[turn, &compose(turn, turn), &[0, 1, 2, 3, 4]]), "C3");
        assert!(!generate_cyclic_group(&[swap, other_swap]), "C2 x C2");
        assert!(!generate_cyclic_group(&[other_swap, turn]), "S3");
    }
}
