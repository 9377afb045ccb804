use std::fmt;
use std::sync::{Arc, OnceLock};

use champion_field::Field;
use ndarray::Array2;

use super::AffineMap;
use super::canonical::canonical;
use crate::error::same_field;
use crate::hash::stable_hash;
use crate::{CodeError, LinearCode, MonomialMap};

/// A set V of exponents (a, b) modulo q − 1, which defines the generalised toric code C_V.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PointSet {
    field: Field,
    points: Vec<(u8, u8)>,
}

impl PointSet {
    /// The set of these points, reduced modulo q − 1. Points that then coincide count once.
    pub fn new(field: Field, points: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let reduce = |exponent: i64| exponent.rem_euclid(field.order() as i64 - 1) as u8;
        Self::from_reduced(field, points.into_iter().map(|(a, b)| (reduce(a), reduce(b))).collect())
    }

    /// The set whose [code](PointSet::code) is this one, if there is such a set.
    pub fn of_code(code: &LinearCode) -> Option<Self> {
        let (field, side) = (code.field(), code.field().order() - 1);
        if code.length() != side * side {
            return None;
        }
        let (torus, mut values) = (Torus::of(field), Vec::with_capacity(side * side));
        let mut is_monomial = |(a, b): (usize, usize), holds: &dyn Fn(&[u8]) -> bool| {
            values.clear();
            torus.extend_with_character(&mut values, side, a, b);
            holds(&values).then_some((a as u8, b as u8))
        };
        // A family's basis is the monomials themselves, which spares the search.
        let exponents =
            |row: &[u8]| Some((field.log(row[side % row.len()])?, field.log(row[1 % row.len()])?));
        let listed = code
            .basis()
            .map(|row| is_monomial(exponents(row)?, &|values| values == row))
            .collect::<Option<_>>();
        let points = listed.unwrap_or_else(|| {
            let all = (0..side * side).map(|at| (at / side, at % side));
            all.filter_map(|point| is_monomial(point, &|values| code.contains(values))).collect()
        });
        Some(Self::from_reduced(field, points)).filter(|set| set.len() == code.dimension())
    }

    pub(super) fn from_reduced(field: Field, mut points: Vec<(u8, u8)>) -> Self {
        points.sort_unstable_by_key(|&(a, b)| u16::from_be_bytes([a, b]));
        points.dedup();
        Self { field, points }
    }

    /// The field of the code.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The points, in increasing order.
    pub fn points(&self) -> &[(u8, u8)] {
        &self.points
    }

    /// The number of points, which is the dimension of the code.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether the set has no point.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Whether the set holds this reduced point.
    pub fn contains(&self, point: (u8, u8)) -> bool {
        self.points.binary_search(&point).is_ok()
    }

    /// The image under an affine map over the same field. Its code is equivalent to this one's.
    pub fn image(&self, map: &AffineMap) -> Result<Self, CodeError> {
        same_field(self.field, map.field())?;
        let images = self.points.iter().map(|&point| map.apply(point));
        Ok(Self::new(self.field, images.map(|(a, b)| (a.into(), b.into()))))
    }

    /// The points that are not in the set.
    pub fn complement(&self) -> Self {
        let side = (self.field.order() - 1) as u8;
        let mut held = self.points.iter().peekable();
        let all = (0..side).flat_map(|a| (0..side).map(move |b| (a, b)));
        Self { field: self.field, points: all.filter(|point| held.next_if_eq(&point).is_none()).collect() }
    }

    /// The set whose code is the dual of this one's: the complement of −V.
    pub fn dual(&self) -> Self {
        Self::new(self.field, self.points.iter().map(|&(a, b)| (-i64::from(a), -i64::from(b)))).complement()
    }

    /// The representative of the set's class under AGL₂(Z/(q − 1)).
    ///
    /// Two sets have the same representative exactly when an affine map takes one to the other. It is
    /// not in general the lexicographically least set of the class.
    pub fn canonical(&self) -> Self {
        let side = self.field.order() - 1;
        if 2 * self.len() > side * side {
            return self.complement().canonical().complement();
        }
        Self { field: self.field, points: canonical(side, &self.points) }
    }

    /// A hash of the [canonical](PointSet::canonical) form that is the same in every run.
    pub fn class_key(&self) -> u64 {
        stable_hash(&self.canonical())
    }

    /// The code C_V, with the translations of the torus as its symmetries.
    ///
    /// Coordinate i·(q − 1) + j is the point (ξⁱ, ξʲ), where ξ is the Conway generator.
    pub fn code(&self) -> LinearCode {
        self.code_with(None)
    }

    /// The code with one more symmetry, from a map that takes the set to itself.
    pub(crate) fn code_with(&self, symmetry: Option<&AffineMap>) -> LinearCode {
        let torus = Torus::of(self.field);
        let side = self.field.order() - 1;
        let mut entries = Vec::with_capacity(self.len() * side * side);
        for &(a, b) in &self.points {
            let (a, b) = (usize::from(a), usize::from(b));
            match torus.characters.get((a * side + b) * side * side..(a * side + b + 1) * side * side) {
                Some(row) => entries.extend_from_slice(row),
                None => torus.extend_with_character(&mut entries, side, a, b),
            }
        }
        // Distinct characters of a group are independent.
        let basis =
            Array2::from_shape_vec((self.len(), side * side), entries).expect("one row for each point");
        let symmetries = match symmetry {
            Some(map) => torus.translations.iter().cloned().chain([map.on_coordinates()]).collect(),
            None => torus.translations.clone(),
        };
        LinearCode::from_basis(self.field, basis, symmetries)
    }
}

/// What all toric codes over one field share.
struct Torus {
    /// ξ^(e + b·j) at index (b·(q − 1) + e)·(q − 1) + j.
    lines: Vec<u8>,
    /// The row of every point, in order. Empty for a large field, where it would not stay in cache.
    characters: Vec<u8>,
    translations: Arc<[MonomialMap]>,
}

impl Torus {
    fn of(field: Field) -> &'static Self {
        static TORI: [OnceLock<Torus>; 257] = [const { OnceLock::new() }; 257];
        TORI[field.order()].get_or_init(|| {
            let side = field.order() - 1;
            let value =
                |at: usize| field.power_of_generator(at / side % side + at / side / side * (at % side));
            let translation = |between: usize, within: usize| {
                let cycles = (0..side).map(|line| (0..side).map(move |step| line * between + step * within));
                MonomialMap::shift(side * side, cycles, 1)
            };
            let mut torus = Self {
                lines: (0..side * side * side).map(value).collect(),
                characters: Vec::new(),
                translations: [translation(side, 1), translation(1, side)].into(),
            };
            let mut characters = Vec::new();
            for point in 0..if side < 16 { side * side } else { 0 } {
                torus.extend_with_character(&mut characters, side, point / side, point % side);
            }
            torus.characters = characters;
            torus
        })
    }

    /// Appends the values of xᵃyᵇ.
    fn extend_with_character(&self, entries: &mut Vec<u8>, side: usize, a: usize, b: usize) {
        for i in 0..side {
            entries.extend_from_slice(&self.lines[(b * side + a * i % side) * side..][..side]);
        }
    }
}

/// The points as `(0,1) (1,1) (2,0)`.
impl fmt::Display for PointSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (a, b)) in self.points.iter().enumerate() {
            write!(formatter, "{}({a},{b})", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}
