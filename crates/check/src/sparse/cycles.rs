//! For binary codes with at most two checks on each position, such as surface codes: shortest cycles.
//!
//! The checks are the vertices of a graph, with one more vertex for any missing ends, and the positions are its
//! edges. A word meets each vertex an even number of times, so it is a disjoint union of cycles.
//!
//! A *test* is a vector that is orthogonal to the trivial span, and a word is logical exactly if it has odd
//! overlap with some test. Then so has one of its cycles. The search finds the shortest closed walk with odd
//! overlap, by breadth-first search from each edge of the test.

use std::collections::VecDeque;

use super::side::Side;
use super::span::{Span, Vector};
use crate::threads::{self, Signals};

#[derive(Debug)]
pub struct Cycles {
    ends: Vec<[usize; 2]>,
    /// For each vertex, its edges with their other ends.
    edges: Vec<Vec<(usize, usize)>>,
    /// The supports of tests that span all tests together with the checks, which no word fails.
    pub tests: Vec<Vec<usize>>,
}

impl Cycles {
    pub fn new(side: &Side) -> Option<Self> {
        if side.field.q != 2 || side.width != 1 {
            return None;
        }
        let extra = side.checks.rows.len();
        let (mut ends, mut edges) = (Vec::new(), vec![Vec::new(); extra + 1]);
        for edge in 0..side.n {
            let [a, b] = match side.syndrome(&vec![(edge, 1)])[..] {
                [] => [extra, extra],
                [(a, _)] => [a, extra],
                [(a, _), (b, _)] => [a, b],
                _ => return None,
            };
            ends.push([a, b]);
            edges[a].push((edge, b));
            edges[b].push((edge, a));
        }
        // Adding checks to a test can make it zero on their pivots.
        let zero_on_pivots = side.checks.pivots().map(|pivot| vec![(pivot, 1)]);
        let conditions = side.trivial.rows.iter().cloned().chain(zero_on_pivots).collect();
        let conditions = Span::new(&side.field, side.n, conditions).ok()?;
        let support = |test: Vec<u8>| (0..side.n).filter(|&edge| test[edge] == 1).collect();
        Some(Self { ends, edges, tests: conditions.null_space(&side.field).map(support).collect() })
    }

    /// Passes on a logical word of weight `heaviest` or less if there is one, unless `signals` says to stop.
    pub fn search(
        &self,
        heaviest: usize,
        (threads, signals): (usize, &Signals),
        found: &(dyn Fn(Vector) + Sync),
    ) {
        let starts =
            self.tests.iter().flat_map(|test| test.iter().map(move |&edge| (test, self.ends[edge][0])));
        let share = 1.0 / starts.clone().count() as f64;
        threads::for_each(starts, threads, signals, |(test, start), _: &mut ()| {
            self.odd_walk(test, start, heaviest).into_iter().for_each(found);
            signals.advance(share);
        });
    }

    /// The sum of the edges of a closed walk from `start` that has odd overlap and at most `longest` steps.
    fn odd_walk(&self, test: &[usize], start: usize, longest: usize) -> Option<Vector> {
        let mut in_test = vec![0; self.ends.len()];
        test.iter().for_each(|&edge| in_test[edge] = 1);
        // A state is twice a vertex, plus the parity of the overlap so far.
        let mut came_by = vec![None; 2 * self.edges.len()];
        let mut queue = VecDeque::from([(2 * start, 0)]);
        while let Some((state, steps)) = queue.pop_front().filter(|&(_, steps)| steps < longest) {
            for &(edge, vertex) in &self.edges[state / 2] {
                let next = 2 * vertex + ((state % 2) ^ in_test[edge]);
                if next != 2 * start && came_by[next].is_none() {
                    came_by[next] = Some((edge, state));
                    queue.push_back((next, steps + 1));
                }
            }
        }
        let (mut word, mut last) = (vec![0; self.ends.len()], Some(came_by[2 * start + 1]?));
        while let Some((edge, state)) = last {
            word[edge] ^= 1;
            last = came_by[state];
        }
        Some(word.into_iter().enumerate().filter(|&(_, x)| x == 1).collect())
    }
}
