//! The prover finds the group of a shuffled code.

use champion_codes::cyclic::Roots;
use champion_codes::{Code, LinearCode, MonomialMap};
use champion_distance::{Certificate, Prover};
use champion_jobs::Interrupt;
use champion_symmetry::Maps;

use crate::{gf, linear, random_rows, rng, shuffled, stabiliser};

/// The span of a random word's images under a shift of two blocks, which may be semilinear.
fn double_circulant(q: usize, block: usize, frobenius: usize) -> LinearCode {
    let images = (0..2 * block).map(|at| at / block * block + (at + 1) % block).collect();
    let shift = MonomialMap::permutation(images).unwrap().with_frobenius(frobenius);
    let mut first = random_rows(q, 2 * block, 1, &mut rng(4)).remove(0);
    (0..block).for_each(|at| first[at] = u8::from(at == 0));
    let rows = std::iter::successors(Some(first), |row| Some(shift.apply(gf(q), row))).take(block);
    linear(q, 2 * block, &Vec::from_iter(rows)).with_symmetry(shift).unwrap()
}

fn orbits(certificate: &Certificate, key: &str) -> usize {
    let json = serde_json::to_value(certificate).unwrap();
    let images =
        |map: &serde_json::Value| serde_json::from_value::<Vec<usize>>(map["images"].clone()).unwrap();
    let maps = Vec::from_iter(json[key].as_array().into_iter().flatten().map(images));
    champion_codes::orbits(certificate.code().unwrap().length(), &maps).len()
}

#[test]
fn hidden_maps_are_found_and_go_into_the_certificate() {
    // By the hull, by the residuals of light words, and by those with a field automorphism.
    for (q, block, frobenius) in [(2, 71, 0), (7, 28, 0), (8, 27, 1)] {
        let code = double_circulant(q, block, frobenius);
        let bounds = Prover::new().distance(shuffled(&code, Maps::Monomial, &mut rng(1))).unwrap();
        assert_eq!(bounds.exact(), Prover::new().distance(&code).unwrap().exact());
        let text = serde_json::to_string(&bounds.certificate()).unwrap();
        let certificate: Certificate = serde_json::from_str(&text).unwrap();
        certificate.check().unwrap();
        assert!(orbits(&certificate, "automorphisms") <= 2, "{code}");
        assert_eq!(text.contains("frobenius"), frobenius > 0);
        if frobenius > 0 {
            let forged = text.replace("\"frobenius\":", "\"unknown\":");
            assert!(serde_json::from_str::<Certificate>(&forged).unwrap().check().is_err());
        }
    }
}

#[test]
fn a_self_orthogonal_code_shows_its_maps_in_the_words_that_miss_a_light_one() {
    let code = Roots::new(gf(2), 151, 1).unwrap().construction([1, 3, 5, 7]).build().unwrap().dual().unwrap();
    let bounds = Prover::new().distance(shuffled(&code, Maps::Monomial, &mut rng(1))).unwrap();
    assert_eq!(bounds.exact(), Prover::new().distance(&code).unwrap().exact());
    assert_eq!(orbits(&bounds.certificate(), "automorphisms"), 1);
}

#[test]
fn a_resumed_proof_keeps_the_maps_that_it_had_found() {
    let (code, folder) = (double_circulant(7, 28, 0), tempfile::tempdir().unwrap());
    let (bare, path) = (shuffled(&code, Maps::Monomial, &mut rng(1)), folder.path().join("proof"));
    let counter = Interrupt::after_polls(u64::MAX);
    // On more threads the number of polls varies.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let whole = pool.install(|| Prover::new().cancel(counter.clone()).distance(&bare).unwrap());
    let prover = Prover::new().checkpoint(&path);
    let late = Interrupt::after_polls(counter.polls() * 19 / 20);
    let stopped = pool.install(|| prover.clone().cancel(late).distance(&bare).unwrap());
    assert!(stopped.exact().is_none() && std::fs::read_to_string(&path).unwrap().contains("\"maps\":[{"));
    let untouched = prover.clone().cancel(Interrupt::after_polls(0)).distance(&bare).unwrap();
    assert!(untouched.lower() >= stopped.lower() && orbits(&untouched.certificate(), "automorphisms") < 56);
    assert_eq!(prover.distance(&bare).unwrap().exact(), whole.exact());
}

#[test]
fn a_stabiliser_state_gives_up_its_gates() {
    // The state of a random circulant graph. With d = 18 its proof affords the search on AVX2, but not on the portable back end.
    let (n, steps) = (79, random_rows(2, 40, 1, &mut rng(12)).remove(0));
    let entry = |step: usize| if step == 0 { 1 } else { 2 * steps[step.min(n - step)] };
    let state: Code = stabiliser(
        n,
        &Vec::from_iter((0..n).map(|row| (0..n).map(|at| entry((n + at - row) % n)).collect())),
    );
    let bounds = Prover::new().distance(shuffled(&state, Maps::Monomial, &mut rng(1))).unwrap();
    assert_eq!(bounds.exact(), Prover::new().distance(&state).unwrap().exact());
    bounds.certificate().check().unwrap();
    assert_eq!(orbits(&bounds.certificate(), "symmetries"), 1);
}
