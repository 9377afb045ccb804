//! The formats that list a matrix's non-zero entries: MatrixMarket, with MTXE's field line, and alist.

use ndarray::Array2;

use super::heading::named_field;
use super::matrix::{Context, Found};
use super::token::{Kind, Token, tokens};
use super::{Assumption, Integers, ParseError, limits};

pub(super) fn is_matrix_market(text: &str) -> bool {
    text.trim_start().get(..14).is_some_and(|start| start.eq_ignore_ascii_case("%%MatrixMarket"))
}

fn words(line: &str, number: usize) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens(line, (number, 1))
        .filter(|token| !matches!(token.kind, Kind::EndOfLine | Kind::Comma | Kind::Semicolon))
}

/// The lines that hold something, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> + Clone {
    text.lines().zip(1..).filter(|&(line, number)| words(line, number).next().is_some())
}

fn exactly<'a>(
    count: usize,
    (line, number): (&'a str, usize),
    what: &str,
) -> Result<Vec<Token<'a>>, ParseError> {
    let found: Vec<_> = words(line, number).take(count + 1).collect();
    if found.len() == count {
        Ok(found)
    } else {
        Err(ParseError::refusal((number, 1), format_args!("expected {what}")))
    }
}

pub(super) fn read_matrix_market(text: &str, found: &mut Found) -> Result<(), ParseError> {
    let (banner, first) = lines(text).next().unwrap_or_default();
    let kinds: Vec<_> = words(banner, first).skip(2).take(4).map(|word| word.text.to_lowercase()).collect();
    let (is_dense, is_pattern, is_symmetric) = match kinds.iter().map(String::as_str).collect::<Vec<_>>()[..]
    {
        [layout @ ("coordinate" | "array"), values @ ("integer" | "pattern"), "general"] => {
            (layout == "array", values == "pattern", false)
        }
        ["coordinate", values @ ("integer" | "pattern"), "symmetric"] => (false, values == "pattern", true),
        _ => {
            return Err(ParseError::refusal(
                (first, 1),
                "only general or symmetric matrices of integers or patterns are read",
            ));
        }
    };
    let is_comment = |(line, _): &(&str, usize)| line.trim_start().starts_with('%');
    let mut context = Context { assumptions: vec![Assumption::Generator], ..Context::default() };
    if let Some((line, number)) = lines(text).take_while(is_comment).find(|(line, _)| line.contains("Field:"))
    {
        let value =
            |key| Some(line.split_once(key)?.1.split_whitespace().next()?.trim_end_matches([',', ';']));
        let order = named_field(line)
            .ok_or_else(|| ParseError::refusal((number, 1), "expected a field such as GF(8)"))?;
        let is_prime = champion_field::Field::new(order).is_ok_and(|field| field.degree() == 1);
        context.field = Some((order, (number, 1)));
        context.modulus = value("PrimitiveP(x):").map(|modulus| (modulus.to_owned(), (number, 1)));
        context.integers =
            Some(match value("Format:").unwrap_or(if is_prime { "AdditiveInt" } else { "PowerInt" }) {
                "AdditiveInt" => Integers::Residues,
                "PowerInt" => Integers::Exponents,
                "VectorInt" => Integers::Digits,
                _ => {
                    return Err(ParseError::refusal(
                        (number, 1),
                        "the format must be AdditiveInt, PowerInt or VectorInt",
                    ));
                }
            });
    } else if found.options.field.is_none() {
        context.field = Some((2, (first, 1)));
        context.assumptions.push(Assumption::SmallestField);
    }

    let mut data = lines(text).filter(|line| !is_comment(line));
    let size_line =
        data.next().ok_or_else(|| ParseError::refusal((first, 1), "the size of the matrix is missing"))?;
    let size = exactly(
        3 - usize::from(is_dense),
        size_line,
        "the numbers of rows, columns and (if sparse) entries",
    )?;
    let count = |token: &Token| token.text.parse::<usize>().map_err(|_| token.unexpected("a count"));
    let (rows, columns, place) = (count(&size[0])?, count(&size[1])?, size[0].place);
    limits::check_shape(place, rows, columns)?;
    let (promised, listed) = (size.get(2).map_or(Ok(rows * columns), count)?, data.clone().count());
    if promised != listed || columns == 0 || (is_symmetric && rows != columns) {
        let problem = format!(
            "this line promises {promised} entries of a {rows} x {columns} matrix, and {listed} follow"
        );
        return Err(ParseError::refusal(place, problem));
    }
    let matrix = found.add(place, "", context, |elements| {
        let (mut matrix, mut is_set) =
            (Array2::zeros((rows, columns)), Array2::from_elem((rows, columns), false));
        let index = |token: &Token, size| {
            count(token)?
                .checked_sub(1)
                .filter(|&at| at < size)
                .ok_or_else(|| token.unexpected("an index from 1 to the size"))
        };
        for (number, line) in data.enumerate() {
            let cells = exactly(
                if is_dense { 1 } else { 3 - usize::from(is_pattern) },
                line,
                "one entry on each line",
            )?;
            let at = if is_dense {
                (number % rows, number / rows)
            } else {
                (index(&cells[0], rows)?, index(&cells[1], columns)?)
            };
            let value = if is_pattern && !is_dense { 1 } else { elements.read(cells[cells.len() - 1])? };
            for at in [at].into_iter().chain((is_symmetric && at.0 != at.1).then_some((at.1, at.0))) {
                if std::mem::replace(&mut is_set[at], true) {
                    return Err(ParseError::refusal(cells[0].place, "this entry was given before"));
                }
                matrix[at] = value;
            }
        }
        Ok(matrix)
    });
    matrix.map(drop)
}

/// Says whether the text is an alist. It has no mark, so its first lines must agree with each other.
pub(super) fn read_alist(text: &str, found: &mut Found) -> Result<bool, ParseError> {
    let numbers = |(line, number)| {
        let each = words(line, number).take(limits::MOST_ENTRIES >> 5).map(|word| word.text.parse().ok());
        each.collect::<Option<Vec<usize>>>().unwrap_or_default()
    };
    let mut rest = lines(text);
    let Some(&[columns, rows]) = rest.next().map(numbers).as_deref() else { return Ok(false) };
    let Some(&[heaviest, _]) = rest.next().map(numbers).as_deref() else { return Ok(false) };
    let (place, weights) = (
        (lines(text).next().map_or(1, |line| line.1), 1),
        rest.clone().take(2).map(numbers).collect::<Vec<_>>(),
    );
    let total = |weights: &[usize]| weights.iter().fold(0usize, |sum, &weight| sum.saturating_add(weight));
    let has_weights =
        matches!(&weights[..], [a, b] if (a.len(), b.len()) == (columns, rows) && total(a) == total(b));
    let is_reduced = rest.clone().count() == columns
        && rest.clone().all(|line| (1..=heaviest).contains(&numbers(line).len()));
    // Over a larger field, lines of two numbers each are a matrix of two columns.
    let is_binary = found.options.field.is_none_or(|field| field.order() == 2);
    let is_ragged = || rest.clone().any(|line| numbers(line).len() != 2);
    if columns < 2
        || rows == 0
        || !(has_weights || (is_reduced && columns > rows.max(2)))
        || !(is_binary || is_ragged())
    {
        return Ok(false);
    }
    limits::check_shape(place, rows, columns)?;
    let lists = rest.skip(if has_weights { 2 } else { 0 });
    if ![columns, columns + rows].contains(&lists.clone().count()) {
        let problem = format!(
            "an alist of {columns} columns and {rows} rows has a line for each, and {} follow",
            lists.count()
        );
        return Err(ParseError::refusal(place, problem));
    }
    let mut matrix = Array2::<u8>::zeros((rows, columns));
    for (index, (line, number)) in lists.enumerate() {
        let (is_column, mut weight) = (index < columns, 0);
        for word in words(line, number).filter(|word| word.text != "0") {
            let at = word.text.parse::<usize>().ok().and_then(|at| at.checked_sub(1));
            let entry =
                at.and_then(|at| matrix.get_mut(if is_column { (at, index) } else { (index - columns, at) }));
            let entry = entry.filter(|entry| **entry == u8::from(!is_column));
            *entry.ok_or_else(|| {
                word.unexpected("an index that is in range, given once, and agrees with the columns")
            })? += 1;
            weight += 1;
        }
        if has_weights && weight != if is_column { weights[0][index] } else { weights[1][index - columns] } {
            return Err(ParseError::refusal((number, 1), "this list does not have its stated weight"));
        }
    }
    matrix.mapv_inplace(|entry| entry.min(1));
    let context = Context {
        field: Some((2, place)),
        is_parity_check: true,
        assumptions: vec![Assumption::Alist],
        ..Context::default()
    };
    found.add(place, "", context, |_| Ok(matrix)).map(|_| true)
}
