//! The instances of decodingchallenge.org: sections under comments, with H = (I | M) given by the columns of M.

use crate::collector::{Collector, Draft};
use crate::error::ParseError;
use crate::facts::{Facts, Role, Sizes, Systematic};
use crate::limits;
use crate::matrix::{Assumption, Format};
use crate::token::Piece;

fn is_matrix_title(line: &str) -> bool {
    line.starts_with("# H^transpose") && line.contains("identity part is omitted")
}

pub(crate) fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('#') && text.lines().any(is_matrix_title)
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Result<(), ParseError> {
    let mut facts = Facts {
        role: Some(Role::ParityCheck),
        is_transposed: true,
        name: Some("M".into()),
        systematic: Some(Systematic { block: "M".into(), is_identity_first: true }),
        ..Facts::default()
    };
    let (mut section, mut columns) = ("", Vec::new());
    for (text, line) in text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty()) {
        let (place, number) = ((line, 1), text.trim().parse::<usize>());
        match (section.trim_matches(['#', ' ']), number) {
            _ if text.starts_with('#') => section = text,
            _ if is_matrix_title(section) => columns.push(Piece { text, place }),
            ("n", Ok(n)) => facts.claim(Sizes::Length(n), place),
            ("k", Ok(k)) => facts.claim(Sizes::Dimension(k), place),
            ("q", Ok(q)) => facts.field = Some((q, place)),
            // The target weight and the syndrome do not change the code.
            ("seed" | "w" | "s^transpose", _) => {}
            _ => {
                return Err(ParseError::refusal(place, "this line belongs to no section that is understood"));
            }
        }
        limits::check(place, "columns", columns.len(), limits::MOST_COLUMNS)?;
    }
    let place = columns.first().map_or((1, 1), |line| line.place);
    if facts.field.is_none() && collector.options.field.is_none() {
        facts.field = Some((2, place));
        facts.assumptions.push(Assumption::SmallestField);
    }
    let reading =
        collector.rows(Draft { facts, format: Format::DecodingChallenge, place }, &[columns], false);
    collector.keep(reading)
}
