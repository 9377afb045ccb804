//! Row reduction and polynomials against brute force.

use std::collections::BTreeSet;

use champion_field::{Echelon, Field, Polynomial};
use ndarray::{Array2, array};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn field() -> impl Strategy<Value = Field> {
    prop::sample::select(vec![2, 3, 4, 5, 7, 8, 9]).prop_map(|q| Field::new(q).unwrap())
}

fn elements(field: Field, bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|&byte| byte % field.order() as u8).collect()
}

fn span(field: Field, matrix: &Array2<u8>) -> BTreeSet<Vec<u8>> {
    matrix.rows().into_iter().fold([vec![0; matrix.ncols()]].into(), |span, row| {
        let plus =
            |word: &Vec<u8>, c| word.iter().zip(row).map(|(&a, &b)| field.add(a, field.mul(c, b))).collect();
        span.iter().flat_map(|word| field.elements().map(move |c| plus(word, c))).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn reduction_keeps_the_row_space(f in field(), height in 0..4usize, width in 0..6usize, bytes: [u8; 24]) {
        let matrix = Array2::from_shape_vec((height, width), elements(f, &bytes[..height * width])).unwrap();
        let echelon = Echelon::new(f, matrix.view()).unwrap();
        let words = span(f, &matrix);
        prop_assert_eq!(&words, &span(f, echelon.matrix()));
        prop_assert_eq!(words.len(), f.order().pow(echelon.rank() as u32));
        prop_assert_eq!(echelon.matrix().select(ndarray::Axis(1), echelon.pivots()), Array2::<u8>::eye(echelon.rank()));
        let probe = elements(f, &bytes[18..][..width]);
        prop_assert_eq!(echelon.spans(&probe), words.contains(&probe));

        let null = echelon.null_space();
        prop_assert_eq!(Echelon::new(f, null.view()).unwrap().rank(), width - echelon.rank());
        prop_assert!(null.rows().into_iter().all(|v| words.iter().all(|w| f.dot(w, &v.to_vec()) == 0)));
    }

    #[test]
    fn factors_are_irreducible_and_multiply_back(f in field(), a: [u8; 4], b: [u8; 3]) {
        let poly = |bytes: &[u8]| Polynomial::new(f, elements(f, bytes)).unwrap();
        let whole = &(&poly(&a) * &poly(&b)) * &poly(&b);
        prop_assume!(!whole.is_zero());
        let mut product = Polynomial::one(f);
        for (factor, multiplicity) in whole.factors() {
            // Up to degree 3, irreducible means rootless.
            prop_assert!(factor.degree() == Some(1) || f.elements().all(|x| factor.evaluate(x) != 0));
            prop_assert!(factor.degree() <= Some(3));
            product = (0..multiplicity).fold(product, |product, _| &product * &factor);
        }
        prop_assert_eq!(product, whole.monic());
    }
}

#[test]
fn binomials_split_along_cyclotomic_cosets() {
    let degrees = |q, m, a| {
        let factors = Polynomial::binomial(Field::new(q).unwrap(), m, a).unwrap().factors();
        factors.iter().map(|(factor, times)| (factor.degree().unwrap(), *times)).collect::<Vec<_>>()
    };
    assert_eq!(degrees(2, 23, 1), [(1, 1), (11, 1), (11, 1)]);
    assert_eq!(degrees(2, 14, 1), [(1, 2), (3, 2), (3, 2)]);
    assert_eq!(degrees(3, 10, 2), [(2, 1), (4, 1), (4, 1)]);
}

#[test]
fn polynomials_print_as_magma_writes_them() {
    let text = |q, c: &[u8]| Polynomial::new(Field::new(q).unwrap(), c).unwrap().to_string();
    assert_eq!(text(8, &[1, 4, 0, 1]), "x^3 + w^2*x + 1");
    assert_eq!(text(7, &[6, 0, 3]), "3*x^2 + 6");
    assert_eq!(text(7, &[0]), "0");
}

#[test]
fn an_entry_outside_the_field_is_named() {
    let error = Echelon::new(Field::new(3).unwrap(), array![[0, 1], [3, 2]].view()).unwrap_err();
    assert!(error.to_string().starts_with("row 2, column 1: 3 is not an element of GF(3)"));
}
