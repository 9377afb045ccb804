//! The field laws, and the Conway polynomials against their definition.

use champion_field::{Field, FieldError, Polynomial};

fn all_fields() -> impl Iterator<Item = Field> {
    (0..=256).filter_map(|q| Field::new(q).ok())
}

#[test]
fn exactly_the_prime_powers_are_fields() {
    assert_eq!(all_fields().count(), 54 + 16);
    for q in [0, 1, 6, 12, 100, 255] {
        assert_eq!(Field::new(q), Err(FieldError::NotPrimePower(q)));
    }
    assert_eq!(Field::new(257), Err(FieldError::TooLarge(257)));
}

#[test]
fn laws_hold_for_all_elements() {
    for f in all_fields() {
        // Every triple up to q = 32; above that, the third element takes about 32 values.
        let thirds = f.elements().step_by(f.order().div_ceil(32));
        for a in f.elements() {
            assert_eq!((f.add(a, 0), f.mul(a, 1), f.add(a, f.neg(a))), (a, a, 0));
            assert_eq!(f.inverse(a).map(|b| f.mul(a, b)), (a != 0).then_some(1));
            assert_eq!(f.log(a).map(|e| f.power_of_generator(e)), (a != 0).then_some(a));
            assert_eq!(f.pow(a, f.order()), a);
            for b in f.elements() {
                assert_eq!((f.add(a, b), f.mul(a, b)), (f.add(b, a), f.mul(b, a)));
                for c in thirds.clone() {
                    assert_eq!(f.add(f.add(a, b), c), f.add(a, f.add(b, c)));
                    assert_eq!(f.mul(f.mul(a, b), c), f.mul(a, f.mul(b, c)));
                    assert_eq!(f.mul(f.add(a, b), c), f.add(f.mul(a, c), f.mul(b, c)));
                }
            }
        }
    }
}

#[test]
fn row_operations_agree_with_the_element_operations() {
    for f in all_fields() {
        // Long enough for whole vectors and a remainder, and with every factor over the fields that have their own way.
        let source: Vec<u8> = f.elements().cycle().take(f.order().max(37)).collect();
        let factors = || f.elements().take(9).chain([f.generator()]);
        for (start, factor) in f.elements().flat_map(|a| factors().map(move |c| (a, c))) {
            let mut row = vec![start; source.len()];
            f.add_scaled(&mut row, factor, &source);
            assert!(row.iter().zip(&source).all(|(&sum, &b)| sum == f.add(start, f.mul(factor, b))));
            let (long, other) = (row.repeat(20), source.repeat(20));
            let sum = long.iter().zip(&other).fold(0, |sum, (&a, &b)| f.add(sum, f.mul(a, b)));
            assert_eq!(f.dot(&long, &other), sum);
        }
    }
}

#[test]
fn powers_of_the_generator_are_those_of_gap() {
    let powers = |q| (0..q - 1).map(|e| Field::new(q).unwrap().power_of_generator(e)).collect::<Vec<_>>();
    assert_eq!(powers(7), [1, 3, 2, 6, 4, 5]);
    assert_eq!(powers(8), [1, 2, 4, 3, 6, 7, 5]);
    assert_eq!(powers(9), [1, 3, 4, 7, 2, 6, 8, 5]);
}

/// The first primitive polynomial, in Conway's order, whose root's norms are roots for the subfields.
fn conway_by_definition(prime: Field, m: usize) -> Polynomial {
    let p = prime.order();
    let q = p.pow(m as u32);
    let poly = |coefficients: Vec<u8>| Polynomial::new(prime, coefficients).unwrap();
    let subfields: Vec<_> =
        (1..m).filter(|&d| m.is_multiple_of(d)).map(|d| conway_by_definition(prime, d)).collect();
    let candidate = |rank: usize| {
        let digit = |i: usize| (rank / p.pow(i as u32) % p) as u8;
        let signed = (0..m).map(|i| if (m - i) % 2 == 1 { prime.neg(digit(i)) } else { digit(i) });
        poly(signed.chain([1]).collect())
    };
    let is_conway = |f: &Polynomial| {
        let x_to = |e: usize| poly(vec![0, 1]).pow_mod(e, f);
        let compatible = |sub: &Polynomial| {
            let norm = x_to((q - 1) / (p.pow(sub.degree().unwrap() as u32) - 1));
            let value = sub.coefficients().iter().rfold(poly(vec![]), |v, &c| &(&v * &norm) + &poly(vec![c]));
            value.reduce(f).is_zero()
        };
        (1..q).find(|&e| x_to(e) == poly(vec![1])) == Some(q - 1) && subfields.iter().all(compatible)
    };
    (0..q).map(candidate).find(is_conway).unwrap()
}

#[test]
fn moduli_are_the_conway_polynomials() {
    for f in all_fields() {
        let expected = conway_by_definition(Field::new(f.characteristic()).unwrap(), f.degree());
        assert_eq!(f.modulus(), expected.coefficients(), "{f}");
        assert_eq!(Polynomial::new(f, f.modulus()).unwrap().evaluate(f.generator()), 0, "{f}");
    }
}
