//! The short form of JSON values in version 2 of a catalogue. It knows nothing of what they mean, so it serves every
//! construction and certificate.

use serde_json::{Map, Value};

/// Before a list of numbers below 10, written with one digit each.
const DIGITS: char = '#';
/// Before a list of numbers below 256, written with two hexadecimal digits each.
const BYTES: char = '%';
/// The first item of a list of objects, each written as its changes to the one before. `null` removes a key.
const CHANGES: &str = "=";
/// Before a string that would otherwise look like one of these.
const QUOTE: char = '\'';
/// A shorter list of numbers gains nothing.
const SHORTEST_PACKED: usize = 4;

type Object = Map<String, Value>;

pub(super) fn pack(value: &Value) -> Value {
    match value {
        Value::String(text) if text.starts_with([DIGITS, BYTES, QUOTE]) || text == CHANGES => {
            format!("{QUOTE}{text}").into()
        }
        Value::Array(items) => pack_numbers(items)
            .or_else(|| pack_objects(items))
            .unwrap_or_else(|| items.iter().map(pack).collect()),
        Value::Object(object) => changes(&Object::new(), object),
        other => other.clone(),
    }
}

fn pack_numbers(items: &[Value]) -> Option<Value> {
    let bytes: Vec<u8> = items.iter().map(|item| item.as_u64()?.try_into().ok()).collect::<Option<_>>()?;
    let text = match bytes.iter().all(|&byte| byte < 10) {
        true => bytes.iter().fold(DIGITS.to_string(), |text, byte| text + &byte.to_string()),
        false => bytes.iter().fold(BYTES.to_string(), |text, byte| text + &format!("{byte:02x}")),
    };
    (bytes.len() >= SHORTEST_PACKED).then(|| text.into())
}

fn pack_objects(items: &[Value]) -> Option<Value> {
    let objects = items.iter().map(|item| item.as_object().filter(|it| !it.values().any(Value::is_null)));
    let objects = objects.collect::<Option<Vec<_>>>().filter(|objects| objects.len() > 1)?;
    let later = objects.windows(2).map(|pair| changes(pair[0], pair[1]));
    Some([CHANGES.into(), pack(&items[0])].into_iter().chain(later).collect())
}

fn changes(old: &Object, new: &Object) -> Value {
    let removed = old.keys().filter(|key| !new.contains_key(*key)).map(|key| (key, Value::Null));
    let changed = new.iter().filter(|(key, value)| old.get(*key) != Some(value));
    changed.map(|(key, value)| (key, pack(value))).chain(removed).collect()
}

pub(super) fn unpack(value: Value) -> Result<Value, String> {
    match value {
        Value::String(text) => match text.chars().next() {
            Some(DIGITS) => unpack_numbers(&text, 1, 10),
            Some(BYTES) => unpack_numbers(&text, 2, 16),
            Some(QUOTE) => Ok(text[1..].into()),
            _ => Ok(text.into()),
        },
        Value::Array(items) if items.first().is_some_and(|first| first == CHANGES) => unpack_objects(items),
        Value::Array(items) => items.into_iter().map(unpack).collect(),
        Value::Object(object) => object.into_iter().map(|(key, value)| Ok((key, unpack(value)?))).collect(),
        other => Ok(other),
    }
}

fn unpack_numbers(text: &str, width: usize, radix: u32) -> Result<Value, String> {
    let number = |digits: &[u8]| {
        let append = |sum, &digit| Some(sum * radix + char::from(digit).to_digit(radix)?);
        digits.iter().try_fold(0, append).filter(|_| digits.len() == width)
    };
    let numbers: Option<Value> = text.as_bytes()[1..].chunks(width).map(number).collect();
    numbers.ok_or_else(|| format!("`{text}` is not a packed list of numbers"))
}

fn unpack_objects(items: Vec<Value>) -> Result<Value, String> {
    let mut object = Object::new();
    let next = |item| {
        let Value::Object(changes) = unpack(item)? else {
            return Err(format!("a list that starts with `{CHANGES}` may hold only objects"));
        };
        object.extend(changes);
        object.retain(|_, value| !value.is_null());
        Ok(object.clone())
    };
    items.into_iter().skip(1).map(next).collect()
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_map, vec};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::json;

    use super::*;

    fn values() -> impl Strategy<Value = Value> {
        let numbers = |end: i32| vec(0..end, 0..7).prop_map(Value::from);
        let words = "[#%='a1]{0,3}".prop_map(Value::from);
        let leaves =
            prop_oneof![Just(Value::Null), (-1..2).prop_map(Value::from), words, numbers(11), numbers(300)];
        leaves.prop_recursive(3, 40, 4, |inner| {
            let object = btree_map("[abc]", inner.clone(), 0..4).prop_map(Value::from_iter);
            prop_oneof![
                vec(inner, 0..4).prop_map(Value::from),
                vec(object.clone(), 0..4).prop_map(Value::from),
                object
            ]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

        #[test]
        fn every_value_comes_back(value in values()) {
            prop_assert_eq!(unpack(pack(&value)), Ok(value));
        }
    }

    #[test]
    fn the_short_forms_are_those_of_the_manual() {
        let long = json!([[0, 1, 2, 8], [0, 1, 17, 255], [{ "a": 1, "b": 2 }, { "a": 1, "c": 3 }], "#1"]);
        let short = json!(["#0128", "%000111ff", ["=", { "a": 1, "b": 2 }, { "b": null, "c": 3 }], "'#1"]);
        assert_eq!(pack(&long), short);
        for damaged in [json!("#1a"), json!("%abc"), json!("%+1"), json!("#é"), json!(["=", 1])] {
            assert!(unpack(damaged).is_err());
        }
    }
}
