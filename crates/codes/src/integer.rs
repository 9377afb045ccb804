//! Small pieces of number theory.

pub(crate) fn gcd(mut a: u32, mut b: u32) -> u32 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The cycles of a permutation of 0..size, each starting at its least element.
pub(crate) fn cycles(size: usize, step: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
    let mut seen = vec![false; size];
    let mut cycles = Vec::new();
    for start in 0..size {
        let (mut cycle, mut at) = (Vec::new(), start);
        while !std::mem::replace(&mut seen[at], true) {
            cycle.push(at);
            at = step(at);
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}
