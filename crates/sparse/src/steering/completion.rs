//! The checks that someone has left out to make the rest independent.
//!
//! The search for symmetries looks at the checks and not at their span, so one missing check hides them all.

use crate::trusted::cluster::{Cluster, Tree};
use crate::trusted::sector::Sector;
use crate::trusted::span::Span;
use crate::trusted::symmetry::Group;
use crate::{Checks, Kind, SparseCode};

/// The clusters that one side may take, which is about a twentieth of a second.
const BUDGET: usize = 200_000;
const HEAVIEST_CHECK: usize = 16;

/// For each sector of a binary CSS code, all the sums of its checks that weigh no more than the heaviest check.
/// `None` if that adds nothing, or would take long.
pub(super) fn completed_checks(code: &SparseCode) -> Option<Vec<Checks>> {
    let (sectors, count) = (code.sectors(), |checks: &Checks| checks.rows().len());
    let is_independent = |sector: &Sector| sector.checks.rank() == count(&sector.checks.rows);
    if code.kind() != Kind::Css || !sectors[0].is_binary() || !sectors.iter().any(is_independent) {
        return None;
    }
    // The checks of one side are the stabilisers of the other.
    let all =
        sectors.iter().rev().map(|sector| light_stabilisers(code, sector)).collect::<Option<Vec<_>>>()?;
    all.iter().zip(sectors).any(|(all, sector)| count(all) > count(&sector.checks.rows)).then_some(all)
}

fn light_stabilisers(code: &SparseCode, sector: &Sector) -> Option<Checks> {
    let given = sector.stabilisers.rows.rows();
    let weight = Some(given.last()?.len()).filter(|&weight| weight <= HEAVIEST_CHECK)?;
    let tree = Tree::new(sector, &Group::of_true(code, Vec::new()));
    let (mut cluster, mut closed, mut budget) = (tree.empty_cluster(), Vec::new(), BUDGET);
    for seed in &tree.seeds {
        if (1..=weight).contains(&seed.columns.len()) {
            seed.columns.iter().for_each(|&column| cluster.push(column));
            close(&mut *cluster, weight, &mut closed, &mut budget)?;
            seed.columns.iter().for_each(|_| cluster.pop());
        }
        seed.exclude_from(&mut *cluster);
    }
    let mut rows = Checks::from_supports(sector.columns(), closed).ok()?.rows().to_vec();
    rows.retain(|row| sector.stabilisers.contains(row));
    rows.extend_from_slice(given);
    Some(Span::new(&Checks::unchecked(code.field(), sector.columns(), rows)).ok()?.rows)
}

/// Collects the clusters that grow from this one and pass every check.
fn close(
    cluster: &mut dyn Cluster,
    weight: usize,
    closed: &mut Vec<Vec<usize>>,
    budget: &mut usize,
) -> Option<()> {
    *budget = budget.checked_sub(1)?;
    let mut branches = Vec::new();
    if cluster.is_closed() {
        closed.push(cluster.columns().iter().map(|&column| column as usize).collect());
    } else {
        cluster.branches(weight - cluster.columns().len(), &mut branches);
    }
    branches.into_iter().try_for_each(|branch| {
        cluster.block(branch.column);
        cluster.push(branch.column);
        close(cluster, weight, closed, budget).map(|()| cluster.pop())
    })
}
