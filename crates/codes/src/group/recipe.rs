//! A short construction for a code with a group.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::span::{Span, random_vector};
use crate::integer::cycles;
use crate::quasi_twisted::{Block, shift};
use crate::{Construction, LinearCode, MonomialMap};

/// Of this many random words, the one that generates most is kept.
const WORDS_DRAWN: usize = 8;

/// The code's symmetries with a few words that generate it. A code whose one symmetry is a shift is written as
/// quasi-twisted.
pub(super) fn recipe(group: &str, code: &LinearCode) -> Construction {
    let (q, mut rng) = (code.field(), ChaCha8Rng::seed_from_u64(0));
    let (mut span, mut words) = (Span::new(q, code.length()), Vec::new());
    while span.dimension() < code.dimension() {
        let draw = |_| {
            let word = code.encode(&random_vector(q, code.dimension(), &mut rng)).expect("the message fits");
            let mut larger = span.clone();
            larger.spin(code.symmetries(), &word);
            (larger, word)
        };
        let best =
            (0..WORDS_DRAWN).map(draw).max_by_key(|(larger, _)| larger.dimension()).expect("words are drawn");
        words.extend((best.0.dimension() > span.dimension()).then_some(best.1));
        span = best.0;
    }
    let Some(blocks) = blocks_of(code.symmetries()) else {
        return Construction::Group {
            q,
            group: group.to_owned(),
            generators: code.symmetries().to_vec(),
            words,
        };
    };
    let polynomials = |word: Vec<u8>| {
        let mut entries = word.into_iter();
        blocks.iter().map(|block| entries.by_ref().take(block.length).collect()).collect()
    };
    Construction::QuasiTwisted { q, generators: words.into_iter().map(polynomials).collect(), blocks }
}

fn blocks_of(maps: &[MonomialMap]) -> Option<Vec<Block>> {
    let [map] = maps else { return None };
    let block =
        |cycle: &Vec<usize>| Block { length: cycle.len(), constant: map.scales()[cycle[cycle.len() - 1]] };
    let blocks: Vec<Block> = cycles(map.images().len(), |at| map.images()[at]).iter().map(block).collect();
    (shift(&blocks) == *map).then_some(blocks)
}
