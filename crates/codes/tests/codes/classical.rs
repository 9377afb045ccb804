//! Cyclic, Reed–Muller and algebraic-geometry codes against the textbooks.

use std::collections::{HashMap, HashSet};

use champion_codes::cyclic::{CyclicFamily, Roots};
use champion_codes::evaluation::{Domain, EvaluationFamily};
use champion_codes::{Family, LinearCode};

use crate::support::{assert_sound, check_family, gf, parameters, rng, weights};

fn is_transitive(code: &LinearCode) -> bool {
    let (mut orbit, mut pending) = (HashSet::from([0]), vec![0]);
    while let Some(at) = pending.pop() {
        pending
            .extend(code.symmetries().iter().map(|map| map.images()[at]).filter(|&next| orbit.insert(next)));
    }
    orbit.len() == code.length()
}

#[test]
fn defining_sets_give_the_textbook_codes() {
    let cases = [
        ("Hamming", 2, 1, 1..2, [7, 4, 3]),
        ("BCH", 2, 1, 1..5, [15, 7, 5]),
        ("BCH", 2, 1, 1..11, [31, 11, 11]),
        ("BCH", 2, 1, 1..23, [63, 16, 23]),
        ("Golay", 2, 1, 1..2, [23, 12, 7]),
        ("Golay", 3, 1, 1..2, [11, 6, 5]),
        ("Reed-Solomon", 8, 1, 1..5, [7, 3, 5]),
        ("negacyclic Hamming", 3, 2, 0..1, [4, 2, 3]),
        ("constacyclic Hamming", 5, 2, 0..1, [6, 4, 3]),
        ("constacyclic MDS", 9, 3, 4..8, [10, 6, 5]),
    ];
    for (name, q, constant, zeros, expected) in cases {
        let code = Roots::new(gf(q), expected[0], constant).unwrap().construction(zeros).build().unwrap();
        assert_sound(&code);
        assert_eq!(parameters(&code), expected, "{name}");
    }
}

#[test]
fn runs_of_roots_meet_the_bch_bound_for_every_constant() {
    for (q, n) in [(2, 1), (2, 21), (3, 10), (4, 9), (5, 8), (7, 8), (9, 5)] {
        for roots in gf(q).units().map(|constant| Roots::new(gf(q), n, constant).unwrap()) {
            for (first, run) in (0..n).map(|first| (first, n / 3 + first % 3)) {
                let code = roots.construction(first..first + run).build().unwrap();
                assert!(weights(&code)[1..=run].iter().all(|&count| count == 0), "{code}");
            }
        }
    }
}

#[test]
fn cyclic_families_keep_their_promises() {
    for (q, n, k) in [(2, 1, 1), (2, 31, 16), (3, 26, 17), (4, 21, 21), (7, 24, 11), (9, 20, 4)] {
        check_family(&CyclicFamily::cyclic(gf(q), n, k).unwrap());
        check_family(&CyclicFamily::constacyclic(gf(q), n, k).unwrap());
        check_family(&CyclicFamily::bch(gf(q), n, k).unwrap());
    }
    let error = CyclicFamily::cyclic(gf(2), 23, 5).unwrap_err().to_string();
    assert!(error.ends_with("try k = 1 or k = 11"), "{error}");
    assert!(CyclicFamily::bch(gf(2), 15, 12).is_err() && CyclicFamily::cyclic(gf(2), 14, 7).is_err());
}

#[test]
fn cyclic_codes_with_one_key_have_one_weight_distribution() {
    for (q, n, k) in [(2, 31, 10), (5, 12, 4), (7, 12, 3), (4, 21, 6), (9, 8, 4)] {
        let (family, rng) = (CyclicFamily::constacyclic(gf(q), n, k).unwrap(), &mut rng(5));
        let members: HashSet<_> = (0..100).map(|_| family.sample(rng)).collect();
        let mut classes = HashMap::new();
        for member in &members {
            let weights = weights(&family.code(member));
            assert_eq!(classes.entry(family.class_key(member)).or_insert(weights.clone()), &weights);
        }
        assert!(2 * classes.len() < members.len(), "{} classes of {}", classes.len(), members.len());
    }
}

#[test]
fn reed_muller_and_hermitian_codes_have_the_textbook_parameters() {
    let affine = |variables| Domain::Affine { variables };
    let cases = [
        (2, affine(5), 1, [32, 6, 16]),
        (2, affine(5), 2, [32, 16, 8]),
        (3, affine(3), 2, [27, 10, 9]),
        (4, affine(2), 2, [16, 6, 8]),
        (4, Domain::Hermitian, 3, [8, 3, 5]),
        (4, Domain::Hermitian, 4, [8, 4, 4]),
        (9, Domain::Hermitian, 7, [27, 5, 20]),
        (16, Domain::Hermitian, 8, [64, 4, 56]),
    ];
    for (q, domain, degree, expected) in cases {
        let code = domain.up_to_degree(gf(q), degree).unwrap().build().unwrap();
        assert_eq!(parameters(&code), expected, "{domain}");
        assert!(is_transitive(&code), "{domain}");
    }
    // The dual of the Hermitian code of degree m has degree r³ + r² − r − 2 − m.
    let hermitian = |degree| Domain::Hermitian.up_to_degree(gf(9), degree).unwrap().build().unwrap();
    assert_eq!(hermitian(12).dual().unwrap(), hermitian(19));
}

#[test]
fn elliptic_codes_are_one_short_of_mds_up_to_the_longest_curve() {
    for (q, longest) in [(2, 4), (3, 6), (4, 8), (5, 9), (7, 12), (8, 13), (9, 15), (16, 24)] {
        let domain = EvaluationFamily::elliptic(gf(q), longest, 3).unwrap().domain();
        let code = domain.up_to_degree(gf(q), 3).unwrap().build().unwrap();
        assert!(parameters(&code) == [longest, 3, longest - 3] || q == 2, "{domain}");
        assert_eq!((code.dimension(), code.symmetries().len()), (3, 1));
        let error = EvaluationFamily::elliptic(gf(q), longest + 1, 3).unwrap_err().to_string();
        assert!(error.contains(&format!("at most n = {longest},")), "{error}");
    }
    assert!(Domain::Elliptic { coefficients: [0; 5], length: 3 }.up_to_degree(gf(5), 2).is_err());
}

#[test]
fn evaluation_families_keep_their_promises() {
    for (q, n, k) in [(2, 1, 1), (2, 32, 12), (3, 27, 27), (8, 64, 9)] {
        check_family(&EvaluationFamily::reed_muller(gf(q), n, k).unwrap());
    }
    for (q, n, k) in [(4, 8, 8), (9, 27, 12), (16, 64, 50)] {
        check_family(&EvaluationFamily::hermitian(gf(q), n, k).unwrap());
    }
    for (q, n, k) in [(2, 2, 1), (7, 12, 11), (8, 10, 9), (9, 15, 7), (25, 9, 8)] {
        check_family(&EvaluationFamily::elliptic(gf(q), n, k).unwrap());
    }
    for n in [0, 12, 1 << 17, usize::MAX] {
        assert!(EvaluationFamily::reed_muller(gf(2), n, 3).is_err());
    }
    assert!(
        EvaluationFamily::hermitian(gf(8), 8, 3).is_err()
            && EvaluationFamily::hermitian(gf(9), 26, 3).is_err()
    );
}
