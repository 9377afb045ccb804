//! Conway polynomials. The tests derive each of them again from the definition.

/// The coefficients below the leading 1, constant first, of the Conway polynomial of GF(p^m).
pub(crate) fn low_coefficients(p: usize, m: usize) -> Vec<u8> {
    let listed: &[u8] = match (p, m) {
        (2, 2) => &[1, 1],
        (2, 3) => &[1, 1, 0],
        (2, 4) => &[1, 1, 0, 0],
        (2, 5) => &[1, 0, 1, 0, 0],
        (2, 6) => &[1, 1, 0, 1, 1, 0],
        (2, 7) => &[1, 1, 0, 0, 0, 0, 0],
        (2, 8) => &[1, 0, 1, 1, 1, 0, 0, 0],
        (3, 2) => &[2, 2],
        (3, 3) => &[1, 2, 0],
        (3, 4) => &[2, 0, 0, 2],
        (3, 5) => &[1, 2, 0, 0, 0],
        (5, 2) => &[2, 4],
        (5, 3) => &[3, 3, 0],
        (7, 2) => &[3, 6],
        (11, 2) => &[2, 7],
        (13, 2) => &[2, 12],
        // Every other order up to 256 is prime, with polynomial x − (the least primitive root).
        _ => return vec![(p - least_primitive_root(p)) as u8],
    };
    listed.to_vec()
}

fn least_primitive_root(p: usize) -> usize {
    let is_primitive = |root: &usize| {
        let powers = std::iter::successors(Some(*root), |power| Some(power * root % p));
        powers.take(p - 2).all(|power| power != 1)
    };
    (2..p).find(is_primitive).unwrap_or(1)
}
