use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::{FieldError, conway};

/// The finite field GF(q), as a handle that is free to copy. It is serialised as q.
///
/// The arithmetic methods take elements, that is, bytes below q. For other bytes they return an
/// unspecified value and do not panic; [`Field::check`] tells the two apart.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "usize", into = "usize")]
pub struct Field(&'static Tables);

type Table = [[u8; 256]; 256];

/// Indexed by whole bytes, so that no look-up needs a bounds check.
struct Tables {
    order: usize,
    characteristic: usize,
    modulus: Vec<u8>,
    sum: Box<Table>,
    product: Box<Table>,
    negative: [u8; 256],
    inverse: [u8; 256],
    logarithm: [u8; 256],
    powers: Vec<u8>,
}

impl Field {
    /// The field with `order` elements.
    pub fn new(order: usize) -> Result<Self, FieldError> {
        static FIELDS: [OnceLock<Tables>; 257] = [const { OnceLock::new() }; 257];
        let slot = FIELDS.get(order).ok_or(FieldError::TooLarge(order))?;
        let not_prime_power = FieldError::NotPrimePower(order);
        let p = (2..=order).find(|&p| order.is_multiple_of(p)).ok_or(not_prime_power.clone())?;
        let degree = order.ilog(p);
        if p.pow(degree) != order {
            return Err(not_prime_power);
        }
        Ok(Self(slot.get_or_init(|| Tables::new(p, degree as usize))))
    }

    /// The number of elements, q = p^m.
    #[inline]
    pub fn order(self) -> usize {
        self.0.order
    }

    /// The prime p.
    #[inline]
    pub fn characteristic(self) -> usize {
        self.0.characteristic
    }

    /// The degree m over the prime field.
    #[inline]
    pub fn degree(self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The Conway polynomial's coefficients in GF(p), constant first.
    pub fn modulus(self) -> &'static [u8] {
        &self.0.modulus
    }

    /// All elements, in increasing order of their bytes.
    #[inline]
    pub fn elements(self) -> impl DoubleEndedIterator<Item = u8> + Clone {
        (0..self.order()).map(|element| element as u8)
    }

    /// All elements but zero, in increasing order of their bytes.
    #[inline]
    pub fn units(self) -> impl DoubleEndedIterator<Item = u8> + Clone {
        (1..self.order()).map(|element| element as u8)
    }

    /// Succeeds if every value is an element.
    pub fn check(self, values: &[u8]) -> Result<(), FieldError> {
        match values.iter().find(|&&value| usize::from(value) >= self.order()) {
            Some(&value) => Err(FieldError::NotAnElement { value, order: self.order() }),
            None => Ok(()),
        }
    }

    /// a + b.
    #[inline]
    pub fn add(self, a: u8, b: u8) -> u8 {
        self.0.sum[usize::from(a)][usize::from(b)]
    }

    /// a − b.
    #[inline]
    pub fn sub(self, a: u8, b: u8) -> u8 {
        self.add(a, self.neg(b))
    }

    /// −a.
    #[inline]
    pub fn neg(self, a: u8) -> u8 {
        self.0.negative[usize::from(a)]
    }

    /// a · b.
    #[inline]
    pub fn mul(self, a: u8, b: u8) -> u8 {
        self.products(a)[usize::from(b)]
    }

    /// The table of x ↦ a · x, for loops that multiply many elements by one. Only its first q entries have a meaning.
    #[inline]
    pub fn products(self, a: u8) -> &'static [u8; 256] {
        &self.0.product[usize::from(a)]
    }

    /// 1 / a, or `None` for zero.
    #[inline]
    pub fn inverse(self, a: u8) -> Option<u8> {
        Some(self.0.inverse[usize::from(a)]).filter(|&inverse| inverse != 0)
    }

    /// a raised to `exponent`, with 0⁰ = 1.
    pub fn pow(self, a: u8, exponent: usize) -> u8 {
        match self.log(a) {
            Some(log) => self.power_of_generator(log * (exponent % (self.order() - 1))),
            None => u8::from(exponent == 0),
        }
    }

    /// The Conway generator w, which generates the multiplicative group.
    pub fn generator(self) -> u8 {
        self.power_of_generator(1)
    }

    /// w raised to `exponent`.
    #[inline]
    pub fn power_of_generator(self, exponent: usize) -> u8 {
        self.0.powers[exponent % self.0.powers.len()]
    }

    /// The exponent e < q − 1 with wᵉ = a, or `None` for zero.
    #[inline]
    pub fn log(self, a: u8) -> Option<usize> {
        self.inverse(a).map(|_| usize::from(self.0.logarithm[usize::from(a)]))
    }
}

impl Tables {
    fn new(p: usize, degree: usize) -> Self {
        let order = p.pow(degree as u32);
        let places = || (0..degree as u32).map(|digit| p.pow(digit));
        let low = conway::low_coefficients(p, degree);

        let mut sum = zero_table();
        for (a, sums) in sum.iter_mut().enumerate().take(order) {
            for (b, sum) in sums.iter_mut().enumerate().take(order) {
                *sum = places().map(|place| (a / place + b / place) % p * place).sum::<usize>() as u8;
            }
        }

        // Multiplying by w shifts the digits up, and w^m = −(the low terms of the modulus).
        let times_generator = |&element: &u8| {
            let (carry, shifted) = (usize::from(element) * p / order, usize::from(element) * p % order);
            let reduced = places().zip(&low).map(|(place, &c)| carry * (p - usize::from(c)) % p * place);
            Some(sum[shifted][reduced.sum::<usize>()])
        };
        let powers: Vec<u8> = std::iter::successors(Some(1), times_generator).take(order - 1).collect();

        let mut product = zero_table();
        let (mut inverse, mut logarithm) = ([0; 256], [0; 256]);
        for (i, &a) in powers.iter().enumerate() {
            logarithm[usize::from(a)] = i as u8;
            inverse[usize::from(a)] = powers[(order - 1 - i) % (order - 1)];
            for (j, &b) in powers.iter().enumerate() {
                product[usize::from(a)][usize::from(b)] = powers[(i + j) % (order - 1)];
            }
        }
        let negative = product[p - 1];
        let modulus = low.into_iter().chain([1]).collect();
        Self { order, characteristic: p, modulus, sum, product, negative, inverse, logarithm, powers }
    }
}

fn zero_table() -> Box<Table> {
    vec![[0; 256]; 256].try_into().expect("the vector has 256 rows")
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl Eq for Field {}

impl Hash for Field {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.order().hash(state);
    }
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "GF({})", self.order())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl TryFrom<usize> for Field {
    type Error = FieldError;

    fn try_from(order: usize) -> Result<Self, FieldError> {
        Self::new(order)
    }
}

impl From<Field> for usize {
    fn from(field: Field) -> usize {
        field.order()
    }
}
