//! One code on several information sets.

use std::borrow::Cow;

use champion_codes::LinearCode;
use champion_field::Field;
use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The orders of coordinates in which a [`Transformer`](crate::Transformer) reads a code. Stored weights depend on them.
///
/// The first is the code's own. At the length (q − 1)² of toric codes the next ones walk the torus in its other
/// directions, since an echelon form shows the light words of just one. All further orders are fixed shuffles.
#[derive(Clone, Debug)]
pub struct Views {
    later_orders: Vec<Vec<usize>>,
}

impl Views {
    /// So many orders for codes of this field and length.
    pub fn new(field: Field, length: usize, count: usize) -> Self {
        let (side, mut rng) = (field.order() - 1, ChaCha8Rng::seed_from_u64(0));
        let shuffle = || {
            let mut order = Vec::from_iter(0..length);
            order.sort_by_cached_key(|_| rng.next_u64());
            order
        };
        let walks = (length == side * side).then(|| walks(side).skip(1)).into_iter().flatten();
        Self {
            later_orders: walks
                .chain(std::iter::repeat_with(shuffle))
                .take(count.saturating_sub(1))
                .collect(),
        }
    }

    /// The code in each order. It must have their length.
    pub fn of<'a>(&'a self, code: &'a LinearCode) -> impl Iterator<Item = Cow<'a, LinearCode>> {
        let basis = Vec::from_iter(code.basis());
        let reordered = move |order: &Vec<usize>| {
            let matrix = Array2::from_shape_fn((basis.len(), order.len()), |(row, at)| basis[row][order[at]]);
            LinearCode::from_generator(code.field(), matrix.view()).expect("the entries are a code's")
        };
        [Cow::Borrowed(code)].into_iter().chain(self.later_orders.iter().map(reordered).map(Cow::Owned))
    }

    /// The least weight of a row in any view: what a network could read off without learning anything else.
    pub fn lightest_row(&self, code: &LinearCode) -> Option<usize> {
        let lightest = |view: Cow<LinearCode>| {
            view.generator()
                .rows()
                .into_iter()
                .map(|row| row.iter().filter(|&&entry| entry != 0).count())
                .min()
        };
        self.of(code).filter_map(lightest).min()
    }
}

/// For each line of (Z/side)², an order that runs along it and then along each parallel.
fn walks(side: usize) -> impl Iterator<Item = Vec<usize>> {
    let vectors = move || (0..side * side).map(move |at| (at / side, at % side));
    let units = move || (1..side).filter(move |unit| (1..side).any(|inverse| unit * inverse % side == 1));
    let first_of_its_line =
        move |&(a, b): &_| units().all(|unit| (a, b) <= (unit * a % side, unit * b % side));
    vectors().filter(first_of_its_line).filter_map(move |(a, b)| {
        let (c, d) = vectors().find(|&(c, d)| (c * b + (side - a) * d) % side == 1)?;
        Some(vectors().map(|(i, j)| (i * c + j * a) % side * side + (i * d + j * b) % side).collect())
    })
}

#[cfg(test)]
mod tests {
    use champion_codes::toric::PointSet;

    use super::*;

    #[test]
    fn the_walks_are_permutations_and_there_is_one_for_each_direction() {
        for (side, directions) in [(4, 6), (6, 12), (7, 8)] {
            let mut all = Vec::from_iter(walks(side));
            assert_eq!((all.len(), &all[0]), (directions, &Vec::from_iter(0..side * side)));
            all.iter_mut().for_each(|order| order.sort_unstable());
            assert!(all.iter().all(|order| *order == all[0]));
        }
    }

    #[test]
    fn some_view_shows_the_light_words_of_points_on_a_line() {
        let field = Field::new(8).unwrap();
        let code = PointSet::new(field, [(0, 0), (1, 2), (2, 4), (3, 6), (0, 1), (5, 2)]).code();
        assert!(Views::new(field, 49, 1).lightest_row(&code) > Some(28));
        assert_eq!(Views::new(field, 49, 8).lightest_row(&code), Some(28));
    }

    #[test]
    fn the_shuffles_never_change() {
        assert_eq!(
            Views::new(Field::new(2).unwrap(), 6, 3).later_orders,
            [[3, 1, 5, 2, 0, 4], [3, 5, 2, 0, 4, 1]]
        );
    }
}
