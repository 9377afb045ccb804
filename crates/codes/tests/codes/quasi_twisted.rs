use std::collections::HashSet;

use champion_codes::quasi_twisted::{Block, QuasiTwistedFamily, Shape, shapes};
use champion_codes::{Construction, Family, LinearCode};
use champion_distance::Prover;
use champion_field::{Field, Polynomial};

use crate::support::{assert_sound, check_family, gf, rng};

fn family(
    q: usize,
    length: usize,
    dimension: usize,
    block_length: usize,
    constant: u8,
) -> QuasiTwistedFamily {
    QuasiTwistedFamily::new(Shape::new(gf(q), length, block_length, constant).unwrap(), dimension).unwrap()
}

/// The coefficients of a polynomial such as `x^2+w^3*x+2`.
fn coefficients(field: Field, text: &str) -> Vec<u8> {
    let mut coefficients = vec![0; 256];
    for term in text.split('+') {
        let (mut value, mut degree) = (1, 0);
        for factor in term.split('*') {
            let (base, exponent) =
                factor.split_once('^').map_or((factor, 1), |(base, e)| (base, e.parse().unwrap()));
            match base {
                "x" => degree = exponent,
                "w" => value = field.power_of_generator(exponent),
                number => value = number.parse().unwrap(),
            }
        }
        coefficients[degree] = value;
    }
    coefficients
}

fn published() -> impl Iterator<Item = (LinearCode, [usize; 3])> {
    include_str!("../data/quasi-twisted.csv").lines().filter(|line| !line.starts_with(['#', 'q'])).map(
        |line| {
            let cells: Vec<&str> = line.split(',').collect();
            let [q, n, k, d, m] = [0, 1, 2, 3, 4].map(|at| cells[at].parse().unwrap());
            let generator: Vec<_> = cells[6].split(';').map(|text| coefficients(gf(q), text)).collect();
            let blocks =
                vec![Block { length: m, constant: coefficients(gf(q), cells[5])[0] }; generator.len()];
            (
                Construction::QuasiTwisted { q: gf(q), blocks, generators: vec![generator] }.build().unwrap(),
                [n, k, d],
            )
        },
    )
}

#[test]
fn published_codes_have_their_parameters() {
    assert_eq!(published().count(), 9);
    for (code, [n, k, d]) in published() {
        assert_sound(&code);
        assert_eq!([code.length(), code.dimension()], [n, k]);
        assert_eq!(Prover::new().distance(&code).unwrap().exact(), Some(d), "{code}");
    }
}

#[test]
fn every_listed_shape_is_a_sound_family() {
    let cells =
        [(2, 17, 8), (2, 24, 12), (3, 20, 7), (4, 21, 15), (5, 26, 13), (7, 15, 1), (8, 16, 16), (9, 22, 15)];
    for (q, n, k) in cells {
        assert!(shapes(gf(q), n, k).len() > 3);
        for shape in shapes(gf(q), n, k) {
            check_family(&QuasiTwistedFamily::new(shape, k).unwrap());
        }
    }
}

#[test]
fn a_shape_allows_exactly_the_sums_of_degrees_of_factors() {
    for field in [2, 3, 4, 5, 7, 8, 9].map(gf) {
        for (m, constant) in (1..=30).flat_map(|m| field.units().map(move |constant| (m, constant))) {
            let mut sums = HashSet::from([0]);
            for (factor, multiplicity) in Polynomial::binomial(field, m, constant).unwrap().factors() {
                let degree = factor.degree().unwrap();
                sums =
                    sums.iter().flat_map(|sum| (0..=multiplicity).map(move |e| sum + e * degree)).collect();
            }
            let shape = Shape::new(field, m, m, constant).unwrap();
            assert!((0..=m + 1).all(|k| shape.allows(k) == sums.contains(&k)), "{shape} over {field}");
        }
    }
}

#[test]
fn samples_reach_every_code_of_a_small_shape() {
    // x³ − 1 over GF(2) has a linear and a quadratic factor. With two blocks and k = 3 a code is a line
    // in GF(2)² and a line in GF(4)²: 3 · 5 choices.
    let (family, rng) = (family(2, 6, 3, 3, 1), &mut rng(1));
    let codes: HashSet<_> =
        (0..500).map(|_| family.code(&family.sample(rng)).generator().to_owned()).collect();
    assert_eq!(codes.len(), 15);
}

#[test]
fn multiplicities_are_mostly_even_and_keys_tell_codes_apart() {
    let (family, rng) = (family(5, 48, 29, 24, 1), &mut rng(2));
    let members: Vec<_> = (0..200).map(|_| family.sample(rng)).collect();
    assert!(members.iter().filter(|member| !member.multiplicities().contains(&0)).count() > 160);
    assert_eq!(members.iter().map(|member| family.class_key(member)).collect::<HashSet<_>>().len(), 200);
}

#[test]
fn nested_codes_differ_by_one_constituent() {
    let holds = |outer: &LinearCode, inner: &LinearCode| inner.basis().all(|row| outer.contains(row));
    let rng = &mut rng(3);
    for family in [
        family(5, 48, 29, 24, 1),
        family(7, 24, 10, 8, 3),
        family(2, 39, 17, 12, 1),
        family(3, 37, 14, 12, 1),
    ] {
        let mut found = [0, 0];
        for degree in family.constituent_degrees().repeat(8) {
            let member = family.sample(rng);
            let code = family.code(&member);
            if let Some(smaller) = family.subcode(&member, degree, rng).map(|recipe| recipe.build().unwrap())
            {
                assert!(holds(&code, &smaller) && smaller.dimension() + degree == code.dimension());
                found[0] += 1;
            }
            if let Some(larger) = family.supercode(&member, degree, rng).map(|recipe| recipe.build().unwrap())
            {
                assert!(holds(&larger, &code) && code.dimension() + degree == larger.dimension());
                found[1] += 1;
            }
        }
        assert!(found[0] >= 8 && found[1] >= 8, "{found:?} in {}", family.shape());
    }
}

#[test]
fn impossible_shapes_are_refused() {
    for (n, m, constant) in [(10, 0, 1), (10, 11, 1), (10, 5, 0), (10, 5, 7), (23, 13, 1), (usize::MAX, 2, 1)]
    {
        assert!(Shape::new(gf(7), n, m, constant).is_err(), "n = {n}, m = {m}, a = {constant}");
    }
    assert!(QuasiTwistedFamily::new(Shape::new(gf(2), 11, 11, 1).unwrap(), 5).is_err());
    assert!(shapes(gf(2), usize::MAX, usize::MAX).is_empty());
}
