//! Small pieces of number theory.

pub(crate) fn gcd(mut a: u32, mut b: u32) -> u32 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The cycles of a permutation of 0..size, each starting at its least element.
pub(crate) fn cycles(size: usize, step: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
    let mut cycles = Vec::new();
    for_each_cycle(size, step, |cycle| cycles.push(cycle.to_vec()));
    cycles
}

/// Visits the same cycles, with no allocation for each.
pub(crate) fn for_each_cycle(size: usize, step: impl Fn(usize) -> usize, mut visit: impl FnMut(&[usize])) {
    let (mut seen, mut cycle) = (vec![false; size], Vec::with_capacity(size));
    for start in 0..size {
        let mut at = start;
        while !std::mem::replace(&mut seen[at], true) {
            cycle.push(at);
            at = step(at);
        }
        if !cycle.is_empty() {
            visit(&cycle);
            cycle.clear();
        }
    }
}

/// The orbits of some permutations of 0..size, each starting at its least element.
pub(crate) fn orbits(size: usize, permutations: &[&[usize]]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; size];
    let orbit_of = |start: usize| {
        let (mut orbit, mut next) = (vec![start], 0);
        (!std::mem::replace(&mut seen[start], true)).then_some(())?;
        while let Some(&at) = orbit.get(next) {
            let images = permutations.iter().map(|images| images[at]);
            orbit.extend(images.filter(|&image| !std::mem::replace(&mut seen[image], true)));
            next += 1;
        }
        Some(orbit)
    };
    (0..size).filter_map(orbit_of).collect()
}
