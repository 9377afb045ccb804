//! Choosing between clusters, cycles and enumeration for each side. A bad plan costs time or ends in "stopped"; it
//! cannot confirm anything.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::certificate::{LevelHint, WindowHint};
use crate::plan;
use crate::proof::window::{Depth, Window, least_weight};
use crate::sparse::claim::{Claim, Method, Step};
use crate::sparse::cluster::{Graph, TICK};
use crate::sparse::cycles::Cycles;
use crate::sparse::enumeration::Enumeration;
use crate::sparse::side::Side;
use crate::threads::Signals;
use crate::verdict::Flaw;

/// A unit of the work of growing clusters, on one Zen 4 core.
const WORK_SECONDS: f64 = 2.5e-9;
/// Each edge of a breadth-first search.
const EDGE_SECONDS: f64 = 2e-8;
/// The work that is spent on small weights, to predict the rest.
const TRIAL_WORK: u64 = 1 << 24;
/// The most pairs of a term and a check that it changes.
const MAX_EDGES: usize = 1 << 26;
/// No other method is considered beside one that is this quick.
const QUICK_SECONDS: f64 = 0.05;
/// The most coordinates for an enumeration.
const MAX_DENSE_LEN: usize = 1024;
const MAX_WINDOWS: usize = 6;
const MAX_LEVEL: usize = 24;
/// How many last levels are tried, from the least that gives the bound.
const LEVELS_TRIED: usize = 3;
const MAX_CHECK_COLUMNS: usize = 24;
/// How many check columns fewer each level may have than the next.
const SLOPES: [usize; 3] = [2, 4, MAX_CHECK_COLUMNS];

/// A method with the predicted time of each of its steps, if it applies to the words up to this weight.
pub type Planner = fn(side: &Side, divisor: usize, heaviest: usize) -> Option<(Method, Vec<f64>)>;

pub const PLANNERS: [Planner; 3] = [clusters, cycles, enumeration];

/// The claims, and steps that prove them. The sides take turns, so that a stopped check has a bound on both.
pub fn plan(sides: Vec<(Side, usize)>, planners: &[Planner]) -> Result<(Vec<Claim>, Vec<Step>), Flaw> {
    let (mut claims, mut steps) = (Vec::new(), Vec::new());
    for (claim, (side, goal)) in sides.into_iter().enumerate() {
        let (divisor, mut best) = (side.divisor(), None::<(f64, Method, Vec<f64>)>);
        for planner in planners {
            let to_beat = best.as_ref().map(|best| best.0);
            if to_beat.is_none_or(|seconds| seconds > QUICK_SECONDS)
                && let Some((method, times)) =
                    planner(&side, divisor, goal.saturating_sub(1) / divisor * divisor)
                && to_beat.is_none_or(|seconds| times.iter().sum::<f64>() < seconds)
            {
                best = Some((times.iter().sum(), method, times));
            }
        }
        let ((_, method, times), mut spent) = (best.ok_or(Flaw::TooLarge)?, 0.0);
        for (number, seconds) in times.into_iter().enumerate() {
            spent += seconds;
            steps.push((spent, Step { claim, number, seconds }));
        }
        claims.push(Claim { side, goal, divisor, method });
    }
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok((claims, steps.into_iter().map(|(_, step)| step).collect()))
}

/// A search for each possible weight. The first are tried out, and the others grow as the last of those did.
fn clusters(side: &Side, divisor: usize, heaviest: usize) -> Option<(Method, Vec<f64>)> {
    if side.checks.rows.iter().map(Vec::len).sum::<usize>() * side.letters() > MAX_EDGES {
        return None;
    }
    let (graph, signals, spent) = (Graph::new(side), Signals::default(), AtomicU64::new(0));
    let tick = || {
        if spent.fetch_add(TICK, Ordering::Relaxed) > TRIAL_WORK {
            signals.stop();
        }
    };
    let mut works = vec![1.0_f64; 3];
    for heaviest in (divisor..=heaviest).step_by(divisor) {
        let (last, earlier) = (works[works.len() - 1], works[works.len() - 3]);
        let mut work = (last * (last / earlier).sqrt().max(1.0)).min(f64::MAX.sqrt());
        if !signals.stopped() {
            let done = graph.search(side, heaviest, (1, &signals), &tick, &|_| signals.stop()) as f64;
            work = done.max(if signals.stopped() { work } else { 1.0 });
            tick();
        }
        works.push(work);
    }
    Some((Method::Clusters(graph), works[3..].iter().map(|work| work * WORK_SECONDS).collect()))
}

fn cycles(side: &Side, _: usize, _: usize) -> Option<(Method, Vec<f64>)> {
    let cycles = Cycles::new(side)?;
    let searches: usize = cycles.tests.iter().map(Vec::len).sum();
    Some((Method::Cycles(cycles), vec![(searches * side.n) as f64 * EDGE_SECONDS]))
}

/// The quickest of some plans in which all windows go to one level, and the last levels have check columns.
fn enumeration(side: &Side, _: usize, heaviest: usize) -> Option<(Method, Vec<f64>)> {
    if side.checks.len > MAX_DENSE_LEN {
        return None;
    }
    let mut enumeration = Enumeration::new(side, heaviest)?;
    enumeration.windows = windows(&enumeration)?;
    let Enumeration { ref code, ref orbits, ref windows, heaviest, .. } = enumeration;
    let mut plans = Vec::new();
    for windows in (1..=windows.len()).map(|count| &windows[..count]) {
        let suffices =
            |depth: &Depth| least_weight(code.n, orbits, windows.iter().map(|it| (it, depth))) > heaviest;
        let most_checks = MAX_CHECK_COLUMNS.min(code.n - code.k);
        let with_most_checks =
            |level| (0..=most_checks).map(|checks| Depth { level, checks }).take_while(suffices).last();
        let depths = (1..=MAX_LEVEL).filter_map(with_most_checks).take(LEVELS_TRIED);
        for (Depth { level, checks }, slope) in depths.flat_map(|depth| SLOPES.map(|slope| (depth, slope))) {
            let levels =
                (0..level).rev().map(|left| LevelHint { checks: checks.saturating_sub(slope * left) });
            let hints = vec![WindowHint { columns: Vec::new(), levels: levels.collect() }; windows.len()];
            plans.push((windows.len(), plan::steps(code, orbits, windows, &hints, heaviest)));
        }
    }
    let total = |levels: &[plan::Step]| levels.iter().map(|level| level.seconds).sum::<f64>();
    let (count, mut levels) = plans.into_iter().min_by(|a, b| total(&a.1).total_cmp(&total(&b.1)))?;
    enumeration.windows.truncate(count);
    // A bound is only noted after a sweep, even where it needs none.
    if levels.is_empty() {
        levels.push(plan::Step { window: 0, checks: 0, seconds: 0.0 });
    }
    let times = levels.iter().map(|level| level.seconds).collect();
    Some((Method::Enumeration(Box::new(enumeration), levels), times))
}

/// Windows that together take about the same share of each orbit.
fn windows(Enumeration { code, orbits, .. }: &Enumeration) -> Option<Vec<Window>> {
    let (mut hits, mut windows) = (vec![0; code.n], Vec::new());
    for _ in 0..MAX_WINDOWS.min(code.n / code.k + 2) {
        let mut shares = Vec::new();
        for orbit in orbits {
            let taken: usize = orbit.iter().map(|&column| hits[column]).sum();
            let share = |rank: usize| ((taken + rank) as f64 + 0.5) / orbit.len() as f64;
            shares.extend(orbit.iter().enumerate().map(|(rank, &column)| (share(rank), column)));
        }
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut order: Vec<usize> = shares.into_iter().map(|(_, column)| column).collect();
        let pivots = code.basis_on(&order)?.pivots;
        pivots.iter().for_each(|&column| hits[column] += 1);
        order.retain(|column| !pivots.contains(column));
        windows.push(Window::new(code, &[pivots, order].concat())?);
    }
    Some(windows)
}
