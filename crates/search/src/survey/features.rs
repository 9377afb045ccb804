//! What the networks of [`Steering`](crate::Steering) are told. Any change here calls for learning again.

use std::iter::successors;

use champion_codes::group::Group;

use super::goals::Goals;
use super::prospects::Prospect;

/// The work of one question about a group, and about a prospect, with its features.
pub(super) const GROUP_SECONDS: f64 = 3e-6;
pub(super) const PROSPECT_SECONDS: f64 = 2e-6;

fn flag(holds: bool) -> f32 {
    f32::from(holds)
}

fn log(number: usize) -> f32 {
    (number.max(1) as f32).ln()
}

/// The field, and the arithmetic of the group's order, which largely settles its modules.
pub(super) fn of_group(group: &Group, goals: &Goals) -> Vec<f32> {
    let (q, p, order) = (goals.field().order(), goals.field().characteristic(), group.projective_order());
    let quotients =
        |prime: usize| successors(Some(order), move |rest| rest.is_multiple_of(prime).then(|| rest / prime));
    let valuation = |prime| quotients(prime).count() as f32 - 1.0;
    let coprime_part = quotients(p).last().unwrap_or(1);
    let powers = successors(Some(q % coprime_part), |&power| (power > 1).then(|| power * q % coprime_part));
    let divisors = Vec::from_iter((1..=order).filter(|&divisor| order.is_multiple_of(divisor)));
    let is_prime =
        |&&divisor: &&usize| divisors.iter().filter(|&&it| divisor.is_multiple_of(it)).count() == 2;
    vec![
        log(q),
        flag(q == p),
        log(order),
        log(order) - log(goals.longest()),
        valuation(p),
        valuation(2),
        valuation(3),
        flag(group.is_metacyclic()),
        log(group.order()) - log(order),
        log(powers.count()),
        log(*divisors.iter().rev().find(is_prime).unwrap_or(&1)),
        log(coprime_part),
        divisors.len() as f32,
        flag(q > 2 && order.is_multiple_of(q - 1)),
    ]
}

/// Its group, its cell, its orbits and its modules.
pub(super) fn of_prospect(prospect: &Prospect, of_group: &[f32], order: usize, goals: &Goals) -> Vec<f32> {
    let Prospect { action, role, summands, tails, goal, parts, log_size, .. } = prospect;
    let (orbits, modules) =
        (|| action.orbit_lengths(), || summands.iter().map(|summand| summand.dimension()));
    let (longest, light) = (orbits().max().unwrap_or(1), prospect.light_orbits().max(0.01) as f32);
    let own = [
        log(orbits().count()),
        log(longest) - log(order),
        log(orbits().min().unwrap_or(1)) - log(longest),
        orbits().filter(|&length| length < longest).sum::<usize>() as f32 / orbits().sum::<usize>() as f32,
        orbits().filter(|&length| length == 1).count() as f32,
        log(order) - log(goal.n),
        flag(role.is_checks()),
        log(role.divisor()),
        log(summands.len()),
        log(modules().max().unwrap_or(1)),
        modules().filter(|&dimension| dimension == 1).count() as f32,
        flag(summands.iter().any(|summand| summand.follows())),
        tails.len() as f32,
        tails.iter().map(|tail| tail.length).sum::<usize>() as f32,
        light.ln(),
        light.min(15.0),
        (parts.iter().map(|part| part.free_orbits).sum::<f64>() as f32 / light).min(2.0),
        (log_size.clamp(0.0, 1e6) as f32).ln_1p(),
    ];
    [of_group, &of_cell(prospect, goals), &own].concat()
}

/// How hard the goal is for a random code, and how it steps to those of the cells around it.
fn of_cell(prospect: &Prospect, goals: &Goals) -> [f32; 15] {
    let (code, q, p) = (prospect.goal, goals.field().order(), goals.field().characteristic());
    let (_, n, k) = goals.restriction().linear_size((code.q, code.n, code.k)).expect("a goal has its cell");
    let goal = goals.get(n, k).expect("a prospect has a goal");
    let step = |n, k| goals.get(n, k).map_or(0.5, |other| other.code.d.abs_diff(code.d).min(3) as f32);
    let light_words = goal.light_words.clamp(1e-3, 1e9).ln() as f32;
    [
        log(n),
        k as f32 / n as f32,
        log(k.min(n - k)) + log(q).ln(),
        log(code.d),
        flag(code.d.is_multiple_of(2)),
        flag(code.d.is_multiple_of(p)),
        flag(code.d.is_multiple_of(q)),
        flag(code.d.is_multiple_of(4)),
        light_words,
        (light_words - log(n)).max(0.0),
        goal.least_proof_seconds.max(1e-6).ln() as f32,
        step(n + 1, k),
        step(n - 1, k),
        step(n, k.saturating_sub(1)),
        step(n, k + 1),
    ]
}
