//! JSON objects with a `q` and a matrix: one, one a line, or an array of them. Champion's own output is such.

use std::fmt;

use ndarray::Array2;
use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};
use serde_json::value::RawValue;

use super::matrix::{Context, Found};
use super::{Cause, ParseError, limits};

#[derive(Deserialize)]
struct Object<'a> {
    #[serde(alias = "field")]
    q: Option<usize>,
    n: Option<usize>,
    #[serde(borrow, alias = "generator_matrix", alias = "matrix", alias = "rows", alias = "G")]
    generator: Option<&'a RawValue>,
    #[serde(borrow, alias = "parity_check_matrix", alias = "H")]
    parity_check: Option<&'a RawValue>,
    #[serde(alias = "primitive_polynomial", alias = "polynomial")]
    modulus: Option<String>,
}

pub(super) fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let object = text.strip_prefix('[').unwrap_or(text).trim_start().strip_prefix('{');
    object.is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub(super) fn read(text: &str, found: &mut Found) -> Result<(), ParseError> {
    let failure = |error: serde_json::Error| {
        let message = error.to_string();
        let place = (error.line().max(1), error.column().max(1));
        ParseError::refusal(
            place,
            format_args!("bad JSON: {}", message.split(" at line ").next().unwrap_or_default()),
        )
    };
    let (mut counted, mut line) = (0, 1);
    let mut add = |object: Object| {
        let Some(rows) = object.generator.or(object.parity_check).map(RawValue::get) else {
            return Err(ParseError::refusal(
                (line, 1),
                "an object from here on has no `generator` or `parity_check`",
            ));
        };
        let offset = rows.as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..offset].matches('\n').count();
        let column =
            text[counted..offset].rsplit_once('\n').map_or(1, |(_, before)| before.chars().count() + 1);
        let place =
            (line, if counted == 0 && line == 1 { text[..offset].chars().count() + 1 } else { column });
        counted = offset;
        let context = Context {
            field: object.q.map(|q| (q, place)),
            modulus: object.modulus.map(|modulus| (modulus, place)),
            is_parity_check: object.generator.is_none(),
            ..Context::default()
        };
        let matrix = found.add(place, rows, context, |elements| {
            match rows.split_whitespace().take(3).collect::<String>() == "[]" {
                true => limits::check_shape(place, 0, object.n.unwrap_or(0))
                    .map(|()| Array2::zeros((0, object.n.unwrap_or(0)))),
                false => super::rows::read(rows, place, elements, false),
            }
        })?;
        match (object.n, matrix.entries.ncols()) {
            (_, 0) => Err(ParseError::at(place, Cause::Empty("matrix"))),
            (Some(n), columns) if n != columns => {
                Err(ParseError::refusal(place, format_args!("n is {n}, but the rows have {columns} entries")))
            }
            _ => Ok(()),
        }
    };
    if text.trim_start().starts_with('[') {
        let mut refusal = None;
        let mut parser = serde_json::Deserializer::from_str(text);
        let outcome = parser
            .deserialize_seq(Each(&mut |object| add(object).map_err(|error| refusal = Some(error)).is_ok()));
        return outcome
            .and_then(|()| parser.end())
            .map_err(|error| refusal.unwrap_or_else(|| failure(error)));
    }
    serde_json::Deserializer::from_str(text).into_iter().try_for_each(|object| add(object.map_err(failure)?))
}

/// Takes an array's objects one at a time, so that a long array of small ones needs no memory.
struct Each<'a, 'de>(&'a mut dyn FnMut(Object<'de>) -> bool);

impl<'de> Visitor<'de> for Each<'_, 'de> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array of objects")
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut objects: A) -> Result<(), A::Error> {
        while let Some(object) = objects.next_element()? {
            self.0(object).then_some(()).ok_or_else(|| de::Error::custom("refused"))?;
        }
        Ok(())
    }
}
