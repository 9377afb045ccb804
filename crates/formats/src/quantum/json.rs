//! Checks as supports in JSON: a submission to the qLDPC challenge, or an object with `n`, `x` and `z`.
//! A file holds one object, one a line, or a list of them.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::checks::{QuantumChecks, Supports};
use crate::error::{Cause, ParseError, Place, excerpt};
use crate::limits;
use crate::matrix::Format;
use crate::pattern::pattern;
use crate::readers::json;

type Lists = Vec<Vec<usize>>;

/// Its other keys tell of distances, circuits and authors, and do not change the code.
#[derive(Deserialize)]
struct Submission {
    code_type: String,
    name: Option<String>,
    n: usize,
    k: Option<usize>,
    q: Option<usize>,
    checks: Checks,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "UPPERCASE")]
struct Checks {
    x: Option<Lists>,
    z: Option<Lists>,
    s: Option<Vec<Generator>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "UPPERCASE")]
struct Generator {
    #[serde(default)]
    x: Vec<usize>,
    #[serde(default)]
    z: Vec<usize>,
}

/// No schema says what another key would mean, so there may be none.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Plain {
    name: Option<String>,
    n: usize,
    k: Option<usize>,
    q: Option<usize>,
    #[serde(alias = "X")]
    x: Lists,
    #[serde(alias = "Z")]
    z: Lists,
    #[serde(rename = "d")]
    _d: Option<IgnoredAny>,
    #[serde(rename = "lower")]
    _lower: Option<IgnoredAny>,
    #[serde(rename = "upper")]
    _upper: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Mark {
    checks: Option<IgnoredAny>,
}

pub(super) fn recognises(text: &str) -> bool {
    json::recognises(text) && pattern!(r#""(?:code_type|[xXzZ])"\s*:"#).is_match(text)
}

pub(super) fn read(text: &str) -> Result<Vec<QuantumChecks>, ParseError> {
    let objects: Result<Vec<&RawValue>, _> = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => {
            serde_json::Deserializer::from_str(text).into_iter().take(limits::MOST_MATRICES + 1).collect()
        }
    };
    let objects = objects.map_err(|error| refusal(&error, 1))?;
    limits::check((1, 1), "codes", objects.len(), limits::MOST_MATRICES)?;
    let (mut codes, mut line, mut counted) = (Vec::new(), 1, 0);
    for object in objects.iter().map(|object| object.get()) {
        let offset = object.as_ptr().addr() - text.as_ptr().addr();
        (line, counted) = (line + text[counted..offset].matches('\n').count(), offset);
        codes.push(code(object, (line, 1))?);
    }
    if codes.is_empty() { Err(Cause::Empty("code").at((1, 1))) } else { Ok(codes) }
}

/// The error of a text that starts on this line.
fn refusal(error: &serde_json::Error, line: usize) -> ParseError {
    let (message, place) = (error.to_string(), (line + error.line().max(1) - 1, error.column().max(1)));
    let message = excerpt(message.split(" at line ").next().unwrap_or_default(), 160);
    ParseError::refusal(place, format_args!("bad JSON for a quantum code: {message}"))
}

fn code(object: &str, place: Place) -> Result<QuantumChecks, ParseError> {
    let bad = |error| refusal(&error, place.0);
    let is_submission = serde_json::from_str::<Mark>(object).map_err(bad)?.checks.is_some();
    let Submission { code_type, name, n, k, q, checks } = if is_submission {
        serde_json::from_str(object).map_err(bad)?
    } else {
        let Plain { name, n, k, q, x, z, .. } = serde_json::from_str(object).map_err(bad)?;
        Submission {
            code_type: "CSS".into(),
            name,
            n,
            k,
            q,
            checks: Checks { x: Some(x), z: Some(z), s: None },
        }
    };
    if q.is_some_and(|q| q != 2) {
        return Err(ParseError::refusal(place, "supports give only binary checks, so q must be 2"));
    }
    let (is_css, (x, z)) = match (&*code_type, checks) {
        ("CSS", Checks { x: Some(x), z: Some(z), s: None }) => (true, (x, z)),
        ("stabilizer", Checks { x: None, z: None, s: Some(s) }) => {
            (false, s.into_iter().map(|it| (it.x, it.z)).unzip())
        }
        _ => {
            let problem =
                "`code_type` must be \"CSS\" with the checks X and Z, or \"stabilizer\" with the checks S";
            return Err(ParseError::refusal(place, problem));
        }
    };
    let format = if is_submission { Format::QldpcChallenge } else { Format::Json };
    Ok(QuantumChecks {
        is_css,
        x: supports(x, 'X', n, place)?,
        z: supports(z, 'Z', n, place)?,
        stated_dimension: k,
        name: name.map(|name| excerpt(&name, 60)),
        ..QuantumChecks::binary(n, format, place)?
    })
}

fn supports(lists: Lists, side: char, n: usize, place: Place) -> Result<Supports, ParseError> {
    limits::sides(lists.len(), n).map_err(|cause| cause.at(place))?;
    let support = |(mut list, number): (Vec<usize>, usize)| {
        list.sort_unstable();
        let problem = match (list.windows(2).find(|pair| pair[0] == pair[1]), list.last()) {
            (Some(pair), _) => {
                format!("has qubit {} twice; it must list the qubits that it acts on", pair[0])
            }
            (_, Some(&last)) if last >= n => {
                format!("has qubit {last}, but n is {n} and qubits count from 0")
            }
            _ => return Ok(list.into_iter().map(|qubit| (qubit, 1)).collect()),
        };
        Err(ParseError::refusal(place, format_args!("{side} support {number} {problem}")))
    };
    lists.into_iter().zip(1..).map(support).collect()
}
