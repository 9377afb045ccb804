//! The polynomial of a flag, a comment or a string, such as `x^2 + 2x + 2` or `w^3 = w + 1`.

use super::scalar::Scalar;
use super::value::Value;
use crate::pattern::pattern;

/// Over the integers, in whichever one letter it is written. Any other text gives zero, which is no modulus.
pub(crate) fn modulus(text: &str) -> Value {
    let coefficients = coefficients(text).unwrap_or_default();
    let cells = coefficients.map(|number| Scalar::Integer(number.into()).cell().unwrap_or_default());
    Value::Polynomial(cells.to_vec().into())
}

/// No field here has a higher degree than 8.
pub(crate) fn coefficients(text: &str) -> Option<[i16; 9]> {
    let text: String = text.chars().filter(|c| !c.is_whitespace()).collect();
    let term = pattern!(r"^([+-]?)(\d+)?\*?(?:([^-+*^=\d]+)(?:(?:\^|\*\*)(\d))?)?");
    let (mut coefficients, mut letter) = ([0i16; 9], None);
    for (mut rest, side) in text.splitn(2, '=').zip([1, -1]) {
        while !rest.is_empty() {
            let found = term.captures(rest).filter(|it| it.get(2).or(it.get(3)).is_some())?;
            let part = |group| found.get(group).map(|part| part.as_str());
            rest = Some(&rest[found[0].len()..])
                .filter(|rest| rest.is_empty() || rest.starts_with(['+', '-']))?;
            if part(3).is_some_and(|name| *letter.get_or_insert(name) != name) {
                return None;
            }
            let degree =
                part(4).map_or(Some(usize::from(part(3).is_some())), |degree| degree.parse().ok())?;
            let size: i16 = part(2).map_or(Some(1), |size| size.parse().ok())?;
            let sum = coefficients.get_mut(degree)?;
            *sum = sum.checked_add(if &found[1] == "-" { -side * size } else { side * size })?;
        }
    }
    Some(coefficients)
}
