//! Factorisation: distinct degrees first, then Berlekamp's algorithm within each degree.

use ndarray::Array2;

use crate::{Echelon, Polynomial};

impl Polynomial {
    /// The monic irreducible factors with their multiplicities, ordered by degree and then by
    /// coefficients, constant first. A constant has none.
    pub fn factors(&self) -> Vec<(Polynomial, usize)> {
        let x = Self::trimmed(self.field(), vec![0, 1]);
        let mut rest = self.monic();
        let mut frobenius = x.clone();
        let mut factors = Vec::new();
        for degree in 1.. {
            // With no factor of lower degree left, a polynomial of less than twice this one is irreducible.
            if rest.degree() < Some(2 * degree) {
                break;
            }
            // x^(q^d) − x is the product of the irreducibles whose degree divides d.
            frobenius = frobenius.pow_mod(self.field().order(), &rest);
            for factor in split_square_free(rest.gcd(&(&frobenius - &x))) {
                let mut multiplicity = 0;
                while let Some((quotient, _)) = rest.div_rem(&factor).filter(|(_, left)| left.is_zero()) {
                    rest = quotient;
                    multiplicity += 1;
                }
                factors.push((factor, multiplicity));
            }
        }
        if rest.degree() > Some(0) {
            factors.push((rest, 1));
        }
        factors.sort_by(|(a, _), (b, _)| (a.degree(), a.coefficients()).cmp(&(b.degree(), b.coefficients())));
        factors
    }
}

/// The solutions of g^q = g mod f are constant modulo each irreducible factor of f, and together
/// they tell every two factors apart.
fn split_square_free(product: Polynomial) -> Vec<Polynomial> {
    let field = product.field();
    let Some(degree @ 1..) = product.degree() else { return Vec::new() };
    let step = Polynomial::trimmed(field, vec![0, 1]).pow_mod(field.order(), &product);
    let mut frobenius_minus_one = Array2::zeros((degree, degree));
    let mut power = Polynomial::one(field);
    for (index, mut column) in frobenius_minus_one.columns_mut().into_iter().enumerate() {
        column.iter_mut().zip(power.coefficients()).for_each(|(entry, &c)| *entry = c);
        column[index] = field.sub(column[index], 1);
        power = (&power * &step).reduce(&product);
    }
    let solutions =
        Echelon::new(field, frobenius_minus_one.view()).expect("entries are elements").null_space();

    let mut parts = vec![product];
    for solution in solutions.rows() {
        if parts.len() == solutions.nrows() {
            break;
        }
        let solution = &Polynomial::trimmed(field, solution.to_vec());
        let shifted = field.elements().map(|value| solution - &Polynomial::trimmed(field, vec![value]));
        let pieces = shifted.flat_map(|shifted| parts.iter().map(move |part| part.gcd(&shifted)));
        parts = pieces.filter(|piece| piece.degree() > Some(0)).collect();
    }
    parts
}
