use champion_field::Field;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::polygon::{Point, Polygon};
use crate::error::check_dimension;
use crate::{CodeError, Construction, Family, LinearCode, selection};

/// The classical toric codes of one dimension: polygons in the square [0, q − 2]² with k lattice points.
#[derive(Clone, Debug)]
pub struct PolygonFamily {
    field: Field,
    dimension: usize,
    square: Vec<Point>,
}

impl PolygonFamily {
    /// The family of polygons with `dimension` lattice points.
    pub fn new(field: Field, dimension: usize) -> Result<Self, CodeError> {
        let side = field.order() as i32 - 1;
        check_dimension(dimension, (side * side) as usize)?;
        let square = (0..side).flat_map(|a| (0..side).map(move |b| (a, b))).collect();
        Ok(Self { field, dimension, square })
    }

    /// Adds one lattice point at a time to a convex set, each on the way to a random point of `goals`.
    /// There must be at least k goals.
    fn grow(&self, mut points: Vec<Point>, goals: &[Point], rng: &mut ChaCha8Rng) -> Polygon {
        while points.len() < self.dimension {
            let mut gained: Vec<Point> =
                goals.iter().filter(|goal| !points.contains(goal)).copied().collect();
            // The last goal is a vertex of its hull, so any other point gained has a smaller hull.
            let mut goal = None;
            while !gained.is_empty() {
                goal = Some(gained[rng.random_range(0..gained.len())]);
                gained = Polygon::hull(points.iter().copied().chain(goal).collect()).lattice_points();
                gained.retain(|&point| Some(point) != goal && !points.contains(&point));
            }
            points.push(goal.expect("some goal lies outside"));
        }
        Polygon::hull(points)
    }
}

impl Family for PolygonFamily {
    type Member = Polygon;

    fn field(&self) -> Field {
        self.field
    }

    fn length(&self) -> usize {
        self.square.len()
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> Polygon {
        self.grow(Vec::new(), &self.square, rng)
    }

    fn code(&self, polygon: &Polygon) -> LinearCode {
        polygon.point_set(self.field).code()
    }

    /// Cuts off a vertex and grows by one point.
    fn mutate(&self, polygon: &mut Polygon, rng: &mut ChaCha8Rng) {
        let vertex = polygon.vertices().choose(rng).copied();
        let mut points = polygon.lattice_points();
        points.retain(|&point| Some(point) != vertex);
        *polygon = self.grow(points, &self.square, rng);
    }

    /// A gene is a vertex.
    fn mutate_each(&self, polygon: &mut Polygon, rate: f64, rng: &mut ChaCha8Rng) {
        (0..selection::hits(polygon.vertices().len(), rate, rng)).for_each(|_| self.mutate(polygon, rng));
    }

    /// Each child grows from the parents' intersection towards their union.
    fn cross(&self, first: &Polygon, second: &Polygon, rng: &mut ChaCha8Rng) -> Option<[Polygon; 2]> {
        let (first, second) = (first.lattice_points(), second.lattice_points());
        let common: Vec<Point> = first.iter().filter(|point| second.contains(point)).copied().collect();
        let goals = [first, second].concat();
        Some([(); 2].map(|()| self.grow(common.clone(), &goals, rng)))
    }

    fn class_key(&self, polygon: &Polygon) -> u64 {
        polygon.point_set(self.field).class_key()
    }

    fn construction(&self, polygon: &Polygon) -> Construction {
        Construction::Polygon { q: self.field, vertices: polygon.vertices().to_vec() }
    }

    fn orbit_length(&self) -> usize {
        self.length()
    }

    fn name(&self) -> &str {
        "polygon"
    }
}
