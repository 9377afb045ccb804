//! One entry of a matrix: an integer, or a polynomial in a generator such as `w^3`, `a^2 + 1` or `Z(2^3)^5`.

use champion_field::Field;

use super::error::Place;
use super::token::Token;
use super::{Cause, Integers, ParseError, whole_number};

/// Names that mean the generator where the text declares none. Few, so that a slip is not taken for one.
const USUAL_NAMES: [&str; 13] = ["w", "a", "b", "z", "g", "t", "u", "x", "alpha", "omega", "zeta", "α", "ω"];
const LONGEST: usize = 256;
const ENTRY: &str = "a matrix entry, such as 2, w^3 or Z(8)^3";

/// Reads the entries of one matrix.
pub(super) struct Elements {
    pub field: Field,
    integers: Integers,
    /// The root of the modulus.
    root: u8,
    names: Vec<(String, Option<usize>)>,
    /// Whether an entry used a generator, and the first bare integer that conventions differ on.
    has_symbols: bool,
    doubtful: Option<Place>,
}

pub(super) fn lies_in(subfield: Field, field: Field) -> bool {
    subfield.characteristic() == field.characteristic() && field.degree().is_multiple_of(subfield.degree())
}

/// `8`, `2^3`, `2**3` or `2,3`.
pub(super) fn order_in(text: &str) -> Option<usize> {
    let (base, exponent) =
        ["^", "**", ","].iter().find_map(|mark| text.split_once(mark)).unwrap_or((text, "1"));
    let exponent = exponent.trim().trim_matches(['{', '}']);
    base.trim().parse::<usize>().ok()?.checked_pow(exponent.parse().ok()?)
}

/// The highest power that a polynomial is written with.
pub(super) fn degree_of(polynomial: &str) -> Option<usize> {
    let power = |rest: &str| rest.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    let powers = polynomial.split("**").skip(1).chain(polynomial.split('^').skip(1)).filter_map(power);
    powers.chain(polynomial.contains(char::is_alphabetic).then_some(1)).max()
}

/// The least field that holds `known` and every `Z(q)` of the text.
pub(super) fn smallest_field(text: &str, known: Option<Field>) -> Option<Field> {
    let named =
        text.split("Z(").skip(1).filter_map(|rest| Field::new(order_in(rest.split_once(')')?.0)?).ok());
    known.into_iter().chain(named).reduce(|wide, next| {
        let mut powers = (1..=8).filter_map(|power| Field::new(wide.order().checked_pow(power)?).ok());
        powers.find(|&field| lies_in(next, field)).unwrap_or(wide)
    })
}

impl Elements {
    pub fn new(field: Field, integers: Option<Integers>, names: Vec<(String, Option<usize>)>) -> Self {
        let (integers, root) = (integers.unwrap_or(Integers::Digits), field.generator());
        Self { field, integers, root, names, has_symbols: false, doubtful: None }
    }

    /// Makes w a root of this polynomial. Any root gives an isomorphism, and so the same weights.
    pub fn set_modulus(&mut self, polynomial: &str, place: Place) -> Result<(), ParseError> {
        let field = self.field;
        let is_root = |&x: &u8| Sum { rest: polynomial, field, name: &mut |_| Some(x) }.whole() == Some(0);
        let subfields = || (1..field.degree()).map(|degree| field.characteristic().pow(degree as u32));
        let generates = |&x: &u8| subfields().all(|order| field.pow(x, order) != x);
        let is_sound = polynomial.len() <= LONGEST && degree_of(polynomial) == Some(field.degree());
        let mut roots = [self.root].into_iter().chain(field.units()).filter(|_| is_sound).filter(is_root);
        let problem =
            || format!("the modulus is no irreducible polynomial of degree {} for {field}", field.degree());
        self.root = roots.find(generates).ok_or_else(|| ParseError::refusal(place, problem()))?;
        Ok(())
    }

    pub fn read(&mut self, token: Token) -> Result<u8, ParseError> {
        let text = token.text;
        if text == "." {
            return Ok(0);
        }
        let number = whole_number(text);
        if number.is_some() || is_integer(text) {
            let outside = || token.error(Cause::NotAnElement { entry: token.excerpt(), field: self.field });
            let element = number.and_then(|number| self.integer(number)).ok_or_else(outside)?;
            self.doubtful =
                self.doubtful.or(number.is_some_and(|it| self.is_doubtful(it)).then_some(token.place));
            return Ok(element);
        }
        let (field, root, names) = (self.field, self.root, &mut self.names);
        let name = &mut |name: &str| generator(field, root, names, name);
        self.has_symbols = true;
        let value = Some(text)
            .filter(|text| text.len() <= LONGEST)
            .and_then(|rest| Sum { rest, field, name }.whole());
        value.ok_or_else(|| match smallest_field(text, None).filter(|&stated| !lies_in(stated, field)) {
            Some(stated) => token.error(Cause::OtherField { stated, given: field }),
            None if field.degree() == 1 => token.unexpected("a matrix entry (an integer from 0 to q - 1)"),
            None => token.unexpected(ENTRY),
        })
    }

    fn integer(&self, number: i64) -> Option<u8> {
        let (field, q, p) = (self.field, self.field.order() as i64, self.field.characteristic() as i64);
        let power = |exponent: i64| {
            Some(field.pow(self.root, exponent as usize)).filter(|_| (0..q).contains(&exponent))
        };
        match self.integers {
            Integers::Residues => Some(number.rem_euclid(p) as u8),
            Integers::Digits if q == p => {
                Some(number.rem_euclid(p) as u8).filter(|_| (1 - p..p).contains(&number))
            }
            Integers::Digits if !(0..q).contains(&number) => None,
            Integers::Digits if self.root == field.generator() => Some(number as u8),
            Integers::Digits => {
                let digits = (0..field.degree() as u32).map(|place| (number / p.pow(place) % p) as u8);
                Some(digits.rfold(0, |sum, digit| field.add(field.mul(sum, self.root), digit)))
            }
            Integers::Exponents if number == -1 => Some(0),
            Integers::Exponents => power(number),
            Integers::ExponentsFromOne if number == 0 => Some(0),
            Integers::ExponentsFromOne => power(number.checked_sub(1).filter(|_| number < q)?),
        }
    }

    fn is_doubtful(&self, integer: i64) -> bool {
        let is_large = integer.unsigned_abs() >= self.field.characteristic() as u64;
        match self.integers {
            Integers::Digits => is_large && self.field.degree() > 1,
            Integers::Residues => is_large,
            _ => true,
        }
    }

    /// The convention, if it mattered.
    pub fn finish(self) -> Result<Option<Integers>, ParseError> {
        const MIXED: &str = "beside powers of a generator, this integer may be digits or a residue";
        match self.doubtful {
            Some(place) if self.has_symbols && self.integers == Integers::Digits => {
                Err(ParseError::at(place, Cause::Ambiguous(MIXED)))
            }
            doubtful => Ok(doubtful.map(|_| self.integers)),
        }
    }
}

pub(super) fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_usual_name(name: &str) -> bool {
    USUAL_NAMES.contains(&name)
}

/// The element that a name stands for. The first undeclared one is taken for the root, and no second is.
fn generator(field: Field, root: u8, names: &mut Vec<(String, Option<usize>)>, name: &str) -> Option<u8> {
    // Conway polynomials are chosen so that this power is the subfield's own generator.
    let of_subfield = |order: usize| {
        let subfield = Field::new(order).ok().filter(|&subfield| lies_in(subfield, field))?;
        Some(field.power_of_generator((field.order() - 1) / (subfield.order() - 1)))
    };
    if let Some(order) = name.strip_prefix("Z(") {
        return of_subfield(order_in(order.strip_suffix(')')?)?);
    }
    // In a prime field Magma's `F.1` is 1, and GAP's generator is not.
    let root = Some(root).filter(|_| field.degree() > 1);
    if let Some((_, order)) =
        names.iter().rfind(|(known, _)| known == name.strip_suffix(".1").unwrap_or(name))
    {
        return order.map_or(root, of_subfield);
    }
    if let Some(degree) =
        name.strip_prefix('z').and_then(|degree| degree.parse().ok()).filter(|&degree| degree > 1)
    {
        return if degree as usize == field.degree() {
            root
        } else {
            of_subfield(field.characteristic().checked_pow(degree)?)
        };
    }
    let is_first =
        names.iter().all(|(known, order)| *order == Some(0) || !is_usual_name(known)) && is_usual_name(name);
    names.extend(is_first.then(|| (name.to_owned(), None)));
    root.filter(|_| is_first || name.ends_with(".1"))
}

/// The unread part of a sum of products of powers.
struct Sum<'a> {
    rest: &'a str,
    field: Field,
    name: &'a mut dyn FnMut(&str) -> Option<u8>,
}

impl<'a> Sum<'a> {
    fn whole(mut self) -> Option<u8> {
        let (field, mut sum, mut is_negative) = (self.field, 0, self.skip("-"));
        loop {
            let mut product = self.power()?;
            while self.skip("*") {
                product = field.mul(product, self.power()?);
            }
            sum = if is_negative { field.sub(sum, product) } else { field.add(sum, product) };
            is_negative = self.skip("-");
            if !is_negative && !self.skip("+") {
                return self.rest.is_empty().then_some(sum);
            }
        }
    }

    fn power(&mut self) -> Option<u8> {
        let base = match self.number() {
            Some(number) => (number % self.field.characteristic()) as u8,
            None => {
                let is_call = self.rest.starts_with("Z(");
                let end = self.rest.find(|c: char| {
                    if is_call { c == ')' } else { !c.is_alphanumeric() && !"$._".contains(c) }
                });
                let (name, rest) =
                    self.rest.split_at(end.map_or(self.rest.len(), |end| end + usize::from(is_call)));
                self.rest = rest;
                (self.name)(Some(name).filter(|name| !name.is_empty())?)?
            }
        };
        if !self.skip("^") && !self.skip("**") {
            return Some(base);
        }
        let base = if self.skip("-") { self.field.inverse(base)? } else { base };
        Some(self.field.pow(base, self.number()?))
    }

    fn number(&mut self) -> Option<usize> {
        self.rest = self.rest.trim_start();
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        digits.parse().ok().inspect(|_| self.rest = rest)
    }

    fn skip(&mut self, mark: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }
}
