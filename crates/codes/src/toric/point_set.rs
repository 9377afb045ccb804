use std::fmt;
use std::sync::{Arc, OnceLock};

use champion_field::Field;
use ndarray::Array2;

use crate::{LinearCode, MonomialMap};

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
        let mut points: Vec<_> = points.into_iter().map(|(a, b)| (reduce(a), reduce(b))).collect();
        points.sort_unstable();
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

    /// The code C_V, with the translations of the torus as its symmetries.
    ///
    /// Coordinate i·(q − 1) + j is the point (ξⁱ, ξʲ), where ξ is the Conway generator.
    pub fn code(&self) -> LinearCode {
        let torus = Torus::of(self.field);
        let side = self.field.order() - 1;
        let mut entries = Vec::with_capacity(self.len() * side * side);
        for &(a, b) in &self.points {
            let mut exponent = 0;
            for _ in 0..side {
                entries.extend_from_slice(&torus.lines[(usize::from(b) * side + exponent) * side..][..side]);
                exponent += usize::from(a);
                exponent -= if exponent >= side { side } else { 0 };
            }
        }
        // Distinct characters of a group are independent.
        let basis =
            Array2::from_shape_vec((self.len(), side * side), entries).expect("one row for each point");
        LinearCode::from_basis(self.field, basis, torus.translations.clone())
    }
}

/// What all toric codes over one field share.
struct Torus {
    /// ξ^(e + b·j) at index (b·(q − 1) + e)·(q − 1) + j.
    lines: Vec<u8>,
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
            Self {
                lines: (0..side * side * side).map(value).collect(),
                translations: [translation(side, 1), translation(1, side)].into(),
            }
        })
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
