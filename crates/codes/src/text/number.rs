/// A whole number, also as spreadsheets and NumPy write one: `12`, `12.0` or `1.2E+01`.
///
/// `12.000` is refused, since the point could part thousands.
pub fn whole_number(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| {
        let is_decimal = text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let value = text.parse::<f64>().ok().filter(|_| is_decimal && !text.ends_with(".000"))?;
        (value.fract() == 0.0 && value.abs() < 1e9).then_some(value as i64)
    })
}
