//! From a certificate to its sides, with the facts that need no search: commutation, k, the witnesses and
//! the symmetries.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::side::{Side, pauli_word};
use super::span::{Span, Vector};
use crate::proof::code::distinct;
use crate::proof::field::Field;
use crate::sparse_certificate::{Content, Entry, Kind, Pauli, Symmetry};
use crate::verdict::Flaw;

const MAX_POSITIONS: usize = 1 << 20;

/// The sides, each with the lower bound that is claimed for it. Of a CSS code, X comes first, and stands
/// for both if a symmetry swaps them.
pub fn sides(file: &Content) -> Result<Vec<(Side, usize)>, Flaw> {
    let (n, field) = (file.n, Arc::new(Field::new(file.q).ok_or(Flaw::Field(file.q))?));
    if n == 0 || file.k == 0 {
        return Err(Flaw::NoLogical);
    } else if n > MAX_POSITIONS {
        return Err(Flaw::TooLarge);
    }
    let span = |len, rows| Span::new(&field, len, rows).map(Arc::new);
    let side = |checks, trivial| Side::new(field.clone(), n, checks, trivial);
    let vector = |entries: &Vec<Entry>| vector(&field, n, entries);
    let matrix = |key, rows| span(n, each(key, rows, vector)?);

    // Each side with its lower bound, its upper bound and its witness.
    let claims = match &file.kind {
        Kind::Classical { checks, witness } => {
            let side = side(matrix("checks", checks)?, span(n, Vec::new())?);
            vec![(side, file.lower, file.upper, vector(witness))]
        }
        Kind::Css { x_checks, z_checks, x, z } => {
            let (x_checks, z_checks) = (matrix("x_checks", x_checks)?, matrix("z_checks", z_checks)?);
            if (file.lower, file.upper) != (x.lower.min(z.lower), x.upper.min(z.upper)) {
                return Err(Flaw::Sides);
            }
            vec![
                (side(z_checks.clone(), x_checks.clone()), x.lower, x.upper, vector(&x.witness)),
                (side(x_checks, z_checks), z.lower, z.upper, vector(&z.witness)),
            ]
        }
        Kind::Stabiliser { .. } if file.q != 2 => return Err(Flaw::NotQubits),
        Kind::Stabiliser { checks, witness } => {
            let generators = each("checks", checks, |pauli| paulis(n, pauli))?;
            let as_word = |row: &Vec<_>| row.iter().flat_map(|&(i, pauli)| pauli_word(i, pauli)).collect();
            let as_check = |row: &Vec<_>| row.iter().map(|&(i, pauli)| (3 * i + pauli, 1)).collect();
            let own_checks = (0..n).map(|i| vec![(3 * i, 1), (3 * i + 1, 1), (3 * i + 2, 1)]);
            let checks = span(3 * n, generators.iter().map(as_check).chain(own_checks).collect())?;
            let side = side(checks, span(3 * n, generators.iter().map(as_word).collect())?);
            vec![(side, file.lower, file.upper, paulis(n, witness).as_ref().map(as_word))]
        }
    };

    let first = &claims[0].0;
    for (row, number) in first.trivial.rows.iter().zip(1..) {
        if let Some(&(check, _)) = first.syndrome(row).first() {
            return Err(Flaw::Commutation(number, check + 1));
        }
    }
    // A logical qubit has one logical word on a side of a CSS code, and two in a stabiliser code.
    let k = (first.checks.len - first.checks.rank() - first.trivial.rank()) / first.width.div_ceil(2);
    if k != file.k {
        return Err(Flaw::Dimension(k));
    }
    let mut sides = Vec::new();
    for (side, lower, upper, witness) in claims {
        match witness.filter(|word| side.is_logical(word)).map(|word| side.weight(&word)) {
            None => return Err(Flaw::NotLogical),
            Some(weight) if weight != upper => return Err(Flaw::WitnessWeight(weight)),
            Some(_) if lower > upper => return Err(Flaw::Bounds),
            Some(_) => sides.push((side, lower)),
        }
    }
    with_symmetries(sides, &file.symmetries)
}

fn each<Row, Read>(
    key: &'static str,
    rows: &[Row],
    read: impl Fn(&Row) -> Option<Read>,
) -> Result<Vec<Read>, Flaw> {
    rows.iter().zip(1..).map(|(row, number)| read(row).ok_or(Flaw::Check(key, number))).collect()
}

fn vector(field: &Field, n: usize, entries: &[Entry]) -> Option<Vector> {
    let vector: Vector = entries.iter().map(Entry::pair).collect();
    let (positions, values): (Vec<_>, Vec<_>) = vector.iter().copied().unzip();
    (distinct(&positions, n) && values.iter().all(|x| field.units().contains(x))).then_some(vector)
}

/// The qubits that an operator acts on, each with 0, 1 or 2 for X, Z or Y.
fn paulis(n: usize, Pauli { x, z }: &Pauli) -> Option<Vec<(usize, usize)>> {
    let mut paulis: BTreeMap<usize, usize> = x.iter().map(|&i| (i, 0)).collect();
    for &i in z {
        paulis.entry(i).and_modify(|pauli| *pauli = 2).or_insert(1);
    }
    (distinct(x, n) && distinct(z, n)).then(|| paulis.into_iter().collect())
}

fn with_symmetries(mut sides: Vec<(Side, usize)>, given: &[Symmetry]) -> Result<Vec<(Side, usize)>, Flaw> {
    let (mut keeping, mut swapping) = (Vec::new(), Vec::new());
    for (symmetry, number) in given.iter().zip(1..) {
        let from = &sides[0].0;
        let (images, scales) = monomial(from, symmetry).ok_or(Flaw::NotSymmetry(number))?;
        let (to, _) = sides.get(usize::from(symmetry.swaps_sides)).ok_or(Flaw::NotSymmetry(number))?;
        // Words take the scales and checks their inverses, which keeps all products. So a map that takes
        // checks onto checks and trivial words onto trivial words takes logical words onto logical words.
        let field = &from.field;
        let inverses: Vec<u8> = scales.iter().filter_map(|&scale| field.inverse(scale)).collect();
        let maps_onto = |from: &Span, to: &Span, scales: &[u8]| {
            let image =
                |row: &Vector| row.iter().map(|&(i, x)| (images[i], field.mul(scales[i], x))).collect();
            from.rank() == to.rank() && from.rows.iter().all(|row| to.contains(field, &image(row)))
        };
        if !maps_onto(&from.checks, &to.checks, &inverses) || !maps_onto(&from.trivial, &to.trivial, &scales)
        {
            return Err(Flaw::NotSymmetry(number));
        }
        if symmetry.swaps_sides { swapping.push(images) } else { keeping.push(images) }
    }
    if let Some(swap) = swapping.first() {
        // The sides have the same distance. A product with two swaps in it keeps them.
        let (_, other_lower) = sides.remove(1);
        sides[0].1 = sides[0].1.max(other_lower);
        let then = |a: &[usize], b: &[usize]| a.iter().map(|&i| b[i]).collect::<Vec<_>>();
        let conjugates: Vec<_> = keeping.iter().map(|keep| then(&then(swap, keep), swap)).collect();
        keeping.extend(conjugates);
        keeping.extend(swapping.iter().flat_map(|other| [then(swap, other), then(other, swap)]));
    }
    sides.iter_mut().for_each(|(side, _)| side.symmetries = keeping.clone());
    Ok(sides)
}

/// The image and the scale of each coordinate, if the map is a permutation with non-zero scales.
fn monomial(side: &Side, symmetry: &Symmetry) -> Option<(Vec<usize>, Vec<u8>)> {
    let (n, Symmetry { images, scales, paulis, .. }) = (side.n, symmetry);
    let scales = scales.clone().unwrap_or_else(|| vec![1; n]);
    let are_units = scales.len() == n && scales.iter().all(|scale| side.field.units().contains(scale));
    if images.len() != n || !distinct(images, n) || !are_units {
        return None;
    } else if side.width == 1 {
        return paulis.is_none().then(|| (images.clone(), scales));
    }
    let paulis = paulis.clone().unwrap_or_else(|| vec!["XZ".to_owned(); n]);
    let mut coordinates = Vec::new();
    for (qubit, letters) in images.iter().zip(&paulis) {
        let numbers: Vec<usize> = letters.chars().map(|letter| "XZY".find(letter)).collect::<Option<_>>()?;
        match numbers[..] {
            [x, z] if x != z => coordinates.extend([x, z, 3 - x - z].map(|pauli| 3 * qubit + pauli)),
            _ => return None,
        }
    }
    (paulis.len() == n).then(|| (coordinates, vec![1; 3 * n]))
}
