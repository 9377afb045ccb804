//! Generators as Pauli strings: `XZZXI`, Stim's `+XZZX_` and `X0*Z3`, `X Z Z X I`, and lists of these.

use super::checks::{QuantumChecks, other_operators, parameters};
use crate::error::{Cause, ParseError, Place, excerpt};
use crate::limits;
use crate::matrix::{Assumption, Format, MatrixOptions};
use crate::pattern::pattern;
use crate::token::{Piece, without_comment};

struct Operator {
    /// Each letter after its qubit. A string leaves out its identities.
    factors: Vec<(usize, char)>,
    /// The length of a string. Numbered factors have none.
    length: Option<usize>,
    is_negative: bool,
    place: Place,
}

pub(super) fn recognises(text: &str) -> bool {
    let is_operator = |item: Piece| item.text.len() > 1 && operator(item).is_ok();
    let is_row = |line: Piece| pattern!(r"^[\s\[(|]*[01][01\s,|]{3,}[\])\s,;]*$").is_match(line.text);
    // Most matrices have none of the letters, and need no closer look.
    let mut with_letters = lines(text).filter(|line| line.text.contains(['X', 'Y', 'Z']));
    let looks_like_string = |line: Piece| pattern!(r"^\W*[IXYZ_]{3}").is_match(line.text);
    // Letters without a digit are no matrix, and this reader can best say what is wrong with them.
    let has = |wanted: fn(char) -> bool| lines(text).any(|line| line.text.contains(wanted));
    let has_only_letters = || !has(|c| c.is_ascii_digit()) && has(|c| "IXYZxz".contains(c));
    (with_letters.any(|line| looks_like_string(line) || items(line).any(is_operator))
        && !lines(text).any(is_row))
        || has_only_letters()
}

fn lines(text: &str) -> impl Iterator<Item = Piece<'_>> {
    text.lines().zip(1..).map(|(line, number)| Piece { text: without_comment(line), place: (number, 1) })
}

/// What stands between the commas of a line, without labels, brackets and quotes.
fn items(line: Piece<'_>) -> impl Iterator<Item = Piece<'_>> {
    let opening = pattern!(
        r#"^(?:[\s\[({<⟨"'$]|(?:stim\.)?PauliString|\d+[.:)]"#
        r"|(?i:[gsmk]|stabs?|gens?|(?:stabili[sz]er|generator|check)s?)[ _]?\{?\d*\}?\s*(?::?=|[:|]))*"
    );
    let mut place = line.place;
    let all = line.text.split([',', ';']).map(move |text| {
        let item = Piece { text, place };
        place.1 += text.chars().count() + 1;
        let item = item.after(opening.find(text).map_or(0, |found| found.end()));
        Piece { text: item.text.trim_end_matches([' ', '\t', ']', ')', '>', '⟩', '"', '\'', '$']), ..item }
    });
    // A brace that closes no subscript closes the list.
    let closed = |text: &str| text.matches('}').count() > text.matches('{').count();
    let all = all.map(move |item| match closed(item.text) {
        true => Piece { text: item.text.trim_end_matches([' ', '}', '"', '\'']), ..item },
        false => item,
    });
    all.filter(|item| !item.text.is_empty())
}

fn operator(item: Piece) -> Result<Operator, ParseError> {
    let (place, is_negative) = (item.place, item.text.starts_with('-'));
    let body = item.text.strip_prefix(['+', '-']).unwrap_or(item.text).trim_start();
    let is_letter = |c: char| "IXYZ_".contains(c);
    let parts = || body.split([' ', '\t', '*', '⊗', '·']).filter(|part| !part.is_empty());
    if body.strip_prefix('i').is_some_and(|rest| rest.trim_start_matches([' ', '*']).starts_with(is_letter)) {
        return Err(ParseError::refusal(
            place,
            "an operator with the phase i is no stabiliser; write I for an identity",
        ));
    } else if !body.is_empty() && parts().all(|part| part.chars().all(is_letter)) {
        if parts().count() > 1 && parts().any(|part| part.len() > 1) {
            return Err(Cause::Ambiguous(
                "these may be several operators or one; part them by commas, or join them",
            )
            .at(place));
        }
        let letters = || parts().flat_map(str::chars);
        let factors = letters().enumerate().filter(|(_, letter)| "XYZ".contains(*letter)).collect();
        return Ok(Operator { factors, length: Some(letters().count()), is_negative, place });
    }
    let (mut factors, mut rest) = (Vec::new(), body);
    while let Some(found) =
        pattern!(r"^([IXYZ])_?(?:(\d{1,9})|\{(\d{1,9})\})[ \t]*[*⊗·]?[ \t]*").captures(rest)
    {
        let qubit = found.get(2).or(found.get(3)).and_then(|digits| digits.as_str().parse().ok());
        factors.extend(qubit.zip(found[1].chars().next()));
        rest = &rest[found[0].len()..];
    }
    factors.sort_unstable();
    if factors.is_empty() || !rest.is_empty() || body.ends_with(['*', '⊗', '·']) {
        let expected = "a Pauli string such as XZZXI or X0*Z3 (a remark needs a # before it)";
        return Err(Cause::Unexpected { expected, found: format!("`{}`", excerpt(item.text, 24)) }.at(place));
    } else if let Some(pair) = factors.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(ParseError::refusal(
            place,
            format_args!("this operator has two factors on qubit {}", pair[0].0),
        ));
    }
    Ok(Operator { factors, length: None, is_negative, place })
}

/// The opening braces that start no subscript.
fn set_braces(line: &str) -> usize {
    line.matches('{').count() - line.matches("_{").count()
}

/// A line above the operators that names the code, and holds nothing like an operator.
fn is_title(line: &str) -> bool {
    pattern!(r"(?i)\b(?:code|stabili[sz]er|generator)s?\b|^\s*\[\[[\d, ]+\]\]\s*$").is_match(line)
        && !pattern!(r"\b(?:[IXYZ_ixyz]{2}|[IXYZ]_?\{?\d|[IXYZ] [IXYZ]\b)|[=:].*\w").is_match(line)
}

pub(super) fn read(text: &str, options: &MatrixOptions) -> Result<QuantumChecks, ParseError> {
    let (mut operators, mut stated, mut doubt, mut count) = (Vec::<Operator>::new(), None, None, 0);
    let mut lists = 0;
    for (line, whole) in lines(text).zip(text.lines()) {
        if !options.as_written && !whole.chars().all(|c| "+-IXYZ_".contains(c)) {
            doubt = doubt.or(other_operators(whole).map(|words| (words, line.place)));
        }
        if let Some(found) =
            pattern!(r"^\s*n *= *(\d{1,9})\s*$").captures(line.text).filter(|_| stated.is_none())
        {
            stated = found[1].parse().ok().map(|n| (n, line.place));
        } else if !operators.is_empty() || !is_title(line.text) {
            lists += line.text.matches(['[', '<', '⟨']).count() + set_braces(line.text);
            if lists > 1 {
                return Err(Cause::Ambiguous("there is more than one list, so there may be several codes")
                    .at(line.place));
            }
            for item in items(line) {
                let operator = operator(item)?;
                if let Some((words, place)) = doubt {
                    let remedy = "list only the stabilisers, and give --as-written if these are all such";
                    return Err(Cause::Unclear { words: words.to_owned(), remedy }.at(place));
                }
                count += operator.factors.len();
                limits::check(item.place, "factors", count, limits::MOST_LISTED)?;
                limits::check(item.place, "generators", operators.len() + 1, limits::MOST_ROWS)?;
                operators.push(operator);
            }
        }
    }
    let first = operators.first().ok_or(Cause::Empty("Pauli string").at((1, 1)))?;
    if let Some(other) = operators.iter().find(|other| other.length != first.length) {
        let problem = match first.length.zip(other.length) {
            Some((n, own)) => format!("this string has {own} letters, but the first has {n}"),
            None => "either all operators have numbered factors, or none".to_owned(),
        };
        return Err(ParseError::refusal(other.place, problem));
    }
    let titled = parameters(text).next().filter(|_| !options.as_written).map(|(n, ..)| n);
    let (n, base) = match first.length {
        Some(n) => (n, 0),
        None => numbering(&operators, stated.map(|(n, _)| n).or(titled))?,
    };
    if n == 1 && operators.len() > 1 {
        return Err(
            Cause::Ambiguous("commas part operators; write the letters of one without them").at(first.place)
        );
    }
    limits::check(first.place, "qubits", n, limits::MOST_COLUMNS)?;
    if let Some((stated, place)) = stated.filter(|&(stated, _)| stated != n) {
        return Err(ParseError::refusal(
            place,
            format_args!("this line promises {stated} qubits, but there are {n}"),
        ));
    }
    let part = |letters: &str| {
        let own = |&(qubit, letter): &(usize, char)| letters.contains(letter).then_some((qubit - base, 1));
        operators.iter().map(|operator| operator.factors.iter().filter_map(own).collect()).collect()
    };
    let mut code = QuantumChecks {
        x: part("XY"),
        z: part("ZY"),
        ..QuantumChecks::binary(n, Format::Pauli, first.place)?
    };
    code.assumptions.extend(operators.iter().any(|it| it.is_negative).then_some(Assumption::SignsIgnored));
    code.assumptions.extend((base == 1).then_some(Assumption::QubitsFromOne));
    if options.as_written { Ok(code) } else { code.with_parameters_of(text) }
}

/// The number of qubits, and the number of the first. A qubit that no operator names would make the distance 1,
/// so it must be beyond doubt that there is one.
fn numbering(operators: &[Operator], stated: Option<usize>) -> Result<(usize, usize), ParseError> {
    let mut named: Vec<usize> = operators.iter().flat_map(|it| &it.factors).map(|factor| factor.0).collect();
    named.sort_unstable();
    named.dedup();
    let (least, most, place) = (named[0], named[named.len() - 1], operators[0].place);
    match stated {
        Some(n) if least == 0 && most < n => Ok((n, 0)),
        Some(n) if least > 0 && most == n => Ok((n, 1)),
        None if named.len() == most + 1 => Ok((most + 1, 0)),
        Some(n) if most >= n => Err(ParseError::refusal(
            place,
            format_args!("the qubits run from {least} to {most}, which is more than {n}"),
        )),
        _ => Err(Cause::Ambiguous(
            "the qubits may count from 0 or 1, or some may be unused; \
             state their number on a line such as `n = 7`, and name the first or the last, if need be as I0",
        )
        .at(place)),
    }
}
