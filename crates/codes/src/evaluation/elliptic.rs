//! Elliptic curves in Weierstrass form, given by [a₁, a₂, a₃, a₄, a₆].

use champion_field::Field;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The affine points in lexicographic order, or `None` if the curve is singular.
pub(super) fn points(field: Field, [a1, a2, a3, a4, a6]: [u8; 5]) -> Option<Vec<Vec<u8>>> {
    let value = |coefficients: &[u8], at: u8| {
        coefficients.iter().fold(0, |sum, &next| field.add(field.mul(sum, at), next))
    };
    let integer = |value: usize| (value % field.characteristic()) as u8;
    let mut points = Vec::new();
    for x in field.elements() {
        let (slope, right) = (value(&[a1, a3], x), value(&[1, a2, a4, a6], x));
        for y in field.elements().filter(|&y| field.mul(y, field.add(y, slope)) == right) {
            // A cubic of this form has at most one singular point, which is therefore rational.
            let flat_in_x = field.mul(a1, y) == value(&[integer(3), field.mul(integer(2), a2), a4], x);
            if flat_in_x && value(&[integer(2), slope], y) == 0 {
                return None;
            }
            points.push(vec![x, y]);
        }
    }
    Some(points)
}

/// A curve with as few affine points as possible but at least `length`, or else the most that one has.
pub(super) fn with_points(field: Field, length: usize) -> Result<[u8; 5], usize> {
    // Zeros are favoured, since the curves with the most points are often supersingular.
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut draw = || if rng.random() { 0 } else { rng.random_range(0..field.order() as u32) as u8 };
    let mut seen = Vec::new();
    for _ in 0..4096 {
        let curve = [(); 5].map(|()| draw());
        match points(field, curve).map(|points| points.len()) {
            Some(count) if count == length => return Ok(curve),
            count => seen.extend(count.map(|count| (count, curve))),
        }
    }
    let enough = seen.iter().filter(|&&(count, _)| count > length).min();
    enough.map(|&(_, curve)| curve).ok_or(seen.iter().map(|&(count, _)| count).max().unwrap_or(0))
}
