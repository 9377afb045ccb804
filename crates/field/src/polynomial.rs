use std::fmt;
use std::ops::{Add, Mul, Sub};

use crate::{Field, FieldError};

const LARGEST_DEGREE: usize = 1 << 24;

/// A polynomial in one variable over a [`Field`].
///
/// # Panics
///
/// Operations on two polynomials panic if their fields differ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    field: Field,
    coefficients: Vec<u8>,
}

impl Polynomial {
    /// The polynomial with these coefficients, constant first.
    pub fn new(field: Field, coefficients: impl Into<Vec<u8>>) -> Result<Self, FieldError> {
        let coefficients = coefficients.into();
        field.check(&coefficients)?;
        Ok(Self::trimmed(field, coefficients))
    }

    /// The constant 1.
    pub fn one(field: Field) -> Self {
        Self::trimmed(field, vec![1])
    }

    /// x^degree − constant.
    pub fn binomial(field: Field, degree: usize, constant: u8) -> Result<Self, FieldError> {
        field.check(&[constant])?;
        if degree > LARGEST_DEGREE {
            return Err(FieldError::Degree(degree));
        }
        let mut coefficients = vec![0; degree + 1];
        coefficients[degree] = 1;
        coefficients[0] = field.sub(coefficients[0], constant);
        Ok(Self::trimmed(field, coefficients))
    }

    pub(crate) fn trimmed(field: Field, mut coefficients: Vec<u8>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Self { field, coefficients }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The coefficients, constant first, up to the last that is not zero.
    pub fn coefficients(&self) -> &[u8] {
        &self.coefficients
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: u8) -> u8 {
        self.coefficients.iter().rfold(0, |value, &c| self.field.add(self.field.mul(value, point), c))
    }

    /// The multiple with leading coefficient 1. Zero stays zero.
    pub fn monic(&self) -> Self {
        let mut monic = self.clone();
        self.field.scale(&mut monic.coefficients, self.leading_inverse().unwrap_or(1));
        monic
    }

    /// The quotient and the remainder, or `None` if `divisor` is zero.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let field = self.common_field(divisor);
        let (inverse, degree) = (divisor.leading_inverse()?, divisor.degree()?);
        let mut remainder = self.coefficients.clone();
        let mut quotient = vec![0; remainder.len().saturating_sub(degree)];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = field.mul(remainder[shift + degree], inverse);
            field.add_scaled(&mut remainder[shift..], field.neg(quotient[shift]), &divisor.coefficients);
        }
        Some((Self::trimmed(field, quotient), Self::trimmed(field, remainder)))
    }

    /// The remainder modulo `modulus`. Modulo zero, a polynomial is itself.
    pub fn reduce(&self, modulus: &Self) -> Self {
        self.div_rem(modulus).map_or_else(|| self.clone(), |(_, remainder)| remainder)
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            let remainder = a.reduce(&b);
            (a, b) = (b, remainder);
        }
        a.monic()
    }

    /// This polynomial raised to `exponent`, modulo `modulus`.
    pub fn pow_mod(&self, exponent: usize, modulus: &Self) -> Self {
        let mut power = Self::one(self.field).reduce(modulus);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = (&power * &power).reduce(modulus);
            if exponent >> bit & 1 == 1 {
                power = (&power * self).reduce(modulus);
            }
        }
        power
    }

    fn leading_inverse(&self) -> Option<u8> {
        self.field.inverse(*self.coefficients.last()?)
    }

    fn common_field(&self, other: &Self) -> Field {
        assert_eq!(self.field, other.field, "polynomials over different fields");
        self.field
    }

    fn plus_multiple(&self, factor: u8, other: &Self) -> Self {
        let mut sum = self.coefficients.clone();
        sum.resize(sum.len().max(other.coefficients.len()), 0);
        self.common_field(other).add_scaled(&mut sum, factor, &other.coefficients);
        Self::trimmed(self.field, sum)
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        self.plus_multiple(1, other)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.plus_multiple(self.field.neg(1), other)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let field = self.common_field(other);
        let mut product = vec![0; self.coefficients.len().saturating_add(other.coefficients.len())];
        for (shift, &coefficient) in self.coefficients.iter().enumerate() {
            field.add_scaled(&mut product[shift..], coefficient, &other.coefficients);
        }
        Polynomial::trimmed(field, product)
    }
}

/// As Magma writes it, such as `x^3 + w^2*x + 1`, where w is the Conway generator.
impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |base: &str, exponent: usize| match exponent {
            0 => None,
            1 => Some(base.to_owned()),
            _ => Some(format!("{base}^{exponent}")),
        };
        let term = |(degree, &coefficient): (usize, &u8)| {
            let log = self.field.log(coefficient)?;
            let factor = match self.field.degree() {
                1 => (coefficient != 1).then(|| coefficient.to_string()),
                _ => power("w", log),
            };
            Some(match (factor, power("x", degree)) {
                (Some(factor), Some(monomial)) => format!("{factor}*{monomial}"),
                (factor, monomial) => factor.or(monomial).unwrap_or_else(|| "1".to_owned()),
            })
        };
        let terms: Vec<String> = self.coefficients.iter().enumerate().rev().filter_map(term).collect();
        if terms.is_empty() { formatter.write_str("0") } else { formatter.write_str(&terms.join(" + ")) }
    }
}
