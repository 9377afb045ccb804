use champion_field::Field;

use super::token::{Kind, Token, tokens};
use super::{Cause, ParseError, decode};
use crate::toric::PointSet;

/// One line of a file of point sets, with what reading it changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointSetLine {
    /// The points, modulo q − 1.
    pub points: PointSet,
    /// The line, from 1.
    pub line: usize,
    /// How many points had a coordinate outside 0 to q − 2.
    pub reduced: usize,
    /// How many points repeated an earlier one modulo q − 1. Each lowers the dimension by one.
    pub coincided: usize,
}

/// Reads one point set from each line, such as `(0,1) (1,1)`, `[(0, 1), (1, 1)]` or `[[0,1],[1,1]]`.
///
/// The empty set is written `{}`, since blank lines are skipped. A text with no set is an error.
pub fn read_point_sets(bytes: &[u8], field: Field) -> Result<Vec<PointSetLine>, ParseError> {
    let text = decode(bytes)?;
    let (mut sets, mut line, mut points) = (Vec::new(), Vec::new(), Vec::new());
    for token in tokens(&text) {
        line.push(token);
        if token.kind != Kind::EndOfLine {
            continue;
        }
        if !matches!(skip_separators(&line), [_]) {
            points.clear();
            read_line(&line, &mut points)?;
            let exponents = 0..field.order() as i64 - 1;
            let reduced =
                points.iter().filter(|(a, b)| !exponents.contains(a) || !exponents.contains(b)).count();
            let set = PointSet::new(field, points.iter().copied());
            sets.push(PointSetLine {
                line: token.place.0,
                reduced,
                coincided: points.len() - set.len(),
                points: set,
            });
        }
        line.clear();
    }
    if sets.is_empty() {
        return Err(ParseError::at((1, 1), Cause::Empty("point set")));
    }
    Ok(sets)
}

/// `line` ends in [`Kind::EndOfLine`], which no step passes over, so no slice here is empty.
fn read_line(line: &[Token], points: &mut Vec<(i64, i64)>) -> Result<(), ParseError> {
    let (end, mut rest) = match (line[0].kind, line[1].kind) {
        (Kind::Open(bracket), Kind::Open(_) | Kind::Close(_)) => (Kind::Close(bracket), &line[1..]),
        _ => (Kind::EndOfLine, line),
    };
    while rest[0].kind != end {
        let Kind::Open(bracket) = rest[0].kind else {
            return Err(match rest[0].kind {
                Kind::EndOfLine => line[0].error(Cause::Unbalanced),
                _ => rest[0].unexpected("a point such as (0,1)"),
            });
        };
        let a = integer(&rest[1])?;
        rest = &rest[if rest[2].kind == Kind::Comma { 3 } else { 2 }..];
        points.push((a, integer(&rest[0])?));
        if rest[1].kind != Kind::Close(bracket) {
            return Err(rest[1].unexpected("the bracket that closes a point of two coordinates"));
        }
        rest = skip_separators(&rest[2..]);
    }
    match skip_separators(&rest[1..]) {
        [extra, _, ..] => Err(extra.unexpected("one point set on each line")),
        _ => Ok(()),
    }
}

fn skip_separators<'a, 'b>(tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    &tokens[tokens.iter().take_while(|token| matches!(token.kind, Kind::Comma | Kind::Semicolon)).count()..]
}

fn integer(token: &Token) -> Result<i64, ParseError> {
    token.text.parse().map_err(|_| token.unexpected("a coordinate (an integer of at most 18 digits)"))
}
