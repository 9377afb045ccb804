//! Genomes that choose some of a list of parts, whose sizes must add up to the dimension.
//!
//! Every operator ranks the parts and then takes them greedily, so it never leaves the family.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// The earliest parts of `ranking` whose sizes sum to `total`, in increasing order, if any do.
pub(crate) fn fill(sizes: &[usize], ranking: &[usize], total: usize) -> Option<Vec<usize>> {
    // latest[s] − 1 is the last place in the ranking from which the sum s can still be made.
    let mut latest = vec![0; total + 1];
    latest[0] = usize::MAX;
    let mut missing = total;
    for (place, &part) in ranking.iter().enumerate().rev() {
        if missing == 0 {
            break;
        }
        for sum in (sizes[part]..=total).rev() {
            if latest[sum] == 0 && latest[sum - sizes[part]] != 0 {
                latest[sum] = place + 1;
                missing -= 1;
            }
        }
    }
    let (mut chosen, mut rest) = (Vec::new(), total);
    for (place, &part) in ranking.iter().enumerate() {
        if sizes[part] <= rest && latest[rest - sizes[part]] > place + 1 {
            rest -= sizes[part];
            chosen.push(part);
        }
    }
    chosen.sort_unstable();
    (rest == 0).then_some(chosen)
}

/// Whether some of the sizes sum to `total`.
pub(crate) fn can_fill(sizes: &[usize], total: usize) -> bool {
    fill(sizes, &(0..sizes.len()).collect::<Vec<_>>(), total).is_some()
}

/// A random selection, in which parts of lower `rank` are preferred.
pub(crate) fn prefer<R: Ord>(
    sizes: &[usize],
    total: usize,
    rng: &mut ChaCha8Rng,
    rank: impl Fn(usize) -> R,
) -> Option<Vec<usize>> {
    let mut ranking: Vec<usize> = (0..sizes.len()).collect();
    ranking.shuffle(rng);
    ranking.sort_by_key(|&part| rank(part));
    fill(sizes, &ranking, total)
}

/// Brings in one random part from outside, and keeps what it can of the sorted `chosen`.
pub(crate) fn mutate(sizes: &[usize], chosen: &[usize], rng: &mut ChaCha8Rng) -> Vec<usize> {
    let total = chosen.iter().map(|&part| sizes[part]).sum();
    let is_outside = |part: usize| chosen.binary_search(&part).is_err();
    let mut newcomers: Vec<usize> = (0..sizes.len()).filter(|&part| is_outside(part)).collect();
    // A newcomer fails only if no selection at all holds it.
    while !newcomers.is_empty() {
        let newcomer = newcomers.swap_remove(rng.random_range(0..newcomers.len()));
        let next = prefer(sizes, total, rng, |part| (part != newcomer, is_outside(part)));
        if let Some(next) = next.filter(|next| next.contains(&newcomer)) {
            return next;
        }
    }
    chosen.to_vec()
}

/// How many of `genes` a mutation of each with probability `rate` hits.
pub(crate) fn hits(genes: usize, rate: f64, rng: &mut ChaCha8Rng) -> usize {
    (0..genes).filter(|_| rng.random::<f64>() < rate).count()
}
