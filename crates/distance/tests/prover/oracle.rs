//! Slow, obvious answers, and codes to ask about.

use champion_codes::{LinearCode, MonomialMap};
use champion_distance::{Backend, Bounds, Method, Prover};
use champion_field::Field;
use ndarray::Array2;
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const FIELDS: [usize; 9] = [2, 3, 4, 5, 7, 8, 9, 11, 16];
pub const METHODS: [Method; 3] = [Method::Auto, Method::BrouwerZimmermann, Method::Join];

pub fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn field(q: usize) -> Field {
    Field::new(q).unwrap()
}

pub fn weight(word: &[u8]) -> usize {
    word.iter().filter(|&&entry| entry != 0).count()
}

pub fn code_of(field: Field, rows: &[Vec<u8>]) -> LinearCode {
    let matrix = Array2::from_shape_vec((rows.len(), rows[0].len()), rows.concat()).unwrap();
    LinearCode::from_generator(field, matrix.view()).unwrap()
}

pub fn random_rows(q: usize, n: usize, k: usize, rng: &mut ChaCha8Rng) -> Vec<Vec<u8>> {
    (0..k).map(|_| (0..n).map(|_| rng.random_range(0..q) as u8).collect()).collect()
}

pub fn random_code(q: usize, n: usize, k: usize, seed: u64) -> LinearCode {
    code_of(field(q), &random_rows(q, n, k, &mut rng(seed)))
}

/// Every word whose first non-zero entry is 1, by weight and then by entries.
pub fn all_words(code: &LinearCode) -> Vec<Vec<u8>> {
    let f = code.field();
    let (mut span, mut words) = (vec![vec![0; code.length()]], Vec::new());
    for row in code.generator().rows().into_iter().rev() {
        let plus =
            |c: u8, word: &Vec<u8>| word.iter().zip(row).map(|(&a, &b)| f.add(a, f.mul(c, b))).collect();
        words.extend(span.iter().map(|word| plus(1, word)));
        span = f.elements().flat_map(|c| span.iter().map(move |word| plus(c, word))).collect();
    }
    words.sort_by_cached_key(|word: &Vec<u8>| (weight(word), word.clone()));
    words
}

/// A monomial map whose cycles have these lengths, on shuffled coordinates. Its `period`th power is a
/// scalar, so an orbit of words spans few dimensions.
pub fn random_map(f: Field, cycles: &[usize], period: usize, rng: &mut ChaCha8Rng) -> MonomialMap {
    let n = cycles.iter().sum();
    let mut places: Vec<usize> = (0..n).collect();
    places.shuffle(rng);
    let gauge: Vec<u8> = (0..n).map(|_| rng.random_range(1..f.order()) as u8).collect();
    let twist =
        if cycles.iter().all(|&len| len == period) { rng.random_range(1..f.order()) as u8 } else { 1 };
    let (mut images, mut scales, mut rest) = (vec![0; n], vec![0; n], &places[..]);
    for &len in cycles {
        let cycle = rest.split_off(..len).unwrap();
        for (step, &from) in cycle.iter().enumerate() {
            let to = cycle[(step + 1) % len];
            images[from] = to;
            scales[from] =
                f.mul(f.mul(gauge[to], f.inverse(gauge[from]).unwrap()), if step == 0 { twist } else { 1 });
        }
    }
    MonomialMap::new(images, scales).unwrap()
}

/// The span of the first `period` images of each word, with the map declared.
pub fn invariant_code(f: Field, map: &MonomialMap, period: usize, words: Vec<Vec<u8>>) -> LinearCode {
    let orbit =
        |word| std::iter::successors(Some(word), |word: &Vec<u8>| Some(map.apply(f, word))).take(period);
    code_of(f, &words.into_iter().flat_map(orbit).collect::<Vec<_>>()).with_symmetry(map.clone()).unwrap()
}

/// Every method on every back end.
pub fn provers(seed: u64) -> impl Iterator<Item = Prover> {
    Backend::available().flat_map(move |backend| {
        METHODS.map(|method| Prover::new().seed(seed).backend(backend).method(method))
    })
}

/// The bounds hold, and so do the witness and the certificate.
pub fn assert_sound(code: &LinearCode, bounds: &Bounds, distance: usize) {
    assert!(bounds.lower() <= distance && distance <= bounds.upper(), "{code}: {bounds}, but d = {distance}");
    assert!(code.contains(bounds.witness().entries()));
    assert_eq!(weight(bounds.witness().entries()), bounds.upper());
    bounds.certificate().check().unwrap();
}
